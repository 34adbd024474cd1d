package expr

import (
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
)

// Kind is what a value is.
type Kind uint8

// The kinds of value. Absent is an input that was not given or a step that was left out.
const (
	Absent Kind = iota
	Number
	Text
	Bool
	Record
	List
)

var kindNames = [...]string{
	Absent: "nothing",
	Number: "a number",
	Text:   "text",
	Bool:   "true or false",
	Record: "a row",
	List:   "a list",
}

func (k Kind) String() string {
	return kindNames[k]
}

// Type is what is known of a value when the sheet loads.
type Type struct {
	Kind Kind
	Unit units.Unit
	// Fields are those of a Record, or of each row of a List.
	Fields map[string]*Type
	// Key is the field of text by which a List's rows can be picked, if it has one.
	Key string
	// Choices are all the texts that the value can be, where that is known.
	Choices []string
	// Formula is set for a field that is worked out from the other fields of its row, which it calls "row".
	Formula string

	// The rest says how the value is printed.
	Label    string
	Symbol   string // TeX
	UnitText string
	// Suffix follows the number in a sentence: the :12 of a pitch.
	Suffix   string
	Decimals int
	// Stated is set for a value that was written down, not worked out.
	Stated bool
	// Coefficient prints a number in place of a symbol, drops a factor of 1, and drops a term times 0.
	Coefficient bool
	// OmitOne leaves a factor or a divisor out of a printed line where it is exactly 1.
	OmitOne bool

	// anyUnit marks a plain 0, which is the same in every unit.
	anyUnit bool
}

// Fits reports whether a number of this type can stand where one in u is wanted.
func (t *Type) Fits(u units.Unit) bool { return t.anyUnit || t.Unit == u }

// Figure rounds x as values of this type are printed.
func (t *Type) Figure(x float64) figure.Figure {
	if t.Stated {
		return figure.Stated(x, t.Decimals)
	}
	return figure.Rounded(x, t.Decimals)
}

// Value is the result of an expression.
type Value struct {
	Kind   Kind
	Bool   bool
	Number float64
	Text   string
	Row    Row
	Rows   []Row
}

// Row is a record. A field that it lacks is Absent.
type Row interface {
	Field(name string) Value
}

// Fields is a Row with all its values at hand.
type Fields map[string]Value

// Field implements Row.
func (f Fields) Field(name string) Value { return f[name] }

// OfNumber returns a number as a Value.
func OfNumber(x float64) Value { return Value{Kind: Number, Number: x + 0} }

// OfText returns a text as a Value.
func OfText(text string) Value { return Value{Kind: Text, Text: text} }

// OfBool returns a truth as a Value.
func OfBool(b bool) Value { return Value{Kind: Bool, Bool: b} }

// OfRow returns a record as a Value.
func OfRow(row Row) Value { return Value{Kind: Record, Row: row} }

// OfRows returns a list as a Value.
func OfRows(rows []Row) Value { return Value{Kind: List, Rows: rows} }

package expr

import (
	"maps"
	"slices"
	"strings"

	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
	"calcpack/internal/memo"
	"calcpack/internal/suggest"
)

// Scope gives meaning to the names in an expression.
type Scope struct {
	// Resolve returns a name's type, and the number by which an Env knows it.
	Resolve func(name string) (*Type, int, error)
	// Locals are the rows that "for" and "each" have named.
	Locals     map[string]*Type
	Arithmetic Arithmetic
}

// With returns the scope in which name stands for a row of list.
func (s Scope) With(name string, list *Type) Scope {
	s.Locals = maps.Clone(s.Locals)
	if s.Locals == nil {
		s.Locals = map[string]*Type{}
	}
	s.Locals[name] = &Type{Kind: Record, Fields: list.Fields}
	return s
}

// These types, and those from numberIn, are shared by every node that has one, and are never changed.
var truth, quoted = &Type{Kind: Bool}, &Type{Kind: Text}

// mostUnits is far more than arise in a firm's sheets.
const mostUnits = 2000

var numberTypes = memo.New[units.Unit, *Type](mostUnits)

func numberIn(u units.Unit) *Type {
	return numberTypes.Get(u, func(u units.Unit) *Type { return &Type{Kind: Number, Unit: u, Decimals: figure.Auto} })
}

// check sets the type of n and of everything in it.
func (s Scope) check(n *Node) (err error) {
	n.arithmetic = s.Arithmetic
	if n.Form != Aggregate {
		for _, arg := range n.Args {
			if err := s.check(arg); err != nil {
				return err
			}
		}
	}
	switch n.Form {
	case Constant:
	case Quoted:
		n.Type = quoted
	case Name:
		n.Type, n.Ref, err = s.name(n)
	case Field:
		n.Type, err = fieldType(n)
		if err == nil && n.Type.Formula != "" {
			return s.expand(n)
		}
	case Index:
		n.Type, err = indexType(n)
	case Unary:
		n.Type, err = unaryType(n)
	case Binary:
		n.Type, err = binaryType(n)
	case Call:
		n.Type, err = callType(n)
	case Aggregate:
		n.Type, err = s.aggregateType(n)
	}
	return err
}

// Unknown is the error that Resolve returns for a name that the sheet lacks.
type Unknown struct{ Known []string }

func (Unknown) Error() string { return "unknown name" }

func (s Scope) name(n *Node) (*Type, int, error) {
	switch {
	case n.Text == "pi":
		return numberIn(units.Unit{}), Builtin, nil
	case n.Text == "true" || n.Text == "false":
		return truth, Builtin, nil
	case s.Locals[n.Text] != nil:
		return s.Locals[n.Text], Local, nil
	}
	t, ref, err := s.Resolve(n.Text)
	if unknown, ok := err.(Unknown); ok { //nolint:errorlint // Resolve returns it bare.
		remedy := "define it as an input or a step"
		if near := suggest.Nearest(n.Text, append(unknown.Known, slices.Sorted(maps.Keys(s.Locals))...)); near != "" {
			remedy = "did you mean " + near + "?"
		}
		err = errorAt(n.Pos, "unknown name %s; %s", n.Text, remedy)
	} else if cycle, ok := err.(*Error); ok { //nolint:errorlint // As above.
		err = errorAt(n.Pos, "%s", cycle.Message)
	}
	return t, ref, err
}

func want(kind Kind, nodes ...*Node) error {
	for _, n := range nodes {
		if n.Type.Kind != kind {
			return errorAt(n.Pos, "this is %s; write something that is %s", n.Type.Kind, kind)
		}
	}
	return nil
}

func wantPure(n *Node, what string) error {
	if err := want(Number, n); err != nil || n.Type.Unit.Pure() {
		return err
	}
	remedy := units.Mend(n.Type.Unit, units.Unit{})
	if remedy == "" {
		remedy = "divide by 1[" + n.Type.Unit.String() + "] if the formula is empirical"
	}
	return errorAt(n.Pos, "%s must be a pure number, and this is %s; %s", what, n.Type.Unit.Describe(), remedy)
}

func fieldType(n *Node) (*Type, error) {
	row := n.Args[0]
	if err := want(Record, row); err != nil {
		return nil, err
	}
	if t := row.Type.Fields[n.Text]; t != nil {
		return t, nil
	}
	remedy := suggest.Remedy(n.Text, slices.Sorted(maps.Keys(row.Type.Fields)))
	return nil, errorAt(n.Pos, "the row has no field %s; %s", n.Text, remedy)
}

// expand puts a field's formula in its place, so that the working is both done and printed.
func (s Scope) expand(field *Node) error {
	row := *field.Args[0]
	pos := field.Pos
	tree, err := Parse(field.Type.Formula)
	if err != nil {
		return err
	}
	var rows []*Node
	tree.Walk(func(n *Node) {
		n.Pos = pos
		if n.Form == Name {
			rows = append(rows, n)
		}
	})
	for _, n := range rows {
		*n = row
	}
	*field = *tree
	return s.check(field)
}

// byNameType is the type of list[text], which is a row, or of combination[text], which is a factor.
func byNameType(n *Node) (*Type, error) {
	of := n.Args[0].Type
	switch {
	case !n.Args[1].IsOperand():
	case of.Kind == List && of.Key != "":
		return &Type{Kind: Record, Fields: of.Fields}, nil
	case of.Kind == Record && slices.ContainsFunc(slices.Collect(maps.Values(of.Fields)), isCoefficient):
		return &Type{Kind: Number, Stated: true, Decimals: figure.Auto, Symbol: `\gamma`}, nil
	}
	return nil, errorAt(n.Pos,
		`only a combination, or a list with a "key", can be asked for a name; write a row's number`)
}

func isCoefficient(t *Type) bool { return t.Coefficient }

func indexType(n *Node) (*Type, error) {
	if n.Args[1].Type.Kind == Text {
		return byNameType(n)
	}
	if err := want(List, n.Args[0]); err != nil {
		return nil, err
	}
	if err := wantPure(n.Args[1], "a row's number"); err != nil {
		return nil, err
	}
	n.parts[0] = &Program{Tree: n.Args[1]}
	return &Type{Kind: Record, Fields: n.Args[0].Type.Fields}, nil
}

func unaryType(n *Node) (*Type, error) {
	if n.Text == "not" {
		return truth, want(Bool, n.Args[0])
	}
	return numberIn(n.Args[0].Type.Unit), want(Number, n.Args[0])
}

// alike returns the unit that the arguments of a sum or a comparison share.
func alike(n *Node) (*Type, error) {
	if err := want(Number, n.Args...); err != nil {
		return nil, err
	}
	first := n.Args[0].Type
	for _, arg := range n.Args[1:] {
		if first.anyUnit {
			first = arg.Type
		}
		if arg.Type.Fits(first.Unit) {
			continue
		}
		remedy := "check the formula, and give each constant its unit: 12[in]"
		if mend := units.Mend(arg.Type.Unit, first.Unit); mend != "" {
			remedy = strings.Replace(mend, " by", " the second by", 1)
		}
		return nil, errorAt(n.Pos, "%s needs like units, but one value is %s and the next %s; %s",
			n.Text, first.Unit.Describe(), arg.Type.Unit.Describe(), remedy)
	}
	return numberIn(first.Unit), nil
}

func binaryType(n *Node) (*Type, error) {
	left, right := n.Args[0], n.Args[1]
	switch Levels[n.Text] {
	case LevelOr, LevelAnd:
		return truth, want(Bool, left, right)
	case LevelCompare:
		return truth, checkComparison(n)
	case LevelSum:
		return alike(n)
	}
	if err := want(Number, left, right); err != nil {
		return nil, err
	}
	switch n.Text {
	case "*":
		return numberIn(left.Type.Unit.Times(right.Type.Unit)), nil
	case "/":
		return numberIn(left.Type.Unit.Over(right.Type.Unit)), nil
	}
	if err := wantPure(right, "a power"); err != nil {
		return nil, err
	}
	if power, fixed := Decimal.Work(right); fixed {
		return raised(n, left, power)
	}
	return numberIn(units.Unit{}), wantPure(left, "what is raised to a varying power")
}

func raised(n, base *Node, power float64) (*Type, error) {
	u, ok := base.Type.Unit.Power(power)
	if !ok {
		return nil, errorAt(n.Pos,
			"%s to the power %.4g is not a unit; divide by 1[%[1]s] first if the formula is empirical",
			base.Type.Unit, power)
	}
	return numberIn(u), nil
}

func checkComparison(n *Node) error {
	left, right := n.Args[0], n.Args[1]
	if n.Text != "==" && n.Text != "!=" || left.Type.Kind != Text && left.Type.Kind != Bool {
		n.parts = [2]*Program{{Tree: left}, {Tree: right}}
		_, err := alike(n)
		return err
	}
	if left.Form == Quoted {
		left, right = right, left
	}
	// A misspelt word would make the condition false for ever, in silence.
	if choices := left.Type.Choices; right.Form == Quoted && choices != nil && !slices.Contains(choices, right.Text) {
		return errorAt(right.Pos, "the value is never %q; %s", right.Text, suggest.Remedy(right.Text, choices))
	}
	return want(left.Type.Kind, right)
}

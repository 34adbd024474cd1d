// Package expr is the expression language of sheets.
//
// An expression is parsed once into a tree (parse.go). Its names are resolved
// and its units proved (check.go). It is then compiled for govaluate, which
// does the arithmetic (program.go). Package line prints the same tree, so what
// is printed is what was computed.
//
// govaluate never sees a sheet's own text. It reads -x^2, 2^3^2, 1.8e6 and a*-b
// otherwise than mathematics does, so it is handed a fully bracketed string in
// which every operand is a plain name.
package expr

import (
	"fmt"
	"math"

	"calcpack/formulas/internal/units"
)

// Form is the kind of a node in the tree.
type Form int

// The forms of node.
const (
	Constant  Form = iota // Number, with its Text as written, and perhaps a unit
	Quoted                // "Text"
	Name                  // Text
	Field                 // Args[0].Text
	Index                 // Args[0][Args[1]]
	Unary                 // Text is "-" or "not"
	Binary                // Text is the operator
	Call                  // Text(Args…)
	Aggregate             // Text(Args[0] for Var in Args[1] if Args[2])
)

// Node is a part of an expression.
type Node struct {
	Form   Form
	Pos    int // byte offset in the source
	Text   string
	Number float64
	Var    string
	Args   []*Node

	// Type is set by Compile; a Constant has its own from the start.
	Type *Type
	// Ref is what the Scope gave for a Name, or Local, or Builtin.
	Ref int
	// parts are an Aggregate's body and filter, an Index's position, or a comparison's sides, compiled.
	parts [2]*Program
}

// Refs of names that are not the sheet's.
const (
	Local   = -1
	Builtin = -2
)

// Error is a mistake at a byte offset in an expression.
type Error struct {
	Pos     int
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(pos int, format string, args ...any) error {
	return &Error{pos, fmt.Sprintf(format, args...)}
}

// Precedence levels, loosest first. Parser and printers share them.
const (
	LevelOr = iota + 1
	LevelAnd
	LevelNot
	LevelCompare
	LevelSum
	LevelProduct
	LevelSign
	LevelPower
	LevelAtom
)

// Levels gives each binary operator's precedence. Only ^ groups from the right.
var Levels = map[string]int{
	"or": LevelOr, "and": LevelAnd,
	"==": LevelCompare, "!=": LevelCompare, "<": LevelCompare, "<=": LevelCompare, ">": LevelCompare, ">=": LevelCompare,
	"+": LevelSum, "-": LevelSum, "*": LevelProduct, "/": LevelProduct, "^": LevelPower,
}

// functions are those of one argument; min and max take any number.
var functions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "abs": math.Abs, "floor": math.Floor, "ceil": math.Ceil, "ln": math.Log, "log10": math.Log10,
	"exp": math.Exp, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "atan": math.Atan,
}

var aggregates = []string{"sum", "min", "max", "count", "any", "all"}

// Reserved reports whether a sheet cannot use name as an id.
func Reserved(name string) bool {
	switch name {
	case "and", "or", "not", "for", "in", "if", "true", "false", "pi":
		return true
	}
	return false
}

// Apply does one operation as a pocket calculator would, without govaluate.
// It reworks printed lines; a step's value never comes from here.
func Apply(op string, args ...float64) float64 {
	x := args[0]
	if f, ok := functions[op]; ok {
		return f(x)
	}
	if op == "-" && len(args) == 1 {
		return -x
	}
	for _, y := range args[1:] {
		switch op {
		case "+":
			x += y
		case "-":
			x -= y
		case "*":
			x *= y
		case "/":
			x /= y
		case "^":
			x = math.Pow(x, y)
		case "min":
			x = min(x, y)
		case "max":
			x = max(x, y)
		}
	}
	return x
}

// Arithmetic works out a tree of plain numbers; false if it holds anything else.
func (n *Node) Arithmetic() (float64, bool) {
	switch {
	case n.Form == Constant:
		return n.Number, n.Type.Unit == units.Unit{}
	case n.Form == Name:
		return math.Pi, n.Text == "pi"
	case n.Form == Unary && n.Text == "-", n.Form == Binary && Levels[n.Text] >= LevelSum,
		n.Form == Call && (n.Text == "min" || n.Text == "max" || functions[n.Text] != nil && len(n.Args) == 1):
		args := make([]float64, len(n.Args))
		for i, arg := range n.Args {
			var ok bool
			if args[i], ok = arg.Arithmetic(); !ok {
				return 0, false
			}
		}
		return Apply(n.Text, args...), true
	}
	return 0, false
}

// Root returns the name at the start of a chain of fields and indexes.
func (n *Node) Root() *Node {
	for n.Form == Field || n.Form == Index {
		n = n.Args[0]
	}
	return n
}

// IsReference reports whether n names a value instead of working one out.
func (n *Node) IsReference() bool { return n.Form == Name || n.Form == Field || n.Form == Index }

// Package expr is the expression language of sheets.
//
// An expression is parsed once into a tree (parse.go). Its names are resolved
// and its units proved (check.go). govaluate does its arithmetic (program.go),
// and a condition compares what govaluate gives (condition.go). Package line
// prints the same tree, so what is printed is what was computed.
//
// govaluate never sees a sheet's own text. It reads -x^2, 2^3^2, 1.8e6 and a*-b
// otherwise than mathematics does, so it is handed a fully bracketed string in
// which every operand is a plain name.
package expr

import (
	"fmt"
)

// Form is the kind of a node in the tree.
type Form uint8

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
	Form Form
	// arithmetic is that of the Scope that the node was compiled in.
	arithmetic Arithmetic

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
	"==": LevelCompare, "!=": LevelCompare,
	"<": LevelCompare, "<=": LevelCompare, ">": LevelCompare, ">=": LevelCompare,
	"+": LevelSum, "-": LevelSum, "*": LevelProduct, "/": LevelProduct, "^": LevelPower,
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

// Root returns the name at the start of a chain of fields and indexes.
func (n *Node) Root() *Node {
	for n.Form == Field || n.Form == Index {
		n = n.Args[0]
	}
	return n
}

// IsReference reports whether n names a value instead of working one out.
func (n *Node) IsReference() bool { return n.Form == Name || n.Form == Field || n.Form == Index }

// Walk calls visit for n and for every node inside it.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

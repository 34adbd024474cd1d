package expr

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/Knetic/govaluate"
)

// Program is a checked expression, ready to evaluate any number of times.
type Program struct {
	Tree *Node
	// compiled is nil where the tree is one operand and there is no arithmetic to do.
	compiled *govaluate.EvaluableExpression
	operands []*Node
}

// Compile parses an expression, resolves its names and proves its units.
func Compile(source string, scope Scope) (*Program, error) {
	tree, err := Parse(source)
	if err != nil {
		return nil, err
	}
	if err := scope.check(tree); err != nil {
		return nil, err
	}
	return build(tree)
}

// Type is the type of the program's value.
func (p *Program) Type() *Type { return p.Tree.Type }

// IsOperand reports whether n is handed to govaluate as a value, with no arithmetic of its own.
func (n *Node) IsOperand() bool {
	return n.Form != Unary && n.Form != Binary && (n.Form != Call || n.Text == "given" || n.Text == "count")
}

func build(tree *Node) (*Program, error) {
	p := &Program{Tree: tree}
	if tree.IsOperand() {
		return p, nil
	}
	var err error
	if p.compiled, err = govaluate.NewEvaluableExpressionWithFunctions(p.bracketed(tree), govaluateFunctions); err != nil {
		return nil, errorAt(tree.Pos, "the expression cannot be compiled (%v); write it more simply", err)
	}
	return p, nil
}

var govaluateOperators = map[string]string{"^": "**", "and": "&&", "or": "||", "not": "!"}

func (p *Program) bracketed(n *Node) string {
	if n.IsOperand() {
		p.operands = append(p.operands, n)
		return "v" + strconv.Itoa(len(p.operands)-1)
	}
	args := make([]string, len(n.Args))
	for i, arg := range n.Args {
		args[i] = p.bracketed(arg)
	}
	op, renamed := govaluateOperators[n.Text]
	if !renamed {
		op = n.Text
	}
	switch n.Form {
	case Unary:
		return "(" + op + "(" + args[0] + "))"
	case Binary:
		if Levels[n.Text] == LevelCompare && n.Args[0].Type.Kind == Number {
			// NaN compares as false, which would pick a case in silence.
			args[0], args[1] = "(finite("+args[0]+"))", "(finite("+args[1]+"))"
		}
		if n.Text == "/" && !n.Args[1].IsOperand() {
			// Dividing by infinity would hide a division by zero.
			args[1] = "(finite(" + args[1] + "))"
		}
		return "(" + args[0] + " " + op + " " + args[1] + ")"
	}
	return "(" + op + "(" + strings.Join(args, ", ") + "))"
}

// ErrNotFinite reports arithmetic that has no answer.
var ErrNotFinite = &Error{Message: "the result is not a finite number (a division by zero, or the root or logarithm of a negative number)"}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

var govaluateFunctions = func() map[string]govaluate.ExpressionFunction {
	all := map[string]govaluate.ExpressionFunction{}
	add := func(name string) {
		all[name] = func(args ...any) (any, error) {
			numbers := make([]float64, len(args))
			for i, arg := range args {
				if numbers[i], _ = arg.(float64); !finite(numbers[i]) {
					return nil, ErrNotFinite
				}
			}
			return Apply(name, numbers...), nil
		}
	}
	for name := range functions {
		add(name)
	}
	add("min")
	add("max")
	add("finite")
	return all
}()

// Env supplies the values of a sheet's names, and of the rows in scope.
type Env struct {
	Value func(ref int) (Value, error)
	// Budget, if set, is how many more rows and values may be worked on.
	Budget *int
	locals *local
}

type local struct {
	name  string
	value Value
	outer *local
}

// ErrTooMuchWork stops lists within lists from running for hours. A sheet may come from anyone's PDF.
var ErrTooMuchWork = &Error{Message: "the calculation is far longer than any real one"}

// Spend takes from the budget.
func (e Env) Spend(work int) error {
	if e.Budget != nil {
		if *e.Budget -= work; *e.Budget < 0 {
			return ErrTooMuchWork
		}
	}
	return nil
}

// With returns the environment in which name has a value.
func (e Env) With(name string, value Value) Env {
	e.locals = &local{name, value, e.locals}
	return e
}

// Missing reports that arithmetic needed a value that is absent.
type Missing struct{ Node *Node }

func (m *Missing) Error() string { return m.Node.String() + " has no value here" }

// Eval returns the program's value. A bare name may give an Absent one.
func (p *Program) Eval(env Env) (Value, error) {
	if p.compiled == nil {
		return p.Tree.Operand(env)
	}
	result, err := p.compiled.Eval(parameters{p, env})
	if err != nil {
		return Value{}, err
	}
	if x, ok := result.(float64); ok {
		if !finite(x) {
			return Value{}, ErrNotFinite
		}
		return OfNumber(x), nil
	}
	return OfBool(result == true), nil
}

// Need is Eval for a value that must be there.
func (p *Program) Need(env Env) (Value, error) {
	v, err := p.Eval(env)
	if err == nil && v.Kind == Absent {
		err = &Missing{p.Tree}
	}
	return v, err
}

// Holds evaluates a condition. One that is absent does not hold; a nil one does.
func (p *Program) Holds(env Env) (bool, error) {
	if p == nil {
		return true, nil
	}
	v, err := p.Eval(env)
	return v.Bool, err
}

type parameters struct {
	program *Program
	env     Env
}

// Get is called by govaluate for each operand that it reaches, so
// "given(x) and x > 0" never asks for an x that is absent.
func (p parameters) Get(name string) (any, error) {
	i, _ := strconv.Atoi(name[1:])
	n := p.program.operands[i]
	v, err := n.Operand(p.env)
	switch {
	case err != nil:
		return nil, err
	case n.Type.Kind == Text:
		return v.Text, nil
	case n.Type.Kind == Bool:
		return v.Bool, nil
	case v.Kind == Absent:
		return nil, &Missing{n}
	}
	return v.Number, nil
}

// Operand returns the value of a node that has no arithmetic of its own.
func (n *Node) Operand(env Env) (Value, error) {
	switch n.Form {
	case Constant:
		return OfNumber(n.Number), nil
	case Quoted:
		return OfText(n.Text), nil
	case Name:
		return n.named(env)
	case Aggregate:
		return n.aggregate(env)
	}
	inner, err := n.Args[0].Operand(env)
	switch {
	case err != nil:
		return Value{}, err
	case n.Form == Call && n.Text == "given":
		return OfBool(inner.Kind != Absent), nil
	case n.Form == Call:
		return OfNumber(float64(len(inner.Rows))), nil
	case inner.Kind == Absent:
		return inner, nil
	case n.Form == Field:
		return inner.Row.Field(n.Text), nil
	}
	position, err := n.parts[0].Need(env)
	if x := position.Number; err == nil && x >= 1 && x <= float64(len(inner.Rows)) && x == math.Floor(x) {
		return OfRow(inner.Rows[int(x)-1]), nil
	}
	return Value{}, err
}

func (n *Node) named(env Env) (Value, error) {
	switch {
	case n.Ref == Builtin && n.Text == "pi":
		return OfNumber(math.Pi), nil
	case n.Ref == Builtin:
		return OfBool(n.Text == "true"), nil
	case n.Ref != Local:
		return env.Value(n.Ref)
	}
	for l := env.locals; l != nil; l = l.outer {
		if l.name == n.Text {
			return l.value, nil
		}
	}
	return Value{}, nil
}

// Each returns an environment for each row that an Aggregate takes in.
func (n *Node) Each(env Env) ([]Env, error) {
	list, err := n.Args[1].Operand(env)
	if err = cmp.Or(err, env.Spend(len(list.Rows))); err != nil {
		return nil, err
	}
	taken := make([]Env, 0, len(list.Rows))
	for _, row := range list.Rows {
		inner := env.With(n.Var, OfRow(row))
		if holds, err := n.parts[1].Holds(inner); err != nil {
			return nil, err
		} else if holds {
			taken = append(taken, inner)
		}
	}
	return taken, nil
}

func (n *Node) aggregate(env Env) (Value, error) {
	rows, err := n.Each(env)
	if err != nil || n.Text == "count" {
		return OfNumber(float64(len(rows))), err
	}
	if n.Type.Kind == Bool {
		for _, row := range rows {
			if holds, err := n.parts[0].Holds(row); err != nil || holds == (n.Text == "any") {
				return OfBool(holds), err
			}
		}
		return OfBool(n.Text == "all"), nil
	}
	if len(rows) == 0 && n.Text == "sum" {
		return OfNumber(0), nil
	} else if len(rows) == 0 {
		return Value{}, nil
	}
	terms := make([]float64, len(rows))
	for i, row := range rows {
		term, err := n.parts[0].Need(row)
		if err != nil {
			return Value{}, err
		}
		terms[i] = term.Number
	}
	total := Apply(strings.Replace(n.Text, "sum", "+", 1), terms...)
	if !finite(total) {
		return Value{}, ErrNotFinite
	}
	return OfNumber(total), nil
}

// String writes the node as a sheet would, with brackets wherever they could matter.
func (n *Node) String() string {
	args := make([]string, len(n.Args))
	for i, arg := range n.Args {
		args[i] = arg.String()
		if (n.Form == Unary || n.Form == Binary) && (arg.Form == Unary || arg.Form == Binary) {
			args[i] = "(" + args[i] + ")"
		}
	}
	switch n.Form {
	case Constant:
		if n.Type.UnitText != "" {
			return n.Text + "[" + n.Type.UnitText + "]"
		}
	case Quoted:
		return `"` + n.Text + `"`
	case Field:
		return args[0] + "." + n.Text
	case Index:
		return args[0] + "[" + args[1] + "]"
	case Unary:
		return strings.Replace(n.Text, "not", "not ", 1) + args[0]
	case Binary:
		return args[0] + " " + n.Text + " " + args[1]
	case Call:
		return n.Text + "(" + strings.Join(args, ", ") + ")"
	case Aggregate:
		return fmt.Sprintf("%s(%s for %s in %s)", n.Text, args[0], n.Var, strings.Join(args[1:], " if "))
	case Name:
	}
	return n.Text
}

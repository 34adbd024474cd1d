package expr

import (
	"fmt"
	"maps"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/Knetic/govaluate"
)

// Program is a checked expression, ready to evaluate any number of times.
type Program struct {
	Tree *Node

	// Most of a sheet's formulas are for other jobs, so govaluate is given one only when it is first evaluated.
	compiling  sync.Once
	compiled   *govaluate.EvaluableExpression
	compileErr error
	operands   []*Node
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
	return &Program{Tree: tree}, nil
}

// Type is the type of the program's value.
func (p *Program) Type() *Type { return p.Tree.Type }

// IsOperand reports whether n is handed to govaluate as a value, with no arithmetic of its own.
func (n *Node) IsOperand() bool {
	if n.Form == Call {
		// These functions ask about a value.
		return n.Text == "given" || n.Text == "count" || n.Text == "either"
	}
	return n.Form != Unary && n.Form != Binary
}

// arithmetic has govaluate work out a tree of numbers.
func (p *Program) arithmetic(env Env) (float64, error) {
	p.compiling.Do(func() {
		functions := forGovaluate[p.Tree.arithmetic]
		p.compiled, p.compileErr = govaluate.NewEvaluableExpressionWithFunctions(p.bracketed(p.Tree), functions)
	})
	if p.compileErr != nil {
		return 0, errorAt(p.Tree.Pos, "the expression cannot be compiled (%v); write it more simply", p.compileErr)
	}
	result, err := p.compiled.Eval(parameters{p, env})
	if err != nil {
		return 0, err
	}
	x, isNumber := result.(float64)
	if !isNumber || !finite(x) {
		return 0, ErrNotFinite
	}
	return x, nil
}

func (p *Program) bracketed(n *Node) string {
	if n.IsOperand() {
		p.operands = append(p.operands, n)
		return "v" + strconv.Itoa(len(p.operands)-1)
	}
	args := make([]string, len(n.Args))
	for i, arg := range n.Args {
		args[i] = p.bracketed(arg)
	}
	switch n.Form {
	case Unary:
		return "(-(" + args[0] + "))"
	case Binary:
		if name, isSum := sums[n.Text]; isSum {
			return "(" + name + "(" + args[0] + ", " + args[1] + "))"
		}
		if n.Text == "/" && !n.Args[1].IsOperand() {
			// Dividing by infinity would hide a division by zero.
			args[1] = "(finite(" + args[1] + "))"
		}
		return "(" + args[0] + " " + strings.Replace(n.Text, "^", "**", 1) + " " + args[1] + ")"
	}
	return "(" + n.Text + "(" + strings.Join(args, ", ") + "))"
}

type parameters struct {
	program *Program
	env     Env
}

// Get is called by govaluate for each operand.
func (p parameters) Get(name string) (any, error) {
	i, _ := strconv.Atoi(name[1:])
	n := p.program.operands[i]
	v, err := n.Operand(p.env)
	if err == nil && v.Kind == Absent {
		err = &Missing{n}
	}
	return v.Number, err
}

// ErrNotFinite reports arithmetic that has no answer.
var ErrNotFinite = &Error{
	Message: "the result is not a finite number (a division by zero, or the root or logarithm of a negative number)",
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// sums names the functions that govaluate calls in place of its own + and -, which would keep the residue.
var sums = map[string]string{"+": "plus", "-": "minus"}

var forGovaluate = [...]map[string]govaluate.ExpressionFunction{Decimal: functionsIn(Decimal), Raw: functionsIn(Raw)}

func functionsIn(a Arithmetic) map[string]govaluate.ExpressionFunction {
	all := map[string]govaluate.ExpressionFunction{
		"finite": ofFinite(func(x []float64) float64 { return x[0] }),
	}
	names := map[string]string{"min": "min", "max": "max"}
	maps.Copy(names, sums)
	for name := range functions {
		names[name] = name
	}
	for op, name := range names {
		all[name] = ofFinite(func(x []float64) float64 { return a.Apply(op, x...) })
	}
	return all
}

// ofFinite refuses what is not a number, which min, max or a divisor could otherwise hide.
func ofFinite(f func([]float64) float64) govaluate.ExpressionFunction {
	return func(args ...any) (any, error) {
		numbers := make([]float64, len(args))
		for i, arg := range args {
			numbers[i], _ = arg.(float64)
			if !finite(numbers[i]) {
				return nil, ErrNotFinite
			}
		}
		return f(numbers), nil
	}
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

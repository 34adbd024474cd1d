// Package line prints a step: its formula, the formula with numbers, and its result.
//
// Expand turns an expression and the values at hand into a tree of Terms. The
// symbolic and the substituted forms, in TeX and in plain text, are all written
// from that one tree. Fit gives operands the digits that the line needs to work
// on a pocket calculator.
package line

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
)

// Operand is a number in a printed line.
type Operand struct {
	// Name is how a sheet writes it. It is "" for a constant, which has no symbol.
	Name   string
	Symbol string
	Unit   string
	Figure figure.Figure
	// Source is the id of what defines it, for a reader to follow.
	Source string
	// Free marks a value that stays a symbol among numbers: pi, or the x of M(x).
	Free bool
}

// Term is a part of a printed formula: an operand, or an operation on terms.
type Term struct {
	Operand *Operand
	Op      string
	Args    []*Term
	// Over is set where Args are the rows of a list; Op is then "+", "min" or "max".
	Over *expr.Node
}

// Names tells Expand about the names of a sheet.
type Names interface {
	// Inline returns the expression that is printed in place of a name, or nil.
	Inline(ref int) *expr.Node
	// Operand describes a name whose value is x.
	Operand(ref int, x float64) Operand
	// ID is the id behind a name.
	ID(ref int) string
}

// maxTerms stops inline steps and lists from multiplying into a line without end.
const maxTerms = 20_000

type expander struct {
	names    Names
	operands *[]*Operand
	// room is how many more terms the line may have.
	room *int
	// inList keeps every row of a sum in the shape of its formula.
	inList bool
	source string
}

// Expand returns the term for a numeric expression that has been evaluated in env.
func Expand(n *expr.Node, env expr.Env, names Names) (*Term, error) {
	t, err := expander{names: names, operands: new([]*Operand), room: new(maxTerms)}.term(n, env)
	return orZero(t), err
}

// leaf shares equal operands, so that a value has the same digits all along its line.
func (e expander) leaf(o Operand) *Term {
	for _, known := range *e.operands {
		if *known == o {
			return &Term{Operand: known}
		}
	}
	t := &Term{Operand: new(o)}
	*e.operands = append(*e.operands, t.Operand)
	return t
}

func orZero(t *Term) *Term {
	if t == nil {
		return &Term{Operand: &Operand{}}
	}
	return t
}

// term returns nil for what is nothing: an empty sum, or a term with a coefficient of 0.
func (e expander) term(n *expr.Node, env expr.Env) (*Term, error) {
	*e.room--
	switch {
	case *e.room < 0:
		return nil, fmt.Errorf("its printed line would have more than %d terms", maxTerms)
	case n.Form == expr.Aggregate && n.Text != "count":
		return e.list(n, env)
	case n.IsEither():
		chosen, err := n.Chosen(env)
		if err != nil {
			return nil, err
		}
		return e.term(chosen, env)
	case n.IsOperand():
		return e.operand(n, env)
	case n.Form == expr.Binary && expr.Levels[n.Text] == expr.LevelProduct && isOmitted(n.Args[1], env):
		return e.term(n.Args[0], env)
	case n.Form == expr.Binary && n.Text == "*" && isOmitted(n.Args[0], env):
		return e.term(n.Args[1], env)
	}
	t := &Term{Op: n.Text}
	for i, arg := range n.Args {
		if n.Text == "*" && arg.Type.Coefficient && !e.inList {
			if v, err := arg.Operand(env); err != nil || v.Number == 0 {
				return nil, err
			} else if v.Number == 1 {
				return e.term(n.Args[1-i], env)
			}
		}
		inner, err := e.term(arg, env)
		if err != nil {
			return nil, err
		}
		t.Args = append(t.Args, inner)
	}
	if n.Form == expr.Binary && expr.Levels[n.Text] == expr.LevelSum && !e.inList {
		switch left, right := t.Args[0], t.Args[1]; {
		case right == nil:
			return left, nil
		case left == nil && n.Text == "+":
			return right, nil
		case left == nil:
			t.Args = t.Args[1:]
		}
	}
	for i, arg := range t.Args {
		t.Args[i] = orZero(arg)
	}
	if n.Text == "*" && n.Args[1].Form == expr.Name {
		return times(t.Args[0], t.Args[1]), nil
	}
	return t, nil
}

// isOmitted reports whether a factor, or a power of it, is a 1 that its sheet does not want printed.
func isOmitted(factor *expr.Node, env expr.Env) bool {
	if factor.Form == expr.Binary && factor.Text == "^" {
		factor = factor.Args[0]
	}
	if factor.Form != expr.Name || !factor.Type.OmitOne {
		return false
	}
	v, err := factor.Operand(env)
	return err == nil && v.Number == 1
}

// times multiplies by a name that may stand for a product, which then needs no brackets.
func times(left, right *Term) *Term {
	if right.Op == "*" {
		left, right = times(left, right.Args[0]), right.Args[1]
	}
	return &Term{Op: "*", Args: []*Term{left, right}}
}

func (e expander) list(n *expr.Node, env expr.Env) (*Term, error) {
	rows, err := n.Each(env)
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	t := &Term{Op: strings.Replace(n.Text, "sum", "+", 1), Over: n}
	e.inList = true
	e.source = e.sourceOf(n.Args[1])
	for _, row := range rows {
		item, err := e.term(n.Args[0], row)
		if err != nil {
			return nil, err
		}
		t.Args = append(t.Args, orZero(item))
	}
	return t, nil
}

func (e expander) sourceOf(n *expr.Node) string {
	if root := n.Root(); root.Form == expr.Name && root.Ref >= 0 {
		return e.names.ID(root.Ref)
	}
	return e.source
}

// rowIndex is the i of a symbol such as L_i, which becomes a number for one row of a list.
var rowIndex = regexp.MustCompile(`([_,{])i(\}?)$`)

func (e expander) operand(n *expr.Node, env expr.Env) (*Term, error) {
	if n.Form == expr.Name && n.Ref >= 0 {
		if inline := e.names.Inline(n.Ref); inline != nil {
			return e.term(inline, env)
		}
	}
	v, err := n.Operand(env)
	if err != nil {
		return nil, err
	}
	o := Operand{Unit: units.Pretty(n.Type.UnitText), Figure: n.Type.Figure(v.Number)}
	switch {
	case n.Form == expr.Constant:
		// "1.20" keeps its zero, as the code prints it.
		o.Figure = figure.Exact(n.Number)
		if _, decimals, _ := strings.Cut(n.Text, "."); !strings.ContainsAny(n.Text, "eE") {
			o.Figure.Decimals = max(o.Figure.Decimals, len(decimals))
		}
	case n.Form == expr.Name && n.Ref == expr.Builtin:
		o = Operand{Name: "pi", Symbol: `\pi`, Figure: figure.Exact(math.Pi), Free: true}
	case n.Form == expr.Name && n.Ref == expr.Local:
		o.Name = n.Text
		o.Symbol = n.Type.Symbol
		o.Free = true
	case n.Form == expr.Name:
		o = e.names.Operand(n.Ref, v.Number)
	case n.Form != expr.Field:
		o.Name = n.String()
		o.Symbol = cmp.Or(n.Type.Symbol, "n")
	case n.Type.Coefficient && !e.inList:
	default:
		o.Name = n.String()
		o.Symbol = n.Type.Symbol
		o.Source = e.sourceOf(n)
		if n.Args[0].Form != expr.Index {
			break
		}
		if row, _ := n.Args[0].Operand(env); row.Row != nil {
			number := figure.Exact(row.Row.Field("number").Number).String()
			o.Symbol = rowIndex.ReplaceAllString(o.Symbol, "${1}{"+number+"}$2")
		}
	}
	return e.leaf(o), nil
}

// Operands lists the term's operands, each once, from left to right.
func (t *Term) Operands() []*Operand {
	var all []*Operand
	var visit func(*Term)
	visit = func(t *Term) {
		if t.Operand != nil && !slices.Contains(all, t.Operand) {
			all = append(all, t.Operand)
		}
		for _, arg := range t.Args {
			visit(arg)
		}
	}
	visit(t)
	return all
}

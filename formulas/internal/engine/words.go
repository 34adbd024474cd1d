package engine

import (
	"cmp"
	"errors"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/sheet"
	"calcpack/formulas/internal/units"
	"calcpack/internal/tomlfile"
)

// Say fills in a text's values.
func (f *Frame) Say(text sheet.Text, env expr.Env) (string, error) {
	return f.SayEscaped(text, env, func(s string) string { return s })
}

// SayEscaped is Say with each value passed through escape.
func (f *Frame) SayEscaped(text sheet.Text, env expr.Env, escape func(string) string) (string, error) {
	if len(text) == 1 && text[0].Value == nil {
		return strings.TrimSpace(text[0].Words), nil
	}
	var said strings.Builder
	for _, part := range text {
		said.WriteString(part.Words)
		if part.Value != nil {
			value, err := part.Value.Eval(env)
			if err != nil {
				return "", err
			}
			said.WriteString(escape(f.Word(part.Value, value)))
		}
	}
	return strings.TrimSpace(said.String()), nil
}

// Word is a formula's value as it reads in a sentence.
func (f *Frame) Word(formula *sheet.Formula, v expr.Value) string {
	t := formula.Type()
	if v.Kind != expr.Number {
		return WordOf(t, v)
	}
	return WithUnit(f.FigureOf(formula.Tree, v.Number).Grouped()+t.Suffix, cmp.Or(t.UnitText, t.Unit.String()))
}

// WordOf is a value of type t as it reads in a sentence.
func WordOf(t *expr.Type, v expr.Value) string {
	switch v.Kind {
	case expr.Number:
		return WithUnit(t.Figure(v.Number).Grouped()+t.Suffix, t.UnitText)
	case expr.Bool:
		if v.Bool {
			return "yes"
		}
		return "no"
	case expr.Record:
		if !sheet.IsSize(t) {
			return v.Text
		}
		side := func(name string) string { return figure.Stated(v.Row.Field(name).Number, figure.Auto).String() }
		return side("b") + "x" + side("d")
	default:
		return v.Text
	}
}

// WithUnit puts a sheet's unit after a number.
func WithUnit(number, unit string) string {
	return strings.TrimSpace(number + " " + units.Pretty(unit))
}

// FigureOf rounds the value of an expression as the report prints it.
func (f *Frame) FigureOf(tree *expr.Node, x float64) figure.Figure {
	if tree.Form == expr.Name && tree.Ref >= 0 {
		return f.Figure(f.Inputs.Sheet.Nodes[tree.Ref], x)
	}
	return tree.Type.Figure(x)
}

// Figure rounds a node's value. A step that only passes on a stated value keeps its digits.
func (f *Frame) Figure(n *sheet.Node, x float64) figure.Figure {
	if f.stated(n) {
		return figure.Stated(x, n.Type.Decimals)
	}
	rounded := figure.Rounded(x, n.Type.Decimals)
	if n.Step != nil && n.Step.Beside != nil {
		if beside, _ := n.Step.Beside.Eval(f.Env); beside.Kind == expr.Number {
			rounded, _ = figure.Apart(rounded, figure.Exact(beside.Number))
		}
	}
	return rounded
}

func (f *Frame) stated(n *sheet.Node) bool {
	if n.Step == nil {
		return n.Type.Stated
	}
	tree := n.Step.Cases[f.Case(n)].Expr.Tree
	if tree.Form == expr.Name && tree.Ref >= 0 {
		return f.stated(f.Inputs.Sheet.Nodes[tree.Ref])
	}
	return tree.Type.Stated
}

// Notices calls found with the message of a refusal or warning for each row where it holds.
func (f *Frame) Notices(n *sheet.Notice, found func(message string, row expr.Row)) error {
	applies, err := f.Applies(&n.Head)
	if applies {
		err = f.Each(n.Each, func(env expr.Env, row expr.Row) error {
			holds, err := n.Holds.Holds(env)
			if !holds {
				return err
			}
			message, err := f.Say(n.Message, env)
			if err == nil {
				found(message, row)
			}
			return err
		})
	}
	return f.Explain(&n.Head, err)
}

// refuse returns the faults that a refusal finds, and separately any error that kept it from looking.
func (f *Frame) refuse(n *sheet.Notice) (found, err error) {
	err = f.Notices(n, func(message string, row expr.Row) {
		path := ""
		if row != nil && n.Input.Type.Kind == expr.List {
			path = tomlfile.Join(tomlfile.Item("", int(row.Field("number").Number)), n.Field)
		}
		found = errors.Join(found, f.Inputs.At(n.Input, path).Faultf("%s", message))
	})
	return found, err
}

package engine

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/names"
	"calcpack/formulas/internal/sheet"
	"calcpack/internal/suggest"
)

// lookUp finds the row, or the rows, that a look-up asks for.
func (f *Frame) lookUp(n *sheet.Node) (expr.Value, error) {
	k := n.Lookup
	rows, matched, err := f.matchColumns(n)
	if err != nil {
		return expr.Value{}, err
	}
	var found []expr.Row
	var fitting []*sheet.TableRow
	env := f.Env.ForRows("row")
	for _, row := range rows {
		holds, err := Holds(k.Where, env.OnRow(row))
		if err != nil {
			return expr.Value{}, err
		}
		if holds {
			found = append(found, row)
			fitting = append(fitting, row)
		}
	}
	if k.Between != nil && len(found) > 0 {
		return f.between(k, fitting)
	}
	for _, row := range fitting {
		f.Inputs.RowsUsed[row] = k
	}
	switch {
	case k.All:
		return expr.OfRows(found), nil
	case len(found) == 1:
		return expr.OfRow(found[0]), nil
	case len(found) == 0 && k.Optional:
		return expr.Value{}, nil
	case len(found) == 0:
		return expr.Value{}, f.otherwise(k)
	}
	return expr.Value{}, f.manyRows(k, found, matched)
}

// matchColumns narrows a table column by column, so that the one which leaves nothing can be named.
// It returns the rows that are left, and the words for the values that they match.
func (f *Frame) matchColumns(n *sheet.Node) (rows []*sheet.TableRow, matched []string, err error) {
	k := n.Lookup
	rows = k.Rows
	if err := f.Env.Spend(len(rows) / 16); err != nil {
		return nil, nil, err
	}
	for i, m := range k.Match {
		want, err := m.Value.Eval(f.Env)
		if err != nil {
			return nil, nil, err
		} else if want.Kind == expr.Absent {
			continue
		}
		key := f.Inputs.Sheet.Rules.Key(want.Text)
		shown := f.Word(m.Value, want)
		var fit []*sheet.TableRow
		for _, row := range rows {
			if want.Kind == expr.Text && slices.Contains(row.Matched[i].Keys, key) ||
				want.Kind != expr.Text && same(row.Field(m.Column), want) {
				fit = append(fit, row)
			}
		}
		if fit == nil && !k.All && !k.Optional {
			return nil, nil, f.noRow(n, i, shown, matched, rows)
		}
		rows = fit
		matched = append(matched, shown)
	}
	return rows, matched, nil
}

func same(a, b expr.Value) bool {
	return a.Kind == b.Kind && a.Bool == b.Bool && figure.Same(a.Number, b.Number)
}

func column(rows []*sheet.TableRow, i int) []string {
	var all []string
	for _, row := range rows {
		if name := row.Matched[i].Names[0]; !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return all
}

func (f *Frame) noRow(n *sheet.Node, i int, typed string, matched []string, rows []*sheet.TableRow) error {
	k := n.Lookup
	input := f.Inputs.Sheet.InputBehind(k.Match[i].Value)
	known := column(rows, i)
	if input == nil {
		return f.otherwise(k)
	}
	at := f.Inputs.At(input, "")
	name := strings.ReplaceAll(k.Match[i].Column, "_", " ")
	if len(matched) > 0 && input.Input.Knows(typed) {
		return at.Faultf("the table has no %s %q for %s; write %s",
			name, typed, strings.Join(matched, ", "), suggest.OneOf(known))
	}
	return at.Faultf("the table has no %s %q; %s", name, typed, remedy(input.Input, typed, known))
}

func remedy(in *sheet.Input, typed string, known []string) string {
	if !in.Designation {
		return names.Remedy(typed, known)
	}
	if near := names.NearestDesignations(typed, known); len(near) > 0 {
		return "did you mean " + suggest.OneOf(near) + "?"
	}
	return "write " + cmp.Or(in.Help, in.Wants())
}

func (f *Frame) otherwise(k *sheet.Lookup) error {
	if k.Otherwise == nil {
		return errors.New("no row of " + k.File + " fits")
	}
	message, err := f.Say(k.Otherwise, f.Env)
	if err != nil {
		return err
	}
	if k.Blame == nil {
		return f.Inputs.File.Faultf("%s", message)
	}
	return f.Inputs.At(k.Blame, "").Faultf("%s", message)
}

func (f *Frame) manyRows(k *sheet.Lookup, found []expr.Row, matched []string) error {
	rows := make([]*sheet.TableRow, len(found))
	for i, row := range found {
		rows[i], _ = row.(*sheet.TableRow)
	}
	for i, m := range k.Match {
		input := f.Inputs.Sheet.InputBehind(m.Value)
		differing := column(rows, i)
		if value, _ := m.Value.Eval(f.Env); input != nil && len(differing) > 1 && value.Kind == expr.Absent {
			return f.Inputs.At(input, "").Faultf("missing, and %q is in the table for more than one; write %s",
				strings.Join(matched, ", "), suggest.OneOf(differing))
		}
	}
	first, second := rows[0].Source(), rows[1].Source()
	return fmt.Errorf("line %d of %s and line %d of %s both fit, and a look-up takes one row",
		first.Line, first.File, second.Line, second.File)
}

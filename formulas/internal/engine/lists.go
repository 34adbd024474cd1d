package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/names"
	"calcpack/formulas/internal/sheet"
	"calcpack/internal/suggest"
)

// maxListRows stops lists of lists from growing without end.
const maxListRows = 10_000

func (f *Frame) list(list *sheet.List) (expr.Value, error) {
	var rows []expr.Row
	for _, some := range list.Rows {
		err := f.Each(some.Each, func(env expr.Env, _ expr.Row) error {
			if holds, err := Holds(some.When, env); err != nil || !holds {
				return err
			}
			if len(rows) == maxListRows {
				return fmt.Errorf("the list has more than %d rows", maxListRows)
			}
			row, err := f.row(some.Values, env)
			row["number"] = expr.OfNumber(float64(len(rows) + 1))
			rows = append(rows, row)
			return err
		})
		if err != nil {
			return expr.Value{}, err
		}
	}
	return expr.OfRows(rows), nil
}

func (f *Frame) row(values []sheet.ListValue, env expr.Env) (row expr.Fields, err error) {
	row = make(expr.Fields, len(values)+1)
	for _, v := range values {
		if v.Expr != nil {
			row[v.Name], err = v.Expr.Eval(env)
		} else {
			var text string
			text, err = f.Say(v.Text, env)
			row[v.Name] = expr.OfText(text)
		}
		if err != nil {
			break
		}
	}
	return row, err
}

func (f *Frame) search(n *sheet.Node, s *slot) (expr.Value, error) {
	list, err := n.Search.Over.Eval(f.Env)
	if err != nil {
		return expr.Value{}, err
	}
	for _, row := range list.Rows {
		trial := newFrame(f.Inputs, f, 0)
		trial.bit, trial.slots[n.Index] = n.Search.Bit, &slot{value: expr.OfRow(row)}
		if holds, err := Holds(n.Search.Where, trial.Env); err != nil {
			return expr.Value{}, err
		} else if !holds {
			continue
		}
		if measure, err := n.Search.Highest.Eval(trial.Env); err != nil {
			return expr.Value{}, err
		} else if measure.Kind != expr.Absent {
			s.candidates = append(s.candidates, candidate{trial, measure.Number})
		}
	}
	worst, err := highest(s.candidates, func(*Frame) (bool, error) { return true, nil })
	if worst == nil {
		return expr.Value{}, err
	}
	return worst.Value(n)
}

// Worst returns the frame of the highest of a search's rows among those chosen, or nil.
func (f *Frame) Worst(search *sheet.Node, among func(*Frame) (bool, error)) (*Frame, error) {
	return highest(f.slot(search).candidates, among)
}

// highest keeps the first of rows that only rounding sets apart, such as the two ends of a symmetrical beam.
func highest(candidates []candidate, among func(*Frame) (bool, error)) (*Frame, error) {
	var best candidate
	for _, c := range candidates {
		if best.frame != nil && c.measure <= best.measure+1e-12*math.Abs(best.measure) {
			continue
		}
		if chosen, err := among(c.frame); err != nil {
			return nil, err
		} else if chosen {
			best = c
		}
	}
	return best.frame, nil
}

// lookUp narrows a table column by column, so that the one which leaves nothing can be named.
func (f *Frame) lookUp(n *sheet.Node) (expr.Value, error) {
	k, rows := n.Lookup, n.Lookup.Rows
	if err := f.Env.Spend(len(rows) / 16); err != nil {
		return expr.Value{}, err
	}
	var matched []string
	for i, m := range k.Match {
		want, err := m.Value.Eval(f.Env)
		if err != nil {
			return want, err
		} else if want.Kind == expr.Absent {
			continue
		}
		key, shown := names.Key(want.Text), f.Word(m.Value, want)
		var fit []*sheet.TableRow
		for _, row := range rows {
			if cell := row.Fields; want.Kind == expr.Text && slices.Contains(row.Keys[i], key) || want.Kind != expr.Text && same(cell[m.Column], want) {
				fit = append(fit, row)
			}
		}
		if fit == nil && !k.All {
			return expr.Value{}, f.noRow(n, i, shown, matched, rows)
		}
		rows, matched = fit, append(matched, shown)
	}
	var found []expr.Row
	for _, row := range rows {
		if holds, err := Holds(k.Where, f.Env.With("row", expr.OfRow(row))); err != nil {
			return expr.Value{}, err
		} else if holds {
			found, f.Inputs.RowsUsed[row] = append(found, row), k
		}
	}
	switch {
	case k.All:
		return expr.OfRows(found), nil
	case len(found) == 1:
		return expr.OfRow(found[0]), nil
	case len(found) == 0:
		return expr.Value{}, f.otherwise(k)
	}
	return expr.Value{}, f.manyRows(k, found, matched)
}

func same(a, b expr.Value) bool {
	return a.Kind == b.Kind && a.Bool == b.Bool && math.Abs(a.Number-b.Number) <= 1e-12*math.Abs(b.Number)
}

func column(rows []*sheet.TableRow, i int) []string {
	var all []string
	for _, row := range rows {
		if name := row.Names[i][0]; !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return all
}

func (f *Frame) noRow(n *sheet.Node, i int, typed string, matched []string, rows []*sheet.TableRow) error {
	k := n.Lookup
	input, known := f.Inputs.Sheet.InputBehind(k.Match[i].Value), column(rows, i)
	if input == nil {
		return f.otherwise(k)
	}
	at, name := f.Inputs.At(input, ""), strings.ReplaceAll(k.Match[i].Column, "_", " ")
	if len(matched) > 0 && input.Input.Knows(typed) {
		return at.Faultf("the table has no %s %q for %s; write %s", name, typed, strings.Join(matched, ", "), suggest.OneOf(known))
	}
	return at.Faultf("the table has no %s %q; %s", name, typed, names.Remedy(typed, known))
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
		input, differing := f.Inputs.Sheet.InputBehind(m.Value), column(rows, i)
		if value, _ := m.Value.Eval(f.Env); input != nil && len(differing) > 1 && value.Kind == expr.Absent {
			return f.Inputs.At(input, "").Faultf("missing, and %q is in the table for more than one; write %s",
				strings.Join(matched, ", "), suggest.OneOf(differing))
		}
	}
	return fmt.Errorf("lines %d and %d of %s both fit, and a look-up takes one row", rows[0].Line, rows[1].Line, k.File)
}

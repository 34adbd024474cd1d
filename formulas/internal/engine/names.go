package engine

import (
	"slices"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/sheet"
	"calcpack/internal/fault"
)

// Names returns the names that each text input of a look-up could take, given the columns matched before its own.
func (f *Frame) Names() map[*sheet.Node][]string {
	found := map[*sheet.Node][]string{}
	for _, n := range f.Inputs.Sheet.Nodes {
		if n.Kind() != "lookup" || n.Searches != 0 {
			continue
		} else if applies, _ := f.Applies(&n.Head); !applies {
			continue
		}
		rows := f.everFitting(n.Lookup)
		for i, m := range n.Lookup.Match {
			input := f.Inputs.Sheet.InputBehind(m.Value)
			if input != nil && input.Input.Form == sheet.FormText && found[input] == nil {
				found[input] = column(rows, i)
			}
			if want, _ := m.Value.Eval(f.Env); want.Kind == expr.Text {
				key := f.Inputs.Sheet.Rules.Key(want.Text)
				differs := func(row *sheet.TableRow) bool { return !slices.Contains(row.Matched[i].Keys, key) }
				if fit := slices.DeleteFunc(slices.Clone(rows), differs); len(fit) > 0 {
					rows = fit
				}
			}
		}
	}
	return found
}

// everFitting leaves out the rows that a look-up would turn down whatever the job.
func (f *Frame) everFitting(k *sheet.Lookup) []*sheet.TableRow {
	if k.Where == nil || len(k.Where.Uses) > 0 {
		return k.Rows
	}
	return slices.DeleteFunc(slices.Clone(k.Rows), func(row *sheet.TableRow) bool {
		holds, _ := k.Where.Holds(f.Env.With("row", expr.OfRow(row)))
		return !holds
	})
}

// Sketch returns a frame for a job without looking for its faults.
func Sketch(inputs *Inputs) *Frame { return newFrame(inputs.clone(), nil) }

// TablesFit reports whether every look-up that has what it needs finds a row.
func (f *Frame) TablesFit() bool {
	for _, n := range f.Inputs.Sheet.Nodes {
		if n.Kind() != "lookup" || n.Searches != 0 {
			continue
		}
		if _, err := f.Value(n); fault.Only(err) && !slices.ContainsFunc(n.Uses, func(used *sheet.Node) bool {
			_, usedErr := f.Value(used)
			return usedErr != nil
		}) {
			return false
		}
	}
	return true
}

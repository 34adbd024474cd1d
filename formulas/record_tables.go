package formulas

import (
	"bytes"
	"encoding/csv"
	"maps"
	"slices"
	"strings"

	"calcpack/formulas/internal/engine"
	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/sheet"
	"calcpack/formulas/internal/units"
)

// lookedUp is a table's row as far as the sheet reads it, or the two rows that it interpolates between.
func lookedUp(n *sheet.Node, found expr.Row) *Table {
	rows := []expr.Row{found}
	if interval, ok := found.(*engine.Interval); ok {
		rows = []expr.Row{interval.Below, interval.Above}
	}
	t := &Table{Title: n.Label, Rows: make([][]Cell, len(rows))}
	for _, heading := range n.Lookup.Header {
		if !slices.Contains(n.Lookup.Columns, heading) {
			continue
		}
		field := n.Type.Fields[heading]
		column := Column{
			ID: heading, Label: Prose(strings.ReplaceAll(heading, "_", " ")),
			Numeric: field.Kind == expr.Number, Unit: units.Pretty(field.UnitText),
		}
		for i, row := range rows {
			v := row.Field(heading)
			cell := Cell{Text: engine.WordOf(field, v), Value: v.Number}
			if v.Kind == expr.Number {
				column.Label = Prose("$" + field.Symbol + "$")
				cell.Text = field.Figure(v.Number).Grouped()
			}
			t.Rows[i] = append(t.Rows[i], cell)
		}
		t.Columns = append(t.Columns, column)
	}
	return t
}

func (r *recorder) table(def *sheet.Table) error {
	t := Table{Title: def.Label}
	if def.Compared {
		r.trace.Compared = append(r.trace.Compared, def.ID)
	}
	err := r.Each(def.Each, func(env expr.Env, row expr.Row) error {
		if holds, err := engine.Holds(def.Where, env); !holds {
			return err
		}
		cells := make([]Cell, len(def.Columns))
		for i, column := range def.Columns {
			var err error
			cells[i], err = r.cell(column, def.Each.Name, row, env)
			if err != nil {
				return err
			}
		}
		t.Rows = append(t.Rows, cells)
		return nil
	})
	for i, c := range def.Columns {
		shown, showErr := engine.Holds(c.Show, r.Env)
		if showErr != nil {
			return showErr
		}
		filled := slices.ContainsFunc(t.Rows, func(row []Cell) bool {
			return row[i].Text != "" && (!c.HideZero || row[i].Value != 0)
		})
		t.Columns = append(t.Columns, Column{
			ID:      c.ID,
			Label:   Prose(c.Label),
			Unit:    units.Pretty(c.Type.UnitText),
			Numeric: c.Expr != nil,
			Hidden:  !shown || !filled,
		})
	}
	r.trace.Tables[def.ID] = t
	return err
}

// cell is given the environment in which the row has its name. A column of the worst case works in another frame.
func (r *recorder) cell(c sheet.Column, name string, row expr.Row, env expr.Env) (Cell, error) {
	frame := r.Frame
	if c.Worst != nil {
		inRow := func(f *engine.Frame) expr.Env { return f.Env.With(name, expr.OfRow(row)) }
		var err error
		frame, err = r.Worst(c.Worst, func(f *engine.Frame) (bool, error) { return engine.Holds(c.Among, inRow(f)) })
		if frame == nil {
			return Cell{}, err
		}
		env = inRow(frame)
	}
	if filled, err := engine.Holds(c.When, env); !filled {
		return Cell{}, err
	}
	if c.Expr == nil {
		text, err := frame.Say(c.Text, env)
		return Cell{Text: text}, err
	}
	v, err := c.Expr.Eval(env)
	if v.Kind == expr.Absent {
		return Cell{}, err
	}
	printed := figure.Rounded(v.Number, c.Type.Decimals)
	switch {
	case c.Ratio:
		printed = ratioFigure(v.Number)
	case c.Type.Decimals == figure.Auto && c.Expr.Type().Stated:
		printed = figure.Stated(v.Number, figure.Auto)
	}
	text := printed.Grouped()
	if v.Number < 0 && c.BelowZero != "" {
		text = c.BelowZero + " " + strings.TrimPrefix(text, "−")
	}
	return Cell{Text: text, Value: v.Number}, nil
}

// rowsUsed holds each file that is looked into as CSV, with just the rows that were found.
func (r *recorder) rowsUsed() map[string]string {
	lines := map[string]map[int][]string{}
	for _, n := range r.sheet.Nodes {
		if n.Lookup == nil {
			continue
		}
		lines[n.Lookup.File] = map[int][]string{0: n.Lookup.Header}
		for file, header := range n.Lookup.Added {
			lines[file] = map[int][]string{0: header}
		}
	}
	for row := range r.Inputs.RowsUsed {
		for _, source := range row.Sources {
			lines[source.File][source.Line] = source.Cells
		}
	}
	maps.DeleteFunc(lines, func(file string, _ map[int][]string) bool { return r.sheet.Whole[file] })
	tables := map[string]string{}
	var text bytes.Buffer
	out := csv.NewWriter(&text)
	for file, rows := range lines {
		for _, line := range slices.Sorted(maps.Keys(rows)) {
			_ = out.Write(rows[line])
		}
		out.Flush()
		tables[file] = text.String()
		text.Reset()
	}
	return tables
}

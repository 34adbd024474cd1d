package engine

import (
	"cmp"
	"fmt"
	"slices"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/sheet"
)

// Interval is the value of a look-up that interpolates: the rows on either side.
type Interval struct {
	expr.Fields
	Below, Above *sheet.TableRow
}

// between finds the two rows that a value lies between. It never reaches beyond the ends of the table.
func (f *Frame) between(k *sheet.Lookup, rows []*sheet.TableRow) (expr.Value, error) {
	want, err := k.Between.Value.Need(f.Env)
	if err != nil {
		return expr.Value{}, err
	}
	column := k.Between.Column
	along := func(row *sheet.TableRow) float64 { return row.Field(column).Number }
	slices.SortStableFunc(rows, func(a, b *sheet.TableRow) int { return cmp.Compare(along(a), along(b)) })
	for i, row := range rows {
		if row.Field(column).Kind == expr.Absent || i > 0 && figure.Same(along(rows[i-1]), along(row)) {
			return expr.Value{}, fmt.Errorf("line %d of %s needs a %s of its own to interpolate on",
				row.Source().Line, row.Source().File, column)
		}
	}
	order := expr.Decimal.Compare
	for i := 1; i < len(rows); i++ {
		if order(along(rows[i-1]), want.Number) <= 0 && order(want.Number, along(rows[i])) <= 0 {
			f.Inputs.RowsUsed[rows[i-1]] = k
			f.Inputs.RowsUsed[rows[i]] = k
			interval := intervalOf(k.Columns, rows[i-1], rows[i])
			interval.Fields[column] = want
			return expr.OfRow(interval), nil
		}
	}
	switch {
	case k.Optional:
		return expr.Value{}, nil
	case k.Otherwise != nil:
		return expr.Value{}, f.otherwise(k)
	}
	word := func(x float64) string { return f.Word(k.Between.Value, expr.OfNumber(x)) }
	return expr.Value{}, fmt.Errorf("%s is outside %s, whose %s runs from %s to %s",
		word(want.Number), k.File, column, word(along(rows[0])), word(along(rows[len(rows)-1])))
}

// intervalOf keeps a text only where both rows agree on it.
func intervalOf(columns []string, below, above *sheet.TableRow) *Interval {
	fields := expr.Fields{}
	for _, name := range columns {
		value := below.Field(name)
		other := above.Field(name)
		if value.Kind == expr.Number {
			fields[name+sheet.Below] = value
			fields[name+sheet.Above] = other
		} else if value.Text == other.Text && value.Bool == other.Bool {
			fields[name] = value
		}
	}
	return &Interval{fields, below, above}
}

// SourcesOf returns the lines of CSV that the value of a look-up is made from.
func SourcesOf(found expr.Row) []sheet.SourceRow {
	switch row := found.(type) {
	case *sheet.TableRow:
		return row.Sources
	case *Interval:
		return slices.Concat(row.Below.Sources, row.Above.Sources)
	}
	return nil
}

package engine

import (
	"fmt"
	"math"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/sheet"
)

// maxListRows stops lists of lists from growing without end.
const maxListRows = 10_000

func (f *Frame) list(list *sheet.List) (expr.Value, error) {
	var rows []expr.Row
	add := func(some sheet.ListRows, frame *Frame) error {
		return frame.Each(some.Each, func(env expr.Env, _ expr.Row) error {
			if holds, err := Holds(some.When, env); err != nil || !holds {
				return err
			}
			if len(rows) == maxListRows {
				return fmt.Errorf("the list has more than %d rows", maxListRows)
			}
			row, err := frame.row(some.Values, env)
			row.number = len(rows) + 1
			rows = append(rows, row)
			return err
		})
	}
	for _, some := range list.Rows {
		frames, err := f.framesFor(some)
		for i := 0; i < len(frames) && err == nil; i++ {
			err = add(some, frames[i])
		}
		if err != nil {
			return expr.Value{}, err
		}
	}
	return expr.OfRows(rows), nil
}

// framesFor returns the frame of each row that a search tried, or else just this one.
func (f *Frame) framesFor(rows sheet.ListRows) ([]*Frame, error) {
	if rows.Tried == nil {
		return []*Frame{f}, nil
	}
	candidates, err := f.candidates(rows.Tried)
	frames := make([]*Frame, len(candidates))
	for i, c := range candidates {
		frames[i] = c.frame
	}
	return frames, err
}

// candidates returns the rows that a search tried.
func (f *Frame) candidates(search *sheet.Node) ([]candidate, error) {
	_, err := f.Value(search)
	return f.owner(search).tried[search], err
}

// listRow is a row of a list that the sheet puts together. It takes a fraction of a map's room.
type listRow struct {
	number int
	fields []sheet.ListValue
	values []expr.Value
}

// Field implements expr.Row.
func (r *listRow) Field(name string) expr.Value {
	if name == "number" {
		return expr.OfNumber(float64(r.number))
	}
	for i := range r.fields {
		if r.fields[i].Name == name {
			return r.values[i]
		}
	}
	return expr.Value{}
}

func (f *Frame) row(fields []sheet.ListValue, env expr.Env) (row *listRow, err error) {
	row = &listRow{fields: fields, values: make([]expr.Value, len(fields))}
	for i, field := range fields {
		if field.Expr != nil {
			row.values[i], err = field.Expr.Eval(env)
		} else {
			var text string
			text, err = f.Say(field.Text, env)
			row.values[i] = expr.OfText(text)
		}
		if err != nil {
			break
		}
	}
	return row, err
}

func (f *Frame) search(n *sheet.Node) (expr.Value, error) {
	if f.tried == nil {
		f.tried = map[*sheet.Node][]candidate{}
	}
	delete(f.tried, n)
	list, err := n.Search.Over.Eval(f.Env)
	if err != nil {
		return expr.Value{}, err
	}
	for _, row := range list.Rows {
		trial := newFrame(f.Inputs, f)
		trial.bit = n.Search.Bit
		trial.some[n.Index] = &slot{known: true, value: expr.OfRow(row)}
		if holds, err := Holds(n.Search.Where, trial.Env); err != nil {
			return expr.Value{}, err
		} else if !holds {
			continue
		}
		if measure, err := n.Search.Highest.Eval(trial.Env); err != nil {
			return expr.Value{}, err
		} else if measure.Kind != expr.Absent {
			f.tried[n] = append(f.tried[n], candidate{trial, measure.Number})
		}
	}
	worst, err := highest(f.tried[n], func(*Frame) (bool, error) { return true, nil })
	if worst == nil {
		return expr.Value{}, err
	}
	return worst.Value(n)
}

// Worst returns the frame of the highest of a search's rows among those chosen, or nil.
func (f *Frame) Worst(search *sheet.Node, among func(*Frame) (bool, error)) (*Frame, error) {
	candidates, _ := f.candidates(search)
	return highest(candidates, among)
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

// Package engine evaluates a sheet for one job.
//
// Values are worked out on demand and kept. A search tries each row of its list
// in a frame of its own: a node that depends on the search is worked out anew
// in that frame, and every other node is shared with the frame outside. The
// row that wins is then the search's value, so the steps that the report prints
// are those of the governing case.
package engine

import (
	"cmp"
	"errors"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/sheet"
	"calcpack/internal/fault"
)

// Frame holds the values of a sheet's nodes: for the job, or for one row of a search.
type Frame struct {
	Inputs *Inputs
	// Env evaluates the sheet's expressions in this frame.
	Env expr.Env

	parent *Frame
	// bit identifies the search that the frame tries a row of.
	bit uint64
	// The job's frame has a slot for every node. A row's frame needs few, and maps them.
	all  []slot
	some map[int]*slot
	// tried holds the rows that each search has tried in this frame.
	tried map[*sheet.Node][]candidate
}

type slot struct {
	value expr.Value
	err   error
	// chosen is the position of the case that gave the value.
	chosen int32
	known  bool
}

type candidate struct {
	frame   *Frame
	measure float64
}

// budget is about ten times the work of six spans with every load case and the most loads allowed.
const budget = 5_000_000

func newFrame(inputs *Inputs, parent *Frame) *Frame {
	f := &Frame{Inputs: inputs, parent: parent}
	if parent == nil {
		f.all = make([]slot, len(inputs.Sheet.Nodes))
		f.Env.Budget = new(budget)
	} else {
		f.some = map[int]*slot{}
		f.Env.Budget = parent.Env.Budget
	}
	f.Env.Value = func(ref int) (expr.Value, error) { return f.Value(inputs.Sheet.Nodes[ref]) }
	return f
}

// Start returns the frame for a job, with every fault that can be found before calculating.
// The frame can be used even so: what rests on a faulty input gives that fault.
func Start(inputs *Inputs) (*Frame, error) {
	inputs = inputs.clone()
	s := inputs.Sheet
	faults := append(fault.List{}, inputs.faults...)
	f := newFrame(inputs, nil)
	for _, refusal := range s.Refusals {
		found, err := f.refuse(refusal)
		faults.Add(errors.Join(found, err))
		if found != nil && refusal.Each == nil {
			// Later refusals and look-ups would only repeat it in other words.
			inputs.failed[refusal.Input.Index] = found
			clear(f.all)
		}
	}
	for _, n := range s.Nodes {
		if n.Input != nil || n.Lookup != nil && !n.Lookup.All && n.Searches == 0 {
			_, err := f.Value(n)
			faults.Add(err)
		}
	}
	return f, faults.Err()
}

// Value returns a node's value. It is Absent where the node's "when" does not hold.
func (f *Frame) Value(n *sheet.Node) (expr.Value, error) {
	s := f.slot(n)
	return s.value, s.err
}

// Case returns the position of the case that gave a step or a fact its value.
func (f *Frame) Case(n *sheet.Node) int { return int(f.slot(n).chosen) }

// owner is the frame that works a node out: the innermost whose row it depends on.
func (f *Frame) owner(n *sheet.Node) *Frame {
	for f.parent != nil && n.Searches&f.bit == 0 {
		f = f.parent
	}
	return f
}

func (f *Frame) slot(n *sheet.Node) *slot {
	f = f.owner(n)
	var s *slot
	if f.parent == nil {
		s = &f.all[n.Index]
	} else {
		s = f.some[n.Index]
	}
	if s == nil {
		s = &slot{}
		f.some[n.Index] = s
	}
	if !s.known {
		s.value, s.err = f.evaluate(n, s)
		s.err = f.Explain(&n.Head, s.err)
		s.known = true
	}
	return s
}

// Applies reports whether all of an entry's conditions hold.
func (f *Frame) Applies(h *sheet.Head) (bool, error) {
	for _, when := range h.When {
		if holds, err := when.Holds(f.Env); err != nil || !holds {
			return false, err
		}
	}
	return true, nil
}

// Explain turns a failure of arithmetic into a fault that names the entry.
func (f *Frame) Explain(h *sheet.Head, err error) error {
	if err == nil || fault.Only(err) {
		return err
	}
	at := f.Inputs.File
	remedy := "check the inputs that it uses"
	at.Key = h.ID
	if h.Label != h.ID {
		at.Key += " (" + h.Label + ")"
	}
	if _, ok := errors.AsType[*expr.Missing](err); ok {
		remedy = `give that value, or give this entry a "when"`
	}
	return at.Faultf("%v; %s (it is defined at %s:%d)", err, remedy, h.At.File, h.At.Line)
}

func (f *Frame) evaluate(n *sheet.Node, s *slot) (expr.Value, error) {
	applies, err := f.Applies(&n.Head)
	err = cmp.Or(err, f.Env.Spend(1))
	switch {
	case err != nil:
		return expr.Value{}, err
	case n.Input != nil:
		return f.input(n, applies)
	case !applies && n.Beam != nil && n.Beam.Like != nil:
		return f.Value(n.Beam.Like)
	case !applies:
		return expr.Value{}, nil
	case n.Step != nil:
		return f.choose(n.Step.Cases, s)
	case n.Fact != nil:
		return f.choose(n.Fact.Cases, s)
	case n.Lookup != nil:
		return f.lookUp(n)
	case n.List != nil:
		return f.list(n.List)
	case n.Search != nil:
		return f.search(n)
	case n.Beam != nil:
		return f.solve(n.Beam)
	}
	return f.solved(n.Solved)
}

func (f *Frame) input(n *sheet.Node, applies bool) (expr.Value, error) {
	value, err := f.Inputs.value(n, applies)
	if err != nil || !applies {
		return value, err
	}
	exception, err := f.Exception(n)
	if exception != nil {
		return exception.Default, nil
	}
	return value, err
}

// Exception returns an input's other default, if that is its value in this job.
func (f *Frame) Exception(n *sheet.Node) (*sheet.Exception, error) {
	exception := n.Input.Exception
	if given, _ := f.Inputs.Given(n); exception == nil || given.Source == SourceJob {
		return nil, nil
	}
	if holds, err := exception.When.Holds(f.Env); !holds {
		return nil, err
	}
	return exception, nil
}

func (f *Frame) choose(cases []sheet.Case, s *slot) (expr.Value, error) {
	for i, c := range cases {
		holds, err := Holds(c.When, f.Env)
		s.chosen = int32(i)
		switch {
		case err != nil:
			return expr.Value{}, err
		case holds && c.Expr == nil:
			word, err := f.Say(c.Word, f.Env)
			return expr.OfText(word), err
		case holds && c.Expr.Type().Kind == expr.Bool:
			truth, err := c.Expr.Holds(f.Env)
			return expr.OfBool(truth), err
		case holds:
			return c.Expr.Need(f.Env)
		}
	}
	return expr.Value{}, errors.New("none of its cases holds, so the job is outside what the sheet covers")
}

// Holds evaluates a condition that may have been left out.
func Holds(when *sheet.Formula, env expr.Env) (bool, error) {
	if when == nil {
		return true, nil
	}
	return when.Holds(env)
}

// Each calls visit for every row of an "each", or once if there is none. visit must not keep its env.
func (f *Frame) Each(each *sheet.Each, visit func(env expr.Env, row expr.Row) error) error {
	if each == nil {
		return visit(f.Env, nil)
	}
	list, err := each.List.Eval(f.Env)
	env := f.Env.ForRows(each.Name)
	for i := 0; i < len(list.Rows) && err == nil; i++ {
		err = visit(env.OnRow(list.Rows[i]), list.Rows[i])
	}
	return err
}

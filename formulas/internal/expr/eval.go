package expr

import (
	"math"

	"calcpack/formulas/internal/figure"
)

// Env supplies the values of a sheet's names, and of the rows in scope.
type Env struct {
	Value func(ref int) (Value, error)
	// Budget, if set, is how many more rows and values may be worked on.
	Budget *int
	locals *local
}

type local struct {
	name  string
	value Value
	outer *local
}

// ErrTooMuchWork stops lists within lists from running for hours. A sheet may come from anyone's PDF.
var ErrTooMuchWork = &Error{Message: "the calculation is far longer than any real one"}

// Spend takes from the budget.
func (e Env) Spend(work int) error {
	if e.Budget != nil {
		*e.Budget -= work
		if *e.Budget < 0 {
			return ErrTooMuchWork
		}
	}
	return nil
}

// With returns the environment in which name has a value.
func (e Env) With(name string, value Value) Env {
	e.locals = &local{name, value, e.locals}
	return e
}

// ForRows returns an environment in which OnRow gives name its value. That is much quicker than With for each row.
func (e Env) ForRows(name string) Env { return e.With(name, Value{}) }

// OnRow moves an environment from ForRows, and every copy of it, to a row.
func (e Env) OnRow(row Row) Env {
	e.locals.value = OfRow(row)
	return e
}

// Missing reports that arithmetic needed a value that is absent.
type Missing struct{ Node *Node }

func (m *Missing) Error() string { return m.Node.String() + " has no value here" }

// Eval returns the program's value. A bare name may give an Absent one.
func (p *Program) Eval(env Env) (Value, error) {
	if p.Tree.IsOperand() {
		return p.Tree.Operand(env)
	}
	if p.Tree.Type.Kind == Bool {
		holds, err := p.Tree.holds(env)
		if err != nil {
			return Value{}, err
		}
		return OfBool(holds), nil
	}
	x, err := p.arithmetic(env)
	if err != nil {
		return Value{}, err
	}
	return OfNumber(x), nil
}

// Need is Eval for a value that must be there.
func (p *Program) Need(env Env) (Value, error) {
	v, err := p.Eval(env)
	if err == nil && v.Kind == Absent {
		err = &Missing{p.Tree}
	}
	return v, err
}

// Holds evaluates a condition. One that is absent does not hold; a nil one does.
func (p *Program) Holds(env Env) (bool, error) {
	if p == nil {
		return true, nil
	}
	return p.Tree.holds(env)
}

// Operand returns the value of a node that has no arithmetic of its own.
func (n *Node) Operand(env Env) (Value, error) {
	switch n.Form {
	case Constant:
		return OfNumber(n.Number), nil
	case Quoted:
		return OfText(n.Text), nil
	case Name:
		return n.named(env)
	case Aggregate:
		return n.aggregate(env)
	}
	if n.IsEither() {
		chosen, err := n.Chosen(env)
		if err != nil {
			return Value{}, err
		}
		return chosen.Operand(env)
	}
	inner, err := n.Args[0].Operand(env)
	switch {
	case err != nil:
		return Value{}, err
	case n.Form == Call && n.Text == "given":
		return OfBool(inner.Kind != Absent), nil
	case n.Form == Call:
		return OfNumber(float64(len(inner.Rows))), nil
	case inner.Kind == Absent:
		return inner, nil
	case n.Form == Field:
		return inner.Row.Field(n.Text), nil
	case n.Args[1].Type.Kind == Text:
		return n.byName(inner, env)
	}
	position, err := n.parts[0].Need(env)
	x := figure.Settled(position.Number)
	if err == nil && x >= 1 && x <= float64(len(inner.Rows)) && x == math.Floor(x) {
		return OfRow(inner.Rows[int(x)-1]), nil
	}
	return Value{}, err
}

// IsEither reports whether n stands for the first of its arguments that has a value.
func (n *Node) IsEither() bool { return n.Form == Call && n.Text == "either" }

// Chosen returns the argument that an either stands for.
func (n *Node) Chosen(env Env) (*Node, error) {
	last := len(n.Args) - 1
	for _, arg := range n.Args[:last] {
		if v, err := arg.Operand(env); err != nil || v.Kind != Absent {
			return arg, err
		}
	}
	return n.Args[last], nil
}

func (n *Node) byName(of Value, env Env) (Value, error) {
	name, err := n.Args[1].Operand(env)
	holder := n.Args[0].Type
	if factor := holder.Fields[name.Text]; of.Kind == Record && factor != nil && factor.Coefficient {
		return of.Row.Field(name.Text), err
	}
	for _, row := range of.Rows {
		if name.Kind == Text && row.Field(holder.Key).Text == name.Text {
			return OfRow(row), err
		}
	}
	return Value{}, err
}

func (n *Node) named(env Env) (Value, error) {
	switch {
	case n.Ref == Builtin && n.Text == "pi":
		return OfNumber(math.Pi), nil
	case n.Ref == Builtin:
		return OfBool(n.Text == "true"), nil
	case n.Ref != Local:
		return env.Value(n.Ref)
	}
	for l := env.locals; l != nil; l = l.outer {
		if l.name == n.Text {
			return l.value, nil
		}
	}
	return Value{}, nil
}

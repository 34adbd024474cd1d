package expr

import (
	"cmp"
	"strings"
)

// Each returns an environment for each row that an Aggregate takes in.
func (n *Node) Each(env Env) ([]Env, error) {
	rows, err := n.taken(env, env.ForRows(n.Var))
	each := make([]Env, len(rows))
	for i, row := range rows {
		each[i] = env.With(n.Var, OfRow(row))
	}
	return each, err
}

// taken returns the rows that pass an Aggregate's filter. inner is env with a place for the row.
func (n *Node) taken(env, inner Env) (rows []Row, err error) {
	list, err := n.Args[1].Operand(env)
	err = cmp.Or(err, env.Spend(len(list.Rows)))
	if err != nil {
		return nil, err
	}
	if n.parts[1] == nil {
		return list.Rows, nil
	}
	for _, row := range list.Rows {
		holds, err := n.parts[1].Holds(inner.OnRow(row))
		if err != nil {
			return nil, err
		}
		if holds {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func (n *Node) aggregate(env Env) (Value, error) {
	inner := env.ForRows(n.Var)
	rows, err := n.taken(env, inner)
	switch {
	case err != nil || n.Text == "count":
		return OfNumber(float64(len(rows))), err
	case n.Type.Kind == Bool:
		return n.anyOrAll(rows, inner)
	case len(rows) == 0 && n.Text == "sum":
		return OfNumber(0), nil
	case len(rows) == 0:
		return Value{}, nil
	}
	terms := make([]float64, len(rows))
	for i, row := range rows {
		term, err := n.parts[0].Need(inner.OnRow(row))
		if err != nil {
			return Value{}, err
		}
		terms[i] = term.Number
	}
	total := n.arithmetic.Apply(strings.Replace(n.Text, "sum", "+", 1), terms...)
	if !finite(total) {
		return Value{}, ErrNotFinite
	}
	return OfNumber(total), nil
}

func (n *Node) anyOrAll(rows []Row, inner Env) (Value, error) {
	for _, row := range rows {
		if holds, err := n.parts[0].Holds(inner.OnRow(row)); err != nil || holds == (n.Text == "any") {
			return OfBool(holds), err
		}
	}
	return OfBool(n.Text == "all"), nil
}

package expr

// holds evaluates a condition. It goes no further than it must, so "given(x) and x > 0" never asks for an absent x.
func (n *Node) holds(env Env) (bool, error) {
	switch {
	case n.Form == Unary:
		holds, err := n.Args[0].holds(env)
		return !holds && err == nil, err
	case n.Form != Binary:
		v, err := n.Operand(env)
		return v.Bool && err == nil, err
	case n.isComparison():
		var sides [2]Value
		return n.compare(env, &sides)
	}
	holds, err := n.Args[0].holds(env)
	if err != nil || holds == (n.Text == "or") {
		return holds, err
	}
	return n.Args[1].holds(env)
}

func (n *Node) isComparison() bool { return n.Form == Binary && n.Text != "and" && n.Text != "or" }

// Reason is one of the tests that settled a condition.
type Reason struct {
	Node  *Node
	Holds bool
	// Sides are the values that a comparison compared.
	Sides [2]Value
}

// Reasons returns whether a condition holds, and the tests in it that made it so.
// It explains a case that has already been chosen.
func (n *Node) Reasons(env Env) (bool, []Reason, error) {
	switch {
	case n.Form == Unary:
		holds, reasons, err := n.Args[0].Reasons(env)
		return !holds, reasons, err
	case n.Form != Binary:
		v, err := n.Operand(env)
		return v.Bool, []Reason{{Node: n, Holds: v.Bool}}, err
	case n.isComparison():
		r := Reason{Node: n}
		holds, err := n.compare(env, &r.Sides)
		r.Holds = holds
		return holds, []Reason{r}, err
	}
	settles := n.Text == "or"
	var all []Reason
	for _, arg := range n.Args {
		holds, reasons, err := arg.Reasons(env)
		if err != nil || holds == settles {
			return holds, reasons, err
		}
		all = append(all, reasons...)
	}
	return !settles, all, nil
}

// compare makes a comparison, and leaves what it compared in sides.
func (n *Node) compare(env Env, sides *[2]Value) (holds bool, err error) {
	for i, side := range n.Args {
		switch {
		case n.parts[i] != nil:
			sides[i], err = n.parts[i].Need(env)
		case side.IsOperand():
			sides[i], err = side.Operand(env)
		default:
			sides[i].Bool, err = side.holds(env)
		}
		if err != nil {
			return false, err
		}
		// NaN compares as false, which would pick a case in silence.
		if !finite(sides[i].Number) {
			return false, ErrNotFinite
		}
	}
	left, right := &sides[0], &sides[1]
	order := n.arithmetic.Compare(left.Number, right.Number)
	switch n.Text {
	case "<":
		return order < 0, nil
	case "<=":
		return order <= 0, nil
	case ">":
		return order > 0, nil
	case ">=":
		return order >= 0, nil
	}
	equal := order == 0 && left.Text == right.Text && left.Bool == right.Bool
	return equal == (n.Text == "=="), nil
}

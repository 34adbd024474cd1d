package expr

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"calcpack/formulas/internal/units"
	"calcpack/internal/suggest"
)

var functionNames = append(slices.Sorted(maps.Keys(functions)), "given", "either", "count", "min", "max")

func callType(n *Node) (*Type, error) {
	arg := n.Args[0]
	switch {
	case n.Text == "either":
		return eitherType(n)
	case n.Text == "min" || n.Text == "max":
		if len(n.Args) == 1 {
			return nil, errorAt(n.Pos, "%s needs two or more values; write %[1]s(a, b) or %[1]s(row.x for row in list)",
				n.Text)
		}
		return alike(n)
	case slices.Contains(aggregates, n.Text) && n.Text != "count":
		return nil, errorAt(n.Pos, "%s works over a list; write %[1]s(row.x for row in list)", n.Text)
	case !slices.Contains(functionNames, n.Text):
		return nil, errorAt(n.Pos, "unknown function %s; %s", n.Text, functionRemedy(n.Text, functionNames))
	case len(n.Args) != 1 && n.Text == "round":
		return nil, errorAt(n.Pos, "round goes to the nearest whole number; for hundredths, write round(x * 100) / 100")
	case len(n.Args) != 1:
		return nil, errorAt(n.Pos, "%s takes one value; remove the others", n.Text)
	}
	switch n.Text {
	case "given":
		if !arg.IsReference() {
			return nil, errorAt(arg.Pos, "given asks about a name; write given(id)")
		}
		return truth, nil
	case "count":
		return &Type{Kind: Number, Stated: true}, want(List, arg)
	case "abs", "floor", "ceil", "round":
		return numberIn(arg.Type.Unit), want(Number, arg)
	case "sqrt":
		if err := want(Number, arg); err != nil {
			return nil, err
		}
		return raised(n, arg, 0.5)
	}
	return numberIn(units.Unit{}), wantPure(arg, "the argument of "+n.Text)
}

func eitherType(n *Node) (*Type, error) {
	last := len(n.Args) - 1
	if last == 0 || slices.ContainsFunc(n.Args[:last], func(arg *Node) bool { return !arg.IsReference() }) ||
		!n.Args[last].IsOperand() {
		return nil, errorAt(n.Pos,
			"either takes the first of some names that has a value; write either(a, b) or either(a, 0)")
	}
	if _, err := alike(n); err != nil {
		return nil, err
	}
	return n.Args[0].Type, nil
}

// otherNames are what spreadsheets and calculators call some of the functions.
var otherNames = map[string]string{
	"arcsin": "asin", "arccos": "acos", "arctan": "atan", "ceiling": "ceil", "roundup": "ceil", "rounddown": "floor",
	"minimum": "min", "maximum": "max", "sqr": "sqrt",
}

// functionRemedy does not go by spelling, because sinh, sign and sin are a letter apart and mean three things.
func functionRemedy(typed string, known []string) string {
	name := strings.ToLower(typed)
	if name == "log" {
		return "write ln for the natural logarithm, or log10"
	}
	for _, candidate := range known {
		if candidate == name || candidate == otherNames[name] || suggest.Swapped(name, candidate) {
			return fmt.Sprintf("did you mean %q?", candidate)
		}
	}
	return "the functions are " + strings.Join(known, ", ")
}

func (s Scope) aggregateType(n *Node) (*Type, error) {
	body, list := n.Args[0], n.Args[1]
	if err := s.check(list); err != nil {
		return nil, err
	}
	if err := want(List, list); err != nil {
		return nil, err
	}
	inner := s.With(n.Var, list.Type)
	for i, part := range append([]*Node{body}, n.Args[2:]...) {
		if err := inner.check(part); err != nil {
			return nil, err
		}
		n.parts[i] = &Program{Tree: part}
	}
	if err := want(Bool, n.Args[2:]...); err != nil {
		return nil, err
	}
	switch n.Text {
	case "count":
		return &Type{Kind: Number, Stated: true}, want(Record, body)
	case "any", "all":
		return truth, want(Bool, body)
	}
	return numberIn(body.Type.Unit), want(Number, body)
}

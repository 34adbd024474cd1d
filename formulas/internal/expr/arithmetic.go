package expr

import (
	"cmp"
	"math"

	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
)

// Arithmetic is a way of doing sums, comparisons and functions.
type Arithmetic uint8

const (
	// Decimal agrees with a pocket calculator: the residue of binary arithmetic decides nothing.
	Decimal Arithmetic = iota
	// Raw takes each binary result as it is. Reports that were made so are verified so.
	Raw
)

// function takes one argument. min and max, which take any number, are done by Apply itself.
type function struct {
	raw func(float64) float64
	// decimal is set where residue in the argument would show in the result.
	decimal func(float64) float64
}

var functions = map[string]function{
	"sqrt":  {raw: math.Sqrt},
	"abs":   {raw: math.Abs},
	"exp":   {raw: math.Exp},
	"atan":  {raw: math.Atan},
	"floor": {math.Floor, ofSettled(math.Floor)},
	"ceil":  {math.Ceil, ofSettled(math.Ceil)},
	"ln":    {math.Log, ofSettled(math.Log)},
	"log10": {math.Log10, ofSettled(math.Log10)},
	"asin":  {math.Asin, ofSettled(math.Asin)},
	"acos":  {math.Acos, ofSettled(math.Acos)},
	"round": {math.Round, func(x float64) float64 { return math.Round(figure.Settled(2*x) / 2) }},
	"sin":   {math.Sin, sine},
	"cos":   {math.Cos, cosine},
	"tan":   {math.Tan, tangent},
}

func ofSettled(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(figure.Settled(x)) }
}

// rightAngles returns 0, 1, 2 or 3 for an angle on an axis, and false for any other.
func rightAngles(angle float64) (int, bool) {
	const mostTurns = 1e6
	n := figure.Settled(angle / (math.Pi / 2))
	return (int(math.Mod(n, 4)) + 4) % 4, n == math.Round(n) && math.Abs(n) < mostTurns
}

// The exact values at 0, 1, 2 and 3 right angles.
var (
	sineOnAxis   = [4]float64{0, 1, 0, -1}
	cosineOnAxis = [4]float64{1, 0, -1, 0}
)

func sine(angle float64) float64 {
	if n, onAxis := rightAngles(angle); onAxis {
		return sineOnAxis[n]
	}
	return math.Sin(angle)
}

func cosine(angle float64) float64 {
	if n, onAxis := rightAngles(angle); onAxis {
		return cosineOnAxis[n]
	}
	return math.Cos(angle)
}

func tangent(angle float64) float64 {
	if _, onAxis := rightAngles(angle); onAxis {
		return sine(angle) / cosine(angle)
	}
	return math.Tan(angle)
}

// Compare returns -1, 0 or 1 as x is less than, the same as, or more than y.
func (a Arithmetic) Compare(x, y float64) int {
	if a == Decimal && figure.Same(x, y) {
		return 0
	}
	return cmp.Compare(x, y)
}

func (a Arithmetic) add(x, y float64) float64 {
	if a == Raw {
		return x + y
	}
	return figure.Sum(x, y)
}

// Apply does one operation. govaluate calls it for sums and functions, and so does the reworking of a
// printed line, so that the two cannot disagree.
func (a Arithmetic) Apply(op string, args ...float64) float64 {
	x := args[0]
	if f, ok := functions[op]; ok {
		if a == Raw || f.decimal == nil {
			return f.raw(x)
		}
		return f.decimal(x)
	}
	if op == "-" && len(args) == 1 {
		return -x
	}
	for _, y := range args[1:] {
		switch op {
		case "+":
			x = a.add(x, y)
		case "-":
			x = a.add(x, -y)
		case "*":
			x *= y
		case "/":
			x /= y
		case "^":
			x = math.Pow(x, y)
		case "min":
			x = min(x, y)
		case "max":
			x = max(x, y)
		}
	}
	return x
}

// Work works out a tree of plain numbers; false if it holds anything else.
func (a Arithmetic) Work(n *Node) (float64, bool) {
	switch {
	case n.Form == Constant:
		return n.Number, n.Type.Unit == units.Unit{}
	case n.Form == Name:
		return math.Pi, n.Text == "pi"
	case !n.isArithmetic():
		return 0, false
	}
	args := make([]float64, len(n.Args))
	for i, arg := range n.Args {
		x, plain := a.Work(arg)
		if !plain {
			return 0, false
		}
		args[i] = x
	}
	return a.Apply(n.Text, args...), true
}

func (n *Node) isArithmetic() bool {
	switch n.Form {
	case Unary:
		return n.Text == "-"
	case Binary:
		return Levels[n.Text] >= LevelSum
	case Call:
		_, known := functions[n.Text]
		return n.Text == "min" || n.Text == "max" || known && len(n.Args) == 1
	default:
		return false
	}
}

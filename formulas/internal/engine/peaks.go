package engine

import (
	"math"
	"slices"

	"calcpack/formulas/internal/beam"
	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/sheet"
)

// peakRow shows one of the solver's peaks to a sheet. Most rows lose their
// search, so the free body behind a peak is only drawn up when it is asked for.
type peakRow struct {
	beam.Peak
	model       *Model
	what        string
	combination expr.Row
	number      int
	reach       float64
	lists       map[string]expr.Value
}

func (p *peakRow) segment() beam.Segment { return p.model.Segments[p.Segment] }

// Field implements expr.Row. The fields of the peak's combination are its own too.
func (p *peakRow) Field(name string) expr.Value {
	switch name {
	case "number":
		return expr.OfNumber(float64(p.number))
	case "support":
		return expr.OfNumber(float64(p.Support))
	case "x":
		return expr.OfNumber(p.X)
	case "M", "R":
		return expr.OfNumber(p.Value)
	case "V", "EI_delta":
		return expr.OfNumber(math.Abs(p.Value))
	case "sagging", "downward":
		return expr.OfBool(p.Value > 0)
	case "reach":
		return expr.OfNumber(p.Reach)
	case "length":
		return expr.OfNumber(p.segment().Length())
	case "left", "right":
		return expr.OfNumber(p.lengthBeside(name == "left"))
	case "overhang":
		return expr.OfBool(p.segment().Overhangs())
	case "edge":
		return expr.OfNumber(min(p.X, p.model.Length-p.X))
	case "bears":
		return expr.OfBool(p.Support > 0 && p.State.Reaction(p.Support) > 0 && p.RightOf == (p.Value > 0))
	case "side":
		return expr.OfText(sideName(p.takesLeft()))
	case "place":
		return expr.OfText(p.place())
	case "pattern":
		return expr.OfText(p.pattern())
	case "forces", "reactions", "within", "points", "near":
		return p.list(name)
	}
	return p.combination.Field(name)
}

// lengthBeside is the length of the segment on one side of the peak, or of the one that holds it.
func (p *peakRow) lengthBeside(left bool) float64 {
	for _, s := range p.model.Segments {
		if p.Support > 0 && (left && s.Right == p.Support || !left && s.Left == p.Support) {
			return s.Length()
		}
	}
	return p.segment().Length()
}

// takesLeft picks the side of the section to check by hand: the shorter, or a cantilever's free one.
func (p *peakRow) takesLeft() bool { return !p.model.Fixed && p.X <= p.model.Length/2 }

// counts reports whether a force at x is on the side that is checked.
func (p *peakRow) counts(x float64) bool {
	if x == p.X {
		return p.what == sheet.SolveShears && p.RightOf == p.takesLeft()
	}
	return x < p.X == p.takesLeft()
}

// arm is the lever arm of a force at x. One that does not count has none.
func (p *peakRow) arm(x float64) expr.Value {
	if !p.counts(x) {
		return expr.Value{}
	}
	return expr.OfNumber(math.Abs(x - p.X))
}

func (p *peakRow) list(name string) expr.Value {
	if list, made := p.lists[name]; made {
		return list
	}
	var rows []expr.Row
	switch name {
	case "reactions":
		for i, x := range p.model.Supports {
			row := expr.Fields{"counted": expr.OfBool(p.counts(x)), "arm": p.arm(x)}
			number := expr.OfNumber(float64(i + 1))
			row["number"] = number
			row["support"] = number
			row["x"] = expr.OfNumber(x)
			row["R"] = expr.OfNumber(p.State.Reaction(i + 1))
			rows = append(rows, row)
		}
	case "forces":
		cuts := []float64{p.X}
		if p.what == sheet.SolveReactions {
			cuts = nil
		}
		rows = p.forceRows(p.State.Forces(cuts...))
	case "near":
		rows = p.forceRows(p.nearFace())
	default:
		rows = p.forceRows(p.beside(name == "points"))
	}
	if p.lists == nil {
		p.lists = map[string]expr.Value{}
	}
	p.lists[name] = expr.OfRows(rows)
	return p.lists[name]
}

// beside returns the segment's point loads, or its distributed loads within reach of the support.
func (p *peakRow) beside(points bool) []beam.Force {
	s := p.segment()
	from, to := s.From, s.To
	switch {
	case p.Support == 0:
		return nil
	case points:
	case p.RightOf:
		to = min(to, from+p.reach)
	default:
		from = max(from, to-p.reach)
	}
	return slices.DeleteFunc(p.State.Forces(from, to), func(f beam.Force) bool {
		return f.Point != points || f.At < from || f.At > to || f.Point && slices.Contains(p.model.Supports, f.At)
	})
}

// nearFace returns every load within reach of the support's face. Distributed ones are cut at the face.
func (p *peakRow) nearFace() []beam.Force {
	if p.Support == 0 {
		return nil
	}
	face := 0.0
	if p.Support <= len(p.model.bearings) {
		face = p.model.bearings[p.Support-1].Field("length").Number / 2
	}
	s := p.segment()
	from, to := max(s.From, p.X-face-p.reach), min(s.To, p.X+face+p.reach)
	return slices.DeleteFunc(p.State.Forces(from, to, p.X-face, p.X+face), func(f beam.Force) bool {
		return f.At < from || f.At > to || f.Point && slices.Contains(p.model.Supports, f.At)
	})
}

func (p *peakRow) forceRows(forces []beam.Force) []expr.Row {
	rows := make([]expr.Row, len(forces))
	for i, f := range forces {
		rows[i] = &forceRow{f, p, i + 1}
	}
	return rows
}

// forceRow shows a force to a sheet, with the fields of the load that it is part of.
type forceRow struct {
	beam.Force
	peak   *peakRow
	number int
}

// Field implements expr.Row.
func (f *forceRow) Field(name string) expr.Value {
	switch name {
	case "number":
		return expr.OfNumber(float64(f.number))
	case "point":
		return expr.OfBool(f.Point)
	case "factor":
		return expr.OfNumber(f.Factor)
	case "resultant":
		return expr.OfNumber(f.Resultant)
	case "at":
		return expr.OfNumber(f.At)
	case "distance":
		return expr.OfNumber(math.Abs(f.At - f.peak.X))
	case "share":
		return expr.OfNumber(f.peak.model.ShearShare(f.At, f.peak.Segment, f.peak.RightOf))
	case "counted":
		return expr.OfBool(f.peak.counts(f.At))
	case "arm":
		return f.peak.arm(f.At)
	case "from":
		return f.ifDistributed(f.From)
	case "to":
		return f.ifDistributed(f.To)
	case "w":
		return f.ifDistributed(f.W)
	case "w_end":
		return f.ifDistributed(f.WEnd)
	case "length":
		return f.ifDistributed(f.To - f.From)
	case "w_mean":
		return f.ifDistributed((f.W + f.WEnd) / 2)
	}
	if name == "force" && f.Point {
		return expr.OfNumber(f.W)
	}
	return f.peak.model.Sources[f.Source].Field(name)
}

// ifDistributed gives a field that a point load lacks.
func (f *forceRow) ifDistributed(x float64) expr.Value {
	if f.Point {
		return expr.Value{}
	}
	return expr.OfNumber(x)
}

package beam

import (
	"math"
	"slices"
)

// Band is the range of a quantity at one position, over all combinations and patterns.
type Band struct{ X, Low, High float64 }

// Envelope returns points for drawing a quantity, with two at each jump and one
// at each position in also. Design values come from the peaks, never from here.
func (b *Beam) Envelope(q Quantity, combinations []Combination, also []float64) []Band {
	const pointsAlong = 72
	bands := make([]Band, 0, pointsAlong+2*len(b.grid)+len(also))
	effects := make([]float64, len(b.parts))
	for i := range len(b.grid) - 1 {
		from, to := b.grid[i], b.grid[i+1]
		steps := int(math.Ceil(pointsAlong * (to - from) / b.Length))
		positions := append(make([]float64, 0, steps+1+len(also)), to)
		for step := range steps {
			positions = append(positions, from+(to-from)*float64(step)/float64(steps))
		}
		for _, x := range also {
			if x > from && x < to {
				positions = append(positions, x)
			}
		}
		slices.Sort(positions)
		for _, x := range positions {
			for j := range b.parts {
				r := &b.parts[j].response
				effects[j] = flush(r.curve(q, i).at(x-from), b.floor(r, q))
			}
			bands = append(bands, b.band(x, effects, combinations))
		}
	}
	return bands
}

func (b *Beam) band(x float64, effects []float64, combinations []Combination) Band {
	band := Band{X: x, Low: math.Inf(1), High: math.Inf(-1)}
	for _, c := range combinations {
		var low, high float64
		for j, effect := range effects {
			full := c[b.parts[j].loadCase] * effect
			low += min(full, full*b.parts[j].low)
			high += max(full, full*b.parts[j].low)
		}
		band.Low, band.High = min(band.Low, low), max(band.High, high)
	}
	return band
}

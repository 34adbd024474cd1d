package beam

import "slices"

// poly is a polynomial of degree five or less, lowest power first, in the
// distance from the start of its interval.
type poly [6]float64

func (p poly) at(t float64) float64 {
	sum := 0.0
	for _, c := range slices.Backward(p[:]) {
		// The conversion stops a fused multiply-add, so every processor rounds alike.
		sum = float64(sum*t) + c
	}
	return sum
}

func (p poly) slope() (d poly) {
	for i := 1; i < len(p); i++ {
		d[i-1] = float64(i) * p[i]
	}
	return d
}

// integral returns start plus sign times the integral of p.
func (p poly) integral(start, sign float64) poly {
	q := poly{start}
	for i := 1; i < len(p); i++ {
		q[i] = sign * p[i-1] / float64(i)
	}
	return q
}

// roots returns, in order, where p changes sign strictly between 0 and h.
// Between two roots of its slope p is monotonic, and has one root at most.
func (p poly) roots(h float64) []float64 {
	if p == (poly{p[0], p[1]}) {
		if t := -p[0] / p[1]; t > 0 && t < h {
			return []float64{t}
		}
		return nil
	}
	var found []float64
	from := 0.0
	for _, to := range append(p.slope().roots(h), h) {
		if a, b := p.at(from), p.at(to); a < 0 && b > 0 || a > 0 && b < 0 {
			found = append(found, p.bisect(from, to))
		}
		from = to
	}
	return found
}

func (p poly) bisect(from, to float64) float64 {
	rising := p.at(from) < 0
	for range 52 {
		if middle := (from + to) / 2; (p.at(middle) < 0) == rising {
			from = middle
		} else {
			to = middle
		}
	}
	return (from + to) / 2
}

// Package units holds units of measure, and reads quantities as people type them.
//
// Inside a sheet nothing converts by itself, so a Unit is a product of powers
// of named bases, and in and ft are different bases. Each base also knows what
// it measures. That converts a job's values as they are read, and finds the
// factor that would mend a wrong formula.
package units

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"calcpack/internal/memo"
	"calcpack/internal/suggest"
)

type dimension int

const (
	length dimension = iota
	force
	time
	temperature
	angle
	// share is what a percentage measures: nothing.
	share
	dimensions
)

const newton = 1 / 4.4482216152605

type base struct {
	name     string
	measures dimension
	// size is in inches, pounds, seconds, degrees Fahrenheit or radians.
	size float64
}

var bases = [...]base{
	{"lb", force, 1}, {"kip", force, 1000}, {"N", force, newton}, {"kN", force, 1000 * newton},
	{"MN", force, 1e6 * newton},
	{"in", length, 1}, {"ft", length, 12}, {"yd", length, 36}, {"mi", length, 63360},
	{"mm", length, 1 / 25.4}, {"cm", length, 1 / 2.54}, {"m", length, 1 / 0.0254},
	{"s", time, 1}, {"hr", time, 3600}, {"F", temperature, 1}, {"deltaC", temperature, 1.8},
	{"deg", angle, math.Pi / 180}, {"rad", angle, 1}, {"%", share, 0.01},
}

var shorthands = map[string]string{
	"psi": "lb/in^2", "psf": "lb/ft^2", "plf": "lb/ft", "pli": "lb/in", "pcf": "lb/ft^3", "pci": "lb/in^3",
	"ksi": "kip/in^2", "ksf": "kip/ft^2", "klf": "kip/ft",
	"Pa": "N/m^2", "kPa": "kN/m^2", "MPa": "N/mm^2", "GPa": "kN/mm^2", "mph": "mi/hr",
}

// synonyms are never printed in place of what they stand for. A change of temperature differs from a
// temperature only in how a job's degrees Celsius are read.
var synonyms = map[string]string{
	"deltaF": "F", "Nm": "N*m", "Nmm": "N*mm", "kNm": "kN*m", "MNm": "MN*m",
	"lbft": "lb*ft", "lbin": "lb*in", "kipft": "kip*ft", "kipin": "kip*in",
}

// denominator lets a power be a half, third, quarter, fifth or sixth and stay exact.
const denominator = 60

// maxPower is far beyond any real unit, and keeps powers from overflowing.
const maxPower = 24

// Unit is a product of powers of the bases. The zero Unit is a pure number.
type Unit [len(bases)]int32

// Pure reports whether u is no unit at all.
func (u Unit) Pure() bool { return u == Unit{} }

// Times returns u·v.
func (u Unit) Times(v Unit) Unit {
	for i := range u {
		u[i] += v[i]
	}
	return u
}

// Over returns u/v.
func (u Unit) Over(v Unit) Unit {
	for i := range u {
		u[i] -= v[i]
	}
	return u
}

// Power returns u to the power p, if that is a unit.
func (u Unit) Power(p float64) (Unit, bool) {
	for i := range u {
		raised := float64(u[i]) * p
		if !(math.Abs(raised-math.Round(raised)) < 1e-9) || math.Abs(raised) > maxPower*denominator {
			return Unit{}, false
		}
		u[i] = int32(math.Round(raised))
	}
	return u, true
}

var factor = regexp.MustCompile(`^\s*([*/]?)\s*([A-Za-z]+|1|%)(?:\^(-?\d{1,2}(?:\.\d+)?))?\s*`)

// Parse reads a unit as a sheet writes it: "psi", "lb*in", "in^3", "1/ft".
// In a formula a radian is a pure number, so that r * theta is a length and sin(theta) needs no factor.
func Parse(text string) (Unit, error) {
	p := parsed.Get(text, func(text string) (p parsedUnit) {
		p.unit, p.err = parse(text)
		p.unit[radian] = 0
		return p
	})
	return p.unit, p.err
}

type parsedUnit struct {
	unit Unit
	err  error
}

var parsed = memo.New[string, parsedUnit](mostSpellings)

var radian = slices.IndexFunc(bases[:], func(b base) bool { return b.name == "rad" })

func parse(text string) (Unit, error) {
	var u Unit
	for rest := text; rest != ""; {
		m := factor.FindStringSubmatch(rest)
		if m == nil || (m[1] == "") != (rest == text) {
			return u, fmt.Errorf(`%q is not a unit; write one such as "psi", "in^2", "lb*ft" or "lb/ft"`, text)
		}
		named, err := byName(m[2])
		if err != nil {
			return u, err
		}
		power := 1.0
		if m[3] != "" {
			power, _ = strconv.ParseFloat(m[3], 64)
		}
		if m[1] == "/" {
			power = -power
		}
		raised, ok := named.Power(power)
		if !ok {
			return u, fmt.Errorf("%s cannot be raised to the power %v; use a simpler power", m[2], power)
		}
		u = u.Times(raised)
		rest = rest[len(m[0]):]
	}
	return u, nil
}

// Must is Parse for units that the program itself spells.
func Must(text string) Unit {
	u, err := Parse(text)
	if err != nil {
		panic(err)
	}
	return u
}

func byName(name string) (u Unit, err error) {
	if long := cmp.Or(shorthands[name], synonyms[name]); long != "" {
		return parse(long)
	}
	for i, b := range bases {
		if b.name == name {
			u[i] = denominator
			return u, nil
		}
	}
	if name == "1" {
		return u, nil
	}
	return u, unknownUnit(name)
}

// unknownUnit hints only at another spelling of the same unit, because kg and kN or psi and pli are a slip apart.
func unknownUnit(typed string) error {
	lower := strings.ToLower(typed)
	if lower == "c" {
		return errors.New(`a sheet keeps a temperature in "F", and a change of temperature in "deltaF" or "deltaC"`)
	}
	meant := spellings[lower]
	if word := suggest.Nearest(lower, unitWords()); meant == "" && len(lower) > 2 {
		meant = spellings[word]
	}
	for _, name := range names() {
		if strings.EqualFold(name, typed) && name != "MN" {
			meant = name
		}
	}
	if meant != "" {
		return fmt.Errorf("unknown unit %q; did you mean %q?", typed, meant)
	}
	return fmt.Errorf("unknown unit %q; the units are %s", typed, strings.Join(names(), " "))
}

// unitWords are the spellings that are whole words, in which a slip is plain.
func unitWords() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(spellings)), func(word string) bool { return len(word) < 4 })
}

var names = sync.OnceValue(func() []string {
	var all []string
	for _, b := range bases {
		all = append(all, b.name)
	}
	return slices.Concat(all, slices.Sorted(maps.Keys(shorthands)), slices.Sorted(maps.Keys(synonyms)))
})

// String spells the unit as a sheet would.
func (u Unit) String() string {
	var above, below []string
	for i, p := range u {
		term := bases[i].name
		if size := math.Abs(float64(p)) / denominator; size != 1 {
			term += "^" + strconv.FormatFloat(size, 'g', 4, 64)
		}
		if p > 0 {
			above = append(above, term)
		} else if p < 0 {
			below = append(below, "/"+term)
		}
	}
	if len(above) == 0 && len(below) > 0 {
		above = []string{"1"}
	}
	long := strings.Join(above, "*") + strings.Join(below, "")
	for short, spelled := range shorthands {
		if spelled == long {
			return short
		}
	}
	return long
}

// Describe names the unit in a sentence.
func (u Unit) Describe() string {
	if u.Pure() {
		return "a pure number"
	}
	return "in " + u.String()
}

// measures returns the power of each dimension in u.
func (u Unit) measures() (powers [dimensions]int32) {
	for i, p := range u {
		powers[bases[i].measures] += p
	}
	return powers
}

// Convert converts x between two units, and reports whether they measure the same thing.
func Convert(x float64, from, to Unit) (float64, bool) {
	ratio := from.Over(to)
	above, below := 1.0, 1.0
	for i, p := range ratio {
		if p > 0 {
			above *= math.Pow(bases[i].size, float64(p)/denominator)
		} else if p < 0 {
			below *= math.Pow(bases[i].size, float64(-p)/denominator)
		}
	}
	measures := ratio.measures()
	measures[angle], measures[share] = 0, 0
	// Dividing last keeps 162 in at exactly 13.5 ft.
	return x * above / below, measures == [dimensions]int32{}
}

// UpsideDown returns the conversion that a constant such as 12[ft/in] was meant to be, or "".
// Any other ratio of like units, such as the slope 0.25[in/ft], is a value and not a conversion.
func UpsideDown(x float64, u Unit) string {
	const typedTo = 0.001
	size, alike := Convert(1, u, Unit{})
	if !alike || math.Abs(size-1) < typedTo || math.Abs(x/size-1) > typedTo {
		return ""
	}
	return fmt.Sprintf("%.10g[%s]", x, Unit{}.Over(u))
}

// Mend says what to do to a value in from so that it is in to, or "" if nothing would.
func Mend(from, to Unit) string {
	size, ok := Convert(1, from, to)
	switch {
	case !ok:
		return ""
	case size >= 1:
		return fmt.Sprintf("multiply by %.10g[%s]", size, to.Over(from))
	}
	return fmt.Sprintf("divide by %.10g[%s]", 1/size, from.Over(to))
}

var pretty = strings.NewReplacer("*", "·", "^2", "²", "^3", "³", "^4", "⁴", "^5", "⁵", "^6", "⁶", " ", "",
	"deg", "°", "deltaF", "°F", "deltaC", "°C", "F", "°F", "Nmm", "N·mm", "Nm", "N·m",
	"lbft", "lb·ft", "lbin", "lb·in", "kipft", "kip·ft", "kipin", "kip·in")

// prettied is kept because every printed number asks for its unit.
var prettied = memo.New[string, string](mostSpellings)

// mostSpellings is far more than a firm's sheets have.
const mostSpellings = 2000

// Pretty sets a sheet's spelling of a unit for reading: lb·in, in³, °F.
func Pretty(text string) string {
	if text == "" || strings.Contains(text, ".") {
		return text
	}
	return prettied.Get(text, pretty.Replace)
}

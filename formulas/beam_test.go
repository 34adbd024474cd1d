package formulas_test

import (
	"encoding/csv"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"

	"calcpack/formulas"
	"calcpack/internal/testkit"
)

// Every expected value here is worked by hand from the NDS figures, as its expression shows.

// base is a braced 4x10 Douglas Fir-Larch No.2 on 10 ft, with no load yet.
// F_b = 900, F_v = 180, F_c⊥ = 625, E = 1,600,000, E_min = 580,000 psi.
const base = `beam = {species = "Douglas Fir-Larch", grade = "No.2", size = "4x10", span = "10 ft", bearing = "3 in"}
	options = {lateral_support = "braced", self_weight = false}`

const (
	live   = `loads.live = "100 plf"`
	glulam = `beam = {material = "glulam", species = "", grade = "24F-V4 DF/DF"}`
	lvl    = `beam = {material = "custom", species = "", grade = "", values = {name = "LVL", Fb = "2600 psi", Fv = "285 psi", Fc_perp = "750 psi", E = "2e6 psi", Emin = "1e6 psi", density = "42 pcf", depth_exponent = 0.136}}`
	area   = 3.5 * 9.25
	eI     = 1.6e6 * 3.5 * 9.25 * 9.25 * 9.25 / 12
)

type byHand map[string]struct {
	job  []string
	want values
}

func (cases byHand) run(t *testing.T) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			expect(t, evaluate(t, beamSheet(), append([]string{base}, c.job...)...), 1e-6, c.want)
		})
	}
}

func stability(emin, slenderness, star float64) float64 {
	a := 1.2 * emin / (slenderness * slenderness) / star
	return (1+a)/1.9 - math.Sqrt((1+a)*(1+a)/1.9/1.9-a/0.95)
}

func TestAdjustmentFactors(t *testing.T) {
	byHand{
		"wet, above 1150 psi": {[]string{live, `beam.grade = "SS"; options.exposure = "wet"`}, values{"F_b_adj": 1500 * 1.2 * 0.85, "F_v_adj": 180 * 0.97, "E_adj": 1.9e6 * 0.9}},
		"hot and dry":         {[]string{live, `options.temperature = "120 F"`}, values{"F_b_adj": 900 * 1.2 * 0.8, "F_cp_adj": 625 * 0.8, "E_adj": 1.6e6 * 0.9}},
		"hot and wet":         {[]string{live, `options = {temperature = "60 C", exposure = "wet"}`}, values{"F_b_adj": 900 * 1.2 * 0.5, "F_cp_adj": 625 * 0.67 * 0.5}},
		"incised, repetitive": {[]string{live, `options = {incised = true, repetitive = true}`}, values{"F_b_adj": 900 * 1.2 * 0.8 * 1.15, "E_adj": 1.6e6 * 0.95, "F_cp_adj": 625}},
		"flat 2x10": {[]string{live, `beam.size = "2x10"; options = {orientation = "flat", lateral_support = "unbraced"}`},
			values{"F_b_adj": 900 * 1.1 * 1.2, "f_b": 15000 / (9.25 * 1.5 * 1.5 / 6), "V_red": 500 - 100*1.5/12, "A_b": 9.25 * 3, "slenderness.demand": absent}},
		"wide Stud is No.3":  {[]string{live, `beam = {grade = "Stud", size = "2x8"}`}, values{"F_b_adj": 525 * 1.2}},
		"narrow Stud":        {[]string{live, `beam = {grade = "Stud", size = "2x4"}`}, values{"F_b_adj": 700 * 1.1}},
		"Utility 2x3":        {[]string{live, `beam = {grade = "Utility", size = "2x3"}`}, values{"F_b_adj": 275 * 0.4}},
		"Southern Pine 4x10": {[]string{live, `beam.species = "SYP"`}, values{"F_b_adj": 800 * 1.1}},
		"Southern Pine 2x14": {[]string{live, `beam = {species = "SYP", size = "2x14"}`}, values{"F_b_adj": 750 * 0.9, "d": 13.25}},
		"deep wet timber": {[]string{live, `beam = {grade = "No.1", size = "6x16"}; options.exposure = "wet"`},
			values{"F_b_adj": 1350 * math.Pow(12/15.5, 1.0/9), "F_cp_adj": 625 * 0.67, "E_adj": 1.6e6}},
		"a 6x8 is a post":   {[]string{live, `beam = {grade = "No.1", size = "6x8"}`}, values{"F_b_adj": 1200, "d": 7.5}},
		"flat stringer":     {[]string{live, `beam = {grade = "No.1", size = "6x10"}; options.orientation = "horizontal"`}, values{"F_b_adj": 1350 * 0.74, "E_adj": 1.6e6 * 0.9}},
		"wet pine timber":   {[]string{live, `beam = {species = "Southern Pine", size = "6x10"}; options.exposure = "wet"`}, values{"F_cp_adj": 375}},
		"wet glulam":        {[]string{live, glulam, `beam.size = "3.125x9"; options.exposure = "wet"`}, values{"F_b_adj": 2400 * 0.8, "F_v_adj": 265 * 0.875, "E_adj": 1.8e6 * 0.833, "C_V": 1}},
		"wide pine glulam":  {[]string{live, glulam, `beam = {grade = "24F-V3 SP/SP", size = "12x33", span = "42 ft"}`}, values{"C_V": math.Pow(0.5*12/33*5.125/10.75, 0.05)}},
		"deep LVL":          {[]string{live, lvl, `beam.size = "1.75x16"; options.repetitive = true`}, values{"F_b_adj": 2600 * math.Pow(0.75, 0.136) * 1.04, "rho_w": 42}},
		"dead load governs": {[]string{`loads = {dead = "200 plf", live = "10 plf"}`}, values{"C_D": 0.9, "M": 200 * 150, "R": 210 * 10.25 / 2}},
		"no live load":      {[]string{`loads.dead = "100 plf"`}, values{"span_ratio_live": absent, "deflection_live.ratio": absent, "delta_total": 5 * 100 * 1e4 * 1728 / (384 * eI)}},
	}.run(t)
}

func TestStability(t *testing.T) {
	const unbraced, d = `beam.size = "2x10"; options.lateral_support = "unbraced"`, 9.25
	const cantilever = `beam = {support = "cantilever", bearing = "", span = "6 ft"}`
	one := math.Sqrt((1.63*120 + 3*d) * d / (1.5 * 1.5))
	shallow := math.Pow(12/9.5, 0.136)
	byHand{
		"plies buckle alone": {[]string{live, unbraced, `beam.plies = 2`}, values{"R_B": one, "C_L": stability(580e3, one, 990)}},
		"or together":        {[]string{live, unbraced, `beam.plies = 2; options.plies_act_together = true`}, values{"R_B": one / 2}},
		"spacing past span":  {[]string{live, unbraced, `options.lateral_support = "30 ft"`}, values{"l_u": 120}},
		"square":             {[]string{live, unbraced, `beam.size = "4x4"`}, values{"C_L": 1, "R_B": absent}},
		"centre load":        {[]string{unbraced, `options.self_weight = true; loads.point = [{case = "live", at = "5 ft", force = "500 lb"}]`}, values{"l_e": 1.37*120 + 3*d}},
		"off centre":         {[]string{unbraced, `beam.span = "12 ft"; loads.point = [{case = "live", at = "5 ft", force = "500 lb"}]`}, values{"l_e": 1.84 * 144}},
		"cantilever":         {[]string{live, unbraced, cantilever}, values{"l_e_negative": 0.9*72 + 3*d, "M_negative": 100 * 18 * 12, "bending.ratio": absent, "bearing.ratio": absent}},
		"tip load":           {[]string{unbraced, cantilever, `loads.point = [{case = "live", at = "6 ft", force = "100 lb"}]`}, values{"l_e_negative": 1.44*72 + 3*d, "deflection_live.capacity": 144.0 / 360}},
		"over a support":     {[]string{live, unbraced, `beam.overhang_right = "2 ft"`}, values{"l_u_negative": 120, "l_e_negative": 1.63*120 + 3*d}},
		"glulam takes E_y":   {[]string{live, glulam, unbraced, `beam.size = "3.125x18"`}, values{"E_min_adj": 850e3, "F_b_adj": 2400 * stability(850e3, math.Sqrt(2.06*120*18)/3.125, 2400)}},
		"shallow LVL":        {[]string{live, lvl, unbraced, `beam.size = "1.75x9.5"`}, values{"F_b_adj": 2600 * shallow * stability(1e6, math.Sqrt((1.63*120+28.5)*9.5)/1.75, 2600*shallow)}},
		"the slenderest span is not the most stressed": {[]string{unbraced, `beam = {span = "", spans = ["4 ft", "40 ft"]}; options.lateral_support_bottom = "braced"
			loads.point = [{case = "dead", at = "2 ft", force = "9000 lb"}, {case = "dead", at = "30 ft", force = "60 lb"}]`},
			values{"l_u": 48, "slenderness.demand": math.Sqrt(1.84*480*d) / 1.5}},
	}.run(t)
}

func TestRealBeams(t *testing.T) {
	const twoSpans = `beam = {span = "", spans = ["10 ft", "10 ft"]}; options.lateral_support_bottom = "braced"`
	byHand{
		"psf":                {[]string{`loads = {live = "40 psf", tributary = "16 in"}`}, values{"M": 40 * 16.0 / 12 * 150}},
		"snow sets C_D":      {[]string{`loads = {dead = "50 plf", snow = "100 plf"}`}, values{"C_D": 1.15, "F_v_adj": 207}},
		"all three together": {[]string{`loads = {dead = "50 plf", live = "100 plf", snow = "100 plf"}`}, values{"C_D": 1.15, "M": 200 * 150, "delta_live": 5 * 150 * 1e4 * 1728 / (384 * eI)}},
		"a C_D for each check": {[]string{`loads.dead = "100 plf"; loads.point = [{case = "wind", at = "1.5 ft", force = "1500 lb"}]`},
			values{"C_D": 0.9, "C_D_v": 1.6, "V": 500 + 900*0.85}},
		"uplift": {[]string{`loads = {dead = "50 plf", wind_uplift = "300 plf"}; options.lateral_support_bottom = "braced"`},
			values{"M_negative": 150 * 150, "C_D_negative": 1.6, "reactions.1.min": -750, "reactions.1.wind_uplift": -1500, "V_red": 750, "R": 50 * 10.25 / 2}},
		"creep": {[]string{live, `loads.dead = "100 plf"; options.creep_factor = 1.5`}, values{"delta_total": 5 * 250 * 1e4 * 1728 / (384 * eI)}},
		"patterned live": {[]string{live, twoSpans}, values{"M": 49.0 / 512 * 1e4 * 12, "M_negative": 15000, "V": 625, "V_red": 625 - 100*9.25/12,
			"reactions.1.live": 375, "reactions.1.live_max": 437.5, "reactions.1.live_min": -62.5, "R": 1250, "C_b": 3.375 / 3}},
		"snow at half":   {[]string{`loads.snow = "100 plf"`, twoSpans}, values{"reactions.1.max": 437.5 - 31.25, "reactions.1.snow_min": 218.75 - 62.5}},
		"no patterns":    {[]string{live, twoSpans, `options.pattern_loading = false`}, values{"M": 9.0 / 128 * 1e4 * 12}},
		"a short end":    {[]string{live, twoSpans, `beam.bearing = ["1 in", "8 in", "3 in"]`}, values{"R": 437.5 + 100.0/24, "C_b": 1, "f_cp": (437.5 + 100.0/24) / 3.5}},
		"hogging glulam": {[]string{`loads.dead = "100 plf"`, twoSpans, glulam, `beam = {size = "6.75x36", spans = ["40 ft", "40 ft"]}`}, values{"L_V": 30, "L_V_negative": 20, "F_b_adj_negative": 1850 * 0.9 * math.Pow(21.0/20/3*5.125/6.75, 0.1)}},
		"overhang's limit": {[]string{`beam.overhang_right = "4 ft"; loads.point = [{case = "live", at = "14 ft", force = "300 lb"}]`},
			values{"delta_live": 300 * 16 * 14 * 1728 / (3 * eI), "deflection_live.capacity": 96.0 / 360, "reactions.1.min": -120}},
		"a point load near the face": {[]string{`loads.point = [{case = "live", at = "6 in", force = "1000 lb"}]`}, values{"V": 950, "V_red": 950 * 4.5 / 9.25}},
		"reduction off":              {[]string{live, `options.shear_reduction = false`}, values{"shear.demand": 1.5 * 500 / area}},
		"never below zero":           {[]string{live, `beam.span = "1 ft"`}, values{"V_red": 0}},
		"trapezoid": {[]string{`loads.line = [{case = "dead", from = "2 ft", to = "8 ft", w = "100 plf", w_end = "400 plf"}]`},
			values{"reactions.1.dead": 600*0.5 + 900*0.4, "reactions.2.dead": 600*0.5 + 900*0.6}},
		"a load that reverses": {[]string{`loads.point = [{case = "live", at = "5 ft", force = "-500 lb", least = "300 lb"}]`}, values{"M": 300 * 2.5 * 12, "M_negative": 500 * 2.5 * 12}},
	}.run(t)
}

func TestUpliftIsAWarning(t *testing.T) {
	trace := evaluate(t, beamSheet(), base, `loads = {dead = "50 plf", wind_uplift = "300 plf"}`)
	testkit.Contains(t, strings.Join(trace.Warnings, "\n"), "support 2 under 0.6 D + 0.6 Wup: tie it down for 750.0 lb")
}

func TestBeamRefusals(t *testing.T) {
	for job, want := range map[string]string{
		`beam.span = 10`:                                               "beam.span: 10 has no unit",
		`beam.span = "-3 ft"`:                                          "more than 0 ft",
		`beam.clear_span = "9 ft"`:                                     "given twice",
		`beam.span = ""`:                                               "beam.span: missing",
		`beam.bearing = "8 ft"`:                                        "longer than the clear span",
		`beam.bearing = ["3 in"]`:                                      "not the number of supports",
		`beam.support = "cantilever"`:                                  "beam.bearing: a cantilever's fixed end",
		`beam.overhang_left = "1 in"`:                                  "within the bearing",
		`beam.size = "2x9"`:                                            "not a nominal size",
		`beam.size = "10x2"`:                                           "wide side first",
		`beam.grade = "Construction"`:                                  "stop at 4 wide",
		`beam.grade = "No.1 Dense"`:                                    `no grade "No.1 Dense" for Douglas Fir-Larch`,
		`beam.species = "Dougles Fir-Larch"`:                           `did you mean "Douglas Fir-Larch"?`,
		`beam.species = "Red"`:                                         `"Red Maple", "Red Oak"`,
		`beam.plies = 1.5`:                                             "whole number",
		`beam.values.Fb = "900 psi"`:                                   `only with material = "custom"`,
		`loads.snow = "30 psf"`:                                        "loads.tributary: missing",
		`loads.snow = "30 lb"`:                                         "not what this key measures",
		`loads.wind_uplift = "-5 plf"`:                                 "positive upward",
		`loads.live = ""`:                                              "no load at all",
		`loads.lvie = "1 plf"`:                                         `did you mean "loads.live"?`,
		`beam.exposure = "wet"`:                                        `did you mean "options.exposure"?`,
		`options.code = "NDS 2024"`:                                    `"NDS 2024" is not a choice; write "NDS 2015" or "NDS 2018"`,
		`options.load_duration = 2`:                                    "impact is not covered",
		`options.temperature = "151 F"`:                                "at most 150 F",
		`options.lateral_support = 2`:                                  "has no unit",
		`beam.size = "6x8"; options.incised = true`:                    "for dimension lumber",
		`loads.tributary = "3 ft"; options.repetitive = true`:          "at most 24 in apart",
		glulam + `; options.repetitive = true`:                         "not glulam or timbers",
		lvl + `; options.exposure = "wet"`:                             "dry service only",
		`beam = {material = "glulam", species = "", grade = "24F-V4"}`: `write "Southern Pine" or "Western Species"`,
		`beam = {material = "glulam", species = "", grade = "16F-V6", size = "3x4"}`: "four laminations",
		`beam = {span = "", spans = ["3'", "3'", "3'", "3'", "3'", "3'", "3'"]}`:     "the most is 6",
		`loads.point = [{case = "live", at = "11 ft", force = "1 lb"}]`:              "loads.point[1].at: 11 ft is off the beam",
		`loads.point = [{case = "live", force = "1 lb"}]`:                            "loads.point[1].at: missing",
		`loads.point = {case = "live"}`:                                              "[[loads.point]]",
		`loads.line = [{case = "dead", from = "5 ft", to = "2 ft", w = "1 plf"}]`:    "has no length",
		`loads.line = [{case = "seismic", from = "0 ft", to = "2 ft", w = "1 plf"}]`: `"seismic" is not a choice`,
	} {
		if _, err := beamSheet().Evaluate(jobOf(t, base, live, job)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", job, err, want)
		}
	}
}

func TestNamesInTheTradesSpellings(t *testing.T) {
	clean := evaluate(t, beamSheet(), base, live, `beam = {size = "2x10", plies = 2}; options.repetitive = true`)
	for _, job := range []string{
		`beam = {species = "DF-L", grade = "#2", size = "(2) 2x10"}; options.repetitive = "Yes"`,
		`beam = {species = "doug fir", grade = "No. 2", size = "2 X 10", plies = "2"}; options = {repetitive = "TRUE", live_deflection_limit = "L/360"}`,
		`beam = {species = "", grade = "DF No.2", size = "2-2x10"}; options = {repetitive = "y", lateral_support = "Braced"}`,
		`beam = {species = "DOUGLAS FIR LARCH #2", grade = "", size = "2-ply 2\" × 10\""}; options.repetitive = true`,
	} {
		if got := evaluate(t, beamSheet(), base, live, job); got.Member != clean.Member || find(got, "bending.ratio") != find(clean, "bending.ratio") {
			t.Errorf("%s was taken as %s", job, got.Member)
		}
	}
	expect(t, evaluate(t, beamSheet(), base, live, glulam, `beam.size = "3-1/8 x 12"`), 0, values{"b": 3.125, "d": 12})
}

func rowsOf(t *testing.T, table string) (rows []map[string]string) {
	text, err := fs.ReadFile(formulas.BuiltIn(), "tables/"+table)
	testkit.Must(t, err)
	lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	testkit.Must(t, err)
	for _, cells := range lines[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			row[lines[0][i]], _, _ = strings.Cut(cell, "|")
		}
		rows = append(rows, row)
	}
	return rows
}

func TestEveryRowOfDesignValuesCanBeReached(t *testing.T) {
	check := func(row map[string]string, lookup, column string, job ...string) {
		trace := evaluate(t, beamSheet(), append([]string{base, live, fmt.Sprintf("beam = {species = %q, grade = %q}", row["species"], row["grade"])}, job...)...)
		found := trace.Findings[slices.IndexFunc(trace.Findings, func(f formulas.Finding) bool { return f.ID == lookup })].Row
		if got := found.Rows[0][slices.IndexFunc(found.Columns, func(c formulas.Column) bool { return c.ID == column })]; fmt.Sprint(got.Value) != row[column] {
			t.Errorf("%v: %s = %v", row, column, got.Value)
		}
	}
	for _, row := range rowsOf(t, "sawn.csv") {
		size := map[string]string{"Beams and Stringers": "6x12", "Posts and Timbers": "8x8", "Dimension lumber": "2x" + row["width_min"]}[row["kind"]]
		check(row, "lumber", "Fb", fmt.Sprintf(`beam.size = %q; options = {exposure = "wet", orientation = "flat"}`, size))
	}
	for _, row := range rowsOf(t, "glulam.csv") {
		check(row, "layup", "Fbx_neg", `beam = {material = "glulam", size = "5.5x12"}`)
	}
}

func TestSizesAreTheLightestThatPass(t *testing.T) {
	// M = 45,000 lb·in. A 2x12 carries 900 x 31.64 = 28,477, a 2x14 carries 810 x 43.89 = 35,552, and a 3x12 carries 900 x 52.73 = 47,461.
	found, err := beamSheet().Sizes(jobOf(t, base, `beam.size = ""; loads.live = "300 plf"`), 3)
	testkit.Must(t, err)
	if len(found) != 3 || found[0].Set["beam.size"] != "3x12" || found[0].Governing != "bending" || math.Abs(found[0].Ratio-45000/47460.94) > 1e-6 {
		t.Fatalf("got %+v", found)
	}
	for i, trial := range found {
		again := evaluate(t, beamSheet(), base, fmt.Sprintf(`loads.live = "300 plf"; beam = {size = %q, plies = %s}`, trial.Set["beam.size"], trial.Set["beam.plies"]))
		if again.Status != formulas.OK || i > 0 && trial.Value < found[i-1].Value {
			t.Errorf("%s does not pass, or is out of order", trial.Member)
		}
	}
	if found, _ = beamSheet().Sizes(jobOf(t, base, `loads.live = "90000 plf"`), 3); len(found) != 1 || found[0].Status != formulas.NG {
		t.Errorf("a hopeless load gives %+v", found)
	}
	_, err = beamSheet().Sizes(jobOf(t, base, live, `beam.span = 10`), 3)
	refused(t, err, "has no unit")
	_, err = beamSheet().LongestSpan(jobOf(t, base, live, `beam.overhang_left = "2 ft"`))
	refused(t, err, "only for a simple span")
}

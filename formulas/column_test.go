package formulas_test

import (
	"math"
	"strings"
	"testing"

	"calcpack/internal/testkit"
)

const post = `column = {species = "Douglas Fir-Larch", grade = "No.1", size = "6x6", height = "10 ft"}; loads.live = "10000 lb"`

// columnCapacity is NDS equation 3.7-1, by hand.
func columnCapacity(star, emin, slenderness, c float64) float64 {
	a := 0.822 * emin / (slenderness * slenderness) / star
	return star * ((1+a)/(2*c) - math.Sqrt((1+a)*(1+a)/(4*c*c)-a/c))
}

func TestColumns(t *testing.T) {
	const stud = `column = {size = "2x6", grade = "No.2"}` // F_c = 1,350 psi and C_F = 1.1
	for job, want := range map[string]values{
		``:                  {"compression.capacity": 691.5, "compression.demand": 10000 / 30.25, "slenderness.demand": 120 / 5.5},
		`column.K = 2.1`:    {"F_c_adj": columnCapacity(1000, 580e3, 252/5.5, 0.8)},
		`column.K_x = 0.65`: {"slenderness.demand": 120 / 5.5},
		stud:                {"slenderness.demand": 80, "slenderness.ratio": 1.6},
		`column = {size = "2x6", grade = "No.2", bracing_y = "braced"}`:                          {"F_c_adj": columnCapacity(1485, 580e3, 120/5.5, 0.8)},
		`column = {size = "2x6", grade = "No.2", bracing_y = "4 ft"}`:                            {"slenderness.demand": 32},
		`column = {bracing_x = "braced", bracing_y = "braced"}`:                                  {"F_c_adj": 1000, "slenderness.demand": absent},
		`options.exposure = "wet"`:                                                               {"F_c_adj": columnCapacity(910, 580e3, 120/5.5, 0.8)},
		`loads = {live = "", dead = "3000 lb", snow = "9000 lb"}`:                                {"P": 12000, "F_c_adj": columnCapacity(1150, 580e3, 120/5.5, 0.8)},
		`loads.point = [{case = "live", force = "500 lb"}]`:                                      {"P": 10500},
		`options.self_weight = true`:                                                             {"P": 10000 + 34.2036*30.25/144*10},
		`loads = {dead = "1000 lb", wind_uplift = "3000 lb"}`:                                    {"T_uplift": 1200},
		`column = {material = "glulam", species = "", grade = "24F-V4 DF/DF", size = "5.125x9"}`: {"F_c_adj": columnCapacity(1650, 850e3, 120/5.125, 0.9)},
	} {
		t.Run(job, func(t *testing.T) { expect(t, evaluate(t, columnSheet(), post, job), 1e-4, want) })
	}
	lifted := evaluate(t, columnSheet(), post, `loads = {live = "", dead = "1000 lb", wind_uplift = "3000 lb"}`)
	testkit.Contains(t, strings.Join(lifted.Warnings, "\n"), "0.6 D + 0.6 Wup: tie the column down for 1,200.0 lb")
	_, err := columnSheet().Evaluate(jobOf(t, post, `column.size = "(3) 2x6"`))
	refused(t, err, "built-up column")
}

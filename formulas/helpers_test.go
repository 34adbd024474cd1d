package formulas_test

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"calcpack/formulas"
	"calcpack/internal/testkit"
	"calcpack/internal/tomlfile"
)

func asNamed(file string) string { return file }

func builtIn(name string) func() *formulas.Sheet {
	return sync.OnceValue(func() *formulas.Sheet {
		s, err := formulas.Load(formulas.BuiltIn(), name, asNamed)
		if err != nil {
			panic(err)
		}
		return s
	})
}

var beamSheet, columnSheet = builtIn("wood-beam"), builtIn("wood-column")

// load loads the sheet s.toml from its text, with further files as pairs of a name and a text.
func load(sheet string, pairs ...string) (*formulas.Sheet, error) {
	files := fstest.MapFS{"s.toml": {Data: []byte(sheet)}}
	for i := 0; i < len(pairs); i += 2 {
		files[pairs[i]] = &fstest.MapFile{Data: []byte(pairs[i+1])}
	}
	return formulas.Load(files, "s", asNamed)
}

// jobOf reads job files in turn; a later one's keys replace an earlier one's, and "" removes a key.
// A semicolon stands for a new line.
func jobOf(t testing.TB, texts ...string) formulas.Job {
	t.Helper()
	var job formulas.Job
	for _, text := range texts {
		root, err := tomlfile.Parse("job.toml", strings.ReplaceAll(text, ";", "\n"))
		testkit.Must(t, err)
		root.Raw("title")
		root.Raw("project")
		job.Locate = root.At
		for _, e := range root.Flatten() {
			job.Values = slices.DeleteFunc(job.Values, func(g formulas.Given) bool { return g.Key == e.Key })
			if e.Value != "" {
				job.Values = append(job.Values, formulas.Given{Key: e.Key, Value: e.Value, Source: "job", At: e.At, Lines: e.Lines})
			}
		}
	}
	return job
}

func evaluate(t testing.TB, s *formulas.Sheet, texts ...string) *formulas.Trace {
	t.Helper()
	trace, err := s.Evaluate(jobOf(t, texts...))
	testkit.Must(t, err)
	return trace
}

// find returns a step's value, "check.demand", "check.capacity", "check.ratio", or "reactions.N.column".
func find(trace *formulas.Trace, path string) float64 {
	parts := strings.Split(path, ".")
	for _, s := range trace.Steps {
		if s.ID == path {
			return s.Value
		}
	}
	for _, c := range trace.Checks {
		if len(parts) == 2 && c.ID == parts[0] {
			return map[string]float64{"demand": c.Demand, "capacity": c.Capacity, "ratio": c.Ratio}[parts[1]]
		}
	}
	if table := trace.Tables[parts[0]]; len(parts) == 3 {
		return table.Rows[parts[1][0]-'1'][slices.IndexFunc(table.Columns, func(c formulas.Column) bool { return c.ID == parts[2] })].Value
	}
	return math.NaN()
}

type values = map[string]float64

// absent is the expected value of what must be left out.
var absent = math.NaN()

func expect(t testing.TB, trace *formulas.Trace, tolerance float64, want values) {
	t.Helper()
	for path, x := range want {
		if got := find(trace, path); math.IsNaN(got) != math.IsNaN(x) || math.Abs(got-x) > tolerance*math.Abs(x) {
			t.Errorf("%s = %v, want %v", path, got, x)
		}
	}
}

func refused(t testing.TB, err error, want ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want %q", want)
	}
	testkit.Contains(t, err.Error(), want...)
}

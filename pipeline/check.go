package pipeline

import (
	"context"
	"iter"
	"slices"

	"calcpack/formulas"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/setup"
)

// Check calculates the jobs behind some paths and writes nothing. One bad job does not stop the others.
func Check(ctx context.Context, paths ...string) []Result {
	targets := load.New().Load(paths...)
	calculate.All(ctx, member.Jobs(targets))
	return results(targets)
}

// CheckEach is Check for many jobs. It hands over each result soon after it is ready, and keeps few traces at once.
func CheckEach(ctx context.Context, paths ...string) iter.Seq[Result] {
	const atOnce = 64
	return func(yield func(Result) bool) {
		for targets := range slices.Chunk(load.New().Load(paths...), atOnce) {
			calculate.All(ctx, member.Jobs(targets))
			for _, t := range targets {
				if !yield(result(t)) {
					return
				}
				// A package's member may yet give its load to another.
				if t.Member != nil && t.Member.Package == nil {
					t.Member.Trace = nil
				}
			}
		}
	}
}

// Sizes returns up to limit sections that pass for a job, lightest first.
// If none passes, it returns the one that came nearest, with the status NG.
func Sizes(path string, limit int) ([]formulas.Trial, error) { return SizesWithin(path, limit, "") }

// SizesWithin is Sizes for the sections that are no deeper than a length such as "10 in". With "" any will do.
func SizesWithin(path string, limit int, maxDepth string) ([]formulas.Trial, error) {
	m, err := load.New().One(path)
	if err != nil {
		return nil, err
	}
	return calculate.Sizes(m, limit, maxDepth)
}

// LongestSpan returns the longest simple span that passes for a job, in whole inches.
// If none does, it returns the shortest that it tried, with the status NG.
func LongestSpan(path string) (formulas.Trial, error) {
	m, err := load.New().One(path)
	if err != nil {
		return formulas.Trial{}, err
	}
	return calculate.LongestSpan(m)
}

// IsSheet reports whether a file is a formula sheet and not a job.
func IsSheet(path string) bool { return job.IsSheetFile(path) }

// CheckSheet proves a sheet's units, runs its worked examples, and sets their reports to find mistakes in TeX.
func CheckSheet(path string) ([]formulas.ExampleResult, error) { return setup.CheckSheet(path) }

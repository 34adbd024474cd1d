// Package calculate gives each job its trace, or its error.
//
// A job that takes a load from another member is linked first: its source is calculated, and what that passes on
// is written into the job as if it had been typed. So a sheet never sees a link. links.go finds the sources and
// refuses circles; job.Link reads a link and makes the values that replace it.
package calculate

import (
	"context"
	"errors"
	"runtime"
	"slices"

	"calcpack/formulas"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/parallel"
)

// All calculates some jobs. Those with no links go first, side by side.
func All(ctx context.Context, jobs []*member.Member) { AllOn(ctx, runtime.GOMAXPROCS(0), jobs) }

// AllOn is All on so many cores.
func AllOn(ctx context.Context, cores int, jobs []*member.Member) {
	free := slices.DeleteFunc(slices.Clone(jobs), func(m *member.Member) bool { return m.MayLink() })
	parallel.Each(ctx, cores, free, One)
	for _, m := range jobs {
		if m.Trace == nil && m.Err == nil {
			m.Err = ctx.Err()
		}
		One(m)
	}
}

// One calculates a job and those that it is linked to. It does nothing for one that is already done.
func One(m *member.Member) { evaluate(m, nil) }

// evaluate is One for a job that others wait on.
func evaluate(m *member.Member, waiting chain) {
	if m.Trace != nil || m.Err != nil {
		return
	}
	prepare(m, waiting)
	if m.Err == nil {
		m.Trace, m.Err = traceOf(m, waiting)
	}
	if m.Err == nil {
		m.Err = m.RequireLoad(m.Sheet.Fields)
	}
	m.Err = errors.Join(m.Faults, m.Err)
	if m.Err != nil {
		m.Trace = nil
		return
	}
	m.Trace.Job = m.Path
}

// prepare loads a job's sheet and follows its links.
func prepare(m *member.Member, waiting chain) {
	m.Sheet, m.Err = m.Library.Sheet(m.Calc)
	if m.Err == nil {
		m.Faults = errors.Join(m.Faults, m.TakeFigures(m.Sheet.Fields, m.PackageDir()))
		m.Err = follow(m, waiting)
	}
}

// Sizes returns up to limit sections that pass for a job, lightest first.
func Sizes(m *member.Member, limit int, maxDepth string) ([]formulas.Trial, error) {
	if err := prepareTrials(m); err != nil {
		return nil, err
	}
	return m.Sheet.SizesWithin(m.ForSheet(), limit, maxDepth)
}

// LongestSpan returns the longest simple span that passes for a job.
func LongestSpan(m *member.Member) (formulas.Trial, error) {
	if err := prepareTrials(m); err != nil {
		return formulas.Trial{}, err
	}
	return m.Sheet.LongestSpan(m.ForSheet())
}

func prepareTrials(m *member.Member) error {
	prepare(m, nil)
	if m.Err == nil {
		m.Err = m.RequireLoad(m.Sheet.Fields)
	}
	return errors.Join(m.Faults, m.Err)
}

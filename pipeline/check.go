package pipeline

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"calcpack/formulas"
	"calcpack/internal/suggest"
	"calcpack/pipeline/internal/job"
)

// Check calculates the jobs behind some paths and writes nothing. One bad job does not stop the others.
func Check(ctx context.Context, paths ...string) []Result {
	targets := newLoader().load(paths)
	calculate(ctx, membersOf(targets))
	return results(targets)
}

// Sizes returns up to limit sections that pass for a job, lightest first.
// If none passes, it returns the one that came nearest, with the status NG.
func Sizes(path string, limit int) ([]formulas.Trial, error) { return newLoader().sizes(path, limit) }

func (l *loader) sizes(path string, limit int) ([]formulas.Trial, error) {
	m, err := l.prepared(path)
	if err != nil {
		return nil, err
	}
	return m.sheet.Sizes(m.ForSheet(), limit)
}

// LongestSpan returns the longest simple span that passes for a job, in whole inches.
// If none does, it returns the shortest that it tried, with the status NG.
func LongestSpan(path string) (formulas.Trial, error) {
	m, err := newLoader().prepared(path)
	if err != nil {
		return formulas.Trial{}, err
	}
	return m.sheet.LongestSpan(m.ForSheet())
}

// prepared returns one job with its sheet loaded and its links followed.
func (l *loader) prepared(path string) (*member, error) {
	m, err := l.one(path)
	if err != nil {
		return nil, err
	}
	m.link(nil)
	if m.err == nil {
		m.sheet, m.err = m.library.Sheet(m.Calc)
	}
	return m, errors.Join(m.Faults, m.err)
}

// inParallel calls work for each item, a few at a time, until ctx ends.
func inParallel[T any](ctx context.Context, workers int, items []T, work func(T)) {
	var group errgroup.Group
	group.SetLimit(workers)
	for _, item := range items {
		if ctx.Err() == nil {
			group.Go(func() error { work(item); return nil })
		}
	}
	_ = group.Wait()
}

// calculate gives every member a trace or an error. Those with no links go first, side by side.
func calculate(ctx context.Context, members []*member) {
	free := slices.DeleteFunc(slices.Clone(members), func(m *member) bool { return len(m.Links()) > 0 })
	inParallel(ctx, runtime.GOMAXPROCS(0), free, func(m *member) { m.calculate(nil) })
	for _, m := range members {
		if m.trace == nil && m.err == nil {
			m.err = ctx.Err()
		}
		m.calculate(nil)
	}
}

// calculate does nothing for a member that is already done. chain holds the members that wait on this one.
func (m *member) calculate(chain []*member) {
	if m.trace != nil || m.err != nil {
		return
	}
	m.link(chain)
	var sheetErr error
	if m.sheet, sheetErr = m.library.Sheet(m.Calc); sheetErr == nil && m.err == nil {
		m.trace, m.err = m.sheet.Evaluate(m.ForSheet())
	}
	if m.err = errors.Join(m.Faults, sheetErr, m.err); m.err != nil {
		m.trace = nil
		return
	}
	m.trace.Job = m.Path
}

// link replaces each linked load with the reaction that it names.
func (m *member) link(chain []*member) {
	links := m.Links()
	if m.linked || len(links) == 0 {
		return
	}
	m.linked, chain = true, append(chain, m)
	var errs error
	for i := range links {
		source, err := m.source(links[i], chain)
		if err == nil {
			err = links[i].Take(source.trace)
		}
		errs = errors.Join(errs, err)
	}
	if m.err = errs; errs == nil {
		m.Follow(links)
	}
}

func (m *member) source(link job.Link, chain []*member) (*member, error) {
	at := link.At("from_member")
	if link.Err != nil {
		return nil, link.Err
	} else if m.group == nil {
		return nil, at.Faultf("a load can come only from a member of the same package; list this job and %q in a %s", link.Member, job.PackageFile)
	}
	path := func(from int) string {
		var names []string
		for _, waiting := range chain[from:] {
			names = append(names, waiting.LinkName())
		}
		return strings.Join(append(names, link.Member), " → ")
	}
	switch fit := m.group.named(link.Member); {
	case len(fit) == 0:
		var known []string
		for _, other := range m.group.members {
			if other != m && !other.inserted {
				known = append(known, other.LinkName())
			}
		}
		return nil, at.Faultf("the package has no member %q (%s); %s", link.Member, path(0), suggest.Remedy(link.Member, known))
	case len(fit) > 1:
		return nil, at.Faultf("%q names members in both %s and %s; rename one", link.Member, fit[0].Path, fit[1].Path)
	case slices.Contains(chain, fit[0]):
		return nil, at.Faultf("the loads go round in a circle (%s); remove one of these links", path(slices.Index(chain, fit[0])))
	default:
		if fit[0].calculate(chain); fit[0].err != nil {
			return nil, errors.Join(fit[0].err, at.Faultf("%s cannot be calculated (%s); mend that first", link.Member, path(len(chain)-1)))
		}
		return fit[0], nil
	}
}

func results(targets []target) []Result {
	all := make([]Result, len(targets))
	for i, t := range targets {
		if t.group == nil {
			all[i] = t.member.result()
		} else {
			all[i] = t.group.result()
		}
	}
	return all
}

func (m *member) result() Result {
	r := Result{Path: m.Path, Title: m.Title, Trace: m.trace, Files: m.files, Err: m.err}
	if m.err == nil && m.trace != nil {
		r.Status = m.trace.Status
	}
	return r
}

func (g *group) result() Result {
	r := Result{Path: g.Dir, Title: g.Title, Status: g.status(), Files: g.files, Err: g.err, Members: []Result{}}
	for _, m := range g.members {
		if !m.inserted || m.err != nil {
			r.Members = append(r.Members, m.result())
		}
	}
	return r
}

// status is "" unless the package and every member are sound.
func (g *group) status() string {
	switch {
	case g.err != nil || slices.ContainsFunc(g.members, func(m *member) bool { return m.err != nil }):
		return ""
	case slices.ContainsFunc(g.members, func(m *member) bool { return !m.inserted && m.trace.Status == formulas.NG }):
		return formulas.NG
	}
	return formulas.OK
}

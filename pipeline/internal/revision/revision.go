// Package revision reads calculations from wherever they are kept, for package audit to explain and compare.
//
// A job or a package is calculated afresh, a PDF gives up its record, and a JSON file holds bare traces.
// All three come out as the same subjects, so any two can be compared.
package revision

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/report"
)

// revision is the calculations of a job, a report or a package.
type revision struct {
	all       []*audit.Subject
	isPackage bool
	// sources are the members outside it that its links lead to.
	sources []*audit.Subject
}

// subjectOf makes the subject for a member that has been loaded and calculated.
type subjectOf func(context.Context, *member.Member) (*audit.Subject, error)

func read(ctx context.Context, loader *load.Loader, path string, subject subjectOf) (revision, error) {
	switch {
	case kind.Of(path) == kind.PDF:
		file, err := ReadPDF(path)
		if err != nil {
			return revision{}, err
		}
		return file.revision(ctx)
	case strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".json"):
		all, err := readTraces(path)
		return revision{all: all, isPackage: len(all) > 1}, err
	}
	return readJobs(ctx, loader, path, subject)
}

func readJobs(ctx context.Context, loader *load.Loader, path string, subject subjectOf) (revision, error) {
	targets := loader.Load(path)
	members := member.Jobs(targets)
	calculate.All(ctx, members)
	if p := targets[0].Package; p != nil {
		all, err := subjects(ctx, p.Members, subject)
		return revision{all: all, isPackage: true}, errors.Join(p.Err, err)
	}
	all, err := subjects(ctx, members, subject)
	sources, sourcesErr := subjects(ctx, sourcesOf(members), subject)
	r := revision{all: all, isPackage: len(all) != 1 || paths.IsFolder(path), sources: sources}
	return r, cmp.Or(err, sourcesErr)
}

// sourcesOf lists the members that were calculated only because some others are linked to them.
func sourcesOf(members []*member.Member) (sources []*member.Member) {
	for _, m := range members {
		if m.Package == nil || len(m.Cited) == 0 {
			continue
		}
		for _, other := range m.Package.Jobs() {
			if other.Trace != nil && !slices.Contains(members, other) && !slices.Contains(sources, other) {
				sources = append(sources, other)
			}
		}
	}
	return sources
}

// Subjects returns a calculated package's members as its record would give them back.
func Subjects(ctx context.Context, p *member.Package) ([]*audit.Subject, error) {
	return subjects(ctx, p.Members, plainSubject)
}

func subjects(ctx context.Context, members []*member.Member, subject subjectOf) (all []*audit.Subject, errs error) {
	for _, m := range members {
		s, err := subject(ctx, m)
		all = append(all, s)
		errs = errors.Join(errs, err)
	}
	return all, errs
}

func plainSubject(ctx context.Context, m *member.Member) (*audit.Subject, error) {
	if !m.Kind.Calculated {
		content, err := m.Content(ctx)
		return &audit.Subject{Name: m.Name, Title: m.Title, Kind: m.Kind, Digest: audit.Digest(content.Source)}, err
	}
	if m.Err != nil {
		return nil, m.Err
	}
	_, err := m.Pictures()
	return report.Subject(m), err
}

// numberedSubject also gives a job's steps the numbers that its report would print.
func numberedSubject(ctx context.Context, m *member.Member) (*audit.Subject, error) {
	s, err := plainSubject(ctx, m)
	if err != nil || s.Trace == nil {
		return s, err
	}
	r, err := report.New(m, report.Flags{}, nil)
	if err != nil {
		return s, err
	}
	_, s.Numbers, err = r.Markdown()
	return s, err
}

// readTraces reads what "build --format json" or "check --json" wrote.
func readTraces(path string) (all []*audit.Subject, err error) {
	const maxTraces = 256 << 20
	data, err := textfile.Read(nil, path, path, maxTraces)
	if err != nil {
		return nil, err
	}
	// PowerShell redirects output as UTF-16.
	text, err := textfile.Decode(data, path)
	if err != nil {
		return nil, err
	}
	at := fault.In(path)
	decoder := json.NewDecoder(strings.NewReader(text))
	for all == nil || decoder.More() {
		trace := &formulas.Trace{}
		err := decoder.Decode(trace)
		switch {
		case trace.Format > 1:
			return nil, at.Faultf("this trace is in format %d and this calcpack reads format 1; upgrade calcpack",
				trace.Format)
		case err != nil || trace.Format != 1 || trace.Calc == "":
			return nil, at.Faultf("this is not a trace; " +
				"give a file written by calcpack check --json or build --format json")
		}
		all = append(all, &audit.Subject{Name: job.NameFor(trace.Job, trace.Title), Kind: kind.Job, Trace: trace})
	}
	return all, nil
}

package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/pdf"
)

type (
	// Verification is what came of checking a PDF against its own record.
	Verification = audit.Verification
	// Explanation is a value and all that it rests on. Its String method draws the tree.
	Explanation = audit.Explanation
	// Change is one difference between two revisions.
	Change = audit.Change
)

func openPDF(ctx context.Context, path string) (*audit.Document, error) {
	data, err := textfile.Read(nil, path, path, pdf.MaxBytes)
	if err != nil {
		return nil, err
	}
	return audit.Open(ctx, path, data)
}

// Verify checks a report or a package against the record inside it. It needs nothing but the PDF.
// It shows consistency, and is no signature. An error means that there is no record to check.
func Verify(ctx context.Context, path string) (Verification, error) {
	document, err := openPDF(ctx, path)
	if err != nil {
		return Verification{}, err
	}
	return document.Verify()
}

// Explain returns the tree behind a value of a job, a trace or a report. id is
// that of a step, check or input, or a step's printed number. For a package it is MEMBER:ID.
func Explain(ctx context.Context, path, id string) (Explanation, error) {
	all, isPackage, err := subjects(ctx, path, true)
	if err != nil {
		return Explanation{}, err
	}
	all = slices.DeleteFunc(all, func(s *audit.Subject) bool { return s.Trace == nil })
	if !isPackage {
		return all[0].Explain(id, fault.In(path))
	}
	cut := max(strings.LastIndex(id, ":"), 0)
	var names []string
	for _, s := range all {
		if names = append(names, s.Name); cut > 0 && (strings.EqualFold(s.Name, id[:cut]) || strings.EqualFold(s.Trace.Title, id[:cut])) {
			return s.Explain(id[cut+1:], fault.In(path))
		}
	}
	return Explanation{}, fault.In(path).Faultf("this has several members; write MEMBER:%s, where MEMBER is %s", strings.TrimPrefix(id[cut:], ":"), suggest.OneOf(names))
}

// Diff compares two revisions: jobs, traces or reports in any mix, or two packages member by member.
// Flipped verdicts come first. It returns nothing where they are the same.
func Diff(ctx context.Context, before, after string) ([]Change, error) {
	was, wasPackage, wasErr := subjects(ctx, before, false)
	is, isPackage, isErr := subjects(ctx, after, false)
	if err := errors.Join(wasErr, isErr); err != nil {
		return nil, err
	}
	if wasPackage != isPackage {
		return nil, fault.In(after).Faultf("one of these is a package and the other a single calculation; compare like with like")
	}
	return audit.DiffAll(was, is, isPackage), nil
}

// Describe lists changes for reading, under a heading for each kind.
func Describe(changes []Change) string { return audit.Describe(changes) }

func (m *member) subject() *audit.Subject {
	files := m.sheet.Files()
	maps.Copy(files, m.trace.RowsUsed)
	return &audit.Subject{Name: m.Name, Trace: m.trace, Project: &m.Project, Files: files}
}

// subjects reads the calculations behind a path. With numbered, a job's steps get the numbers that its report would print.
func subjects(ctx context.Context, path string, numbered bool) (all []*audit.Subject, isPackage bool, err error) {
	switch {
	case job.KindOf(path) == job.KindPDF:
		document, err := openPDF(ctx, path)
		if err != nil {
			return nil, false, err
		}
		all, err = document.Subjects()
		return all, document.IsPackage(), err
	case strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".json"):
		all, err = readTraces(path)
		return all, len(all) > 1, err
	}
	targets := newLoader().load([]string{path})
	members := membersOf(targets)
	calculate(ctx, members)
	if g := targets[0].group; g != nil {
		members, err = g.members, g.err
	}
	for _, m := range members {
		s, memberErr := m.audited(ctx, numbered)
		all, err = append(all, s), errors.Join(err, memberErr)
	}
	info, statErr := os.Stat(path)
	return all, len(all) != 1 || targets[0].group != nil || statErr == nil && info.IsDir(), err
}

func (m *member) audited(ctx context.Context, numbered bool) (*audit.Subject, error) {
	if m.inserted {
		data, _, err := readInserted(ctx, m.Path)
		return &audit.Subject{Name: m.Name, Inserted: audit.Digest(data)}, err
	} else if m.err != nil {
		return nil, m.err
	}
	s := m.subject()
	if !numbered {
		return s, nil
	}
	r, err := m.report(Options{}, nil)
	if err == nil {
		_, s.Numbers, err = r.Markdown()
	}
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
	for decoder := json.NewDecoder(bytes.NewBufferString(text)); all == nil || decoder.More(); {
		trace := &formulas.Trace{}
		switch err := decoder.Decode(trace); {
		case trace.Format > 1:
			return nil, fault.In(path).Faultf("this trace is in format %d and this calcpack reads format 1; upgrade calcpack", trace.Format)
		case err != nil || trace.Format != 1 || trace.Calc == "":
			return nil, fault.In(path).Faultf("this is not a trace; give a file written by calcpack check --json or build --format json")
		}
		all = append(all, &audit.Subject{Name: job.NameFor(trace.Job, trace.Title), Trace: trace})
	}
	return all, nil
}

// earlier finds, for each member, its revision in what --since names.
func earlier(ctx context.Context, path string, members []*member) (map[*member]*audit.Subject, error) {
	if path == "" {
		return nil, nil //nolint:nilnil // No revisions is an empty map.
	}
	all, isPackage, err := subjects(ctx, path, false)
	if err != nil {
		return nil, err
	}
	if !isPackage && len(members) > 1 {
		return nil, fault.In(path).Faultf("this is one calculation, and %d are being built; give an earlier package, or build one job", len(members))
	}
	found := map[*member]*audit.Subject{}
	for _, m := range members {
		s := audit.Subject{}
		if i := slices.IndexFunc(all, func(s *audit.Subject) bool { return s.Trace != nil && (!isPackage || s.Name == m.Name) }); i >= 0 {
			s = *all[i]
		}
		found[m] = &s
	}
	return found, nil
}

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
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
)

func (u Upload) revision(ctx context.Context) (revision, error) {
	document, err := audit.Open(ctx, u.Name, u.Data)
	if err != nil {
		return revision{}, err
	}
	all, err := document.Subjects()
	return revision{all, document.IsPackage()}, err
}

// revision is the calculations of a job, a report or a package.
type revision struct {
	all       []*audit.Subject
	isPackage bool
}

func (m *member) subject() *audit.Subject {
	files := m.sheet.Files()
	maps.Copy(files, m.trace.RowsUsed)
	return &audit.Subject{Name: m.Name, Trace: m.trace, Project: &m.Project, Files: files}
}

// readRevision reads the calculations behind a path. With numbered, a job's steps get the numbers that its report would print.
func readRevision(ctx context.Context, path string, numbered bool) (r revision, err error) {
	switch {
	case job.KindOf(path) == job.KindPDF:
		file, err := readPDF(path)
		if err != nil {
			return r, err
		}
		return file.revision(ctx)
	case strings.HasPrefix(strings.ToLower(filepath.Ext(path)), ".json"):
		r.all, err = readTraces(path)
		return revision{r.all, len(r.all) > 1}, err
	}
	targets := newLoader().load([]string{path})
	members := membersOf(targets)
	calculate(ctx, members)
	if g := targets[0].group; g != nil {
		members, err = g.members, g.err
	}
	for _, m := range members {
		s, memberErr := m.audited(ctx, numbered)
		r.all, err = append(r.all, s), errors.Join(err, memberErr)
	}
	info, statErr := os.Stat(path)
	return revision{r.all, len(r.all) != 1 || targets[0].group != nil || statErr == nil && info.IsDir()}, err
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
	r, err := readRevision(ctx, path, false)
	if err != nil {
		return nil, err
	}
	if !r.isPackage && len(members) > 1 {
		return nil, fault.In(path).Faultf("this is one calculation, and %d are being built; give an earlier package, or build one job", len(members))
	}
	found := map[*member]*audit.Subject{}
	for _, m := range members {
		s := audit.Subject{}
		if i := slices.IndexFunc(r.all, func(s *audit.Subject) bool { return s.Trace != nil && (!r.isPackage || s.Name == m.Name) }); i >= 0 {
			s = *r.all[i]
		}
		found[m] = &s
	}
	return found, nil
}

package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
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

func readPDF(path string) (Upload, error) {
	data, err := textfile.Read(nil, path, path, pdf.MaxBytes)
	return Upload{path, data}, err
}

// Verify checks a report or a package against the record inside it. It needs nothing but the PDF.
// It shows consistency, and is no signature. An error means that there is no record to check.
func Verify(ctx context.Context, path string) (Verification, error) {
	file, err := readPDF(path)
	if err != nil {
		return Verification{}, err
	}
	return file.Verify(ctx)
}

// Upload is a PDF that is not in a file. Messages call it Name.
type Upload struct {
	Name string
	Data []byte
}

// Verify is the package's Verify for a PDF in memory.
func (u Upload) Verify(ctx context.Context) (Verification, error) {
	document, err := audit.Open(ctx, u.Name, u.Data)
	if err != nil {
		return Verification{}, err
	}
	return document.Verify()
}

// Diff compares the PDF with a later revision.
func (u Upload) Diff(ctx context.Context, after Upload) ([]Change, error) {
	was, wasErr := u.revision(ctx)
	is, isErr := after.revision(ctx)
	return compare(was, is, after.Name, errors.Join(wasErr, isErr))
}

// Explain returns the tree behind a value of a job, a trace or a report. id is
// that of a step, check or input, or a step's printed number. For a package it is MEMBER:ID.
func Explain(ctx context.Context, path, id string) (Explanation, error) {
	r, err := readRevision(ctx, path, true)
	if err != nil {
		return Explanation{}, err
	}
	all := slices.DeleteFunc(r.all, func(s *audit.Subject) bool { return s.Trace == nil })
	if !r.isPackage {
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
	was, wasErr := readRevision(ctx, before, false)
	is, isErr := readRevision(ctx, after, false)
	return compare(was, is, after, errors.Join(wasErr, isErr))
}

func compare(was, is revision, name string, err error) ([]Change, error) {
	if err != nil {
		return nil, err
	} else if was.isPackage != is.isPackage {
		return nil, fault.In(name).Faultf("one of these is a package and the other a single calculation; compare like with like")
	}
	return audit.DiffAll(was.all, is.all, is.isPackage), nil
}

// Describe lists changes for reading, under a heading for each kind.
func Describe(changes []Change) string { return audit.Describe(changes) }

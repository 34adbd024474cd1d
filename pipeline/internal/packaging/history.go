package packaging

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"calcpack/formulas"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/revision"
)

const historyFolder = "history"

// keepPrevious copies the package that is about to be replaced into the history, with what has changed since.
// A mere reprint is no revision: the PDF that replaces it stands for it, and is kept in its turn.
func (w Writer) keepPrevious(ctx context.Context, p *member.Package, name, inputs string) error {
	info, statErr := os.Stat(w.Out.Path(name))
	if w.Keep <= 0 || statErr != nil {
		return nil //nolint:nilerr // There is nothing to keep.
	}
	previous, err := os.ReadFile(w.Out.Path(name))
	mark, whole := pdf.ReadMark(previous)
	if err != nil || whole && mark.Inputs == inputs && mark.Browser == w.Out.Browser() {
		return err
	}
	changes, revised, err := w.changesSince(ctx, p, previous)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		changes = "The two could not be compared: " + err.Error() + "\n"
	}
	ending := ""
	switch {
	case !whole && !revised:
		// It may bear someone's notes, so it is kept, but is counted apart from the revisions.
		ending = "-altered"
	case err == nil && !revised:
		return nil
	}
	stem := filepath.Join(historyFolder, p.Name+"-"+info.ModTime().UTC().Format("20060102-150405.000")+ending)
	if _, err := w.Out.Write(stem+".pdf", previous); err != nil {
		return err
	}
	if _, err := w.Out.Write(stem+".diff.txt", []byte(changes)); err != nil {
		return err
	}
	return w.trimHistory(p.Name, ending)
}

func (w Writer) trimHistory(name, ending string) error {
	ours := regexp.MustCompile(`^` + regexp.QuoteMeta(name) + `-\d{8}-\d{6}\.\d{3}` + ending + `\.pdf$`)
	entries, err := os.ReadDir(w.Out.Path(historyFolder))
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !ours.MatchString(e.Name()) })
	for _, e := range entries[:max(0, len(entries)-w.Keep)] {
		path := w.Out.Path(filepath.Join(historyFolder, e.Name()))
		removeErr := output.Remove(path)
		if output.IsHeld(removeErr) {
			// Somebody is reading it. It goes with the next revision.
			continue
		}
		err = errors.Join(err, removeErr)
		_ = os.Remove(strings.TrimSuffix(path, ".pdf") + ".diff.txt")
	}
	return err
}

// changesSince describes how a package differs from an earlier PDF's record, and says whether that is a revision.
func (w Writer) changesSince(
	ctx context.Context, p *member.Package, previous []byte,
) (text string, revised bool, err error) {
	document, err := audit.Open(ctx, "the earlier PDF", previous)
	if err != nil {
		return "", false, err
	}
	before, beforeErr := document.Subjects()
	after, afterErr := revision.Subjects(ctx, p)
	if err := errors.Join(beforeErr, afterErr); err != nil {
		return "", false, err
	}
	// A record from before 0.2.0 does not say what else was given.
	record := document.Record()
	restyled := record.Title != p.Title || record.Given != "" && record.Given != w.given(p)
	switch changes := audit.DiffAll(before, after, true); {
	case len(changes) > 0:
		text = audit.Describe(changes)
	case restyled:
		text = "No calculation changed. The title, project, theme, template or sheet did.\n"
	default:
		text = "No calculation changed. This PDF was altered after calcpack wrote it.\n"
	}
	changes := audit.DiffAll(withoutDefaults(before), withoutDefaults(after), true)
	return text, restyled || slices.ContainsFunc(changes, isSubstantial), nil
}

// withoutDefaults leaves out the inputs that nobody gave, of which a new release may have more.
func withoutDefaults(subjects []*audit.Subject) (all []*audit.Subject) {
	for _, s := range subjects {
		bare := *s
		if s.Trace != nil {
			trace := *s.Trace
			trace.Inputs = slices.DeleteFunc(slices.Clone(trace.Inputs), func(in formulas.Input) bool {
				return in.Source == "default"
			})
			bare.Trace = &trace
		}
		all = append(all, &bare)
	}
	return all
}

// isSubstantial tells a change of input or result from a new way of setting out the same work.
func isSubstantial(c audit.Change) bool {
	if c.Kind == audit.KindStep {
		return c.Old != "" && c.New != ""
	}
	return c.Kind != audit.KindFormula
}

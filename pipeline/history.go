package pipeline

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/pdf"
)

const historyFolder = "history"

// NextRun returns when a package's [schedule] next asks for a build, or the zero time if it has none.
func NextRun(dir string, after time.Time) (time.Time, error) {
	p, err := job.ReadPackage(dir)
	if p.Schedule == nil {
		return time.Time{}, err
	}
	// A missing member is the build's to report, and is no reason to stop the clock.
	return p.Schedule.Next(after), nil
}

// keepPrevious copies the package that is about to be replaced into the history, with what has changed since.
func (b *build) keepPrevious(ctx context.Context, g *group, name, inputs string) error {
	info, statErr := os.Stat(b.folder.Path(name))
	if b.Keep <= 0 || statErr != nil {
		return nil //nolint:nilerr // There is nothing to keep.
	}
	previous, err := os.ReadFile(b.folder.Path(name))
	if mark, whole := pdf.ReadMark(previous); err != nil || whole && mark.Inputs == inputs && mark.Browser == b.browser() {
		return err
	}
	stem := filepath.Join(historyFolder, g.Name+"-"+info.ModTime().UTC().Format("20060102-150405.000"))
	if _, err := b.folder.Write(stem+".pdf", previous); err != nil {
		return err
	}
	if _, err := b.folder.Write(stem+".diff.txt", []byte(g.changesSince(ctx, previous))); err != nil {
		return err
	}
	ours := regexp.MustCompile(`^` + regexp.QuoteMeta(g.Name) + `-\d{8}-\d{6}\.\d{3}\.pdf$`)
	entries, err := os.ReadDir(b.folder.Path(historyFolder))
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !ours.MatchString(e.Name()) })
	for _, e := range entries[:max(0, len(entries)-b.Keep)] {
		path := b.folder.Path(filepath.Join(historyFolder, e.Name()))
		err = errors.Join(err, os.Remove(path))
		_ = os.Remove(strings.TrimSuffix(path, ".pdf") + ".diff.txt")
	}
	return err
}

func (g *group) changesSince(ctx context.Context, previous []byte) string {
	var after []*audit.Subject
	before, err := Upload{"the earlier PDF", previous}.revision(ctx)
	for _, m := range g.members {
		s, memberErr := m.audited(ctx, false)
		after, err = append(after, s), errors.Join(err, memberErr)
	}
	if err != nil {
		return "The two could not be compared: " + err.Error() + "\n"
	}
	if changes := audit.DiffAll(before.all, after, true); len(changes) > 0 {
		return audit.Describe(changes)
	}
	return "No calculation changed. The title, theme, template, calcpack or browser did.\n"
}

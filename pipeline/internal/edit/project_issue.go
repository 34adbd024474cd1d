package edit

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/report"
)

// issuedFolder is where a project keeps its PDFs as they were submitted.
const issuedFolder = "issued"

// Build builds a project as its files say, and returns the path of its PDF.
func (f Folder) Build(ctx context.Context, name string, progress func(editor.Progress)) (string, error) {
	return f.buildPackage(ctx, name, report.Flags{}, func(done, total int, finished member.Target) {
		if finished.Member != nil {
			progress(editor.Progress{Done: done, Total: total, Title: finished.Member.Title})
		}
	})
}

// issue keeps the package's PDF, and starts a revision whose changes are marked from it.
func (p *project) issue(ctx context.Context, c editor.Change) (editor.Receipt, error) {
	current := p.Project.Revision
	next := strings.TrimSpace(c.Revision)
	if next == "" || strings.EqualFold(next, current) {
		return editor.Receipt{}, refuse("The next revision needs a letter or number of its own, such as %s.",
			nextRevision(current))
	}
	built, err := p.folder.buildPackage(ctx, c.Project, report.Flags{}, nil)
	if err != nil {
		return editor.Receipt{}, err
	}
	data, err := os.ReadFile(built)
	if err != nil {
		return editor.Receipt{}, err
	}
	stem := p.Name
	if mark := strings.ToUpper(job.NameFor("", current)); mark != "" {
		stem += "-" + mark
	}
	path := freePath(filepath.Join(p.Dir, issuedFolder), stem, ".pdf")
	p.pending.create(path, data)
	err = errors.Join(
		p.set("since", tomlfile.Quote(p.nameOf(path))),
		p.set("project.revision", tomlfile.Quote(next)),
		// A glob such as */*.pdf would otherwise bind the earlier submittals into the next.
		p.setExcluded(issuedFolder, true),
		p.checkSettings(),
	)
	said := fmt.Sprintf("Issued %s, and started revision %s.", filepath.Base(path), next)
	return editor.Receipt{Said: said, Item: noItem}, err
}

var revisionEnd = regexp.MustCompile(`^(.*?)(\d{1,9}|\b[A-Ya-y])$`)

// nextRevision suggests B after A, and 2 after 1.
func nextRevision(current string) string {
	parts := revisionEnd.FindStringSubmatch(current)
	if parts == nil {
		return strings.TrimSpace(current + " 1")
	}
	start, end := parts[1], parts[2]
	if n, err := strconv.Atoi(end); err == nil {
		return fmt.Sprintf("%s%0*d", start, len(end), n+1)
	}
	return start + string(rune(end[0]+1))
}

// issued lists the PDFs that were submitted, the latest first.
func (p *project) issued() (names []string) {
	entries, _ := os.ReadDir(filepath.Join(p.Dir, issuedFolder))
	var files []fs.FileInfo
	for _, entry := range slices.Backward(entries) {
		info, err := entry.Info()
		if err == nil && paths.IsOrdinary(info.Mode()) && kind.Of(entry.Name()) == kind.PDF {
			files = append(files, info)
		}
	}
	slices.SortStableFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, file := range files {
		names = append(names, file.Name())
	}
	return names
}

// Issued returns the path of one of a project's issued PDFs.
func (f Folder) Issued(name, file string) (string, error) {
	dir, err := f.projectDir(name)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, issuedFolder, file)
	if file != filepath.Base(path) || kind.Of(path) != kind.PDF || !paths.IsFile(path) || !paths.Inside(f.Dir, path) {
		return "", fault.In(file).Faultf("the project has issued no such PDF; choose one from its list")
	}
	return path, nil
}

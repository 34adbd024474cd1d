// Package edit is what a front end does to a folder of jobs and packages: list, start, open, preview and save.
//
// Files are the only store, so no call relies on an earlier one. Every operation takes a name, which is a path from
// the folder with slashes, and turns it into a path by Folder.path; and it reads through Folder.loader. Those two
// see to it that nothing is written outside the folder, or read outside the folder and its workspace.
package edit

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/build"
	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/print"
	"calcpack/pipeline/internal/report"
	"calcpack/pipeline/internal/setup"
)

// Folder is a folder of jobs and packages. The web page reaches it as an editor.Folder.
type Folder struct {
	// Dir is absolute, and has no links in it.
	Dir string
	// Printer is needed only by the operations that make a PDF.
	Printer *print.Printer
}

// OpenFolder checks that dir is a folder.
func OpenFolder(dir string) (Folder, error) {
	resolved, err := paths.Resolve(dir)
	if err != nil || !paths.IsFolder(resolved) {
		return Folder{}, fault.In(dir).Faultf("this is not a folder; give the one that holds the jobs")
	}
	return Folder{Dir: resolved}, nil
}

func (f Folder) loader() *load.Loader {
	workspace := job.FindWorkspace(f.Dir)
	l := load.New()
	l.Confine = func(path string) error {
		if paths.Inside(f.Dir, path) || paths.Inside(workspace, path) {
			return nil
		}
		return fault.In(path).Faultf("this is outside the folder being served and its workspace; " +
			"move it, or serve a folder that holds it")
	}
	return l
}

func (f Folder) path(name string) (string, error) {
	local, err := filepath.Localize(name)
	path := filepath.Join(f.Dir, local)
	// The name "." is the folder itself, and is not hidden.
	hidden := strings.Contains("/"+strings.TrimSuffix(name, "."), "/.")
	if err != nil || hidden || !paths.Inside(f.Dir, path) {
		return "", fault.In(name).Faultf("this is not a name inside the folder; write one such as deck.toml")
	}
	return path, nil
}

func (f Folder) jobPath(name string) (string, error) {
	path, err := f.path(name)
	if err == nil && (!isJobFile(path) || inLibrary(filepath.Dir(path))) {
		err = fault.In(name).Faultf("this is not a job file; " +
			"choose a name that ends in .toml, outside the themes, templates and formulas")
	}
	return path, err
}

func isJobFile(path string) bool { return job.IsTOML(path) && !job.Ignored(path) }

// inLibrary reports whether dir is at or under a workspace's formulas, templates or themes.
func inLibrary(dir string) bool {
	workspace := job.FindWorkspace(dir)
	relative, _ := filepath.Rel(workspace, dir)
	top, _, _ := strings.Cut(filepath.ToSlash(relative), "/")
	return workspace != "" && slices.Contains(library.Folders, strings.ToLower(top))
}

// Name is the name of a path in the folder, or "" for one outside it.
func (f Folder) Name(path string) string {
	if relative, err := filepath.Rel(f.Dir, path); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return ""
}

// Check calculates every package at or under the folder, and every job that is in none.
func (f Folder) Check(ctx context.Context) []member.Target {
	packages, jobs := f.contents()
	l := f.loader()
	targets := l.Load(packages...)
	inPackages := member.Jobs(targets)
	for _, t := range l.Load(jobs...) {
		if !slices.Contains(inPackages, t.Member) {
			targets = append(targets, t)
		}
	}
	calculate.All(ctx, member.Jobs(targets))
	return targets
}

func (f Folder) contents() (packages, jobs []string) {
	const mostFiles = 5000
	_ = filepath.WalkDir(f.Dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case len(packages)+len(jobs) > mostFiles:
			return fs.SkipAll
		case err != nil, entry.IsDir() && path != f.Dir && (job.Ignored(entry.Name()) || inLibrary(path)):
			return fs.SkipDir
		case paths.IsCalled(path, job.PackageFile):
			packages = append(packages, path)
		case !entry.IsDir() && isJobFile(path):
			jobs = append(jobs, path)
		}
		return nil
	})
	return packages, jobs
}

// Start writes a job for a sheet, with no values and so no verdict. It never replaces a file.
func (f Folder) Start(name, calc string) error {
	path, err := f.jobPath(name)
	if err != nil {
		return err
	}
	return setup.NewBlank(path, calc)
}

// Package builds a package, and returns the path of its PDF.
// The files stay in a hidden folder, so that the next build prints only what has changed.
func (f Folder) Package(ctx context.Context, name, theme, template string) (string, error) {
	return f.buildPackage(ctx, name, report.Flags{Theme: theme, Template: template}, nil)
}

func (f Folder) buildPackage(
	ctx context.Context, name string, flags report.Flags, progress func(done, total int, finished member.Target),
) (string, error) {
	dir, err := f.path(name)
	if err != nil {
		return "", err
	}
	out := filepath.Join(f.Dir, output.Note("serve-"+audit.Digest([]byte(name))[:12]))
	if !paths.IsFile(filepath.Join(dir, job.PackageFile)) || !paths.Inside(f.Dir, out) {
		return "", fault.In(name).Faultf("this is not a package that can be built here; choose one from the list")
	}
	request := build.Request{
		Paths: []string{dir}, Loader: f.loader(), Printer: f.Printer,
		Dir: out, Flags: flags, Progress: progress,
	}
	targets, err := build.Run(ctx, request)
	for _, p := range member.Packages(targets) {
		for _, m := range p.Members {
			err = errors.Join(err, m.Err)
		}
		err = errors.Join(err, p.Err)
	}
	if err != nil {
		return "", err
	}
	return targets[0].Package.Outputs[0].Path, nil
}

package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"calcpack/internal/fault"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/output"
)

// Folder is a folder of jobs and packages for a front end to work on. Through it nothing is
// read outside the folder and its workspace, and nothing is written outside the folder.
// Its methods take names: paths from the folder, with slashes.
type Folder struct {
	// Dir is absolute, and has no links in it.
	Dir string
}

// OpenFolder checks that dir is a folder.
func OpenFolder(dir string) (Folder, error) {
	resolved, err := filepath.EvalSymlinks(absolute(dir))
	if info, statErr := os.Stat(resolved); err != nil || statErr != nil || !info.IsDir() {
		return Folder{}, fault.In(dir).Faultf("this is not a folder; give the one that holds the jobs")
	}
	return Folder{resolved}, nil
}

// inside follows links, in as much of the path as exists.
func inside(dir, path string) bool {
	for path = absolute(path); filepath.Dir(path) != path; path = filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil {
			break
		}
	}
	resolved, err := filepath.EvalSymlinks(path)
	relative, _ := filepath.Rel(dir, resolved)
	return dir != "" && err == nil && filepath.IsLocal(relative)
}

func (f Folder) loader() *loader {
	l, workspace := newLoader(), job.FindWorkspace(f.Dir)
	l.confine = func(path string) error {
		if inside(f.Dir, path) || inside(workspace, path) {
			return nil
		}
		return fault.In(path).Faultf("this is outside the folder being served and its workspace; move it, or serve a folder that holds it")
	}
	return l
}

func (f Folder) path(name string) (string, error) {
	local, err := filepath.Localize(name)
	if path := filepath.Join(f.Dir, local); err == nil && inside(f.Dir, path) && !strings.Contains("/"+strings.TrimSuffix(name, "."), "/.") {
		return path, nil
	}
	return "", fault.In(name).Faultf("this is not a name inside the folder; write one such as deck.toml")
}

func (f Folder) jobPath(name string) (string, error) {
	path, err := f.path(name)
	if err == nil && (job.KindOf(path) != job.KindJob || job.Ignored(filepath.Base(path)) || f.isLibrary(filepath.Dir(path))) {
		err = fault.In(name).Faultf("this is not a job file; choose a name that ends in .toml, outside the themes, templates and formulas")
	}
	return path, err
}

// isLibrary reports whether dir is at or under a workspace's formulas, templates or themes.
func (f Folder) isLibrary(dir string) bool {
	home := job.FindWorkspace(dir)
	relative, _ := filepath.Rel(home, dir)
	top, _, _ := strings.Cut(filepath.ToSlash(relative), "/")
	return home != "" && slices.Contains([]string{library.Formulas, library.Templates, library.Themes}, strings.ToLower(top))
}

// Name is the name of a path in the folder, or "" for one outside it.
func (f Folder) Name(path string) string {
	if relative, err := filepath.Rel(f.Dir, path); err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative)
	}
	return ""
}

// Check calculates every package at or under the folder, and every job that is in none.
func (f Folder) Check(ctx context.Context) []Result {
	const mostFiles = 5000
	var packages, jobs []string
	_ = filepath.WalkDir(f.Dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case len(packages)+len(jobs) > mostFiles:
			return fs.SkipAll
		case err != nil, entry.IsDir() && path != f.Dir && (job.Ignored(entry.Name()) || f.isLibrary(path)):
			return fs.SkipDir
		case entry.Name() == job.PackageFile:
			packages = append(packages, path)
		case !entry.IsDir() && job.KindOf(path) == job.KindJob && !job.Ignored(entry.Name()):
			jobs = append(jobs, path)
		}
		return nil
	})
	l := f.loader()
	targets := l.load(packages)
	bound := membersOf(targets)
	targets = append(targets, slices.DeleteFunc(l.load(jobs), func(t target) bool { return slices.Contains(bound, t.member) })...)
	calculate(ctx, membersOf(targets))
	return results(targets)
}

// Start writes a starter job for a sheet. It never replaces a file.
func (f Folder) Start(name, calc string) error {
	path, err := f.jobPath(name)
	if err == nil {
		_, err = New(Starter{Kind: KindJob, Name: path, Calc: calc})
	}
	return err
}

// Stamp changes when any file that a job's report could depend on does.
func (f Folder) Stamp(name string) string {
	path, err := f.jobPath(name)
	if err != nil {
		return ""
	}
	digest := sha256.New()
	note := func(root string, deep bool) {
		_ = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() && file != root && (!deep || job.Ignored(entry.Name())) {
				return fs.SkipDir
			} else if info, err := os.Stat(file); err == nil && !info.IsDir() {
				_, _ = fmt.Fprintln(digest, file, info.Size(), info.ModTime().UnixNano())
			}
			return nil
		})
	}
	if dir := job.FindPackage(filepath.Dir(path)); inside(f.Dir, dir) && dir != "" {
		note(dir, true)
	}
	if note(path, false); job.FindWorkspace(filepath.Dir(path)) != "" {
		for _, part := range []string{job.WorkspaceFile, library.Formulas, library.Templates, library.Themes} {
			note(filepath.Join(job.FindWorkspace(filepath.Dir(path)), part), true)
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}

// Package builds a package as Build would, and returns the path of its PDF. The files
// stay in a hidden folder, so that the next build prints only what has changed.
func (f Folder) Package(ctx context.Context, b *Builder, name, theme, template string) (string, error) {
	dir, err := f.path(name)
	out := filepath.Join(f.Dir, output.Note("serve-"+audit.Digest([]byte(name))[:12]))
	if err == nil && (!isFile(filepath.Join(dir, job.PackageFile)) || !inside(f.Dir, out)) {
		err = fault.In(name).Faultf("this is not a package that can be built here; choose one from the list")
	}
	if err != nil {
		return "", err
	}
	built, err := b.build(ctx, f.loader(), []string{dir}, Options{Dir: out, Theme: theme, Template: template})
	for _, r := range Flatten(built) {
		err = errors.Join(err, r.Err)
	}
	if err != nil {
		return "", err
	}
	return built[0].Files[0].Path, nil
}

// ErrChanged reports that a job file is no longer the one that was opened.
var ErrChanged = errors.New("the file has changed on disk since it was opened")

// Open reads a job file for editing.
func (f Folder) Open(name string) (Draft, error) {
	path, err := f.jobPath(name)
	if err != nil {
		return Draft{}, err
	}
	data, err := textfile.Read(nil, path, path, textfile.MaxSize)
	if err != nil {
		return Draft{}, err
	}
	d := Draft{Name: name, Version: audit.Digest(data)}
	if d.Text, err = textfile.Decode(data, path); err == nil {
		d.Values, err = job.ReadValues(path, d.Text)
	}
	return d, err
}

// Save writes a draft's values into its file, keeping the file's comments and order, and returns it opened again.
// If the file is not the one that was opened, it is left alone and the error is ErrChanged.
func (f Folder) Save(d Draft) (Draft, error) {
	saving.Lock()
	defer saving.Unlock()
	e, err := f.edit(d)
	if err != nil {
		return d, err
	}
	path, err := filepath.EvalSymlinks(e.path)
	old, readErr := textfile.Read(nil, path, path, textfile.MaxSize)
	if cmp.Or(err, readErr) != nil || audit.Digest(old) != d.Version {
		return d, ErrChanged
	}
	data := []byte(e.text)
	if bytes.Contains(old, []byte("\r")) {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	if e.text != d.Text {
		if err := output.Replace(path, data); err != nil {
			return d, err
		}
	}
	return f.Open(d.Name)
}

// saving keeps two saves from both finding the file unchanged.
var saving sync.Mutex

package edit

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/load"
	"calcpack/pipeline/internal/member"
)

// project is a package that has been opened to be shown or changed. Nothing in it is calculated yet.
type project struct {
	folder Folder
	loader *load.Loader
	*member.Package
	// file is the path of its package.toml, text what that is to say, and version a digest of what it does say.
	file, text, version string
	listing
	// pending holds the files that a change is about to write.
	pending batch
}

func (f Folder) projectDir(name string) (string, error) {
	dir, err := f.path(name)
	if err != nil {
		return "", err
	}
	file := filepath.Join(dir, job.PackageFile)
	if !paths.IsFile(file) || !paths.Inside(f.Dir, file) {
		return "", fault.In(name).Faultf("there is no such project; choose one from the list of projects")
	}
	return dir, nil
}

func (f Folder) openProject(name string) (*project, error) {
	dir, err := f.projectDir(name)
	if err != nil {
		return nil, err
	}
	p := &project{folder: f, loader: f.loader(), file: filepath.Join(dir, job.PackageFile)}
	p.text, p.version, err = readVersioned(p.file)
	if err != nil {
		return nil, err
	}
	if _, err := tomlfile.Parse(p.file, p.text); err != nil {
		return nil, err
	}
	p.Package = p.loader.Load(p.file)[0].Package
	p.listing, err = readListing(p.Package, p.text)
	return p, err
}

func readVersioned(path string) (text, version string, err error) {
	data, err := textfile.Read(nil, path, path, textfile.MaxSize)
	if err != nil {
		return "", "", err
	}
	text, err = textfile.Decode(data, path)
	return text, audit.Digest(data), err
}

// nameOf is a path as the project's own file gives it.
func (p *project) nameOf(path string) string {
	relative, err := filepath.Rel(p.Dir, path)
	if err != nil {
		return filepath.ToSlash(path)
	}
	return filepath.ToSlash(relative)
}

// set gives a key of package.toml a value, which is written in TOML.
func (p *project) set(key, value string) (err error) {
	p.text, err = setKey(p.file, p.text, key, value)
	return err
}

func setKey(file, text, key, value string) (string, error) {
	edited, done := tomlfile.Set(text, key, value)
	if !done {
		at := fault.Place{File: file, Key: key}
		return text, at.Faultf("there is no place for this in the file as it is laid out; edit the file by hand")
	}
	return edited, nil
}

// refuse is a fault in what was asked for, and not in any file.
func refuse(format string, args ...any) error { return fault.In("").Faultf(format, args...) }

// ProjectOf returns the name and the title of the project whose folder holds a file, or "".
func (f Folder) ProjectOf(file string) (name, title string) {
	path, err := f.path(file)
	dir := job.FindPackage(filepath.Dir(path))
	if err != nil || dir == "" || !paths.Inside(f.Dir, filepath.Join(dir, job.PackageFile)) {
		return "", ""
	}
	// A package with faults still has a title.
	p, _ := job.ReadPackage(dir)
	return f.Name(dir), p.Title
}

// StartMember is Start for a name that Windows allows. A job in a project's folder joins its members.
func (f Folder) StartMember(ctx context.Context, name, calc string) error {
	// On Windows itself, jobPath would refuse such a name without saying why.
	if err := checkForWindows(name[strings.LastIndex(name, "/")+1:]); err != nil {
		return err
	}
	if _, err := f.jobPath(name); err != nil {
		return err
	}
	for part := range strings.SplitSeq(name, "/") {
		if err := checkFileName(part); err != nil {
			return err
		}
	}
	if err := f.Start(name, calc); err != nil {
		return err
	}
	return f.enlist(ctx, name)
}

// enlist adds a file to the members of the project whose folder holds it, unless it is one or is excluded.
func (f Folder) enlist(ctx context.Context, file string) error {
	name, _ := f.ProjectOf(file)
	if name == "" {
		return nil
	}
	path, err := f.path(file)
	if err != nil {
		return err
	}
	p, err := f.openProject(name)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(p.Files, paths.Same(path)) || p.Excludes(path) {
		return nil
	}
	_, err = f.Change(ctx, editor.Change{
		Project: name, Version: p.version, Action: editor.AddFile, File: p.nameOf(path), Before: len(p.items),
	})
	return err
}

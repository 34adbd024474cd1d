package queue

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
)

const packageFile = "package.toml"

// Tree is some folders of packages, and the folder that mirrors them.
type Tree struct {
	roots []string
	// base is the deepest folder that holds all the roots. A package's path from there is its path under Output.
	base   string
	Output string
	// walk is filepath.WalkDir. Tests replace it, because no folder is unreadable when they run as root.
	walk func(string, fs.WalkDirFunc) error
}

// NewTree checks the folders that are to be searched.
// The database knows a package by its path, so each is spelled as the disk has it, however it was typed.
func NewTree(folders []string, output string) (*Tree, error) {
	var speller paths.Speller
	t := &Tree{Output: speller.Whole(output), walk: filepath.WalkDir}
	var err error
	for _, path := range folders {
		root := speller.Whole(path)
		if paths.IsCalled(root, packageFile) {
			root = filepath.Dir(root)
		}
		if !paths.IsFolder(root) {
			const notAFolder = "this is not a folder; give a package's folder, or one that has packages under it"
			err = errors.Join(err, fault.In(path).Faultf(notAFolder))
			continue
		}
		t.roots = append(t.roots, root)
		if t.base == "" {
			t.base = root
		}
		for !within(t.base, root) && filepath.Dir(t.base) != t.base {
			t.base = filepath.Dir(t.base)
		}
		if !within(t.base, root) {
			const otherDrive = "this is on another drive than %s; schedule each drive by itself"
			err = errors.Join(err, fault.In(path).Faultf(otherDrive, folders[0]))
		}
	}
	return t, err
}

func within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// search is what one look through a tree found.
type search struct {
	// packages holds the text of each package.toml.
	packages map[target]string
	// unreadable holds why each folder could not be looked into.
	unreadable map[string]error
}

func (t *Tree) find() search {
	found := search{map[target]string{}, map[string]error{}}
	for _, root := range t.roots {
		// The separator makes the walk enter a root that is a link.
		_ = t.walk(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			path = filepath.Clean(path)
			switch {
			case err != nil:
				if path == root || !errors.Is(err, fs.ErrNotExist) {
					found.unreadable[path] = textfile.Unreadable(path, err)
				}
			case entry.IsDir() && path != root && (path == t.Output || strings.HasPrefix(entry.Name(), ".")):
				return fs.SkipDir
			case paths.IsCalled(path, packageFile) && !entry.IsDir():
				dir := filepath.Dir(path)
				relative, _ := filepath.Rel(t.base, dir)
				text, _ := textfile.ReadText(nil, path, path)
				found.packages[target{dir, filepath.Join(t.Output, relative)}] = text
			}
			return nil
		})
	}
	return found
}

func (s search) has(t target) bool {
	_, found := s.packages[t]
	return found
}

// lacks reports whether a package is surely gone. A share that cannot be read has not lost its packages.
func (s search) lacks(t target) bool {
	for folder := range s.unreadable {
		if within(folder, t.Dir) {
			return false
		}
	}
	return !s.has(t)
}

// err names each folder that could not be read.
func (s search) err() error {
	var faults fault.List
	for _, folder := range slices.Sorted(maps.Keys(s.unreadable)) {
		faults.Add(s.unreadable[folder])
	}
	return faults.Err()
}

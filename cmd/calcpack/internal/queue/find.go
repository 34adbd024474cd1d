package queue

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/textfile"
)

const packageFile = "package.toml"

// Tree is some folders of packages, and the folder that mirrors them.
type Tree struct {
	roots []string
	// base is the deepest folder that holds all the roots. A package's path from there is its path under Output.
	base   string
	Output string
}

// NewTree checks the folders that are to be searched.
func NewTree(paths []string, output string) (*Tree, error) {
	t := &Tree{}
	var err error
	if t.Output, err = filepath.Abs(output); err != nil {
		return nil, err
	}
	for _, path := range paths {
		root, absErr := filepath.Abs(path)
		if filepath.Base(root) == packageFile {
			root = filepath.Dir(root)
		}
		if info, statErr := os.Stat(root); absErr != nil || statErr != nil || !info.IsDir() {
			err = errors.Join(err, fault.In(path).Faultf("this is not a folder; give a package's folder, or one that has packages under it"))
			continue
		}
		if t.roots = append(t.roots, root); t.base == "" {
			t.base = root
		}
		for !within(t.base, root) && filepath.Dir(t.base) != t.base {
			t.base = filepath.Dir(t.base)
		}
		if !within(t.base, root) {
			err = errors.Join(err, fault.In(path).Faultf("this is on another drive than %s; schedule each drive by itself", paths[0]))
		}
	}
	return t, err
}

func within(dir, path string) bool {
	relative, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(relative)
}

// find returns each package with the text of its package.toml. With an error, the list may be short of some.
func (t *Tree) find() (found map[target]string, err error) {
	found = map[target]string{}
	for _, root := range t.roots {
		// The separator makes the walk enter a root that is a link.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, walkErr error) error {
			switch path = filepath.Clean(path); {
			case walkErr != nil:
				if path == root || !errors.Is(walkErr, fs.ErrNotExist) {
					err = errors.Join(err, walkErr)
				}
			case entry.IsDir() && path != root && (path == t.Output || strings.HasPrefix(entry.Name(), ".")):
				return fs.SkipDir
			case entry.Name() == packageFile && !entry.IsDir():
				dir := filepath.Dir(path)
				relative, _ := filepath.Rel(t.base, dir)
				text, _ := textfile.ReadText(nil, path, path)
				found[target{dir, filepath.Join(t.Output, relative)}] = text
			}
			return nil
		})
	}
	return found, err
}

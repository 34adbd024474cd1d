// Package paths answers the small questions about paths that every stage asks, in one way on every system.
package paths

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Absolute returns the path as it is where the working folder cannot be told.
func Absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// IsFile reports whether there is a file at a path.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// IsFolder reports whether there is a folder at a path.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// IsOrdinary reports whether a mode is that of a file that can be read to its end.
// Windows calls a file irregular when OneDrive or another sync client looks after it.
func IsOrdinary(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }

// Inside reports whether a path is at or under dir. It follows links, in as much of the path as exists.
func Inside(dir, path string) bool {
	path = Absolute(path)
	for filepath.Dir(path) != path {
		if _, err := os.Lstat(path); err == nil {
			break
		}
		path = filepath.Dir(path)
	}
	resolved, err := Resolve(path)
	relative, _ := filepath.Rel(dir, resolved)
	return dir != "" && err == nil && filepath.IsLocal(relative)
}

// Resolve returns an absolute path with no links in it. Unlike filepath.EvalSymlinks, it follows the junctions
// of Windows too, which anyone may make.
func Resolve(path string) (string, error) {
	const mostJunctions = 32
	for range mostJunctions {
		resolved, err := filepath.EvalSymlinks(Absolute(path))
		if err != nil {
			return "", err
		}
		path = pastJunction(resolved)
		if path == resolved {
			return path, nil
		}
	}
	return "", errors.New("there are too many links in the path")
}

// pastJunction puts the target of a path's last junction in its place.
func pastJunction(path string) string {
	for link := path; filepath.Dir(link) != link; link = filepath.Dir(link) {
		if info, err := os.Lstat(link); err != nil || info.Mode()&fs.ModeIrregular == 0 {
			continue
		}
		// A volume that is mounted in a folder has a target such as \\?\Volume{…}, and is no link.
		if target, err := os.Readlink(link); err == nil && !strings.HasPrefix(target, `\\?\Volume`) {
			return filepath.Join(target, path[len(link):])
		}
	}
	return path
}

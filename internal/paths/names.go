package paths

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// This file deals with systems, such as Windows and macOS, on which one file answers to several spellings.
// It asks the disk and not the system's name, since any of them can mount either kind.

// Fold evens out case, and accents, which macOS stores apart from their letters.
func Fold(name string) string { return norm.NFC.String(strings.ToLower(name)) }

func sameFile(a, b string) bool {
	// The second is the other spelling, which most disks that mind case do not have.
	infoB, err := os.Stat(b)
	if err != nil {
		return false
	}
	infoA, err := os.Stat(a)
	return err == nil && os.SameFile(infoA, infoB)
}

// Key is the same for every spelling of one path, and starts with the Key of its folder.
func Key(path string) string {
	path = Absolute(path)
	folded := Fold(path)
	if folded == path || sameFile(path, folded) {
		return folded
	}
	dir, name := filepath.Dir(path), filepath.Base(path)
	if dir == path {
		return path
	}
	if Fold(name) != name && sameFile(path, filepath.Join(dir, Fold(name))) {
		name = Fold(name)
	}
	return filepath.Join(Key(dir), name)
}

// Same returns a test for other paths to one file.
func Same(path string) func(other string) bool {
	path = Absolute(path)
	folded := Fold(path)
	return func(other string) bool {
		other = Absolute(other)
		return other == path || Fold(other) == folded && sameFile(path, other)
	}
}

// Under reports whether a path is at or under dir, by their names. It follows no link.
func Under(dir, path string) bool {
	relative, err := filepath.Rel(Key(dir), Key(path))
	return err == nil && filepath.IsLocal(relative)
}

// IsCalled reports whether the file at a path is the one that a name gives in its folder.
func IsCalled(path, name string) bool {
	base := filepath.Base(path)
	return base == name || Fold(base) == Fold(name) && sameFile(path, filepath.Join(filepath.Dir(path), name))
}

// Speller finds how names are spelled on disk. It lists each folder once. The zero Speller is ready.
type Speller struct{ listings map[string][]string }

// Base returns a path with its last name as the disk has it, so that a report's name does not depend on the typing.
func (s *Speller) Base(path string) string {
	dir, name := filepath.Split(path)
	_, err := os.Lstat(path)
	if err != nil || !sameFile(path, dir+strings.ToUpper(name)) || !sameFile(path, dir+strings.ToLower(name)) {
		return path
	}
	names := s.list(dir)
	i := slices.IndexFunc(names, func(other string) bool { return Fold(other) == Fold(name) })
	if i < 0 || slices.Contains(names, name) {
		return path
	}
	return dir + names[i]
}

func (s *Speller) list(dir string) []string {
	if s.listings == nil {
		s.listings = map[string][]string{}
	}
	if _, listed := s.listings[dir]; !listed {
		entries, _ := os.ReadDir(filepath.Clean(dir))
		s.listings[dir] = nil
		for _, entry := range entries {
			s.listings[dir] = append(s.listings[dir], entry.Name())
		}
	}
	return s.listings[dir]
}

// Whole returns an absolute path with every name as the disk has it.
func (s *Speller) Whole(path string) string {
	path = Absolute(path)
	dir := filepath.Dir(path)
	if dir != path {
		return s.Base(filepath.Join(s.Whole(dir), filepath.Base(path)))
	}
	if volume := filepath.VolumeName(path); strings.HasSuffix(volume, ":") {
		return strings.ToUpper(path)
	}
	return path
}

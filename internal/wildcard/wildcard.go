// Package wildcard finds files by name or by pattern, with the same answer on every system:
// case is ignored, as it is on Windows and macOS.
package wildcard

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"calcpack/internal/paths"
)

// Has reports whether a name could be a pattern.
func Has(name string) bool { return strings.ContainsAny(name, "*?[") }

// Find returns the paths that fit a pattern, with B2 before B10, spelled as they are on disk.
// A relative pattern starts from dir, whose own name is never a pattern.
// At each level, a file or folder that has just that name is the only match.
func Find(dir, pattern string) []string {
	pattern = filepath.Clean(pattern)
	volume := filepath.VolumeName(pattern)
	rest := filepath.ToSlash(pattern[len(volume):])
	if strings.HasPrefix(rest, "/") {
		dir = volume + string(filepath.Separator)
	} else if volume != "" {
		dir = volume
	}
	found := []string{dir}
	for part := range strings.SplitSeq(strings.TrimPrefix(rest, "/"), "/") {
		var inner []string
		for _, folder := range found {
			for _, name := range namesIn(folder, part) {
				inner = append(inner, filepath.Join(folder, name))
			}
		}
		found = inner
	}
	if len(found) > 1 {
		slices.SortStableFunc(found, collate.New(language.English, collate.Numeric).CompareString)
	}
	return found
}

func namesIn(dir, pattern string) []string {
	// Where the system tells cases apart, a name that exists is spelled as on disk, and the folder need not be listed.
	if exists(dir, pattern) && (!exists(dir, strings.ToUpper(pattern)) || !exists(dir, strings.ToLower(pattern))) {
		return []string{pattern}
	}
	folder, err := os.Open(filepath.Clean(dir) + string(filepath.Separator))
	var all []string
	if err == nil {
		all, _ = folder.Readdirnames(0)
		_ = folder.Close()
	}
	if slices.Contains(all, pattern) {
		return []string{pattern}
	}
	typed := pattern
	pattern = paths.Fold(typed)
	all = slices.DeleteFunc(all, func(name string) bool { return !fits(pattern, paths.Fold(name)) })
	if len(all) > 0 {
		slices.Sort(all)
		return all
	}
	// No listing holds "..", and some folders can be entered but not listed.
	if exists(dir, typed) {
		return []string{typed}
	}
	return nil
}

func exists(dir, name string) bool {
	_, err := os.Lstat(filepath.Join(dir, name))
	return err == nil
}

func fits(pattern, name string) bool {
	matched, _ := path.Match(pattern, name)
	return matched || pattern == name
}

var withTab = regexp.MustCompile(`(?i)^(.*?\.xlsx)#([^/\\]+)$`)

// CutTab parts "schedule.xlsx#Roof" into a workbook and a tab. A file under dir that has the whole name wins.
func CutTab(dir, name string) (file, tab string) {
	m := withTab.FindStringSubmatch(name)
	if m == nil || m[2] != "*" && len(Find(dir, name)) > 0 {
		return name, ""
	}
	return m[1], m[2]
}

package picture

import (
	"path/filepath"
	"regexp"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/wildcard"
)

// Finder finds the pictures that one file names.
type Finder struct {
	// From is the file that names them. A name starts from its folder.
	From string
	// Package is the folder of its package, or "". A picture must be in there, or else in From's own folder.
	Package string
}

// address also matches a Windows drive.
var address = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]*:|/)`)

// Find returns the path of the picture that is named at a place.
func (f Finder) Find(name string, at fault.Place) (string, error) {
	slashed := strings.ReplaceAll(name, `\`, "/")
	if address.MatchString(slashed) {
		return "", at.Faultf("%.80q is a web address or a full path; "+
			`copy the picture into %s, and give its name, such as "photos/site.jpg"`, name, f.folder())
	}
	dir := filepath.Dir(f.From)
	path := filepath.Join(dir, slashed)
	// Case is ignored, as it is for members, so that a folder builds alike on every system.
	if !wildcard.Has(slashed) {
		if found := wildcard.Find(dir, slashed); len(found) == 1 {
			path = found[0]
		}
	}
	switch {
	case !holds(dir, path) && !holds(f.Package, path):
		return "", at.Faultf("%q is outside %s; copy the picture there, and give its name", name, f.folder())
	case !paths.IsFile(path):
		return "", at.Faultf("there is no picture %q; give its path from this file's folder", name)
	case Refusal(name) != "":
		return "", at.Faultf("%s: %s", name, Refusal(name))
	}
	return path, nil
}

func (f Finder) folder() string {
	if f.Package == "" {
		return "this file's folder"
	}
	return "the package's folder"
}

// holds follows links, so that one cannot lead out of the folder.
func holds(dir, path string) bool {
	resolved, err := paths.Resolve(dir)
	return dir != "" && err == nil && paths.Inside(resolved, path)
}

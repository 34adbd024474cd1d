package edit

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"calcpack/pipeline/internal/calculate"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/member"
)

// longestName leaves room for a file's folders within the 260 characters that Windows allows a path.
const longestName = 120

// tidyTitle checks a name as it was typed.
func tidyTitle(typed string) (string, error) {
	title := strings.Join(strings.Fields(typed), " ")
	switch {
	case title == "":
		return "", refuse("The name is empty. Type one.")
	case utf8.RuneCountInString(title) > longestName:
		return "", refuse("The name is longer than %d characters. Shorten it.", longestName)
	}
	return title, nil
}

// titleAndStem also makes a file's stem from a name, so that a name may hold what Windows forbids in a file's.
func titleAndStem(typed string) (title, stem string, err error) {
	title, err = tidyTitle(typed)
	if err != nil {
		return "", "", err
	}
	stem = job.NameFor("", title)
	if stem == "" {
		return "", "", refuse("The name needs a letter or a digit, because its file is named after it.")
	}
	return title, stem, nil
}

var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)`)

// checkForWindows holds a name to the rules of Windows on every system, since projects move between them.
func checkForWindows(name string) error {
	switch {
	case strings.ContainsAny(name, `<>:"/\|?*`) || strings.ContainsFunc(name, unicode.IsControl):
		return refuse(`A file's name cannot hold any of < > : " / \ | ? *. Choose another name.`)
	case deviceName.MatchString(name):
		return refuse("Windows keeps the name %q for itself. Choose another name.", name)
	}
	return nil
}

func checkFileName(name string) error {
	if err := checkForWindows(name); err != nil {
		return err
	}
	switch {
	case job.Ignored(strings.ToLower(name)):
		return refuse("A file named %q would be hidden. Start its name with a letter or a digit.", name)
	case utf8.RuneCountInString(name) > longestName:
		return refuse("The file's name is longer than %d characters. Shorten it.", longestName)
	}
	return nil
}

// existing returns the path of what has a name in a folder, or "". Case is ignored, as Windows ignores it.
func existing(dir, name string) string {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.EqualFold(entry.Name(), name) {
			return filepath.Join(dir, entry.Name())
		}
	}
	return ""
}

// freePath numbers a stem until nothing in the folder has its name.
func freePath(dir, stem, extension string) string {
	name := stem + extension
	for n := 2; job.Ignored(strings.ToLower(name)) || existing(dir, name) != ""; n++ {
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return filepath.Join(dir, name)
}

// nameJob returns a job's title and path. It refuses a name that a link could take for another member's.
// self is the job that is being renamed, or nil.
func (p *project) nameJob(typed, dir string, self *member.Member) (title, path string, err error) {
	title, stem, err := titleAndStem(typed)
	if err != nil {
		return "", "", err
	}
	path = freePath(dir, stem, ".toml")
	if self != nil && strings.EqualFold(stem, self.Name) {
		path = self.Path
	}
	for _, name := range []string{title, stem, job.Stem(path)} {
		for _, other := range calculate.GoingBy(p.Package, name) {
			if other != self {
				return "", "", refuse("%s already goes by the name %q. Choose another.", other.Title, name)
			}
		}
	}
	return title, path, nil
}

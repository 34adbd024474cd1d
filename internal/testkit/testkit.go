// Package testkit holds what tests of several packages need: files, the browser, and reading PDFs with poppler.
package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// root is found at once: under Wine the source's path has no drive, and a test may move to another.
var root = func() string {
	_, file, _, _ := runtime.Caller(0)
	dir, _ := filepath.Abs(filepath.Join(filepath.Dir(file), "..", ".."))
	return dir
}()

// Root is the project's folder.
func Root() string { return root }

// Need stops a test that lacks something. In CI that is a failure, and elsewhere a skip.
func Need(t testing.TB, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// Must fails a test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Write makes files under dir from pairs of a name and its text, and returns dir.
func Write(t testing.TB, dir string, pairs ...string) string {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		path := filepath.Join(dir, pairs[i])
		Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		Must(t, os.WriteFile(path, []byte(pairs[i+1]), 0o666))
	}
	return dir
}

// Symlink makes a link. Windows lets few users make one, and Wine only pretends to, so there the test ends.
func Symlink(t testing.TB, target, link string) {
	t.Helper()
	err := os.Symlink(target, link)
	if _, statErr := os.Lstat(link); statErr != nil && runtime.GOOS == "windows" {
		t.Skip("this system makes no symbolic links")
	}
	Must(t, err)
}

// Read returns a file's text.
func Read(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	Must(t, err)
	return string(data)
}

// Edit replaces text in a file, and fails if the text is not there.
func Edit(t testing.TB, path, old, replacement string) {
	t.Helper()
	text := Read(t, path)
	if !strings.Contains(text, old) {
		t.Fatalf("%s does not hold %q", path, old)
	}
	Write(t, "", path, strings.Replace(text, old, replacement, 1))
}

// Contains fails a test for each part that a text lacks.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%.3000s", part, text)
		}
	}
}

// Poppler runs one of poppler's tools, which read PDFs independently of calcpack.
func Poppler(t testing.TB, tool string, args ...string) string {
	t.Helper()
	_, err := exec.LookPath(tool)
	Need(t, err)
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), tool, args...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || strings.Contains(complaints.String(), "Error") {
		t.Fatalf("%s %v: %v\n%s", tool, args, err, complaints.String())
	}
	return string(out)
}

// Pages returns the text of each page of a PDF, with single spaces.
func Pages(t testing.TB, path ...string) []string {
	t.Helper()
	pages := strings.Split(Poppler(t, "pdftotext", "-layout", filepath.Join(path...), "-"), "\f")
	for i, page := range pages {
		pages[i] = strings.Join(strings.Fields(page), " ")
	}
	return pages[:len(pages)-1]
}

// Program builds the calcpack command into dir, and returns its path.
func Program(t testing.TB, dir string) string {
	t.Helper()
	path := filepath.Join(dir, "calcpack")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-o", path, "./cmd/calcpack")
	build.Dir = Root()
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return path
}

// Beam is a small job that passes. Its span is the one length in feet.
const Beam = `title = "Floor beam"

[beam]
species = "Douglas Fir-Larch"
grade = "No.2"
size = "4x10"
span = "12 ft"
bearing = "3.5 in"

[loads]
dead = "50 plf"
live = "150 plf"

[options]
lateral_support = "braced"
`

package pipeline_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
	"calcpack/pipeline/internal/print"
)

// builder is shared, so that most tests cost no browser of their own.
var builder = pipeline.NewBuilder("")

func TestMain(m *testing.M) {
	status := m.Run()
	builder.Close()
	os.Exit(status)
}

func example(name string) string { return filepath.Join(testkit.Root(), "jobs", name) }

func errorsOf(results []pipeline.Result) (err error) {
	for _, r := range pipeline.Flatten(results) {
		err = errors.Join(err, r.Err)
	}
	return err
}

func tryBuild(t *testing.T, o pipeline.Options, paths ...string) ([]pipeline.Result, error) {
	t.Helper()
	if o.Formats == nil {
		_, err := print.Find("")
		testkit.Need(t, err)
	}
	results, err := builder.Build(t.Context(), paths, o)
	return results, errors.Join(err, errorsOf(results))
}

// build builds into dir, and returns the names of the files that it wrote.
func build(t *testing.T, dir string, paths ...string) string {
	t.Helper()
	results, err := tryBuild(t, pipeline.Options{Dir: dir}, paths...)
	testkit.Must(t, err)
	var written []string
	for _, r := range pipeline.Flatten(results) {
		for _, f := range r.Files {
			if f.Written {
				written = append(written, filepath.Base(f.Path))
			}
		}
	}
	return strings.Join(written, " ")
}

// report builds b.toml in a folder of the given files, and returns the text of its pages.
func reportOf(t *testing.T, files ...string) ([]string, error) {
	t.Helper()
	dir := testkit.Write(t, t.TempDir(), append([]string{"calcpack.toml", "", "b.toml", testkit.Beam}, files...)...)
	if _, err := tryBuild(t, pipeline.Options{Dir: dir}, filepath.Join(dir, "b.toml")); err != nil {
		return nil, err
	}
	return testkit.Pages(t, dir, "b.pdf"), nil
}

func badInput(t *testing.T, err error, want ...string) {
	t.Helper()
	if !pipeline.IsBadInput(err) {
		t.Fatalf("got %v, want bad input with %q", err, want)
	}
	for _, part := range want {
		testkit.Contains(t, filepath.ToSlash(err.Error()), filepath.ToSlash(part))
	}
}

// house is a copy of a small package.
func house(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "house")
	testkit.Must(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "floor"))))
	return dir
}

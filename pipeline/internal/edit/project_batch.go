package edit

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"calcpack/internal/editor"
	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/output"
)

// batch is some files that change together.
type batch []fileChange

// fileChange takes a file from one content to another. nil stands for no file.
type fileChange struct {
	path string
	// version is the digest that the file must still have, or "" if it must not be there.
	version       string
	before, after []byte
}

func (b *batch) create(path string, data []byte) { b.replace(path, data, "") }

func (b *batch) replace(path string, data []byte, version string) {
	*b = append(*b, fileChange{path: path, version: version, after: append([]byte{}, data...)})
}

func (b *batch) rewrite(path, text, version string) {
	b.replace(path, withLineEndsOf(path, text), version)
}

func (b *batch) remove(path, version string) {
	*b = append(*b, fileChange{path: path, version: version})
}

// withLineEndsOf ends a text's lines as a file's are ended.
func withLineEndsOf(path, text string) []byte {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	if old, _ := os.ReadFile(path); bytes.Contains(old, []byte("\r")) {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return []byte(text)
}

func digestOf(data []byte) string {
	if data == nil {
		return ""
	}
	return audit.Digest(data)
}

// versionOf is "" for a file that cannot be read.
func versionOf(path string) string {
	data, _ := os.ReadFile(path)
	return digestOf(data)
}

func (p *project) confineWrite(path string) error {
	if !paths.Inside(p.folder.Dir, path) {
		return fault.In(path).Faultf("this is outside the folder being served, so the page cannot change it; " +
			"move it into the project's folder")
	}
	return nil
}

// readBefore notes what each file holds now, and makes sure that it is what the change was planned on.
func (p *project) readBefore(b batch) error {
	for i, change := range b {
		if err := p.confineWrite(change.path); err != nil {
			return err
		}
		data, err := os.ReadFile(change.path)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return textfile.Unreadable(change.path, err)
		}
		if digestOf(data) != change.version {
			return editor.ErrChanged
		}
		b[i].before = data
	}
	return nil
}

// apply writes the files. If one cannot be written, as when Excel has it open, the others are put back.
func (b batch) apply() error {
	for i, change := range b {
		err := put(change.path, change.after)
		if err == nil {
			continue
		}
		for _, done := range slices.Backward(b[:i]) {
			err = errors.Join(err, put(done.path, done.before))
		}
		return err
	}
	return nil
}

func put(path string, data []byte) error {
	if data == nil {
		return output.Remove(path)
	}
	// A link stays a link.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return output.Replace(path, data)
}

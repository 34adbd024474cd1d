package library

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"calcpack/internal/paths"
	"calcpack/internal/textfile"
)

// mostDigested is how many files and folders Digest reads before it gives up.
const mostDigested = 2000

var errNotDigested = errors.New("the folder cannot be digested")

// Digest changes with any file in the firm's folders of sheets and templates. It reads them anew, and loads nothing.
// It is "" where it cannot vouch for them all, as when one is a link.
func (l *Library) Digest() string {
	sum := sha256.New()
	entries := 0
	add := func(path string, entry fs.DirEntry, err error) error {
		entries++
		switch {
		case errors.Is(err, fs.ErrNotExist) && entry == nil:
			return nil
		case err != nil || entries > mostDigested || !entry.IsDir() && !paths.IsOrdinary(entry.Type()):
			return errNotDigested
		}
		var data []byte
		if !entry.IsDir() {
			data, err = textfile.Read(nil, filepath.Join(l.Dir, path), path, textfile.MaxSize)
		}
		_, _ = fmt.Fprintf(sum, "%q %t %x\n", path, entry.IsDir(), sha256.Sum256(data))
		return err
	}
	for _, folder := range []string{Formulas, Templates} {
		if l.Dir != "" && fs.WalkDir(os.DirFS(l.Dir), folder, add) != nil {
			return ""
		}
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
}

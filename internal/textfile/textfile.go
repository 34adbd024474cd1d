// Package textfile reads users' files: within a size limit, and in the encodings that editors save.
package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"calcpack/internal/fault"
	"calcpack/internal/inuse"
	"calcpack/internal/paths"
)

// MaxSize is the limit on a job, sheet, table, template or style file.
const MaxSize = 4 << 20

// Read returns the bytes of a file in fsys, or on disk if fsys is nil.
// Messages call it shown. Every error is a fault; one for a missing file also
// matches fs.ErrNotExist.
func Read(fsys fs.FS, name, shown string, limit int64) ([]byte, error) {
	stat := os.Stat
	open := func(name string) (fs.File, error) { return os.Open(name) }
	if fsys != nil {
		stat = func(name string) (fs.FileInfo, error) { return fs.Stat(fsys, name) }
		open = fsys.Open
	}
	at := fault.In(shown)
	// Opening a pipe would wait for ever, so look first.
	info, err := stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, missing{at.Faultf("there is no such file; check the name and the folder")}
	case err != nil:
		return nil, Unreadable(shown, err)
	case !paths.IsOrdinary(info.Mode()):
		return nil, at.Faultf("this is not an ordinary file; give the name of a file")
	case info.Size() > limit:
		return nil, at.Faultf("the file is larger than the limit of %d MB; use a smaller one", limit>>20)
	}
	var file fs.File
	err = inuse.Retry(inuse.BlocksReading, func() (err error) {
		file, err = open(name)
		return err
	})
	if err != nil {
		return nil, Unreadable(shown, err)
	}
	defer func() { _ = file.Close() }()
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(file, limit)); err != nil {
		return nil, Unreadable(shown, err)
	}
	return data.Bytes(), nil
}

// Unreadable is the fault for a file or folder that the system would not open.
func Unreadable(shown string, err error) error {
	if inuse.BlocksReading(err) {
		return fault.In(shown).Faultf("another program has this open and lets nobody read it; close it there")
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fault.In(shown).Faultf("cannot be read (%v); check the path and its permissions", err)
}

type missing struct{ *fault.Fault }

func (m missing) Unwrap() error        { return m.Fault }
func (m missing) Is(target error) bool { return target == fs.ErrNotExist }

// ReadText is Read followed by Decode.
func ReadText(fsys fs.FS, name, shown string) (string, error) {
	data, err := Read(fsys, name, shown, MaxSize)
	if err != nil {
		return "", err
	}
	return Decode(data, shown)
}

// BuiltIn returns one of calcpack's own files. A checkout on Windows may have given it CRLF line ends.
func BuiltIn(files fs.FS, name string) (string, error) {
	data, err := fs.ReadFile(files, name)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err
}

// Decode turns a text file into composed UTF-8 with "\n" line ends and plain spaces.
// It takes UTF-8, UTF-16, and failing those Windows-1252.
func Decode(data []byte, shown string) (string, error) {
	var err error
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe")), len(data) > 1 && data[0] != 0 && data[1] == 0:
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), len(data) > 1 && data[0] == 0 && data[1] != 0:
		data, err = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data) && hasUTF8(data):
		return "", fault.In(shown).Faultf("the file mixes UTF-8 with another encoding; save it as UTF-8")
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
		if otherAlphabet.Match(data) {
			return "", fault.In(shown).Faultf(
				"the file seems to be in a code page other than Windows-1252; save it as UTF-8")
		}
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", fault.In(shown).Faultf("this is not a text file; save it as plain text in UTF-8")
	}
	return Clean(string(data)), nil
}

// otherAlphabet is how Cyrillic, Greek or Hebrew reads as Windows-1252. No Western word has such a run of accents.
var otherAlphabet = regexp.MustCompile(`[À-ÿ]{4}`)

// hasUTF8 finds characters that would be garbled if the file were read as Windows-1252.
func hasUTF8(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool { return r >= utf8.RuneSelf && r != utf8.RuneError })
}

// invisibles holds pairs: a text, and what takes its place.
var invisibles = []string{"\r\n", "\n", "\r", "\n", "\u00a0", " ", "\u202f", " ", "\u2009", " ",
	"\u2007", " ", "\ufeff", "", "\u200b", "", "\x1a", ""}

var invisible = strings.NewReplacer(invisibles...)

// Clean evens out the differences in text that a reader cannot see.
func Clean(text string) string {
	// Looking for each is much quicker than the replacer, and most files have none.
	for i := 0; i < len(invisibles); i += 2 {
		if strings.Contains(text, invisibles[i]) {
			text = invisible.Replace(text)
			break
		}
	}
	return norm.NFC.String(text)
}

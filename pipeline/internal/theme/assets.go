package theme

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // for logos
	_ "image/png"  // for logos
	"io/fs"
	"path"
	"regexp"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/textfile"
	"calcpack/pipeline/internal/picture"
)

// Limits on a theme's files.
const (
	maxImageBytes  = 5 << 20
	maxImagePixels = 25_000_000
	maxFontBytes   = 30 << 20
	maxInlined     = 64 << 20
)

func outside(name string, at fault.Place) error {
	return at.Faultf("%q is outside the theme's folder; copy the file beside theme.toml and give its name", name)
}

// asset reads a file from the nearest theme that has it, or returns nil after recording why not.
func (l *loader) asset(name string, at fault.Place, limit int64) []byte {
	name = path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if !fs.ValidPath(name) || strings.Contains(name, ":") {
		l.faults.Add(outside(name, at))
		return nil
	}
	for _, folder := range l.folders {
		data, err := textfile.Read(folder.FS, name, folder.shown(name), limit)
		if !errors.Is(err, fs.ErrNotExist) {
			l.faults.Add(err)
			if err == nil && len(data) == 0 {
				l.faults.Add(at.Faultf("%s is empty; copy it again", name))
				return nil
			}
			l.took(folder, data)
			return data
		}
	}
	l.faults.Add(at.Faultf("there is no file %s in %s; put it there, or correct the name", name, l.folders[0].Shown))
	return nil
}

func dataURL(kind string, data []byte) string {
	return "data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data)
}

func (l *loader) image(name string, at fault.Place) string {
	data := l.asset(name, at, maxImageBytes)
	if data == nil {
		return ""
	}
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case err != nil:
		format = "svg+xml"
		data, err = picture.ReadSVG(data)
		if err != nil {
			err = fmt.Errorf("as SVG, %w", err)
		}
	case config.Width*config.Height > maxImagePixels:
		l.faults.Add(at.Faultf("%s is %d by %d pixels, above the limit of %d million; scale it down",
			name, config.Width, config.Height, maxImagePixels/1_000_000))
		return ""
	default:
		_, _, err = image.Decode(bytes.NewReader(data))
	}
	if err != nil {
		l.faults.Add(at.Faultf("%s cannot be shown (%v); save it again as SVG, PNG or JPEG", name, err))
	}
	return dataURL("image/"+format, data)
}

var (
	cssReference = regexp.MustCompile(`(?is)/\*.*?\*/|@import\b|</|url\(\s*(?:"([^"]*)"|'([^']*)'|([^)\s]*))\s*\)`)
	fontFile     = regexp.MustCompile(`(?i)\.(ttf|otf|woff2?)$`)
)

// inline replaces each url() in a style sheet with the file that it names.
func (l *loader) inline(css, shown string) string {
	var out strings.Builder
	from := 0
	for _, m := range cssReference.FindAllStringSubmatchIndex(css, -1) {
		out.WriteString(css[from:m[0]])
		from = m[1]
		at := fault.Place{File: shown, Line: strings.Count(css[:m[0]], "\n") + 1}
		found := css[m[0]:m[1]]
		name := ""
		for i := 2; i < len(m); i += 2 {
			if m[i] >= 0 {
				name = css[m[i]:m[i+1]]
			}
		}
		switch {
		case out.Len() > maxInlined:
			const tooLarge = "the style sheet takes in more than %d MB of files; use fewer or smaller ones"
			l.faults.Add(at.Faultf(tooLarge, maxInlined>>20))
			return ""
		case strings.HasPrefix(found, "/*"):
		case found == "</":
			out.WriteString(`<\/`)
		case found[0] == '@':
			l.faults.Add(at.Faultf("a theme cannot @import; paste the rules into this file"))
		case strings.HasPrefix(name, "data:") || strings.HasPrefix(name, "#"):
			out.WriteString(strings.ReplaceAll(found, "</", `<\/`))
		case fontFile.MatchString(name):
			out.WriteString("url(" + dataURL("font/ttf", l.fontFile(name, at)) + ")")
		default:
			out.WriteString("url(" + l.image(name, at) + ")")
		}
	}
	return out.String() + css[from:]
}

package theme

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansbolditalic"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"

	"calcpack/internal/fault"
	"calcpack/internal/fonts"
	"calcpack/internal/tomlfile"
)

// face is one font file of a family.
type face struct {
	family, style, mediaType string
	data                     []byte
	// builtIn names a face that comes with calcpack, which a digest need not read.
	builtIn string
}

// The families that the CSS uses.
const textFamily, mathFamily = "Report Text", "Report Math"

var (
	faceNames  = []string{"regular", "bold", "italic", "bold_italic"}
	faceStyles = []string{"", "font-weight:700;", "font-style:italic;", "font-weight:700;font-style:italic;"}
	// Each has all four faces, because the browser prints a bold that it makes up itself as Type 3.
	families = map[string][]face{
		"sans": builtIn("sans",
			liberationsansregular.TTF, liberationsansbold.TTF, liberationsansitalic.TTF, liberationsansbolditalic.TTF),
		"serif": builtIn("serif", fonts.SerifRegular, fonts.SerifBold, fonts.SerifItalic, fonts.SerifBoldItalic),
	}
	// It claims to be bold too, for the symbols that bold text borrows from it.
	mathFont = face{mathFamily, "font-weight:400 700;", "font/woff", fonts.Math, "math"}
)

func builtIn(name string, files ...[]byte) (faces []face) {
	for i, data := range files {
		faces = append(faces, face{textFamily, faceStyles[i], "font/ttf", data, name})
	}
	return faces
}

// withFonts puts the rule for each face before some CSS. The fonts are megabytes, so they are copied only once.
func withFonts(faces []face, css string) string {
	const longestRule = 200
	size := len(css)
	for _, f := range faces {
		size += longestRule + base64.StdEncoding.EncodedLen(len(f.data))
	}
	var out strings.Builder
	out.Grow(size)
	for _, f := range faces {
		fmt.Fprintf(&out, "@font-face{font-family:%q;%ssrc:url(data:%s;base64,", f.family, f.style, f.mediaType)
		encoder := base64.NewEncoder(base64.StdEncoding, &out)
		_, _ = encoder.Write(f.data)
		_ = encoder.Close()
		out.WriteString(")}\n")
	}
	out.WriteString(css)
	return out.String()
}

func (f face) addTo(digest io.Writer) {
	_, _ = fmt.Fprintf(digest, "%q %q %q %d", f.family, f.style, f.builtIn, len(f.data))
	if f.builtIn == "" {
		_, _ = digest.Write(f.data)
	}
}

// font reads a face from a file of the theme's.
func (l *loader) font(family, style, name string, at fault.Place) face {
	return face{family: family, style: style, mediaType: "font/ttf", data: l.fontFile(name, at)}
}

func (l *loader) fontFile(name string, at fault.Place) []byte {
	data := l.asset(name, at, maxFontBytes)
	isFont := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	if data != nil && !slices.ContainsFunc([]string{"\x00\x01\x00\x00", "OTTO", "true", "wOFF", "wOF2"}, isFont) {
		l.faults.Add(at.Faultf("%s is not a font; give a TTF, OTF, WOFF or WOFF2 file", name))
	}
	return data
}

// readFonts chooses the faces of the text and of the mathematics.
func (l *loader) readFonts(table *tomlfile.Table) {
	if text := l.readTextFaces(table); text != nil {
		l.textFaces = text
	}
	if name := table.String("math"); name != "" {
		l.mathFace = l.font(mathFamily, "", name, table.At("math"))
	}
	table.Done()
}

// readTextFaces returns nil where a theme keeps its parent's.
func (l *loader) readTextFaces(table *tomlfile.Table) (faces []face) {
	if table.IsTable("text") {
		files := table.Table("text")
		files.Required("regular", "the file of the regular face")
		for i, key := range faceNames {
			if name := files.String(key); name != "" {
				faces = append(faces, l.font(textFamily, faceStyles[i], name, files.At(key)))
			}
		}
		files.Done()
		return faces
	}
	name := table.String("text")
	switch {
	case name == "" || families[name] != nil:
		return families[name]
	case path.Ext(name) != "":
		return []face{l.font(textFamily, "", name, table.At("text"))}
	}
	table.Faultf("text", `%q is not a built-in font, and installed ones differ between machines; `+
		`write "sans", "serif" or the name of a font file`, name)
	return nil
}

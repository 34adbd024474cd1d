// Package theme loads a theme: the company block, colours, fonts, paper, CSS and title block.
//
// A theme extends another, and in the end the built-in default. Every file that
// it names is read here, from its own folder or an ancestor's, and inlined, so
// a page never needs to reach anything.
package theme

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"html/template"
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
)

// Default is the theme that every other rests on.
const Default = "default"

// Folder is where one theme's files are.
type Folder struct {
	FS fs.FS
	// Shown is what messages call the folder.
	Shown   string
	BuiltIn bool
}

// shown is what messages call one of the folder's files.
func (f Folder) shown(name string) string {
	if f.BuiltIn {
		return path.Join(f.Shown, name)
	}
	return filepath.Join(f.Shown, name)
}

// Finder returns the folder of a named theme. With builtIn it passes over the firm's.
type Finder func(name string, builtIn bool, from fault.Place) (Folder, error)

// Company is the firm that signs the report.
type Company struct {
	Name, Address, Phone, Website, Notice, Disclaimer string
	// Logo is a data URL, or "".
	Logo string
}

// Theme is a loaded theme.
type Theme struct {
	Description string
	Company     Company
	Watermark   string
	// Seal leaves room for an engineer's seal. The program never applies one.
	Seal bool
	// SealOnCover keeps that room off a package's other sheets.
	SealOnCover bool
	// DateLayout is how the project's date prints, as package time takes it.
	DateLayout string
	// CSS is for print, and holds the fonts. A build that prints nothing never asks for it.
	CSS func() string
	// ScreenCSS is added for the HTML report.
	ScreenCSS  string
	TitleBlock *template.Template
	// TitleBlockAt is the title block's file, and Digest changes when anything in the theme does.
	TitleBlockAt fault.Place
	Digest       string
	// Given changes with the firm's own files and the choice of built-in theme, and not with calcpack.
	Given string
}

// loader lays each theme over its parent.
type loader struct {
	find      Finder
	theme     Theme
	folders   []Folder // nearest first
	colours   map[string]string
	paper     string
	textFaces []face
	mathFace  face
	styles    []string
	block     string
	given     hash.Hash
	faults    fault.List
}

// Load reads a theme and those that it extends.
func Load(name string, from fault.Place, find Finder) (*Theme, error) {
	l := &loader{find: find, colours: map[string]string{}, mathFace: mathFont, paper: "letter"}
	l.given = sha256.New()
	if err := l.lay(name, from, false, nil); err != nil {
		return nil, err
	}
	t := &l.theme
	var err error
	t.TitleBlock, err = template.New(t.TitleBlockAt.File).Option("missingkey=error").Funcs(blockFuncs).Parse(l.block)
	if err != nil {
		l.faults.Add(fault.OfTemplate(err))
	}
	if err := l.faults.Err(); err != nil {
		return nil, err
	}
	size := papers[l.paper]
	variables := fmt.Sprintf("--page-width:%s;--page-height:%s;", size[0], size[1])
	for _, name := range slices.Sorted(maps.Keys(l.colours)) {
		variables += "--" + name + ":" + l.colours[name] + ";"
	}
	page := fmt.Sprintf("@page{size:%s %s}:root{%s}\n", size[0], size[1], variables)
	styles := page + strings.Join(l.styles, "\n")
	faces := append(slices.Clone(l.textFaces), l.mathFace)
	t.CSS = sync.OnceValue(func() string { return withFonts(faces, styles) })
	digest := sha256.New()
	_, _ = fmt.Fprintf(digest, "%q %q %t %q %q %q", t.Company, t.Watermark, t.Seal, t.DateLayout, l.block, t.ScreenCSS)
	_, _ = fmt.Fprint(digest, t.SealOnCover, styles)
	for _, f := range faces {
		f.addTo(digest)
	}
	t.Digest = fmt.Sprintf("%x", digest.Sum(nil))
	t.Given = fmt.Sprintf("%x", l.given.Sum(nil))
	return t, nil
}

// took adds a file to the digest of what the firm gave.
func (l *loader) took(folder Folder, data []byte) {
	if !folder.BuiltIn {
		_, _ = fmt.Fprintf(l.given, "%x", sha256.Sum256(data))
	}
}

var blockFuncs = template.FuncMap{
	// fit gives the class that lets a long value shrink before it wraps.
	"fit": func(text string) string {
		if len([]rune(text)) > 48 {
			return "long"
		}
		return ""
	},
}

var papers = map[string][2]string{"letter": {"8.5in", "11in"}, "a4": {"210mm", "297mm"}}

func (l *loader) lay(name string, from fault.Place, builtIn bool, chain []string) error {
	folder, err := l.find(name, builtIn, from)
	if err != nil {
		return err
	}
	if slices.Contains(chain, folder.Shown) {
		return from.Faultf("the theme extends itself (%s); remove one of these",
			strings.Join(append(chain, folder.Shown), " → "))
	}
	shown := folder.shown("theme.toml")
	text, err := textfile.ReadText(folder.FS, "theme.toml", shown)
	if err != nil {
		return err
	}
	root, err := tomlfile.Parse(shown, text)
	if err != nil {
		return err
	}
	if parent := cmp.Or(root.String("extends"), Default); !folder.BuiltIn || name != Default {
		// A firm's theme may extend the built-in one that it replaces.
		onlyBuiltIn := folder.BuiltIn || parent == name
		if err := l.lay(parent, root.At("extends"), onlyBuiltIn, append(chain, folder.Shown)); err != nil {
			return err
		}
	}
	l.folders = slices.Insert(l.folders, 0, folder)
	_, _ = fmt.Fprintf(l.given, "%q", name)
	l.took(folder, []byte(text))
	l.settings(root)
	l.files(root, folder)
	root.Done()
	l.faults.Add(root.Err())
	return nil
}

var colour = regexp.MustCompile(`^#([0-9a-fA-F]{3}|[0-9a-fA-F]{6})$`)

func (l *loader) settings(root *tomlfile.Table) {
	t := &l.theme
	set := func(table *tomlfile.Table, key string, into *string) {
		if table.Has(key) {
			*into = strings.TrimSpace(strings.Join(table.Strings(key), "\n"))
		}
	}
	t.Description = root.String("description")
	set(root, "watermark", &t.Watermark)
	l.readSeal(root)
	if paper := strings.ToLower(root.String("paper")); papers[paper][0] != "" {
		l.paper = paper
	} else if paper != "" {
		root.Faultf("paper", "%q is not a paper size; %s", paper, suggest.Remedy(paper, []string{"Letter", "A4"}))
	}
	l.readDateFormat(root)
	company := root.Table("company")
	set(company, "name", &t.Company.Name)
	set(company, "address", &t.Company.Address)
	set(company, "phone", &t.Company.Phone)
	set(company, "website", &t.Company.Website)
	set(company, "notice", &t.Company.Notice)
	set(company, "disclaimer", &t.Company.Disclaimer)
	if logo := company.String("logo"); logo != "" {
		t.Company.Logo = l.image(logo, company.At("logo"))
	} else if company.Has("logo") {
		t.Company.Logo = ""
	}
	company.Done()
	for _, spelling := range []string{"colors", "colours"} {
		colours := root.Table(spelling)
		for _, name := range []string{"accent", "text", "muted", "rule", "tint", "ok", "ng"} {
			if value := colours.String(name); colour.MatchString(value) {
				l.colours[name] = value
			} else if value != "" {
				colours.Faultf(name, `%q is not a color; write one such as "#1f4e79"`, value)
			}
		}
		colours.Done()
	}
	l.readFonts(root.Table("fonts"))
}

// files reads the CSS and title block that sit beside theme.toml, or that it names.
func (l *loader) files(root *tomlfile.Table, folder Folder) {
	read := func(key, usual string) (text, shown string) {
		name := cmp.Or(root.String(key), usual)
		shown = folder.shown(name)
		if !fs.ValidPath(name) {
			root.Add(outside(name, root.At(key)))
			return "", ""
		}
		text, err := textfile.ReadText(folder.FS, name, shown)
		if errors.Is(err, fs.ErrNotExist) {
			err = nil
			if root.Has(key) {
				root.Faultf(key, "there is no file %s; put it beside theme.toml", name)
			}
		}
		root.Add(err)
		l.took(folder, []byte(text))
		return text, shown
	}
	l.styles = append(l.styles, l.inline(read("css", "style.css")))
	l.theme.ScreenCSS += l.inline(read("screen_css", "screen.css"))
	if text, shown := read("title_block", "title-block.html"); text != "" {
		l.block = text
		l.theme.TitleBlockAt = fault.In(shown)
	}
}

// Package pdf reads PDFs, and writes reports and packages from their pages.
//
// pdfcpu does the parsing. The writing is done here, because pdfcpu's output
// differs from run to run: objects are written in the order that they are
// reached, with sorted keys and no dates, and equal objects only once.
package pdf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// Limits on a PDF that is read.
const (
	MaxBytes = 1 << 30
	// maxUnpacked is for one stream, and maxAttached for all the attachments together.
	maxUnpacked = 128 << 20
	maxAttached = 512 << 20
	maxPages    = 50_000
	maxNesting  = 200
)

// File is a parsed PDF. It is not safe for concurrent use.
type File struct {
	Pages []*Page

	table   *model.XRefTable
	catalog types.Dict
	// pageAt maps an object's number to the page that it is.
	pageAt   map[int]*Page
	digests  map[int][]byte
	unpacked int
}

// Page is a page of a File.
type Page struct {
	file *File
	dict types.Dict
	// sheet is its number in the file, from 1.
	sheet int
}

// Read parses a PDF.
func Read(ctx context.Context, data []byte) (f *File, err error) {
	defer recovered(&err)
	if !bytes.Contains(data[:min(len(data), 1024)], []byte("%PDF-")) {
		return nil, errors.New("it does not start as a PDF does")
	}
	// A stateless configuration keeps pdfcpu out of the user's configuration folder.
	settings := model.NewStatelessConfiguration()
	settings.Limits.MaxDecodeBytes, settings.Offline = maxUnpacked, true
	parsed, err := pdfcpu.Read(ctx, bytes.NewReader(data), settings)
	if err != nil {
		return nil, err
	}
	f = &File{table: parsed.XRefTable, pageAt: map[int]*Page{}, digests: map[int][]byte{}}
	if f.catalog, err = parsed.Catalog(); err != nil {
		return nil, err
	}
	if err := f.collectPages(f.catalog["Pages"], types.Dict{}, map[int]bool{}, 0); err != nil {
		return nil, err
	}
	if len(f.Pages) == 0 {
		return nil, errors.New("it has no pages")
	}
	return f, nil
}

// recovered turns a panic into an error: the parser is a third party's, and its input anyone's.
func recovered(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("its structure is broken: %v", r)
	}
}

// resolve follows a reference. One that leads nowhere is null, as the standard says.
func (f *File) resolve(o types.Object) types.Object {
	if ref, ok := o.(types.IndirectRef); ok {
		o, _ = f.table.Dereference(ref)
	}
	return o
}

func (f *File) dict(o types.Object) types.Dict {
	d, _ := f.resolve(o).(types.Dict)
	return d
}

func (f *File) array(o types.Object) types.Array {
	a, _ := f.resolve(o).(types.Array)
	return a
}

func (f *File) number(o types.Object) float64 {
	switch n := f.resolve(o).(type) {
	case types.Integer:
		return float64(n)
	case types.Float:
		return float64(n)
	}
	return 0
}

func (f *File) text(o types.Object) string {
	if text, err := types.StringOrHexLiteral(f.resolve(o)); err == nil && text != nil {
		return *text
	}
	return ""
}

// drawn are the keys of a page that decide how it looks.
var drawn = []string{"Annots", "Contents", "CropBox", "Group", "MediaBox", "Resources", "Rotate", "UserUnit"}

func (f *File) collectPages(node types.Object, inherited types.Dict, open map[int]bool, depth int) error {
	ref, _ := node.(types.IndirectRef)
	d, number := f.dict(node), int(ref.ObjectNumber)
	if d == nil || open[number] || depth > maxNesting || len(f.Pages) >= maxPages {
		return fmt.Errorf("its list of pages is broken, or longer than %d", maxPages)
	}
	own := maps.Clone(inherited)
	for _, key := range drawn {
		if d[key] != nil {
			own[key] = d[key]
		}
	}
	if d["Kids"] == nil {
		f.pageAt[number] = &Page{f, own, len(f.Pages) + 1}
		f.Pages = append(f.Pages, f.pageAt[number])
		return nil
	}
	open[number] = true
	for _, kid := range f.array(d["Kids"]) {
		if err := f.collectPages(kid, own, open, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// Destination returns a bookmark to a named destination, if there is one.
func (f *File) Destination(title, name string) (Bookmark, bool) {
	return f.bookmark(title, f.dict(f.catalog["Dests"])[name])
}

// bookmark reads a target: [page /XYZ left top zoom].
func (f *File) bookmark(title string, o types.Object) (Bookmark, bool) {
	if target := f.array(o); len(target) > 3 {
		if ref, _ := target[0].(types.IndirectRef); f.pageAt[int(ref.ObjectNumber)] != nil {
			return Bookmark{Title: title, Sheet: f.pageAt[int(ref.ObjectNumber)].sheet, Top: f.number(target[3])}, true
		}
	}
	return Bookmark{}, false
}

// Attachment is a file inside a PDF.
type Attachment struct {
	Name string
	// packed is a stream, from a File or from NewAttachment.
	packed types.StreamDict
	file   *File
}

// NewAttachment packs a file for writing. The result can be used any number of times.
func NewAttachment(name string, data []byte) Attachment {
	packed := newStream(data)
	packed.Dict["Type"] = types.Name("EmbeddedFile")
	return Attachment{Name: name, packed: packed}
}

// Data unpacks an attachment.
func (a Attachment) Data() (data []byte, err error) {
	defer recovered(&err)
	data, err = unpack(a.packed)
	if a.file != nil {
		if a.file.unpacked += len(data); a.file.unpacked > maxAttached {
			return nil, fmt.Errorf("its attachments unpack to more than %d MB", maxAttached>>20)
		}
	}
	return data, err
}

// Attachments lists the files that the PDF carries.
func (f *File) Attachments() []Attachment {
	var all []Attachment
	seen := map[types.IndirectRef]bool{}
	var visit func(node types.Object, depth int)
	visit = func(node types.Object, depth int) {
		if ref, ok := node.(types.IndirectRef); ok && seen[ref] || depth > maxNesting {
			return
		} else if ok {
			seen[ref] = true
		}
		d := f.dict(node)
		pairs := f.array(d["Names"])
		for i := 0; i+1 < len(pairs); i += 2 {
			if stream, ok := f.resolve(f.dict(f.dict(pairs[i+1])["EF"])["F"]).(types.StreamDict); ok {
				all = append(all, Attachment{f.text(pairs[i]), stream, f})
			}
		}
		for _, kid := range f.array(d["Kids"]) {
			visit(kid, depth+1)
		}
	}
	visit(f.dict(f.catalog["Names"])["EmbeddedFiles"], 0)
	return all
}

// Bookmarks returns the bookmarks that lead straight to a page, as Write makes them.
func (f *File) Bookmarks() []Bookmark {
	left := maxPages
	var level func(first types.Object, depth int) []Bookmark
	level = func(first types.Object, depth int) (all []Bookmark) {
		for d := f.dict(first); d != nil && left > 0 && depth < maxNesting; d = f.dict(d["Next"]) {
			left--
			if b, ok := f.bookmark(f.text(d["Title"]), d["Dest"]); ok {
				b.Children = level(d["First"], depth+1)
				all = append(all, b)
			}
		}
		return all
	}
	return level(f.dict(f.catalog["Outlines"])["First"], 0)
}

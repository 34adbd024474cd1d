package pdf

import (
	"bufio"
	"crypto/sha256"
	"fmt"
	"hash"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// Writer writes a PDF a few pages at a time, so that a package need not be held in memory.
type Writer struct {
	out     *bufio.Writer
	sum     hash.Hash
	written int
	// offsets holds each object's place in the file. Object n is at n-1.
	offsets []int
	same    map[[sha256.Size]byte]int
	made    map[*made]int

	// pages holds the objects set aside for the pages, and next is the one to fill.
	pages       []int
	next        int
	pageObjects map[*Page]int
	tree        int
	attached    map[string]int
	// layers holds the lists that describe the layers, by their keys.
	layers map[string]types.Array
}

// NewWriter starts a PDF of so many pages.
func NewWriter(out io.Writer, pages int) *Writer {
	w := &Writer{
		sum: sha256.New(), same: map[[sha256.Size]byte]int{}, made: map[*made]int{},
		pageObjects: map[*Page]int{}, attached: map[string]int{}, layers: map[string]types.Array{},
	}
	w.out = bufio.NewWriterSize(io.MultiWriter(out, w.sum), 1<<16)
	w.write([]byte("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"))
	w.tree = w.reserve()
	for range pages {
		w.pages = append(w.pages, w.reserve())
	}
	return w
}

// write leaves any error in the buffer, for Close to find.
func (w *Writer) write(parts ...[]byte) {
	for _, part := range parts {
		_, _ = w.out.Write(part)
		w.written += len(part)
	}
}

func (w *Writer) reserve() int {
	w.offsets = append(w.offsets, 0)
	return len(w.offsets)
}

func reference(number int) types.IndirectRef { return *types.NewIndirectRef(number, 0) }

// copier copies objects from one file.
type copier struct {
	*Writer
	file *File
	// numbers maps the file's objects to ours. It is 0 for one that is being copied.
	numbers map[int]int
	depth   int
	// cyclic holds those of our objects that lead into a cycle, and cycles counts the references to them.
	cyclic map[int]bool
	cycles int
}

func (w *Writer) copier(f *File) *copier {
	return &copier{Writer: w, file: f, numbers: map[int]int{}, cyclic: map[int]bool{}}
}

// emit writes an object under the number that is asked for. Where that is 0, it reuses an equal object's
// number, or else takes a new one. The number is asked for last, because copying a cycle may reserve it.
func (c *copier) emit(o types.Object, number func() int) int {
	c.depth++
	defer func() { c.depth-- }()
	if c.depth > 10*maxNesting {
		panic("objects are nested too deep")
	}
	var data []byte
	stream, isStream := o.(types.StreamDict)
	if isStream {
		about := maps.Clone(stream.Dict)
		about["Length"] = types.Integer(len(stream.Raw))
		data = stream.Raw
		o = about
	}
	before := c.cycles
	body := spell(nil, o, c.refer)
	cyclic := c.cycles > before
	n := number()
	// An annotation belongs to one page, however like another it is. Joining cycles would change their digests.
	if d, _ := o.(types.Dict); n == 0 && d["Rect"] == nil && !cyclic {
		key := sumOf(body, data)
		if c.same[key] != 0 {
			return c.same[key]
		}
		n = c.reserve()
		c.same[key] = n
	} else if n == 0 {
		n = c.reserve()
	}
	c.cyclic[n] = cyclic
	c.offsets[n-1] = c.written
	c.write(fmt.Appendf(nil, "%d 0 obj\n", n), body)
	if isStream {
		c.write([]byte("\nstream\n"), data, []byte("\nendstream"))
	}
	c.write([]byte("\nendobj\n"))
	return n
}

func sumOf(body, data []byte) (sum [sha256.Size]byte) {
	hash := sha256.New()
	hash.Write(body)
	hash.Write(data)
	hash.Sum(sum[:0])
	return sum
}

func anyNumber() int { return 0 }

func at(number int) func() int { return func() int { return number } }

func (c *copier) refer(out []byte, o types.Object) []byte {
	var n int
	switch v := o.(type) {
	case *made:
		if c.made[v] == 0 {
			c.made[v] = c.emit(v.Object, anyNumber)
		}
		n = c.made[v]
	case pageLink:
		n = c.tree
		if v.sheet > 0 {
			n = c.pages[v.sheet-1]
		}
	case types.IndirectRef:
		n = c.copy(v)
	default:
		n = c.emit(o, anyNumber)
	}
	if n == 0 {
		return append(out, "null"...)
	}
	if c.cyclic[n] {
		c.cycles++
	}
	return fmt.Appendf(out, "%d 0 R", n)
}

func (c *copier) copy(ref types.IndirectRef) int {
	from := int(ref.ObjectNumber)
	if c.file == nil {
		return from
	} else if page := c.file.pageAt[from]; page != nil {
		return c.pageObjects[page]
	}
	switch n, seen := c.numbers[from]; {
	case !seen:
		c.numbers[from] = 0
		c.numbers[from] = c.emit(c.file.resolve(ref), func() int { return c.numbers[from] })
	case n == 0:
		// The object leads back to itself, so its number is needed before it is written.
		c.numbers[from] = c.reserve()
		c.cyclic[c.numbers[from]] = true
	}
	return c.numbers[from]
}

// Add writes all of a file's pages, and its layers.
func (w *Writer) Add(f *File) (err error) {
	defer recovered(&err)
	if w.next+len(f.Pages) > len(w.pages) {
		return fmt.Errorf("there are more than the %d pages that were counted", len(w.pages))
	}
	clear(w.pageObjects)
	for i, p := range f.Pages {
		w.pageObjects[p] = w.pages[w.next+i]
	}
	c := w.copier(f)
	for _, p := range f.Pages {
		d := maps.Clone(p.dict)
		d["Type"] = types.Name("Page")
		d["Parent"] = pageLink{}
		c.emit(d, at(w.pages[w.next]))
		w.next++
	}
	c.copyLayers()
	return nil
}

// Attach adds a file under a name.
func (w *Writer) Attach(name string, a Attachment) {
	c := w.copier(a.file)
	spec := types.Dict{
		"Type": types.Name("Filespec"),
		"F":    plainName(name),
		"UF":   textString(name),
		"EF":   types.Dict{"F": a.packed},
	}
	w.attached[name] = c.emit(spec, anyNumber)
}

// plainName is a name for readers that know only ASCII.
func plainName(name string) types.Object {
	return types.StringLiteral(strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' || strings.ContainsRune(`()\`, r) {
			return '_'
		}
		return r
	}, name))
}

// Close ends the file.
func (w *Writer) Close(title, creator string, bookmarks []Bookmark, mark Mark) error {
	if w.next != len(w.pages) {
		return fmt.Errorf("there are %d pages, and %d were counted", w.next, len(w.pages))
	}
	c := w.copier(nil)
	var kids, names types.Array
	for _, n := range w.pages {
		kids = append(kids, reference(n))
	}
	c.emit(types.Dict{"Type": types.Name("Pages"), "Kids": kids, "Count": types.Integer(len(kids))}, at(w.tree))
	for _, name := range slices.Sorted(maps.Keys(w.attached)) {
		names = append(names, textString(name), reference(w.attached[name]))
	}
	outline := w.reserve()
	top := c.outline(outline, bookmarks)
	top["Type"] = types.Name("Outlines")
	top["Count"] = types.Integer(len(bookmarks))
	c.emit(top, at(outline))
	catalog := types.Dict{
		"Type": types.Name("Catalog"), "Pages": reference(w.tree), "Outlines": reference(outline),
		"Lang":              types.StringLiteral("en-US"),
		"Names":             types.Dict{"EmbeddedFiles": types.Dict{"Names": names}},
		"ViewerPreferences": types.Dict{"DisplayDocTitle": types.Boolean(true)},
	}
	if len(w.layers) > 0 {
		catalog["OCProperties"] = w.layerProperties()
	}
	root := c.emit(catalog, anyNumber)
	about := types.Dict{
		"Title":    textString(title),
		"Creator":  textString(creator),
		"Producer": textString(mark.Browser),
	}
	return w.writeEnd(root, c.emit(about, anyNumber), mark)
}

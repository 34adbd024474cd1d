package sheet

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"calcpack/formulas/internal/expr"
	"calcpack/internal/fault"
	"calcpack/internal/tomlfile"
)

// Limits on a sheet, far above what an engineer writes.
const (
	maxEntries  = 5000
	maxIncludes = 200
	maxSearches = 64
)

// Source is where a sheet's files are read from.
type Source struct {
	FS fs.FS
	// Shown is what messages call a file.
	Shown func(name string) string
	// Release names the release whose rules apply, or is "" for today's.
	Release string
}

type loader struct {
	Source
	ahead   *readAhead
	sheet   *Sheet
	faults  fault.List
	roots   map[string]*tomlfile.Table
	csvs    map[string]*csvFile
	aliases map[string]*Aliases
	kinds   map[string]entryKind
	// conditions holds the "when" of each file, which all its entries share.
	conditions map[condition]*Formula
	includes   int
	// top is the file that was asked for, and parts every inclusion.
	top   string
	parts []*part
	// moreFields and moreRows are what other entries add to an input of rows, and to a table.
	moreFields, moreRows []*entry
	// changes are the entries of the sheets that extend another, the last to apply last.
	changes []*change

	byID     map[string]*entry
	named    []*entry
	unnamed  []*entry
	defining []*entry
	// later is work that needs every node defined.
	later []func()
}

// A reader compiles an entry of one kind.
type reader func(*entry)

// entryKind is a kind of entry. An expression can name those that are named.
type entryKind struct {
	read  reader
	named bool
}

func entryKinds() map[string]entryKind {
	return map[string]entryKind{
		"input": {readInput, true}, "step": {readStep, true}, "fact": {readFact, true}, "lookup": {readLookup, true},
		"list": {readList, true}, "search": {readSearch, true}, "beam": {readBeam, true},
		"check": {read: readCheck}, "refuse": {read: readRefusal}, "warning": {read: readWarning},
		"equation": {read: readEquation}, "table": {read: readTable}, "diagram": {read: readDiagram},
		"drawing": {read: readDrawing},
	}
}

func newLoader(files *readAhead, file string) *loader {
	return &loader{
		Source: files.Source, ahead: files, top: file,
		roots: map[string]*tomlfile.Table{}, csvs: map[string]*csvFile{}, byID: map[string]*entry{},
		aliases: map[string]*Aliases{}, conditions: map[condition]*Formula{}, kinds: entryKinds(),
		sheet: &Sheet{
			Files: map[string]string{}, Whole: map[string]bool{}, Inputs: map[string][]*Node{},
			Rules: RulesOf(files.Release), scaled: map[*expr.Type]bool{}, NotCovered: map[string]string{},
		},
	}
}

// Load reads the sheet in a file, with all that it extends and includes.
func Load(source Source, file string) (*Sheet, error) {
	files := newReadAhead(source)
	defer files.running.Wait()
	l := newLoader(files, file)
	layers, err := l.layers(file)
	if err != nil {
		return nil, err
	}
	l.collectLayers(layers)
	files.startTables(l.named)
	if len(l.named)+len(l.unnamed) > maxEntries {
		return nil, fault.In(l.Shown(file)).Faultf("the sheet has more than %d entries; split the calculation",
			maxEntries)
	}
	if l.faults.Err() == nil {
		l.checkNeeds()
	}
	// With a file or a need missing, each use of it would be reported too.
	if err := l.faults.Err(); err != nil {
		return nil, err
	}
	l.compileAll(layers)
	for _, name := range slices.Sorted(maps.Keys(l.roots)) {
		l.roots[name].Done()
		l.faults.Add(l.roots[name].Err())
	}
	if err := l.faults.Err(); err != nil {
		return nil, err
	}
	return l.sheet, nil
}

func (l *loader) compileAll(layers []*entry) {
	all := slices.Concat(l.named, l.unnamed)
	for _, e := range all {
		e.define()
	}
	for _, work := range l.later {
		work()
	}
	for _, top := range layers {
		l.readHeading(top)
		readSizing(top)
		readExamples(top)
	}
	l.checkAdditions()
	l.indexInputs()
	for _, top := range layers {
		readListings(top)
	}
	l.markSearches()
	for _, e := range all {
		if e.kind != "list" {
			markNeeded(e.head.Uses)
		}
	}
}

// readHeading reads what a sheet says of itself. One that extends another need give only what differs.
func (l *loader) readHeading(top *entry) {
	s := l.sheet
	if top.Has("title") || !top.Has("extends") {
		s.Title = top.Required("title", "the name of the calculation")
	}
	s.Description = cmp.Or(top.String("description"), s.Description)
	s.RatioSymbol = cmp.Or(top.String("ratio_symbol"), s.RatioSymbol)
	maps.Copy(s.NotCovered, top.wordsAt("not_covered"))
	if top.Has("member") {
		s.Member = top.text("member")
	}
	if top.Has("extent") {
		s.Extent = top.text("extent")
	}
	if top.Has("result") {
		s.Result = top.named("result", "step")
	}
	if s.Result != nil && s.Result.Step.Inline {
		top.Faultf("result", "%s is inline, so it has no line of its own; name a step that has", s.Result.ID)
	}
}

func (l *loader) read(file string) (string, error) {
	text, err := l.ahead.text(file)
	if err == nil {
		l.sheet.Files[file] = text
	}
	return text, err
}

// readNamed reads the file that a key names, and reports a bad name at that key.
func (l *loader) readNamed(t *entry, key string) (file, text string, err error) {
	file = t.String(key)
	if !fs.ValidPath(file) {
		return "", "", t.At(key).Faultf(
			"%q is not a path inside the formulas folder; write one such as \"tables/values.csv\"", file)
	}
	if text, read := l.sheet.Files[file]; read {
		return file, text, nil
	}
	text, err = l.read(file)
	if errors.Is(err, fs.ErrNotExist) {
		err = t.At(key).Faultf("there is no file %q; give its path from the formulas folder", file)
	}
	return file, text, err
}

func (l *loader) parse(file string) (root *tomlfile.Table, err error) {
	root = l.roots[file]
	if root != nil {
		return root, nil
	}
	text, read := l.sheet.Files[file]
	if !read {
		text, err = l.read(file)
		if err != nil {
			return nil, err
		}
	}
	decoded := decode(l.Shown(file), text)
	l.ahead.follow(decoded)
	root, err = decoded.Open()
	if err == nil {
		l.roots[file] = root
	}
	return root, err
}

// collect notes a file's entries, in the order written.
func (l *loader) collect(root *tomlfile.Table, p *part) {
	file := &entry{Table: root, loader: l, part: p}
	p.takeUsualWords(file.wordsAt("usual_words"))
	p.group = cmp.Or(p.group, file.String("group"))
	if p.group == "" && p.parent != nil {
		p.group = p.parent.group
	}
	if root.Has("when") {
		p.when = append(slices.Clone(p.when), condition{root, p})
	}
	p.needs = readNeeds(root)
	l.parts = append(l.parts, p)
	for _, e := range file.entries() {
		switch {
		case e.kind == "include":
			l.include(e)
		case e.kind == "field":
			l.moreFields = append(l.moreFields, e)
		case e.kind == "rows":
			l.moreRows = append(l.moreRows, e)
		case l.isChange(e):
		case l.kinds[e.kind].named:
			l.applyChanges(e)
			l.name(e, e.Required("id", "a name for it"))
		default:
			l.applyChanges(e)
			if e.kind == "check" {
				l.nameSides(e)
			}
			e.head = &Head{Position: len(l.named) + len(l.unnamed)}
			l.unnamed = append(l.unnamed, e)
		}
	}
}

// entries lists the tables at the top of a file, in the order written.
func (e *entry) entries() (all []*entry) {
	kinds := e.loader.kinds
	for _, kind := range append(slices.Sorted(maps.Keys(kinds)), "include", "field", "rows") {
		for _, inner := range e.repeated(kind) {
			inner.kind = kind
			inner.read = kinds[kind].read
			inner.written = inner.At("")
			all = append(all, inner)
		}
	}
	slices.SortStableFunc(all, func(a, b *entry) int { return a.written.Line - b.written.Line })
	return all
}

func (l *loader) name(e *entry, id string) {
	full := id + e.part.suffix
	switch other := l.byID[full]; {
	case id == "":
	case !expr.IsName(id) || !expr.IsName(full):
		e.Faultf("id",
			"%q cannot be an id; use letters, digits and _, and no word of the language such as in, if or pi", full)
	case other != nil:
		at := other.At("id")
		e.Faultf("id", "%s is already defined at %s:%d; choose another id", full, at.File, at.Line)
	default:
		e.node = &Node{Head: Head{ID: full, Position: len(l.named) + len(l.unnamed)}, Index: len(l.named)}
		e.head = &e.node.Head
		l.byID[full] = e
		l.named = append(l.named, e)
		l.sheet.Nodes = append(l.sheet.Nodes, e.node)
	}
}

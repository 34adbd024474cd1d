// Package bind joins a cover, members' reports and inserted PDFs into one package.
//
// Sheet numbers are stamped here and are no part of a member's own PDF, so
// inserting a member does not make the others be printed again.
package bind

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"calcpack/internal/fault"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/pdf"
)

// Part is a member to bind. Its Sheet is set here.
type Part struct {
	audit.Member
	// Path names an inserted file in messages.
	Path string
	// Section is the heading that its bookmark stands under, or "".
	Section string
	Read    func() ([]byte, error)
}

// Front is the front matter, as printed. It may have no pages.
type Front struct {
	*pdf.File
	Bookmarks []pdf.Bookmark
	Browser   string
}

// Package is what to bind.
type Package struct {
	Title, Version string
	// Inputs is a digest of all that the package depends on.
	Inputs string
	// Given goes into the record as it is.
	Given string
	// Cover is set where the first page is one, and needs no number in its margin.
	Cover bool
	Parts []Part
	// LikelySheets is how long the package was the last time, or 0. It may save printing the front twice.
	LikelySheets int
	PrintFront   FrontPrinter
}

// FrontPrinter prints the cover and contents, given each part's first sheet.
type FrontPrinter func(ctx context.Context, firstSheets []int) (Front, error)

// opened is a part that has been parsed.
type opened struct {
	*pdf.File
	// digests holds that of each attachment.
	digests map[string]string
	err     error
}

// Write writes the package. Only a few members are in memory at a time.
func (p Package) Write(ctx context.Context, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ahead := p.openAhead(ctx)
	front, sheets, err := p.front(ctx)
	if err != nil {
		return err
	}
	b := &binder{Writer: pdf.NewWriter(out, sheets), sheets: sheets, cover: p.Cover, record: audit.Record{
		Format: audit.Format, Calcpack: p.Version, Browser: front.Browser, Title: p.Title, Given: p.Given,
		Files: map[string]string{},
	}}
	front.LinkSheets(sheets)
	if err := b.addPages(front.File); err != nil {
		return err
	}
	b.bookmarks = front.Bookmarks
	for _, part := range p.Parts {
		next, more := <-ahead
		if !more {
			return ctx.Err()
		}
		if err := b.addPart(part, <-next); err != nil {
			return cmp.Or(ctx.Err(), part.failed(err))
		}
	}
	b.record.Layers = b.layers.Digest()
	b.Attach(audit.RecordFile, b.record.Attachment())
	return b.Close(p.Title, "calcpack "+p.Version, b.bookmarks, pdf.Mark{Inputs: p.Inputs, Browser: front.Browser})
}

func (p Part) failed(err error) error {
	if k := p.Kind(); !k.Calculated {
		return fault.In(p.Path).Faultf("this %s cannot be bound (%v); print it to a new PDF, and insert that",
			k.Noun, err)
	}
	return fmt.Errorf("%s cannot be bound: %w", p.Title, err)
}

// binder is a package as far as it has been written.
type binder struct {
	*pdf.Writer
	sheets int
	cover  bool
	// section is that of the last part.
	section   string
	record    audit.Record
	layers    pdf.Layers
	bookmarks []pdf.Bookmark
}

func (b *binder) addPages(f *pdf.File) error {
	if len(f.Pages) == 0 {
		return nil
	}
	for i, page := range f.Pages {
		sheet := len(b.record.Pages) + i + 1
		renumbered := page.Renumber(sheet, b.sheets)
		if !renumbered && (sheet > 1 || !b.cover) {
			page.Stamp(sheet, b.sheets)
		}
	}
	digests, err := f.Digests()
	b.record.Pages = append(b.record.Pages, digests...)
	return errors.Join(err, b.Add(f))
}

func (b *binder) addPart(part Part, member opened) error {
	if member.err != nil {
		return member.err
	}
	if !part.Kind().Calculated {
		b.layers.Take(member.File, part.Title)
	}
	if err := b.addPages(member.File); err != nil {
		return err
	}
	for _, a := range member.Attachments() {
		if digest := member.digests[a.Name]; digest != "" {
			b.Attach(part.Prefix()+a.Name, a)
			b.record.Files[part.Prefix()+a.Name] = digest
		}
	}
	own := shifted(member.Bookmarks(), part.Sheet-1)
	b.addBookmark(part.Section, pdf.Bookmark{Title: part.Title, Sheet: part.Sheet, Children: own})
	b.record.Members = append(b.record.Members, part.Member)
	return nil
}

func (b *binder) addBookmark(section string, bookmark pdf.Bookmark) {
	if section == "" {
		b.bookmarks = append(b.bookmarks, bookmark)
		return
	}
	if section != b.section {
		b.section = section
		b.bookmarks = append(b.bookmarks, pdf.Bookmark{Title: section, Sheet: bookmark.Sheet})
	}
	heading := &b.bookmarks[len(b.bookmarks)-1]
	heading.Children = append(heading.Children, bookmark)
}

// front prints the cover and contents until their length is the one that the sheet numbers allow for.
func (p Package) front(ctx context.Context) (front Front, sheets int, err error) {
	const mostTries = 5
	pages := p.likelyFrontPages()
	for range mostTries {
		firstSheets := make([]int, len(p.Parts))
		sheets = pages
		for i := range p.Parts {
			firstSheets[i] = sheets + 1
			p.Parts[i].Sheet = firstSheets[i]
			sheets += p.Parts[i].Pages
		}
		front, err = p.PrintFront(ctx, firstSheets)
		if err != nil || len(front.Pages) == pages {
			return front, sheets, err
		}
		pages = len(front.Pages)
	}
	return front, 0, errors.New("the length of the contents changes with every printing; " +
		"give the sheet numbers a column of fixed width in templates/cover.md")
}

func (p Package) likelyFrontPages() int {
	pages := p.LikelySheets
	for _, part := range p.Parts {
		pages -= part.Pages
	}
	if pages > 0 {
		return pages
	}
	const usualRowsOnAPage = 36
	return 2 + len(p.Parts)/usualRowsOnAPage
}

// openAhead parses the parts in order, side by side, and while the front is being printed.
func (p Package) openAhead(ctx context.Context) <-chan chan opened {
	const mostAhead = 128
	queue := make(chan chan opened, mostAhead)
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	parts := append([]Part(nil), p.Parts...)
	go func() {
		for _, part := range parts {
			result := make(chan opened, 1)
			slots <- struct{}{}
			go func() {
				result <- open(ctx, part)
				<-slots
			}()
			select {
			case queue <- result:
			case <-ctx.Done():
				// Whoever still waits must be told.
				close(queue)
				return
			}
		}
	}()
	return queue
}

func open(ctx context.Context, part Part) (o opened) {
	data, err := part.Read()
	if err != nil {
		return opened{err: err}
	}
	o.File, o.err = part.Kind().Open(ctx, data)
	if o.err != nil {
		return o
	}
	// Unpacking every stream is the slow part of a page's digest, and is remembered.
	_, o.err = o.Digests()
	if o.err == nil && part.Kind().Calculated {
		o.digests, o.err = audit.FileDigests(o.File)
	}
	return o
}

func shifted(bookmarks []pdf.Bookmark, by int) []pdf.Bookmark {
	for i := range bookmarks {
		if bookmarks[i].Sheet > 0 {
			bookmarks[i].Sheet += by
		}
		shifted(bookmarks[i].Children, by)
	}
	return bookmarks
}

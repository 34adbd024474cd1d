// Package bind joins a cover, members' reports and inserted PDFs into one package.
//
// Sheet numbers are stamped here and are no part of a member's own PDF, so
// inserting a member does not make the others be printed again.
package bind

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/pdf"
)

// Part is a member to bind. Its Sheet is set here.
type Part struct {
	audit.Member
	Read func() ([]byte, error)
}

// Front is the cover and the contents, as printed.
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
	Parts  []Part
	// PrintFront prints the cover and contents, given each part's first sheet.
	PrintFront func(ctx context.Context, firstSheets []int) (Front, error)
}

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
	w := pdf.NewWriter(out, sheets)
	record := audit.Record{Format: audit.Format, Calcpack: p.Version, Browser: front.Browser, Title: p.Title, Files: map[string]string{}}
	add := func(f *pdf.File) error {
		for i, page := range f.Pages {
			if sheet := len(record.Pages) + i + 1; sheet > 1 {
				page.Stamp(sheet, sheets)
			}
		}
		digests, err := f.Digests()
		record.Pages = append(record.Pages, digests...)
		return errors.Join(err, w.Add(f))
	}
	front.LinkSheets(sheets)
	if err := add(front.File); err != nil {
		return err
	}
	bookmarks := append([]pdf.Bookmark{{Title: "Cover", Sheet: 1}}, front.Bookmarks...)
	for _, part := range p.Parts {
		next, more := <-ahead
		if !more {
			return ctx.Err()
		}
		member := <-next
		if member.err == nil {
			member.err = add(member.File)
		}
		if member.err != nil {
			return fmt.Errorf("%s cannot be bound: %w", part.Title, member.err)
		}
		for _, a := range member.Attachments() {
			if digest := member.digests[a.Name]; digest != "" {
				w.Attach(part.Prefix()+a.Name, a)
				record.Files[part.Prefix()+a.Name] = digest
			}
		}
		bookmarks = append(bookmarks, pdf.Bookmark{Title: part.Title, Sheet: part.Sheet, Children: shifted(member.Bookmarks(), part.Sheet-1)})
		record.Members = append(record.Members, part.Member)
	}
	w.Attach(audit.RecordFile, record.Attachment())
	return w.Close(p.Title, "calcpack "+p.Version, bookmarks, pdf.Mark{Inputs: p.Inputs, Browser: front.Browser})
}

// front prints the cover and contents until their length is the one that the sheet numbers allow for.
func (p Package) front(ctx context.Context) (front Front, sheets int, err error) {
	const usualRowsOnAPage, mostTries = 36, 5
	pages := 2 + len(p.Parts)/usualRowsOnAPage
	for range mostTries {
		firstSheets := make([]int, len(p.Parts))
		sheets = pages
		for i := range p.Parts {
			p.Parts[i].Sheet, firstSheets[i] = sheets+1, sheets+1
			sheets += p.Parts[i].Pages
		}
		if front, err = p.PrintFront(ctx, firstSheets); err != nil || len(front.Pages) == pages {
			return front, sheets, err
		}
		pages = len(front.Pages)
	}
	return front, 0, errors.New("the length of the contents changes with every printing; give the sheet numbers a column of fixed width in templates/cover.md")
}

// openAhead parses the parts in order, side by side, and while the front is being printed.
func (p Package) openAhead(ctx context.Context) <-chan chan opened {
	const mostAhead = 128
	queue, slots := make(chan chan opened, mostAhead), make(chan struct{}, runtime.GOMAXPROCS(0))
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
	if o.File, o.err = pdf.Read(ctx, data); o.err != nil {
		return o
	}
	// Unpacking every stream is the slow part of a page's digest, and is remembered.
	if _, o.err = o.Digests(); o.err == nil && !part.Inserted {
		o.digests, o.err = audit.FileDigests(o.File)
	}
	return o
}

func shifted(bookmarks []pdf.Bookmark, by int) []pdf.Bookmark {
	for i := range bookmarks {
		bookmarks[i].Sheet += by
		shifted(bookmarks[i].Children, by)
	}
	return bookmarks
}

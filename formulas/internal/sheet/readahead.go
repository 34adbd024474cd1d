package sheet

import (
	"io/fs"
	"slices"
	"sync"

	"calcpack/internal/memo"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
)

type namedText struct{ shown, text string }

// decodedFiles is shared by all sheets, which have many parts in common.
var decodedFiles = memo.New[namedText, *tomlfile.Decoded](2 * maxIncludes)

func decode(shown, text string) *tomlfile.Decoded {
	return decodedFiles.Get(namedText{shown, text}, func(namedText) *tomlfile.Decoded {
		return tomlfile.Decode(shown, text)
	})
}

// readAhead reads and decodes the files that a sheet names side by side, before the loader comes to each in turn.
// It only saves time: the loader asks for every file itself, and reports what is wrong.
type readAhead struct {
	Source
	running sync.WaitGroup
	texts   *memo.Memo[string, readResult[string]]
	tables  *memo.Memo[string, readResult[*csvFile]]

	mu      sync.Mutex
	started map[string]bool
}

type readResult[T any] struct {
	value T
	err   error
}

func newReadAhead(source Source) *readAhead {
	return &readAhead{
		Source: source, started: map[string]bool{},
		texts:  memo.New[string, readResult[string]](2 * maxIncludes),
		tables: memo.New[string, readResult[*csvFile]](2 * maxIncludes),
	}
}

func (r *readAhead) text(file string) (string, error) {
	read := r.texts.Get(file, func(file string) (read readResult[string]) {
		read.value, read.err = textfile.ReadText(r.FS, file, r.Shown(file))
		return read
	})
	return read.value, read.err
}

// table returns a copy, because a firm's rows are laid over it.
func (r *readAhead) table(file, text string) (*csvFile, error) {
	read := r.tables.Get(file, func(file string) (read readResult[*csvFile]) {
		read.value, read.err = parseCSV(file, r.Shown(file), text)
		return read
	})
	if read.err != nil {
		return nil, read.err
	}
	table := *read.value
	table.rows = slices.Clone(table.rows)
	return &table, nil
}

// follow starts on each file that a decoded one includes.
func (r *readAhead) follow(decoded *tomlfile.Decoded) {
	root, err := decoded.Open()
	if err != nil {
		return
	}
	for _, include := range root.Tables("include") {
		r.start(include.String("file"), func(file, text string) { r.follow(decode(r.Shown(file), text)) })
	}
}

// startTables starts on the tables that some entries look into. Those are wanted later than the files that are
// included, while the loader compiles on one core.
func (r *readAhead) startTables(entries []*entry) {
	for _, e := range entries {
		if e.kind != "lookup" {
			continue
		}
		if file, isText := e.Raw("table").(string); isText {
			r.start(file, func(file, text string) { _, _ = r.table(file, text) })
		}
	}
}

func (r *readAhead) start(file string, work func(file, text string)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !fs.ValidPath(file) || r.started[file] || len(r.started) == maxIncludes {
		return
	}
	r.started[file] = true
	r.running.Go(func() {
		if text, err := r.text(file); err == nil {
			work(file, text)
		}
	})
}

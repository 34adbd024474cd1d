package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
)

type csvFile struct {
	name   string
	header []string
	rows   []csvRow
	// added are the files whose rows have been laid over this one's.
	added []*csvFile
}

type csvRow struct {
	line  int
	cells []string
	// sources are the lines of files that the row is made from, the last to apply last.
	sources []SourceRow
}

// SourceRow is a line of a CSV file.
type SourceRow struct {
	File  string
	Line  int
	Cells []string
}

func (f *csvFile) cell(row csvRow, column string) string {
	return strings.TrimSpace(row.cells[slices.Index(f.header, column)])
}

func (f *csvFile) has(e *entry, key string, columns ...string) bool {
	for _, column := range columns {
		if !slices.Contains(f.header, column) {
			e.Faultf(key, "%s has no column %q; %s", f.name, column, suggest.Remedy(column, f.header))
			return false
		}
	}
	return true
}

// csv reads the table that a key names, or returns nil after recording why not.
func (e *entry) csv(key string) *csvFile {
	l := e.loader
	if e.Required(key, "the name of a CSV file") == "" {
		return nil
	}
	name, text, err := l.readNamed(e, key)
	if err == nil && l.csvs[name] == nil {
		l.csvs[name], err = l.ahead.table(name, text)
		for _, rows := range l.moreRows {
			if err == nil && rows.String("table") == name {
				rows.layOver(l.csvs[name])
			}
		}
	}
	e.Add(err)
	return l.csvs[name]
}

// wholeCSV is csv for a table that shapes the sheet, and is not looked into.
func (e *entry) wholeCSV(key string) *csvFile {
	file := e.csv(key)
	if file != nil {
		for _, source := range append([]*csvFile{file}, file.added...) {
			e.loader.sheet.Whole[source.name] = true
		}
	}
	return file
}

func parseCSV(name, shown, text string) (*csvFile, error) {
	reader := csv.NewReader(strings.NewReader(text))
	file := &csvFile{name: name}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return file, nil
		}
		if wrong, ok := errors.AsType[*csv.ParseError](err); ok {
			at := fault.Place{File: shown, Line: wrong.Line}
			return nil, at.Faultf("%v; give every row a cell for each heading, with commas between", wrong.Err)
		}
		line, _ := reader.FieldPos(0)
		switch {
		case !slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }):
		case file.header != nil:
			file.rows = append(file.rows, csvRow{line, cells, []SourceRow{{name, line, cells}}})
		default:
			for _, heading := range cells {
				heading = strings.TrimSpace(heading)
				if heading != "" && slices.Contains(file.header, heading) {
					at := fault.Place{File: shown, Line: line}
					return nil, at.Faultf("two columns are headed %q; rename one", heading)
				}
				file.header = append(file.header, heading)
			}
		}
	}
}

package job

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"calcpack/internal/fault"
	"calcpack/internal/textfile"
)

// Limits on a schedule.
const (
	maxWorkbook = 32 << 20
	maxUnpacked = 128 << 20
	maxColumns  = 500
)

// grid is the cells of a spreadsheet, without its empty rows.
type grid struct {
	rows []gridRow
	// decimalComma is set where the separator leaves commas free to be decimal marks.
	decimalComma bool
}

type gridRow struct {
	line  int
	cells []string
	// dates marks the cells that Excel holds as dates.
	dates map[int]bool
}

func (g *grid) add(path string, row gridRow) error {
	for i, cell := range row.cells {
		row.cells[i] = strings.TrimSpace(textfile.Clean(cell))
	}
	for len(row.cells) > 0 && row.cells[len(row.cells)-1] == "" {
		row.cells = row.cells[:len(row.cells)-1]
	}
	if len(row.cells) > 0 {
		g.rows = append(g.rows, row)
	}
	if len(g.rows) > MaxMembers+100 || len(row.cells) > maxColumns {
		return fault.In(path).Faultf("the schedule has more than %d rows or %d columns; split it", MaxMembers, maxColumns)
	}
	return nil
}

func readGrid(path string) (*grid, error) {
	if strings.EqualFold(filepath.Ext(path), ".xlsx") {
		return readWorkbook(path)
	}
	text, err := textfile.ReadText(nil, path, path)
	if err != nil {
		return nil, err
	}
	// Excel may name the separator on a line of its own, which reads as a title above the header.
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator(text), -1, true
	reader.TrimLeadingSpace = reader.Comma != '\t'
	g := &grid{decimalComma: reader.Comma == ';'}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return g, nil
		} else if err != nil {
			return nil, fault.In(path).Faultf("%v; save it again as CSV", err)
		}
		line, _ := reader.FieldPos(0)
		if err := g.add(path, gridRow{line: line, cells: cells}); err != nil {
			return nil, err
		}
	}
}

var quoted = regexp.MustCompile(`"[^"\n]*"`)

// separator is the mark that stands most often on any one of the first lines. The header has it most, and has no numbers.
func separator(text string) rune {
	best, most := ',', 0
	lines := strings.SplitN(text, "\n", 30)
	for _, mark := range ";\t|," {
		for _, line := range lines[:min(len(lines), 29)] {
			if n := strings.Count(quoted.ReplaceAllString(line, ""), string(mark)); n > most {
				best, most = mark, n
			}
		}
	}
	return best
}

// readWorkbook reads the first visible sheet that has anything on it.
func readWorkbook(path string) (g *grid, err error) {
	data, err := textfile.Read(nil, path, path, maxWorkbook)
	if err != nil {
		return nil, err
	}
	damaged := func(why any) error {
		return fault.In(path).Faultf("this cannot be read as a workbook (%v); save it again as .xlsx or CSV, with no password", why)
	}
	defer func() {
		if r := recover(); r != nil {
			g, err = nil, damaged(r)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = book.Close() }()
	g = &grid{}
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible || len(g.rows) > 0 {
			continue
		}
		// Raw values, because a cell shown as 13 may hold 13.25.
		rows, err := book.GetRows(name, excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(err)
		}
		for i, cells := range rows {
			row := gridRow{line: i + 1, cells: cells, dates: map[int]bool{}}
			if err := errors.Join(readCells(book, name, &row, path), g.add(path, row)); err != nil {
				return nil, err
			}
		}
	}
	return g, nil
}

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.`)
	dateFormats     = []int{14, 15, 16, 17, 22}
)

// readCells turns what Excel stores back into what was meant: truths, dates, and numbers without binary noise.
func readCells(book *excelize.File, sheet string, row *gridRow, path string) error {
	for i, raw := range row.cells[:min(len(row.cells), maxColumns)] {
		name, _ := excelize.CoordinatesToCellName(i+1, row.line)
		if raw == "" {
			if formula, _ := book.GetCellFormula(sheet, name); formula != "" {
				if kind, _ := book.GetCellType(sheet, name); kind != excelize.CellTypeFormula {
					return fault.Place{File: path, Line: row.line, Key: "cell " + name}.Faultf("this formula has no saved result; open the workbook in a spreadsheet program and save it")
				}
			}
			continue
		}
		x, err := strconv.ParseFloat(raw, 64)
		kind, _ := book.GetCellType(sheet, name)
		switch {
		case kind == excelize.CellTypeBool:
			row.cells[i] = strconv.FormatBool(raw == "1")
		case err != nil || kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		case isDate(book, sheet, name):
			properties, _ := book.GetWorkbookProps()
			date, _ := excelize.ExcelDateToTime(x, properties.Date1904 != nil && *properties.Date1904)
			row.cells[i], row.dates[i] = date.Format(time.DateOnly), true
		default:
			x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
			row.cells[i] = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	return nil
}

func isDate(book *excelize.File, sheet, cell string) bool {
	index, _ := book.GetCellStyle(sheet, cell)
	style, err := book.GetStyle(index)
	if err != nil {
		return false
	}
	if style.CustomNumFmt != nil {
		return strings.ContainsAny(strings.ToLower(literalInFormat.ReplaceAllString(*style.CustomNumFmt, "")), "dy")
	}
	return slices.Contains(dateFormats, style.NumFmt)
}

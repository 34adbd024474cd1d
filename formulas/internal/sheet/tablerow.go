package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/names"
	"calcpack/internal/fault"
)

// TableRow is a row of a CSV table. It keeps the file's own cells, because a job reads few of a table's rows.
type TableRow struct {
	// Sources are the lines that it is made from: the table's own, and any of a firm's that change it.
	Sources []SourceRow
	// Matched holds the names in each matched column.
	Matched []*Aliases

	cells   []string
	columns map[string]tableColumn
}

// Aliases are the names in one cell, and the key that each is compared by.
type Aliases struct{ Names, Keys []string }

type tableColumn struct {
	position int
	kind     expr.Kind
}

// Source is the last line to have a say in the row.
func (r *TableRow) Source() SourceRow { return r.Sources[len(r.Sources)-1] }

// Field implements expr.Row. An empty cell is absent.
func (r *TableRow) Field(name string) expr.Value {
	column, used := r.columns[name]
	if !used {
		return expr.Value{}
	}
	value, _ := cellValue(r.cells[column.position], column.kind)
	return value
}

func cellValue(cell string, kind expr.Kind) (value expr.Value, ok bool) {
	cell = strings.TrimSpace(cell)
	switch {
	case cell == "":
		return expr.Value{}, true
	case kind == expr.Text:
		first, _, _ := strings.Cut(cell, "|")
		return expr.OfText(strings.TrimSpace(first)), true
	case kind == expr.Bool:
		isTrue := strings.EqualFold(cell, "true")
		return expr.OfBool(isTrue), isTrue || strings.EqualFold(cell, "false")
	}
	x, err := strconv.ParseFloat(cell, 64)
	return expr.OfNumber(x), err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// tableRows makes a look-up's rows, and reports every cell that is not what its column holds.
func (e *entry) tableRows(file *csvFile, types map[string]*expr.Type) []*TableRow {
	k := e.node.Lookup
	columns := map[string]tableColumn{}
	for _, name := range k.Columns {
		columns[name] = tableColumn{slices.Index(file.header, name), types[name].Kind}
	}
	rows := make([]*TableRow, len(file.rows))
	for i, row := range file.rows {
		rows[i] = &TableRow{Sources: row.sources, cells: row.cells, columns: columns}
		rows[i].Matched = make([]*Aliases, len(k.Match))
		for j, m := range k.Match {
			rows[i].Matched[j] = e.loader.aliasesIn(row.cells[columns[m.Column].position])
		}
		for _, name := range k.Columns {
			e.checkCell(rows[i], row.line, name)
		}
	}
	return rows
}

func (e *entry) checkCell(row *TableRow, line int, name string) {
	column := row.columns[name]
	cell := row.cells[column.position]
	if _, ok := cellValue(cell, column.kind); !ok {
		at := fault.Place{File: e.loader.Shown(row.Source().File), Line: line, Key: name}
		e.Add(at.Faultf("%q is not %s; write one with no unit or comma, or leave the cell empty",
			strings.TrimSpace(cell), column.kind))
	}
}

// aliasesIn reads a cell once, however many rows repeat it.
func (l *loader) aliasesIn(cell string) *Aliases {
	if l.aliases[cell] == nil {
		aliases := &Aliases{Names: names.Aliases(cell)}
		for _, name := range aliases.Names {
			aliases.Keys = append(aliases.Keys, l.sheet.Rules.Key(name))
		}
		l.aliases[cell] = aliases
	}
	return l.aliases[cell]
}

package audit

import (
	"encoding/csv"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"calcpack/internal/tomlfile"
)

// fileChanges names the differences between two copies of a sheet's file.
// A table holds only the rows that were used, unless the earlier copy is whole.
func fileChanges(name, was, is string, whole bool) []Change {
	if strings.HasSuffix(strings.ToLower(name), ".toml") {
		return entryChanges(name, was, is)
	}
	return rowChanges(name, was, is, whole)
}

// entryChanges compares what two sheets say, so that comments and layout make no difference.
func entryChanges(name, was, is string) []Change {
	d := &differ{}
	before, after := entries(was), entries(is)
	both := maps.Clone(before)
	maps.Copy(both, after)
	for _, path := range slices.Sorted(maps.Keys(both)) {
		d.text(KindFormula, name, name+", "+path, before[path], after[path])
	}
	for i := range d.changes {
		d.changes[i].ID = d.changes[i].Label
	}
	return d.changes
}

// entries flattens a sheet to paths such as "step f_b.expr".
func entries(text string) map[string]string {
	flat := map[string]string{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		items, isList := tomlfile.Items(value)
		table, isTable := value.(map[string]any)
		for key, inner := range table {
			visit(tomlfile.Join(path, key), inner)
		}
		for i, item := range items {
			row, _ := item.(map[string]any)
			if id, named := row["id"].(string); named {
				visit(path+" "+id, item)
			} else {
				visit(tomlfile.Item(path, i+1), item)
			}
		}
		if !isList && !isTable {
			flat[path] = strings.Join(strings.Fields(fmt.Sprint(value)), " ")
		}
	}
	var root map[string]any
	if _, err := tomlfile.Parse("", text); err != nil {
		return map[string]string{"the whole file": "not valid TOML"}
	}
	_, _ = toml.Decode(text, &root)
	visit("", root)
	return flat
}

type row map[string]string

func readRows(text string) (header []string, rows []row) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	lines, _ := reader.ReadAll()
	for i, cells := range lines {
		if i == 0 {
			header = cells
			continue
		}
		r := row{}
		for j, cell := range cells[:min(len(cells), len(header))] {
			// A spreadsheet saves 1.0 as 1.
			if r[header[j]] = strings.TrimSpace(cell); isNumber(cell) {
				x, _ := strconv.ParseFloat(strings.TrimSpace(cell), 64)
				r[header[j]] = strconv.FormatFloat(x, 'f', -1, 64)
			}
		}
		rows = append(rows, r)
	}
	return header, rows
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
	return err == nil
}

// name is the words of a row, which tell it from the others.
func (r row) name(header []string) string {
	var words []string
	for _, column := range header {
		if word, _, _ := strings.Cut(r[column], "|"); word != "" && !isNumber(word) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return strings.Join(words[:min(len(words), 4)], ", ")
}

func (r row) differences(other row, header []string) []string {
	return slices.DeleteFunc(slices.Clone(header), func(column string) bool { return r[column] == other[column] })
}

func rowChanges(name, was, is string, whole bool) []Change {
	d := &differ{}
	_, before := readRows(was)
	header, after := readRows(is)
	for _, r := range after {
		kin := slices.DeleteFunc(slices.Clone(before), func(old row) bool { return old.name(header) != r.name(header) })
		label := strings.TrimSuffix(name+", "+r.name(header), ", ")
		if len(kin) == 0 {
			if whole {
				d.text(KindFormula, label, label, "", "a new row")
			}
			continue
		}
		nearest := slices.MinFunc(kin, func(a, b row) int { return len(a.differences(r, header)) - len(b.differences(r, header)) })
		// Between two jobs, rows that differ in their first number are two rows, not one that was edited.
		columns := nearest.differences(r, header)
		if first := slices.IndexFunc(header, func(column string) bool { return isNumber(r[column]) }); !whole && first >= 0 &&
			slices.Contains(columns, header[first]) && (len(columns) > 1 || len(before) > 1) {
			continue
		}
		for _, column := range columns {
			d.text(KindFormula, label+", "+column, label+", "+column, nearest[column], r[column])
		}
	}
	return d.changes
}

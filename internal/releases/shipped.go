package releases

import (
	"crypto/sha256"
	_ "embed"
	"encoding/csv"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Text is released.txt: lines of a release, a file, the file's digest, and for a table the digest of each row.
//
//go:embed released.txt
var Text string

// List is what some releases have shipped.
type List struct {
	// files and rows hold the latest release to ship each.
	files map[shipment]string
	// rows is made only when it is asked for, since the tables have thousands.
	rows func() map[shipment]string
}

type shipment struct{ file, digest string }

// Shipped returns the list of every release, the current one included.
var Shipped = sync.OnceValue(func() List { return Parse(Text) })

// Parse reads a list in the form of released.txt.
func Parse(text string) List {
	rows := sync.OnceValue(func() map[shipment]string {
		return shipments(text, func(_, rows string) []string { return strings.Fields(rows) })
	})
	return List{shipments(text, func(file, _ string) []string { return []string{file} }), rows}
}

// shipments gives each line's release to the digests that pick takes from it.
func shipments(text string, pick func(file, rows string) []string) map[shipment]string {
	shipped := map[shipment]string{}
	for line := range strings.Lines(text) {
		words := append(strings.SplitN(strings.TrimSpace(line), " ", 4), "")
		if len(words) < 4 || words[0] == "#" {
			continue
		}
		for _, digest := range pick(words[2], words[3]) {
			shipped[shipment{words[1], digest}] = words[0]
		}
	}
	return shipped
}

// File returns the latest release that shipped a file with just this text, or "".
func (l List) File(name, text string) string {
	return l.files[shipment{strings.TrimPrefix(name, BuiltInPrefix), digest(text)}]
}

// BuiltInPrefix goes before the file of a built-in sheet that a firm's extends, which may have the same name.
const BuiltInPrefix = "built-in/"

// Row returns the latest release whose table had just this row, or "".
func (l List) Row(table string, row Row) string { return l.rows()[shipment{table, row.digest()}] }

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%x", sum[:16])
}

// Row is a row of a table, by column.
type Row map[string]string

func (r Row) digest() string {
	var cells strings.Builder
	for _, column := range slices.Sorted(maps.Keys(r)) {
		if r[column] != "" {
			fmt.Fprintf(&cells, "%q=%q\n", column, r[column])
		}
	}
	return digest(cells.String())
}

// Name is the words of a row, which tell it from the others.
func (r Row) Name(header []string) string {
	const mostWords = 4
	var words []string
	for _, column := range header {
		word, _, _ := strings.Cut(r[column], "|")
		if word != "" && !IsNumber(word) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return strings.Join(words[:min(len(words), mostWords)], ", ")
}

// IsNumber reports whether a cell holds a number.
func IsNumber(cell string) bool {
	_, err := strconv.ParseFloat(cell, 64)
	return err == nil
}

// Rows reads a table so that saving it from a spreadsheet, which writes 1.0 as 1, makes no difference.
func Rows(text string) (header []string, rows []Row) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	lines, _ := reader.ReadAll()
	if len(lines) == 0 {
		return nil, nil
	}
	header = lines[0]
	for _, cells := range lines[1:] {
		row := Row{}
		for i, cell := range cells[:min(len(cells), len(header))] {
			cell = strings.TrimSpace(cell)
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				cell = strconv.FormatFloat(x, 'f', -1, 64)
			}
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return header, rows
}

// IsTable tells a table from the other files of a sheet.
func IsTable(file string) bool { return !strings.HasSuffix(strings.ToLower(file), ".toml") }

// Record returns a list with one release's lines made anew from its folders of sheets and of tables.
// The others stay as they are.
func Record(list, release string, folders ...fs.FS) (string, error) {
	var out strings.Builder
	for line := range strings.Lines(list) {
		if !strings.HasPrefix(line, release+" ") {
			out.WriteString(line)
		}
	}
	for _, files := range folders {
		err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			text, err := fs.ReadFile(files, name)
			out.WriteString(lineFor(release, name, strings.ReplaceAll(string(text), "\r\n", "\n")))
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return out.String(), nil
}

func lineFor(release, name, text string) string {
	words := []string{release, name, digest(text)}
	if IsTable(name) {
		words[1] = "tables/" + name
		_, rows := Rows(text)
		for _, row := range rows {
			words = append(words, row.digest())
		}
	}
	return strings.Join(words, " ") + "\n"
}

package job

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
)

// FieldsOf returns the job keys of a sheet.
type FieldsOf func(calc Choice) ([]formulas.Field, error)

// heading is a column's heading, parted from its unit.
type heading struct {
	name, unit string
	// place names the column in messages.
	place string
}

var (
	headingUnit = regexp.MustCompile(`^(.*?)\s*[(\[]\s*(.+?)\s*[)\]]$`)
	gaps        = regexp.MustCompile(`[\s-]+`)
)

// remarks head the columns that are the office's own, and are not read.
var remarks = []string{"remark", "remarks", "comment", "comments"}

func readHeading(text string, column int) heading {
	letter, _ := excelize.ColumnNumberToName(column + 1)
	text = strings.Join(strings.Fields(text), " ")
	h := heading{name: text, place: fmt.Sprintf("column %s (%s)", letter, text)}
	if m := headingUnit.FindStringSubmatch(text); m != nil {
		h.name, h.unit = m[1], m[2]
	}
	h.name = gaps.ReplaceAllString(strings.ToLower(h.name), "_")
	return h
}

// ownKeys are the keys that every job has, whatever its sheet.
func ownKeys() []formulas.Field {
	fields := []formulas.Field{{Key: "title"}, {Key: "calc"}, {Key: "theme"}, {Key: "template"}}
	for _, key := range ProjectKeys {
		fields = append(fields, formulas.Field{Key: "project." + key})
	}
	return fields
}

// fits returns the keys that a heading could mean: itself, or else those that end with it.
func (h heading) fits(fields []formulas.Field) []formulas.Field {
	var whole, ending []formulas.Field
	for _, f := range fields {
		if key := strings.ToLower(f.Key); key == h.name {
			whole = append(whole, f)
		} else if strings.HasSuffix(key, "."+h.name) {
			ending = append(ending, f)
		}
	}
	if whole != nil {
		return whole
	}
	return ending
}

// ReadSchedule reads a CSV or XLSX member schedule: a row is a job, and a column a job key.
func ReadSchedule(path string, fieldsOf FieldsOf) ([]*Job, error) {
	g, err := readGrid(path)
	if err != nil {
		return nil, err
	}
	s := &schedule{path: path, fieldsOf: fieldsOf, sheets: map[string][]formulas.Field{}}
	usual, err := s.fields(Choice{DefaultCalc, fault.In(path)})
	if err != nil {
		return nil, err
	}
	// Whatever stands above the first row that has a title or two job keys is the schedule's own title.
	header := slices.IndexFunc(g.rows, func(row gridRow) bool {
		known, filled := 0, 0
		for i, cell := range row.cells {
			h := readHeading(cell, i)
			known += min(len(h.fits(usual)), 1) + map[string]int{"title": 1, "calc": 1}[h.name]
			filled += min(len(cell), 1)
		}
		return known >= 2 && 2*known > filled || known >= 3
	})
	if header < 0 || header == len(g.rows)-1 {
		return nil, fault.In(path).Faultf(`the schedule needs a row of job keys and a row for each member under it; head the columns "title", "size", "span (ft)" and so on`)
	}
	s.headerLine = g.rows[header].line
	for i, cell := range g.rows[header].cells {
		s.headings = append(s.headings, readHeading(cell, i))
	}
	rows := g.rows[header+1:]
	if len(rows) > MaxMembers {
		return nil, fault.In(path).Faultf("the schedule has more than %d rows; split it", MaxMembers)
	}
	s.decimalComma = g.decimalComma && slices.ContainsFunc(rows, func(row gridRow) bool { return slices.ContainsFunc(row.cells, surelyDecimalComma.MatchString) })
	s.semicolons = g.decimalComma
	jobs := make([]*Job, len(rows))
	for i, row := range rows {
		jobs[i] = s.job(row)
	}
	return jobs, nil
}

type schedule struct {
	path       string
	fieldsOf   FieldsOf
	sheets     map[string][]formulas.Field
	headerLine int
	headings   []heading
	// With semicolons a comma may be a decimal mark; with decimalComma some cell has shown that it is.
	semicolons, decimalComma bool
}

func (s *schedule) fields(calc Choice) ([]formulas.Field, error) {
	if s.sheets[calc.Name] == nil {
		fields, err := s.fieldsOf(calc)
		if err != nil {
			return nil, err
		}
		s.sheets[calc.Name] = append(ownKeys(), fields...)
	}
	return s.sheets[calc.Name], nil
}

func (s *schedule) job(row gridRow) *Job {
	j := &Job{Path: s.path, Calc: Choice{Name: DefaultCalc}}
	at := func(column string) fault.Place { return fault.Place{File: s.path, Line: row.line, Key: column} }
	columns := map[string]string{}
	j.Locate = func(key string) fault.Place { return at(cmp.Or(columns[key], key)) }
	if i := slices.IndexFunc(s.headings, func(h heading) bool { return h.name == "calc" }); i >= 0 && i < len(row.cells) && row.cells[i] != "" {
		j.Calc = Choice{strings.ToLower(row.cells[i]), at(s.headings[i].place)}
	}
	var faults fault.List
	var filled []string
	fields, err := s.fields(j.Calc)
	faults.Add(err)
	for i := 0; i < max(len(s.headings), len(row.cells)) && err == nil; i++ {
		cell, h := "", readHeading("", i)
		if i < len(row.cells) {
			cell = row.cells[i]
		}
		if i < len(s.headings) {
			h = s.headings[i]
		}
		field, headingErr := s.field(h, fields)
		if headingErr == nil {
			columns[field.Key] = cmp.Or(columns[field.Key], h.place)
		}
		// A column may be for another sheet's rows, so it is at fault only where it is filled.
		switch {
		case cell == "", headingErr != nil && slices.Contains(remarks, h.name):
		case h.name == "":
			faults.Add(at(h.place).Faultf("%.40q is under no heading; give the column a job key, or put quotes around a cell that holds the separator", cell))
		case headingErr != nil:
			faults.Add(headingErr)
		case slices.Contains(filled, field.Key):
			faults.Add(at(h.place).Faultf("%s is also given in %s; fill in only one", field.Key, columns[field.Key]))
		case row.dates[i] && field.Key != "project.date":
			faults.Add(at(h.place).Faultf("the spreadsheet has turned this into the date %s; format the cell as text and type it again", cell))
		default:
			filled, columns[field.Key] = append(filled, field.Key), h.place
			faults.Add(s.set(j, field, h, cell, at(h.place)))
		}
	}
	if j.Title == "" {
		j.Title = fmt.Sprintf("%s row %d", Stem(s.path), row.line)
	}
	j.Name, j.Faults = cmp.Or(slug(j.Title), fmt.Sprintf("%s-row-%d", Stem(s.path), row.line)), faults.Err()
	return j
}

func (s *schedule) field(h heading, fields []formulas.Field) (formulas.Field, error) {
	at := fault.Place{File: s.path, Line: s.headerLine, Key: h.place}
	var keys []string
	switch fit := h.fits(fields); {
	case len(fit) == 1 && h.unit != "" && !formulas.IsUnit(h.unit):
		return fit[0], at.Faultf(`%q is not a unit; write one such as "ft" or "psf", or leave it out`, h.unit)
	case len(fit) == 1 && fit[0].Form == "rows":
		return fit[0], at.Faultf("a cell cannot hold a list of loads; give this member a job file of its own")
	case len(fit) == 1:
		return fit[0], nil
	case len(fit) > 1:
		for _, f := range fit {
			keys = append(keys, f.Key)
		}
		return formulas.Field{}, at.Faultf("this fits more than one job key; write %s", suggest.OneOf(keys))
	}
	for _, f := range fields {
		if keys = append(keys, f.Key); !strings.Contains(h.name, ".") {
			keys[len(keys)-1] = f.Key[strings.LastIndexByte(f.Key, '.')+1:]
		}
	}
	return formulas.Field{}, at.Faultf("this is not a job key; %s", suggest.Remedy(h.name, keys))
}

func (s *schedule) set(j *Job, field formulas.Field, h heading, cell string, at fault.Place) error {
	name, inProject := strings.CutPrefix(field.Key, "project.")
	var err error
	switch {
	case inProject:
		*j.Project.Fields()[slices.Index(ProjectKeys, name)], err = projectValue(name, cell)
	case name == "title":
		if j.Title = strings.Join(strings.Fields(cell), " "); len([]rune(j.Title)) > maxTitle {
			err = fmt.Errorf("the title is longer than %d characters; shorten it", maxTitle)
		}
	case name == "theme":
		j.Theme = Choice{cell, at}
	case name == "template":
		j.Template = Choice{cell, at}
	case name != "calc":
		given := formulas.Given{Key: field.Key, Source: FromJob, At: at}
		given.Value, err = s.value(field, h.unit, cell)
		j.Values = append(j.Values, given)
	}
	if err != nil {
		return at.Faultf("%v", err)
	}
	return nil
}

var (
	surelyDecimalComma = regexp.MustCompile(`^-?(\d+,(\d{1,2}|\d{4,})|0,\d+|\d{4,},\d+)(\s*[^\d,.\s].*)?$`)
	commaInNumber      = regexp.MustCompile(`(\d),(\d)`)
	threeAfterComma    = regexp.MustCompile(`(^|[^\d])[1-9]\d{0,2},\d{3}($|[^\d])`)
	threeAfterPoint    = regexp.MustCompile(`(^|[^\d])[1-9]\d{0,2}\.\d{3}($|[^\d])`)
)

// value gives a cell as a job file would have it. The sheet's one reader does the rest.
func (s *schedule) value(field formulas.Field, unit, cell string) (any, error) {
	switch {
	case field.Form == "text" && len(field.Units) == 0 || !s.semicolons:
	case field.Form != "size" && (s.decimalComma && threeAfterPoint.MatchString(cell) || !s.decimalComma && threeAfterComma.MatchString(cell)):
		return cell, fmt.Errorf("in a file with semicolons, %q could have a decimal mark or a thousands mark; write it with no thousands mark, or with more or fewer decimals", cell)
	default:
		cell = commaInNumber.ReplaceAllString(cell, "$1.$2")
	}
	return Typed(field, cell, unit), nil
}

var (
	bareNumber = regexp.MustCompile(`^[-+−]?[\d.,/½¼¾⅛⅜⅝⅞][\d.,/ ½¼¾⅛⅜⅝⅞-]*([eE][-+]?\d+)?$`)
	listMark   = regexp.MustCompile(`\s*(;|\+|,\s|\n)\s*|([^\d\s]),`)
)

// Typed turns the text of a cell or a form's field into a job's value. Unit, if any, goes after each bare number.
func Typed(field formulas.Field, text, unit string) any {
	parts := []string{text}
	if field.TakesList {
		parts = strings.Split(listMark.ReplaceAllString(strings.Trim(text, "[] "), "$2\x00"), "\x00")
	}
	items := make([]any, len(parts))
	for i, part := range parts {
		part = strings.TrimSpace(part)
		if items[i] = part; unit != "" && bareNumber.MatchString(part) {
			items[i] = part + " " + unit
		}
	}
	if len(items) == 1 && field.Form != "numbers" {
		return items[0]
	}
	return items
}

// NameFor is the stem of the reports of a job with this file and title.
func NameFor(path, title string) string {
	if KindOf(path) == KindSchedule || path == "" {
		return slug(title)
	}
	return Stem(path)
}

// slug makes a file's stem from a title.
func slug(title string) string {
	const longest = 60
	words := strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := []rune(strings.Join(words, "-"))
	if reservedOnWindows.MatchString(string(stem)) {
		stem = append(stem, '_')
	}
	return string(stem[:min(len(stem), longest)])
}

var reservedOnWindows = regexp.MustCompile(`^(con|prn|aux|nul|(com|lpt)\d)$`)

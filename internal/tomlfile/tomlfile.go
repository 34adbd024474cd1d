// Package tomlfile reads a TOML file key by key, so that every mistake is
// reported with its file, line and key, and all of them at once.
//
// A reader asks a Table for each key that it knows and then calls Done, which
// reports the keys that nobody asked for. Err returns what was found.
package tomlfile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"calcpack/internal/fault"
)

// Format is the newest `format` of job, sheet, theme and package files that this version reads.
const Format = 1

type document struct {
	file   string
	spots  map[string]Spot
	faults fault.List
}

// Decoded is the contents of a file. It never changes, so any number of readers may each open it.
type Decoded struct {
	file   string
	values map[string]any
	spots  map[string]Spot
	err    error
}

// Decode does the slow part of Parse.
func Decode(file, text string) *Decoded {
	d := &Decoded{file: file, values: map[string]any{}}
	if tooDeep(text) {
		d.err = fault.In(file).Faultf("keys or brackets are nested more than %d deep; flatten them", maxNesting)
	} else if _, err := toml.Decode(text, &d.values); err != nil {
		d.err = syntaxFault(file, text, err)
	} else {
		d.spots = Locate(text)
	}
	return d
}

// Parse reads a file's text. Messages call it file.
func Parse(file, text string) (*Table, error) { return Decode(file, text).Open() }

// Open returns the top table, with no key asked for and no fault recorded.
func (d *Decoded) Open() (*Table, error) {
	if d.err != nil {
		return nil, d.err
	}
	root := &Table{doc: &document{file: d.file, spots: d.spots}, values: d.values}
	if format, ok := root.Int("format"); ok && format > Format {
		const tooNew = "this file is in format %d and this calcpack reads format %d; upgrade calcpack"
		return nil, root.At("format").Faultf(tooNew, format, Format)
	} else if ok && format < 1 {
		root.Faultf("format", "there is no format %d; write format = %d or leave it out", format, Format)
	}
	return root, nil
}

var (
	inchMark  = regexp.MustCompile(`^(.*?=\s*)"(.*[\d½¼¾⅛⅜⅝⅞])\s?"(.*?)"?\s*(#.*)?$`)
	bareValue = regexp.MustCompile(`^(\s*[\w.-]+\s*=\s*)([^"\[{#\s][^#]*?)\s*(#.*)?$`)
)

// syntaxFault shows the corrected line for the slips that engineers make most.
func syntaxFault(file, text string, err error) error {
	parseErr, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return fault.In(file).Faultf("this is not valid TOML (%v); correct it", err)
	}
	start := min(max(parseErr.Position.Start, 0), len(text))
	lineStart := strings.LastIndexByte(text[:start], '\n') + 1
	line, _, _ := strings.Cut(text[lineStart:], "\n")
	at := fault.Place{File: file, Line: strings.Count(text[:start], "\n") + 1, Key: parseErr.LastKey}
	f := at.Faultf("%s; correct this line to be valid TOML", parseErr.Message)
	f.Excerpt = fault.Caret(line, start-lineStart)
	if strings.Contains(parseErr.Message, "already been defined") {
		f.Message = "this is given twice; remove one of them"
	} else if fixed, why := mend(line); fixed != "" {
		f.Message = why + "; write " + strings.TrimSpace(fixed)
		if name, _, _ := strings.Cut(line, "="); !strings.HasSuffix(f.Key, strings.TrimSpace(name)) {
			f.Key = strings.TrimPrefix(f.Key+"."+strings.TrimSpace(name), ".")
		}
	}
	return f
}

// mend returns a line that is not valid TOML as it was likely meant, with what was wrong.
func mend(line string) (fixed, why string) {
	if valid(line) {
		return "", ""
	}
	const inches = "an inch mark ends the quoted text too early"
	escaped := regexp.MustCompile(`([\d½¼¾⅛⅜⅝⅞])"("|\s*[^\s,\]}#])`).ReplaceAllString(line, `$1\"$2`)
	if escaped != line && valid(escaped) {
		return escaped, inches
	}
	if m := inchMark.FindStringSubmatch(line); m != nil && valid(m[1]+`"`+m[2]+`\"`+m[3]+`"`) {
		return m[1] + `"` + m[2] + `\"` + m[3] + `"`, inches
	}
	if straight := strings.NewReplacer("“", `"`, "”", `"`, "‘", `"`, "’", `"`).Replace(line); valid(straight) {
		return straight, "TOML needs straight quotes around text"
	}
	if literal := strings.ReplaceAll(line, `"`, `'`); strings.Contains(line, `\`) && valid(literal) {
		return literal, "a backslash in double quotes starts an escape"
	}
	if m := bareValue.FindStringSubmatch(line); m != nil {
		if lower := strings.ToLower(m[2]); lower == "true" || lower == "false" {
			return m[1] + lower, "true and false are written in lower case"
		}
		return fmt.Sprintf("%s%q", m[1], m[2]), "text and values with units need quotes"
	}
	return "", ""
}

// Package starter writes the files that a new job, sheet, theme, workspace or package starts from.
package starter

import (
	"cmp"
	"embed"
	"fmt"
	"strconv"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/textfile"
	"calcpack/internal/tomlfile"
	"calcpack/pipeline/internal/job"
)

//go:embed files
var files embed.FS

// File returns a starter file, with a name in place of NAME.
func File(file, name string) []byte {
	text, _ := textfile.BuiltIn(files, "files/"+file)
	return []byte(strings.ReplaceAll(text, "NAME", name))
}

// Blank returns a job with no values, which can have no verdict until somebody gives them.
func Blank(title, calc string) []byte {
	return fmt.Appendf(heading(title, calc), "%s = true\n", job.NeedsLoadKey)
}

func heading(title, calc string) []byte {
	return fmt.Appendf(nil, "title = %s\ncalc = %s\n", tomlfile.Quote(title), tomlfile.Quote(calc))
}

// Job returns a commented job with every key of a sheet. Those in the sheet's first worked example, and
// those that are required, are filled in; the rest are commented out with their defaults.
func Job(title, calc string, sheet *formulas.Sheet) []byte {
	var out strings.Builder
	fmt.Fprintf(&out, "# %s. The values are only examples: replace each one.\n"+
		"# Every length and load needs its unit. A key that is left out takes the default shown.\n\n",
		oneLine(sheet.Title()))
	out.Write(heading(title, calc))
	fmt.Fprintf(&out, "%-39s # the report says so until they are edited\n", job.StarterKey+" = true")
	example, byTable, tables := sheet.ExampleValues(), map[string][]formulas.Field{}, []string{""}
	for _, f := range sheet.Fields() {
		table := f.Key[:max(strings.LastIndexByte(f.Key, '.'), 0)]
		if f.Form == "rows" {
			table = f.Key
		}
		if byTable[table] == nil && table != "" {
			tables = append(tables, table)
		}
		byTable[table] = append(byTable[table], f)
	}
	for _, table := range tables {
		writeTable(&out, table, byTable[table], example)
		if table == "" {
			out.WriteString("\n[project]\n# job = \"\"\n# customer = \"\"\n" +
				"# location = \"\"\n# engineer = \"\"\n# date = 2025-01-31\n")
		}
	}
	return []byte(out.String())
}

func writeTable(out *strings.Builder, table string, fields []formulas.Field, example map[string]string) {
	var lines strings.Builder
	heading, used := "["+table+"]", false
	for _, f := range fields {
		if f.Form == "rows" {
			heading = "[" + heading + "]"
			lines.WriteString(rowLines(f.Fields))
			continue
		}
		filled := example[f.Key] != "" || len(example) == 0 && f.Required && !f.Conditional
		lines.WriteString(line(f, example[f.Key], filled))
		used = used || filled || !f.Conditional
	}
	if table != "" && used {
		out.WriteString("\n" + heading + "\n")
	} else if table != "" {
		out.WriteString("\n# " + heading + "\n")
	}
	out.WriteString(lines.String())
}

// rowLines writes a row's keys. Those that stand for others get one line, since a row cannot have both kinds.
func rowLines(fields []formulas.Field) string {
	var lines strings.Builder
	var instead []formulas.Field
	for _, f := range fields {
		if f.InPlaceOf == nil {
			lines.WriteString(line(f, "", false))
		} else {
			instead = append(instead, f)
		}
	}
	if len(instead) > 1 {
		fmt.Fprintf(&lines, "## In place of %s, a row may give several at once, as in %s = %q and %s = %[3]q.\n",
			strings.Join(instead[0].InPlaceOf, " and "), instead[0].Key, instead[0].Example, instead[1].Key)
	}
	return lines.String()
}

func line(f formulas.Field, value string, filled bool) string {
	usual := "1"
	switch {
	case len(f.Choices) > 0:
		usual = f.Choices[0]
	case f.Form == "flag":
		usual = "false"
	case len(f.Units) > 0:
		usual += " " + f.Units[0]
	}
	value = cmp.Or(value, f.Default, f.Example, usual)
	if _, err := strconv.ParseFloat(value, 64); err != nil && f.Form != "flag" || f.Form == "text" {
		value = tomlfile.Quote(value)
	}
	if f.Form == "numbers" {
		value = "[" + value + ", " + value + "]"
	}
	text, about := f.Key[strings.LastIndexByte(f.Key, '.')+1:]+" = "+value, f.Label
	if !filled {
		text = "# " + text
	}
	if f.Help != "" {
		about += ": " + f.Help
	} else if len(f.Choices) > 1 {
		about += ": " + strings.Join(f.Choices, ", ")
	}
	return fmt.Sprintf("%-39s # %s\n", text, oneLine(about))
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

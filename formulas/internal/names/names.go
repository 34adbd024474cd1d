// Package names compares names as people mean them, whatever their case and punctuation.
package names

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"calcpack/internal/memo"
	"calcpack/internal/suggest"
)

var synonyms = strings.NewReplacer("#", "no", "number", "no", "&", "and", "better", "btr")

var fractions = strings.NewReplacer("½", " 1/2", "¼", " 1/4", "¾", " 3/4", "⅛", " 1/8", "⅜", " 3/8", "⅝", " 5/8",
	"⅞", " 7/8", "⅓", " 1/3", "⅔", " 2/3", "⁄", "/", "−", "-", "–", "-", "′", "'", "’", "'", "''", `"`)

var (
	digits    = regexp.MustCompile(`\d+`)
	thousands = regexp.MustCompile(`\b[1-9]\d{0,2}(,\d{3})+\b`)
	// After these, a point ends an abbreviation: No.2 is not No 0.2.
	abbreviation = regexp.MustCompile(`(no|nos|gr|grade|sch|sched|ga|cl|class|cat|type|mk|sec|std)\.$`)
	minusSign    = regexp.MustCompile(`(^|[\s(=<>])-\.?$`)
)

// Key is what is left of a name when the differences that mean nothing are gone. Its numbers stay as they are:
// 1-1/16 is not 11/16, .5 is not 5, and -10 is not 10.
func Key(name string) string { return keys.Get(name, keyOf) }

// mostKeys holds every name in the built-in tables.
const mostKeys = 20_000

var keys = memo.New[string, string](mostKeys)

func keyOf(name string) string {
	name = synonyms.Replace(strings.ToLower(name))
	if !strings.ContainsFunc(name, unicode.IsNumber) {
		return meaningful(name)
	}
	name = thousands.ReplaceAllStringFunc(fractions.Replace(name), func(number string) string {
		return strings.ReplaceAll(number, ",", "")
	})
	var key strings.Builder
	from := 0
	for _, number := range digits.FindAllStringIndex(name, -1) {
		key.WriteString(beforeNumber(name[from:number[0]], from > 0))
		key.WriteString(name[number[0]:number[1]])
		from = number[1]
	}
	return key.String() + footMark(name[from:], from > 0) + meaningful(name[from:])
}

// beforeNumber is the key of the text that leads up to a number.
func beforeNumber(gap string, afterNumber bool) string {
	if mark := strings.TrimSpace(gap); afterNumber && (gap == "." || gap == "," || mark == "/" || mark == ":") {
		return mark
	}
	key := footMark(gap, afterNumber) + meaningful(gap)
	switch {
	case key == "" && afterNumber:
		key = " "
	case minusSign.MatchString(gap):
		key += "-"
	}
	if strings.HasSuffix(gap, ".") && !abbreviation.MatchString(gap) {
		key += "0."
	}
	return key
}

// footMark keeps 6' apart from 6", which is the same as 6.
func footMark(gap string, afterNumber bool) string {
	if afterNumber && strings.HasPrefix(gap, "'") {
		return "ft"
	}
	return ""
}

func meaningful(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune("+<>≤≥", r) {
			return r
		}
		return -1
	}, text)
}

// Aliases splits "No.1/No.2|No.1|No.2" into its names. The first is the one to print.
func Aliases(cell string) []string {
	aliases := strings.Split(cell, "|")
	for i, alias := range aliases {
		aliases[i] = strings.TrimSpace(alias)
	}
	return aliases
}

// Remedy says what to write in place of a name that is not among known.
func Remedy(typed string, known []string) string {
	key := Key(typed)
	fits := slices.DeleteFunc(slices.Clone(known), func(name string) bool {
		return len(key) < 3 || !strings.Contains(Key(name), key)
	})
	if len(fits) > 1 && len(fits) < len(known) {
		return fmt.Sprintf("it could be %s, so write one of those", suggest.OneOf(fits))
	}
	return suggest.Remedy(typed, known)
}

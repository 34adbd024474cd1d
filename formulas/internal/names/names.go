// Package names compares names as people mean them, whatever their case and punctuation.
package names

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"calcpack/internal/suggest"
)

var synonyms = strings.NewReplacer("#", "no", "number", "no", "&", "and", "better", "btr")

// Key is what is left of a name when the differences that mean nothing are gone.
func Key(name string) string {
	var key strings.Builder
	letters := []rune(synonyms.Replace(strings.ToLower(name)))
	for i, r := range letters {
		// 1.8E is not 18E, and No.1/2 is not No.12.
		betweenDigits := i > 0 && i+1 < len(letters) && unicode.IsDigit(letters[i-1]) && unicode.IsDigit(letters[i+1])
		if unicode.IsLetter(r) || unicode.IsDigit(r) || betweenDigits && (r == '.' || r == '/') || r == '+' {
			key.WriteRune(r)
		}
	}
	return key.String()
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
	fits := slices.DeleteFunc(slices.Clone(known), func(name string) bool { return len(key) < 3 || !strings.Contains(Key(name), key) })
	if len(fits) > 1 && len(fits) < len(known) {
		return fmt.Sprintf("it could be %s, so write one of those", suggest.OneOf(fits))
	}
	return suggest.Remedy(typed, known)
}

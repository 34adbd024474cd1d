package sheet

import (
	"regexp"
	"slices"
	"strings"

	"calcpack/formulas/internal/expr"
)

// Text is wording with {values} in it. Braces between dollar signs are TeX, and are left alone.
type Text []TextPart

// TextPart is a run of words, or a value.
type TextPart struct {
	Words string
	Value *Formula
}

var mathOrValue = regexp.MustCompile(`\\\$|\$[^$]+\$|\{[^{}]*\}`)

func spansIn(source string) [][]int {
	if !strings.Contains(source, "{") {
		return nil
	}
	return mathOrValue.FindAllStringIndex(source, -1)
}

func (e *entry) text(key string) Text {
	if !e.Has(key) {
		return nil
	}
	source := strings.Join(strings.Fields(e.String(key)), " ")
	// An empty text is not a missing one: why = "" says that the case needs no reason.
	text := Text{}
	from := 0
	for _, span := range spansIn(source) {
		if source[span[0]] != '{' {
			continue
		}
		value := e.compile(key, source[span[0]+1:span[1]-1], expr.Absent)
		if value != nil && !fitsSentence(value.Type()) {
			e.Faultf(key, "%s is %s and cannot be put in a sentence; name one of its fields",
				source[span[0]:span[1]], value.Type().Kind)
		}
		text = append(text, TextPart{Words: source[from:span[0]]}, TextPart{Value: value})
		from = span[1]
	}
	if from < len(source) {
		text = append(text, TextPart{Words: source[from:]})
	}
	return text
}

// fixed returns the text if it holds no values.
func (t Text) fixed() (string, bool) {
	if len(t) == 1 {
		return t[0].Words, true
	}
	return "", len(t) == 0
}

var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta kappa lambda
	mu nu xi rho sigma tau phi chi psi omega
	Gamma Delta Theta Lambda Sigma Phi Psi Omega`)

// symbolFor derives TeX from an id: F_b_adj is F'_{b}, F_b_star is F^{*}_{b}, rho_w is \rho_{w}.
func symbolFor(id string) string {
	var words []string
	mark := ""
	for i, word := range strings.FieldsFunc(id, func(r rune) bool { return r == '_' }) {
		switch {
		case i > 0 && word == "adj" && mark == "":
			mark = "'"
		case i > 0 && word == "star" && mark == "":
			mark = "^{*}"
		case slices.Contains(greek, word):
			words = append(words, `{\`+word+`}`)
		case len(word) == 1 || i > 0 && len(word) == 2:
			words = append(words, word)
		default:
			words = append(words, `\mathrm{`+word+`}`)
		}
	}
	switch len(words) {
	case 0:
		return `\_`
	case 1:
		return words[0] + mark
	}
	return words[0] + mark + "_{" + strings.Join(words[1:], ",") + "}"
}

// fitsSentence reports whether a value of type t has words. Of rows, only a size and bars do.
func fitsSentence(t *expr.Type) bool {
	if t.Kind == expr.Record {
		return IsSize(t) || t.Label == formBars
	}
	return t.Kind != expr.List
}

package expr

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func TestTheScannerFollowsTheGrammar(t *testing.T) {
	const number = `(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`
	token := regexp.MustCompile(`^(` + number + `|[A-Za-z_]\w*|"[^"]*"|'[^']*'|\*\*|[=!<>]=|[-+*/^<>(),.\[\]])`)
	thousands := regexp.MustCompile(`^,\d{3}\b`)
	name := regexp.MustCompile(`^[A-Za-z_]\w*$`)
	pieces := strings.Split(`0|19|000|.|e|E|-|+|*|_|x|"|'|=|!|<|,|(|]| |×`, "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		text := ""
		for range random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		if got, want := text[:tokenLength(text)], token.FindString(text); got != want {
			t.Fatalf("%q starts with %q, want %q", text, got, want)
		}
		if startsWithThousands(text) != thousands.MatchString(text) || isWord(text) != name.MatchString(text) {
			t.Fatalf("%q is misread", text)
		}
	}
}

package tomlfile

import (
	"strings"
	"testing"
)

func TestOnlyBracketsOutsideTextCountAsNesting(t *testing.T) {
	deep := strings.Repeat("[", maxNesting+1)
	for text, want := range map[string]bool{
		`a = DEEP`:                 true,
		`a = "DEEP"`:               false,
		`a = 'DEEP'`:               false,
		`a = 1 # DEEP`:             false,
		"a = 1 # it's\nb = DEEP":   true,
		`a = "\"DEEP"`:             false,
		`a = ['\', DEEP`:           true,
		`a = ["\\", DEEP`:          true,
		"a = '''\nDEEP\n'''":       false,
		`a = """\"""DEEP"""`:       false,
		`a = ["""inch"""", DEEP"`:  true,
		`a = ["", DEEP`:            true,
		strings.Repeat("a.", 1000): true,
	} {
		if got := tooDeep(strings.ReplaceAll(text, "DEEP", deep)); got != want {
			t.Errorf("%.40q: got %t", text, got)
		}
	}
}

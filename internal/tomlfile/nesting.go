package tomlfile

import "strings"

// maxNesting keeps a file of brackets from exhausting the parser's stack.
const maxNesting = 64

func tooDeep(text string) bool {
	depth := 0
	dots := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"', '\'', '#':
			i += quotedLength(text[i:]) - 1
		case '[', '{':
			depth++
		case ']', '}':
			depth = max(0, depth-1)
		case '.':
			dots++
		case '\n', ',', '=':
			dots = 0
		}
		if depth > maxNesting || dots > maxNesting {
			return true
		}
	}
	return false
}

// quotedLength is that of the string or the comment that text starts with. One that is left open ends with its line,
// or with the file if it is in triple quotes. The parser goes no further than that.
func quotedLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); quote != "#" && strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\n' && len(quote) == 1:
			return i
		case text[i] == '\\' && quote[0] == '"':
			i++
		case text[i] != quote[0] || quote == "#":
		case len(quote) == 1:
			return i + 1
		case strings.HasPrefix(text[i:], quote):
			// Quotes just before the closing three are part of the string.
			return len(text) - len(strings.TrimLeft(text[i:], quote[:1]))
		}
	}
	return len(text)
}

package expr

import "strings"

// These scan by hand, because regular expressions took a tenth of the time that a sheet needs to load.

// IsName reports whether text can be an id.
func IsName(text string) bool { return isWord(text) && !Reserved(text) }

func isWord(text string) bool {
	return text != "" && !isDigit(text[0]) && wordLength(text) == len(text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isWordByte(c byte) bool {
	return isDigit(c) || c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

func runLength(text string, belongs func(byte) bool) (length int) {
	for length < len(text) && belongs(text[length]) {
		length++
	}
	return length
}

func wordLength(text string) int { return runLength(text, isWordByte) }

// tokenLength is that of the token that text starts with, or 0 if it starts with none.
func tokenLength(text string) int {
	if length := numberLength(text); length > 0 || text == "" {
		return length
	}
	switch first := text[0]; {
	case isWordByte(first):
		return wordLength(text)
	case first == '"' || first == '\'':
		if inside := strings.IndexByte(text[1:], first); inside >= 0 {
			return inside + 2
		}
	case strings.HasPrefix(text, "**"), strings.IndexByte("=!<>", first) >= 0 && strings.HasPrefix(text[1:], "="):
		return 2
	case strings.IndexByte("-+*/^<>(),.[]", first) >= 0:
		return 1
	}
	return 0
}

// numberLength is that of a number such as 12, 12., .5 or 1.8e6 at the start of text.
func numberLength(text string) int {
	digits := runLength(text, isDigit)
	length := digits
	if strings.HasPrefix(text[length:], ".") {
		digits += runLength(text[length+1:], isDigit)
		length = digits + 1
	}
	if digits == 0 {
		return 0
	}
	return length + exponentLength(text[length:])
}

func exponentLength(text string) int {
	if len(text) < 2 || text[0] != 'e' && text[0] != 'E' {
		return 0
	}
	start := 1
	if text[1] == '-' || text[1] == '+' {
		start++
	}
	if digits := runLength(text[start:], isDigit); digits > 0 {
		return start + digits
	}
	return 0
}

// startsWithThousands finds the ",000" of 1,000.
func startsWithThousands(text string) bool {
	const group = 3
	rest, comma := strings.CutPrefix(text, ",")
	return comma && runLength(rest, isDigit) == group && wordLength(rest) == group
}

package expr

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
)

// Limits on one expression, far above what an engineer writes.
const (
	maxLength = 100_000
	maxDepth  = 100
	maxNodes  = 5000
)

type parser struct {
	source string
	pos    int    // where token starts
	token  string // "" at the end
	depth  int
	nodes  int
	err    error
}

// Parse reads an expression.
func Parse(source string) (*Node, error) {
	if len(source) > maxLength {
		return nil, errorAt(0, "the expression is longer than %d characters; split it into steps", maxLength)
	}
	p := &parser{source: source}
	p.next()
	tree := p.expression(LevelOr)
	if p.token != "" {
		p.unexpected("an operator")
	}
	return tree, p.err
}

// fail keeps the first error and ends the input, so that the parser unwinds by itself.
func (p *parser) fail(pos int, format string, args ...any) {
	if p.err == nil {
		p.err = errorAt(pos, format, args...)
	}
	p.pos = len(p.source)
	p.token = ""
}

func (p *parser) unexpected(want string) {
	switch {
	case p.token == "":
		p.fail(p.pos, "the expression ends too soon; add %s", want)
	case want == "an operator" && (p.token == "(" || IsName(p.token) || numberLength(p.token) > 0):
		p.fail(p.pos, "an operator is missing before %s; write * to multiply, or a unit in brackets: 12[in]", p.token)
	default:
		p.fail(p.pos, "%s cannot stand here; write %s", p.token, want)
	}
}

// strayRemedies say what to write for the characters that are often typed by mistake.
var strayRemedies = map[rune]string{
	'=':  "write == to compare",
	'&':  "write and",
	'|':  "write or",
	'!':  "write not",
	'×':  "write *",
	'−':  "write -",
	'"':  "close the quotes",
	'\'': "close the quotes",
}

func (p *parser) next() {
	rest := strings.TrimLeft(p.source[p.pos+len(p.token):], " \t\r\n")
	p.pos = len(p.source) - len(rest)
	p.token = rest[:tokenLength(rest)]
	if p.token == "" && rest != "" {
		r, _ := utf8.DecodeRuneInString(rest)
		remedy, ok := strayRemedies[r]
		if !ok {
			remedy = "remove it"
		}
		p.fail(p.pos, "%q is not part of an expression; %s", r, remedy)
	}
}

func (p *parser) accept(token string) bool {
	if p.token != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.unexpected(token)
	}
}

func (p *parser) node(form Form, pos int, text string, args ...*Node) *Node {
	p.nodes++
	if p.nodes > maxNodes {
		p.fail(pos, "the expression has more than %d parts; split it into steps", maxNodes)
	}
	return &Node{Form: form, Pos: pos, Text: text, Args: args}
}

// expression reads operators that bind at least as tightly as level.
func (p *parser) expression(level int) *Node {
	p.depth++
	if p.depth > maxDepth {
		p.fail(p.pos, "the expression is nested more than %d deep; split it into steps", maxDepth)
	}
	defer func() { p.depth-- }()
	left := p.operand()
	for compared := false; ; {
		op := strings.Replace(p.token, "**", "^", 1)
		pos := p.pos
		binds := Levels[op]
		if binds < level {
			return left
		}
		if binds == LevelCompare && compared {
			p.fail(pos, "comparisons cannot be chained; write a < b and b < c")
		}
		compared = binds == LevelCompare
		p.next()
		if op != "^" {
			binds++
		}
		left = p.node(Binary, pos, op, left, p.expression(binds))
	}
}

func (p *parser) operand() *Node {
	token := p.token
	pos := p.pos
	switch {
	case p.accept("-"):
		return p.node(Unary, pos, "-", p.expression(LevelSign))
	case p.accept("not"):
		return p.node(Unary, pos, "not", p.expression(LevelNot))
	case p.accept("("):
		inner := p.expression(LevelOr)
		p.expect(")")
		return inner
	case numberLength(token) > 0:
		return p.constant()
	case token != "" && (token[0] == '"' || token[0] == '\''):
		p.next()
		return p.node(Quoted, pos, token[1:len(token)-1])
	case IsName(token) || token == "pi" || token == "true" || token == "false":
		p.next()
		if p.accept("(") {
			return p.call(token, pos)
		}
		return p.selectors(p.node(Name, pos, token))
	}
	p.unexpected("a number, a name or a bracket")
	return p.node(Name, pos, "")
}

func (p *parser) constant() *Node {
	n := p.node(Constant, p.pos, p.token)
	n.Type = &Type{Kind: Number, Stated: true, Decimals: figure.Auto}
	var err error
	n.Number, err = strconv.ParseFloat(n.Text, 64)
	if err != nil {
		p.fail(n.Pos, "%s is too large; write a smaller number", n.Text)
	}
	if startsWithThousands(p.source[p.pos+len(p.token):]) {
		p.fail(p.pos+len(p.token),
			"a number cannot hold a comma; write 1000, or put a space after a comma between values")
	}
	p.next()
	if p.token != "[" {
		n.Type.anyUnit = n.Number == 0
		return n
	}
	text, _, closed := strings.Cut(p.source[p.pos+1:], "]")
	n.Type.UnitText = strings.TrimSpace(text)
	n.Type.Unit, err = units.Parse(n.Type.UnitText)
	switch {
	case !closed:
		p.fail(p.pos, "the unit is not closed; add ]")
	case err != nil:
		p.fail(p.pos+1, "%v", err)
	default:
		p.token = "[" + text + "]"
		p.next()
	}
	return n
}

func (p *parser) selectors(n *Node) *Node {
	for {
		pos := p.pos
		switch {
		case p.accept("."):
			if !isWord(p.token) {
				p.unexpected("the name of a field")
			}
			n = p.node(Field, p.pos, p.token, n)
			p.next()
		case p.accept("["):
			n = p.node(Index, pos, "", n, p.expression(LevelOr))
			p.expect("]")
		default:
			return n
		}
	}
}

func (p *parser) call(name string, pos int) *Node {
	n := p.node(Call, pos, name, p.expression(LevelOr))
	if slices.Contains(aggregates, name) && p.accept("for") {
		n.Form = Aggregate
		n.Var = p.token
		if !IsName(n.Var) {
			p.unexpected("a name for each row")
		}
		p.next()
		p.expect("in")
		n.Args = append(n.Args, p.expression(LevelAtom))
		if p.accept("if") {
			n.Args = append(n.Args, p.expression(LevelOr))
		}
	}
	for n.Form == Call && p.accept(",") {
		n.Args = append(n.Args, p.expression(LevelOr))
	}
	p.expect(")")
	return n
}

package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
	"calcpack/internal/tomlfile"
)

// entry is a table of a sheet on its way to being compiled.
type entry struct {
	*tomlfile.Table
	loader *loader
	part   *part
	kind   string
	read   reader
	head   *Head
	node   *Node
	locals map[string]*expr.Type
	// sides are those of a check that have become steps.
	sides []string
	// written is where the entry stands, and changed is set if an extending sheet has replaced some of its keys.
	written fault.Place
	changed bool

	started, finished bool
}

// errReported stands for a fault that has been recorded where it arose.
var errReported = errors.New("already reported")

func (e *entry) define() {
	if e.started {
		return
	}
	l := e.loader
	e.started = true
	l.defining = append(l.defining, e)
	if e.node == nil && e.kind != "refuse" && e.kind != "warning" {
		e.head.ID = e.Required("id", "a name for it") + e.part.suffix
		if e.head.ID != "" && !expr.IsName(e.head.ID) {
			e.Faultf("id", "%q cannot be an id; use letters, digits and _", e.head.ID)
		}
	}
	e.head.Label = cmp.Or(e.String("label"), e.head.ID)
	e.head.At = e.At("")
	e.head.File = e.part.file
	e.head.Extension = e.changed || e.part.extension
	e.head.Group = cmp.Or(e.String("group"), e.part.group)
	for _, c := range e.part.when {
		e.head.When = append(e.head.When, e.conditionAround(c))
	}
	if e.kind != "refuse" && e.kind != "warning" && e.Has("when") {
		e.head.When = append(e.head.When, e.formula("when", expr.Bool))
	}
	e.read(e)
	e.readCriterion()
	e.Done()
	e.finished = true
	l.defining = l.defining[:len(l.defining)-1]
}

// conditionAround compiles the "when" of a file that the entry is in, unless another entry has.
func (e *entry) conditionAround(c condition) *Formula {
	l := e.loader
	if l.conditions[c] == nil {
		around := entry{Table: c.table, loader: l, part: c.part, head: e.head}
		l.conditions[c] = around.formula("when", expr.Bool)
	}
	if f := l.conditions[c]; f != nil {
		e.head.use(f.Uses...)
	}
	return l.conditions[c]
}

func (h *Head) use(nodes ...*Node) {
	for _, n := range nodes {
		if !slices.Contains(h.Uses, n) {
			h.Uses = append(h.Uses, n)
		}
	}
}

// inner returns the entry for a table inside this one.
func (e *entry) inner(t *tomlfile.Table) *entry {
	return &entry{Table: t, loader: e.loader, part: e.part, head: e.head, locals: e.locals, changed: e.changed}
}

// with returns the entry in which name stands for a row of a list.
func (e *entry) with(name string, list *expr.Type) *entry {
	inner := e.inner(e.Table)
	inner.locals = expr.Scope{Locals: e.locals}.With(name, list).Locals
	return inner
}

func (e *entry) resolve(name string) (*expr.Type, int, error) {
	l := e.loader
	target := l.find(name, e.part)
	if target == nil {
		return nil, 0, expr.Unknown{Known: l.ids()}
	}
	if err := e.part.mayUse(name, target); err != nil && !e.changed {
		return nil, 0, err
	}
	if target.started && !target.finished {
		var chain []string
		for _, link := range l.defining[slices.Index(l.defining, target):] {
			chain = append(chain, link.head.ID)
		}
		message := fmt.Sprintf("%s depends on itself (%s → %[1]s); break the cycle",
			target.head.ID, strings.Join(chain, " → "))
		return nil, 0, &expr.Error{Message: message}
	}
	target.define()
	if target.node.Type == nil {
		return nil, 0, errReported
	}
	return target.node.Type, target.node.Index, nil
}

func (l *loader) ids() []string {
	ids := make([]string, len(l.named))
	for i, e := range l.named {
		ids[i] = e.node.ID
	}
	return ids
}

// compile returns nil after recording what is wrong. Kind Absent takes any kind.
func (e *entry) compile(key, source string, kind expr.Kind) *Formula {
	var uses []*Node
	resolve := func(name string) (*expr.Type, int, error) {
		t, ref, err := e.resolve(name)
		if err == nil {
			used := e.loader.sheet.Nodes[ref]
			uses = append(uses, used)
			e.head.use(used)
		}
		return t, ref, err
	}
	scope := expr.Scope{Locals: e.locals, Arithmetic: e.loader.sheet.Rules.Arithmetic, Resolve: resolve}
	program, err := expr.Compile(source, scope)
	if err == nil && kind != expr.Absent && program.Type().Kind != kind {
		err = &expr.Error{
			Message: fmt.Sprintf("this gives %s; write something that gives %s", program.Type().Kind, kind),
		}
	}
	if err == nil {
		e.loader.noteScaledTemperatures(program.Tree)
		err = e.loader.proveConversions(program.Tree)
	}
	if mistake, ok := errors.AsType[*expr.Error](err); ok {
		f := e.At(key).Faultf("%s", mistake.Message)
		f.Excerpt = fault.Caret(source, mistake.Pos)
		e.Add(f)
	}
	if err != nil {
		return nil
	}
	return &Formula{program, uses}
}

// source is an expression's text. A bare number or truth needs no quotes.
func (e *entry) source(key string) string {
	switch raw := e.Raw(key).(type) {
	case int64, float64, bool:
		return fmt.Sprint(raw)
	}
	source := e.Required(key, "an expression")
	if key == "expr" && e.Has("sum_over") {
		return e.summed(key)
	}
	return source
}

// formula compiles a key that must be there.
func (e *entry) formula(key string, kind expr.Kind) *Formula {
	if source := e.source(key); source != "" {
		return e.compile(key, source, kind)
	}
	return nil
}

// condition compiles a true-or-false key that may be left out.
func (e *entry) condition(key string) *Formula {
	if !e.Has(key) {
		return nil
	}
	return e.formula(key, expr.Bool)
}

// typed compiles a key whose value must be of type t, in t's unit.
func (e *entry) typed(key string, t *expr.Type) *Formula {
	return e.fitting(key, e.formula(key, t.Kind), t)
}

// fitting returns a key's formula if it is in t's unit, and else nil after recording why not.
func (e *entry) fitting(key string, f *Formula, t *expr.Type) *Formula {
	if f == nil || f.Type().Fits(t.Unit) {
		return f
	}
	got := f.Type().Unit
	remedy := units.Mend(got, t.Unit)
	switch {
	case remedy != "":
	case t.Unit.Pure():
		remedy = fmt.Sprintf("write unit = %q, or check the formula", got)
	default:
		remedy = "check the formula, and give each constant its unit in brackets"
	}
	mistake := e.At(key).Faultf("the result is %s but is declared %s; %s", got.Describe(), t.Unit.Describe(), remedy)
	mistake.Excerpt = fault.Caret(e.source(key), f.Tree.Pos)
	e.Add(mistake)
	return nil
}

// numberType reads unit, decimals and symbol.
func (e *entry) numberType(id string) *expr.Type {
	const mostDecimals = 12
	t := &expr.Type{Kind: expr.Number, UnitText: strings.TrimSpace(e.String("unit")), Decimals: figure.Auto,
		Symbol: cmp.Or(e.String("symbol"), symbolFor(id))}
	var err error
	t.Unit, err = units.Parse(t.UnitText)
	if err != nil {
		e.Faultf("unit", "%v", err)
	}
	if strings.ContainsAny(t.Symbol, "$\n") {
		e.Faultf("symbol", "a symbol is one line of TeX with no dollar signs; remove them")
	}
	if decimals, ok := e.Int("decimals"); ok && (decimals < 0 || decimals > mostDecimals) {
		e.Faultf("decimals", "%d is out of range; write 0 to %d", decimals, mostDecimals)
	} else if ok {
		t.Decimals = decimals
	}
	return t
}

// named returns the node whose id a key gives, which must be of a kind.
func (e *entry) named(key, kind string) *Node {
	name := e.Required(key, "the id of the "+kind)
	if name == "" {
		return nil
	}
	target := e.loader.find(name, e.part)
	if target == nil || target.kind != kind {
		var known []string
		for _, other := range e.loader.named {
			if other.kind == kind {
				known = append(known, other.node.ID)
			}
		}
		e.Faultf(key, "there is no %s %q; %s", kind, name, suggest.Remedy(name, known))
		return nil
	}
	if e.compile(key, name, expr.Absent) == nil {
		return nil
	}
	return target.node
}

// oneOf returns a key's word, which must be among words.
func (e *entry) oneOf(key string, words ...string) string {
	word := e.Required(key, suggest.OneOf(words))
	if word != "" && !slices.Contains(words, word) {
		e.Faultf(key, "%q is not known; %s", word, suggest.Remedy(word, words))
		return ""
	}
	return word
}

// Each is "row in list": something done once for every row.
type Each struct {
	Name string
	List *Formula
}

// each reads "each", and returns the entry in which the row has its name, or nil on a fault.
func (e *entry) each() (*Each, *entry) {
	if !e.Has("each") {
		return nil, e
	}
	name, source, ok := strings.Cut(e.String("each"), " in ")
	name = strings.TrimSpace(name)
	if !ok || !expr.IsName(name) {
		e.Faultf("each", `this does not name a row and a list; write each = "row in list"`)
	} else if list := e.compile("each", source, expr.List); list != nil {
		return &Each{name, list}, e.with(name, list.Type())
	}
	e.skipRest()
	return nil, nil
}

// skipRest keeps Done quiet about keys that an earlier fault left unread.
func (e *entry) skipRest() {
	for _, key := range e.Rest() {
		e.Raw(key)
	}
}

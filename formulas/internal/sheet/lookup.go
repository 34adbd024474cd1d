package sheet

import (
	"slices"

	"calcpack/formulas/internal/expr"
	"calcpack/formulas/internal/figure"
	"calcpack/formulas/internal/units"
)

// Lookup finds the one row of a CSV table that fits, or with All, every row that does.
type Lookup struct {
	File  string
	Rows  []*TableRow
	Match []Match
	// Where is a further condition on the row, which it knows as "row".
	Where *Formula
	All   bool
	// Optional leaves the look-up out where no row fits.
	Optional bool
	// Between, if set, takes the two rows on either side of a value.
	Between *Match
	Ref     Text
	// Otherwise is the message where Where leaves no row, and Blame the input that it is reported at.
	Otherwise Text
	Blame     *Node
	// Header is the table's first line, and Columns are those that the sheet uses.
	Header  []string
	Columns []string
	// Added holds the first line of each file whose rows are laid over the table's.
	Added map[string][]string
}

// Match asks that a column hold a value. An absent value matches any row.
type Match struct {
	Column string
	Value  *Formula
}

// fieldTypes reads a table of fields. Each is a unit, "text", "flag", or a table that says more.
func (e *entry) fieldTypes(key string) (map[string]*expr.Type, []string) {
	t := e.Table.Table(key)
	types := map[string]*expr.Type{"number": {Kind: expr.Number, Stated: true, Symbol: "i"}}
	var order []string
	for _, name := range t.Keys() {
		if t.IsTable(name) {
			for _, spec := range e.repeat(t.Table(name)) {
				field := spec.part.fill(name)
				types[field] = spec.numberType(field)
				order = append(order, field)
				types[field].Coefficient = spec.Flag("coefficient")
				spec.Done()
			}
			continue
		}
		order = append(order, name)
		switch spec := e.part.fill(t.String(name)); spec {
		case "text":
			types[name] = &expr.Type{Kind: expr.Text}
		case "flag":
			types[name] = &expr.Type{Kind: expr.Bool}
		default:
			u, err := units.Parse(spec)
			if err != nil {
				t.Faultf(name, "%v", err)
			}
			types[name] = &expr.Type{
				Kind:     expr.Number,
				Unit:     u,
				UnitText: spec,
				Decimals: figure.Auto,
				Symbol:   symbolFor(name),
			}
		}
	}
	return types, order
}

func readLookup(e *entry) {
	k := &Lookup{All: e.kind == "list"}
	types, columns := e.fieldTypes("columns")
	// A row has no number, because a report's record keeps only the rows that were used.
	if !slices.Contains(columns, "number") {
		delete(types, "number")
	}
	for _, t := range types {
		t.Stated = true
	}
	match := e.inner(e.Table.Table("match"))
	for _, column := range match.Keys() {
		if types[column] == nil {
			types[column] = &expr.Type{Kind: expr.Text}
			columns = append(columns, column)
		}
		k.Match = append(k.Match, Match{column, match.typed(column, types[column])})
	}
	e.node.Lookup = k
	e.node.Type = &expr.Type{Kind: expr.Record, Fields: types}
	if k.All {
		e.node.Type.Kind = expr.List
		e.node.Type.Key = e.listKey(types)
	}
	inRow := e.with("row", e.node.Type)
	k.Where = inRow.condition("where")
	k.Ref = inRow.text("ref")
	k.Otherwise = e.text("otherwise")
	k.Columns = columns
	if !k.All {
		k.Optional = e.Flag("optional")
	}
	if e.Has("input") {
		k.Blame = e.named("input", "input")
	}
	if file := e.csv("table"); file != nil && file.has(e, "table", columns...) {
		k.File = file.name
		k.Header = file.header
		k.Added = map[string][]string{}
		for _, added := range file.added {
			k.Added[added.name] = added.header
		}
		k.Rows = e.tableRows(file, types)
		e.loader.teachNames(k)
	}
	if !k.All && e.Has("interpolate") {
		readInterpolation(e)
	}
}

// teachNames tells each text input behind a match what names the table has for it.
func (l *loader) teachNames(k *Lookup) {
	for i, m := range k.Match {
		in := l.sheet.InputBehind(m.Value)
		if in == nil || in.Input.Form != FormText || in.Type.Choices != nil {
			continue
		}
		for _, row := range k.Rows {
			for j, key := range row.Matched[i].Keys {
				name := row.Matched[i].Names[j]
				if in.Input.Designation {
					key = in.Input.tableKey(name)
				}
				in.Input.InTables[key] = name
			}
		}
	}
}

// InputBehind returns the input whose value a formula passes on, or nil.
// It sees through a fact whose last case is just "{input}".
func (s *Sheet) InputBehind(f *Formula) *Node {
	if f == nil {
		return nil
	}
	root := f.Tree.Root()
	if root.Form != expr.Name || root.Ref < 0 {
		return nil
	}
	switch n := s.Nodes[root.Ref]; {
	case n.Input != nil:
		return n
	case n.Fact != nil && len(n.Fact.Cases) > 0:
		if word := n.Fact.Cases[len(n.Fact.Cases)-1].Word; len(word) == 2 && word[0].Words == "" {
			return s.InputBehind(word[1].Value)
		}
	}
	return nil
}

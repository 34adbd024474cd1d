package tomlfile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"calcpack/internal/fault"
	"calcpack/internal/suggest"
)

// Table is a TOML table being read. Its getters record a fault for a value of
// the wrong type and return the zero value.
type Table struct {
	doc    *document
	path   string
	values map[string]any
	// asked are the keys that a reader has asked for, and found counts those of them that are there.
	asked []string
	found int
	// under is the table that the keys in inherited come from.
	under     *Table
	inherited []string
}

// askedForEachKey is about how many keys a reader asks for, to each that is written.
const askedForEachKey = 3

// Over returns a table with this one's keys, and those of another that it lacks and that are not dropped.
// A mistake in a key is still reported in the file that gave it.
func (t *Table) Over(under *Table, dropped ...string) *Table {
	both := &Table{doc: t.doc, path: t.path, values: maps.Clone(t.values), under: under}
	for key, value := range under.values {
		if t.values[key] == nil && !slices.Contains(dropped, key) {
			both.values[key] = value
			both.inherited = append(both.inherited, key)
		}
	}
	return both
}

// Without returns the table less one of its keys.
func (t *Table) Without(key string) *Table {
	rest := *t
	rest.values = maps.Clone(t.values)
	delete(rest.values, key)
	rest.asked = slices.Clone(t.asked)
	if t.values[key] != nil && slices.Contains(t.asked, key) {
		rest.found--
	}
	return &rest
}

// owner is the table that a key was written in.
func (t *Table) owner(key string) *Table {
	if slices.Contains(t.inherited, key) {
		return t.under.owner(key)
	}
	return t
}

// At is the place of a key, or with "" of the table itself.
func (t *Table) At(key string) fault.Place {
	owner := t.owner(key)
	path := Join(owner.path, key)
	return fault.Place{File: owner.doc.file, Line: owner.doc.line(path), Key: path}
}

// Faultf records a fault at a key.
func (t *Table) Faultf(key, format string, args ...any) { t.Add(t.At(key).Faultf(format, args...)) }

// Add records the faults in err with the file's own.
func (t *Table) Add(err error) { t.doc.faults.Add(err) }

// Err returns every fault recorded in the file.
func (t *Table) Err() error { return t.doc.faults.Err() }

// Keys returns the table's keys in the order of the file.
func (t *Table) Keys() []string {
	keys := slices.Sorted(maps.Keys(t.values))
	slices.SortStableFunc(keys, func(a, b string) int {
		return t.doc.spots[Join(t.path, a)].Start - t.doc.spots[Join(t.path, b)].Start
	})
	return keys
}

// Rest returns the keys that nobody has asked for.
func (t *Table) Rest() []string {
	return slices.DeleteFunc(t.Keys(), func(key string) bool { return slices.Contains(t.asked, key) })
}

// Done reports each key that nobody has asked for.
func (t *Table) Done() {
	if t.found == len(t.values) {
		return
	}
	for _, key := range t.Rest() {
		t.Faultf(key, "unknown key; %s", suggest.Remedy(key, t.asked))
	}
}

// Raw returns a value as the TOML library gives it, or nil.
func (t *Table) Raw(key string) any {
	value, found := t.values[key]
	if slices.Contains(t.asked, key) {
		return value
	}
	if t.asked == nil {
		t.asked = make([]string, 0, askedForEachKey*max(len(t.values), 1))
	}
	t.asked = append(t.asked, key)
	if found {
		t.found++
	}
	return value
}

// Has reports whether the key is there.
func (t *Table) Has(key string) bool { return t.Raw(key) != nil }

func get[T any](t *Table, key, want string) (T, bool) {
	raw := t.Raw(key)
	value, ok := raw.(T)
	if raw != nil && !ok {
		t.Faultf(key, "this is %s; write %s", Describe(raw), want)
	}
	return value, ok
}

// String returns a text, or "".
func (t *Table) String(key string) string {
	text, _ := get[string](t, key, "text in quotes")
	return text
}

// Required returns a text that must be there; what says what it is.
func (t *Table) Required(key, what string) string {
	if raw := t.Raw(key); raw == nil || raw == "" {
		t.Faultf(key, "missing; write %s", what)
	}
	return t.String(key)
}

// Text returns a text, or a whole number as text: people write revision = 2.
func (t *Table) Text(key string) string {
	if n, ok := t.Raw(key).(int64); ok {
		return strconv.FormatInt(n, 10)
	}
	return t.String(key)
}

// Bool returns true or false, and whether the key was there.
func (t *Table) Bool(key string) (value, ok bool) { return get[bool](t, key, "true or false") }

// Flag returns whether the key is there and true.
func (t *Table) Flag(key string) bool {
	value, _ := t.Bool(key)
	return value
}

// Int returns a whole number, and whether the key was there.
func (t *Table) Int(key string) (int, bool) {
	n, ok := get[int64](t, key, "a whole number")
	return int(n), ok
}

// Float returns a finite number, and whether the key was there.
func (t *Table) Float(key string) (float64, bool) {
	if n, ok := t.Raw(key).(int64); ok {
		return float64(n), true
	}
	x, ok := get[float64](t, key, "a number with no quotes")
	if math.IsNaN(x) || math.IsInf(x, 0) {
		t.Faultf(key, "%v is not a number that can be used; write a finite one", x)
		return 0, false
	}
	return x, ok
}

// Strings returns a list of texts. One text counts as a list of one.
func (t *Table) Strings(key string) []string {
	if text, ok := t.Raw(key).(string); ok {
		return []string{text}
	}
	items, _ := get[[]any](t, key, `a list of texts: ["…", "…"]`)
	var texts []string
	for i, item := range items {
		if text, ok := item.(string); ok {
			texts = append(texts, text)
		} else {
			t.Faultf(Item(key, i+1), "this is %s; write text in quotes", Describe(item))
		}
	}
	return texts
}

// IsTable reports whether the key holds a table.
func (t *Table) IsTable(key string) bool {
	_, ok := t.values[key].(map[string]any)
	return ok
}

// Table returns a table inside this one, empty if it is not there.
func (t *Table) Table(key string) *Table {
	owner := t.owner(key)
	path := Join(owner.path, key)
	values, _ := get[map[string]any](t, key, "a table: ["+path+"]")
	return &Table{doc: owner.doc, path: path, values: values}
}

// Tables returns a list of tables.
func (t *Table) Tables(key string) []*Table {
	raw := t.Raw(key)
	if raw == nil {
		return nil
	}
	owner := t.owner(key)
	path := Join(owner.path, key)
	items, ok := Items(raw)
	if !ok {
		t.Faultf(key, "this is %s; write a list of tables: [[%s]]", Describe(raw), key)
	}
	var tables []*Table
	for i, item := range items {
		if values, ok := item.(map[string]any); ok {
			tables = append(tables, &Table{doc: owner.doc, path: Item(path, i+1), values: values})
		} else {
			t.Faultf(Item(key, i+1), "this is %s; write a table: { key = value }", Describe(item))
		}
	}
	return tables
}

// TableAt returns the nth item of a list, counting from 1, if that item is a table.
func (t *Table) TableAt(key string, n int) (*Table, bool) {
	items, _ := Items(t.Raw(key))
	values, ok := items[n-1].(map[string]any)
	owner := t.owner(key)
	return &Table{doc: owner.doc, path: Item(Join(owner.path, key), n), values: values}, ok
}

// Items returns the items of either kind of list that the TOML library gives.
func Items(raw any) ([]any, bool) {
	if tables, ok := raw.([]map[string]any); ok {
		items := make([]any, len(tables))
		for i, table := range tables {
			items[i] = table
		}
		return items, true
	}
	items, ok := raw.([]any)
	return items, ok
}

// Describe names a raw value for a message.
func Describe(raw any) string {
	switch v := raw.(type) {
	case string:
		return fmt.Sprintf("the text %.80q", v)
	case int64, float64:
		return fmt.Sprintf("the number %v", v)
	case bool:
		return strconv.FormatBool(v)
	case time.Time:
		return "a date"
	case map[string]any:
		return "a table"
	}
	return "a list"
}

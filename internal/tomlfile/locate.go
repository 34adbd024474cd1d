package tomlfile

import (
	"sort"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Spot is where a key or a table's header stands in a file.
type Spot struct {
	Line int
	// Start and End are byte offsets around `key = value`. They are equal for a table's header or dotted name.
	Start, End int
	// Inline is set for what stands inside { } or [ ] on the right of an equals sign.
	Inline bool
}

// Locate maps each path, such as "loads.point[2].at", to its spot.
// BurntSushi/toml keeps positions to itself, so a second parser finds them.
func Locate(text string) map[string]Spot {
	l := locator{spots: make(map[string]Spot, strings.Count(text, "=")), counts: map[string]int{}}
	l.lineEnds = make([]int, 0, strings.Count(text, "\n"))
	for i := range len(text) {
		if text[i] == '\n' {
			l.lineEnds = append(l.lineEnds, i)
		}
	}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	table := ""
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			l.keyValue(table, node, false)
		} else {
			table = l.header(node)
		}
	}
	return l.spots
}

type locator struct {
	lineEnds []int
	spots    map[string]Spot
	counts   map[string]int
}

func (l *locator) spot(r unstable.Range, inline bool) Spot {
	start := int(r.Offset)
	return Spot{Line: sort.SearchInts(l.lineEnds, start) + 1, Start: start, End: start + int(r.Length), Inline: inline}
}

func (l *locator) header(node *unstable.Node) (path string) {
	for keys := node.Key(); keys.Next(); {
		path = Join(path, string(keys.Node().Data))
		spot := l.spot(unstable.Range{Offset: keys.Node().Raw.Offset}, false)
		if _, seen := l.spots[path]; !seen {
			l.spots[path] = spot
		}
		if node.Kind == unstable.ArrayTable && keys.IsLast() {
			l.counts[path]++
		}
		if n := l.counts[path]; n > 0 {
			path = Item(path, n)
		}
		if keys.IsLast() {
			l.spots[path] = spot
		}
	}
	return path
}

func (l *locator) keyValue(path string, node *unstable.Node, inline bool) {
	for keys := node.Key(); keys.Next(); {
		path = Join(path, string(keys.Node().Data))
		if keys.IsLast() {
			l.spots[path] = l.spot(node.Raw, inline)
		} else if _, seen := l.spots[path]; !seen {
			l.spots[path] = l.spot(unstable.Range{Offset: node.Raw.Offset}, inline)
		}
	}
	l.inside(path, node.Value())
}

func (l *locator) inside(path string, value *unstable.Node) {
	n := 0
	for children := value.Children(); children.Next(); {
		child := children.Node()
		if child.Kind == unstable.KeyValue {
			l.keyValue(path, child, true)
			continue
		}
		n++
		if child.Raw.Length > 0 {
			l.spots[Item(path, n)] = l.spot(child.Raw, true)
		}
		l.inside(Item(path, n), child)
	}
}

// Join is the path of a key in a table.
func Join(path, key string) string {
	if path == "" || key == "" {
		return path + key
	}
	return path + "." + key
}

// Item is the path of a list's nth item, counted from 1.
func Item(path string, n int) string { return path + "[" + strconv.Itoa(n) + "]" }

// parentOf is the path of the table or list that holds something, or "" at the top.
func parentOf(path string) string { return path[:max(0, strings.LastIndexAny(path, ".["))] }

// line is the line of a path, or else of the nearest thing that holds it.
func (d *document) line(path string) int {
	for path != "" {
		if spot, ok := d.spots[path]; ok {
			return spot.Line
		}
		path = parentOf(path)
	}
	return 0
}

package tomlfile

import (
	"regexp"
	"strings"
)

// ListItem is one item of a list as it is written, with the comments that go where it goes.
type ListItem struct {
	// Above are the comments on the lines before it, and Beside the one that ends its line.
	Above  []string
	Text   string
	Beside string
}

// List is the value of a key, taken apart so that its items can be rearranged.
type List struct {
	Items []ListItem
	// Below are the comments after the last item.
	Below []string
}

var listToken = regexp.MustCompile(`(?s)""".*?"""|'''.*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|.`)

// ReadList takes a key's value apart. One value counts as a list of one, and a missing key as an empty list.
// It reports false for a list that is written as [[tables]].
func ReadList(text, key string) (List, bool) {
	spot, found := Locate(text)[key]
	if spot.End <= spot.Start {
		return List{}, !found
	}
	pair := text[spot.Start:spot.End]
	value := pair[len(keyPart.FindString(pair)):]
	if !strings.HasPrefix(value, "[") {
		return List{Items: []ListItem{{Text: value}}}, true
	}
	var r listReader
	for _, token := range listToken.FindAllString(value[1:len(value)-1], -1) {
		r.take(token)
	}
	return r.List, true
}

type listReader struct {
	List
	depth int
	// besideItem is set until the line on which an item ended does.
	besideItem bool
	// inItem is set until the comma or the space after an item.
	inItem bool
}

func (r *listReader) take(token string) {
	isComment := strings.HasPrefix(token, "#")
	switch {
	case r.depth > 0:
		r.extend(token)
	case isComment && r.besideItem:
		r.Items[len(r.Items)-1].Beside = token
	case isComment:
		r.Below = append(r.Below, token)
	case token == "," || strings.TrimSpace(token) == "":
		r.inItem = false
		r.besideItem = r.besideItem && token != "\n"
	default:
		r.extend(token)
	}
}

func (r *listReader) extend(token string) {
	if !r.inItem {
		r.Items = append(r.Items, ListItem{Above: r.Below})
		r.Below = nil
		r.inItem = true
		r.besideItem = true
	}
	r.Items[len(r.Items)-1].Text += token
	switch token {
	case "[", "{":
		r.depth++
	case "]", "}":
		r.depth--
	}
}

// Comments returns all that is said above and beside the item.
func (i ListItem) Comments() []string {
	if i.Beside == "" {
		return i.Above
	}
	return append(i.Above[:len(i.Above):len(i.Above)], i.Beside)
}

// String writes the list in TOML, an item to a line.
func (l List) String() string {
	var lines []string
	for _, item := range l.Items {
		lines = append(lines, item.Above...)
		lines = append(lines, strings.TrimSpace(item.Text+",  "+item.Beside))
	}
	lines = append(lines, l.Below...)
	if len(lines) == 0 {
		return "[]"
	}
	return "[\n  " + strings.Join(lines, "\n  ") + "\n]"
}

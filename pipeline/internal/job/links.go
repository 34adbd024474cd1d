package job

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/tomlfile"
)

// carriedTable is the table in which a sheet says what it puts on its supports.
const carriedTable = "carried"

// Link is a row of loads that takes another member's reaction.
type Link struct {
	Member  string
	Support int
	// Err is what is wrong with the row itself.
	Err error

	given formulas.Given
	row   int
	// rest holds the row's other keys, and taken the rows that replace it.
	rest  map[string]any
	taken []any
}

// LinkName is what from_member calls the job: a file's stem, or a row's title.
func (j *Job) LinkName() string {
	if KindOf(j.Path) == KindSchedule {
		return j.Title
	}
	return j.Name
}

// At is the place of one of the row's keys.
func (l Link) At(key string) fault.Place {
	return tomlfile.Entry{At: l.given.At, Lines: l.given.Lines}.Place(tomlfile.Join(tomlfile.Item("", l.row+1), key))
}

// Links finds the rows that have a from_member.
func (j *Job) Links() []Link {
	var links []Link
	for _, g := range j.Values {
		items, _ := tomlfile.Items(g.Value)
		for i, item := range items {
			if row, _ := item.(map[string]any); row["from_member"] != nil {
				links = append(links, readLink(Link{given: g, row: i, rest: maps.Clone(row)}))
			}
		}
	}
	return links
}

func readLink(l Link) Link {
	var faults fault.List
	l.Member = fmt.Sprint(l.rest["from_member"])
	var err error
	if l.Support, err = strconv.Atoi(fmt.Sprint(l.rest["support"])); err != nil {
		faults.Add(l.At("support").Faultf("this must say which support of %s bears here; write its number, counting from 1 at the left", l.Member))
	}
	for _, key := range []string{"case", "force", "least", "source"} {
		if l.rest[key] != nil {
			faults.Add(l.At(key).Faultf("a linked load takes this from %s; remove it, or give it in a load of its own", l.Member))
		}
	}
	delete(l.rest, "from_member")
	delete(l.rest, "support")
	l.Err = faults.Err()
	return l
}

// Take reads the reaction from the source's trace, case by case. Where patterns make
// it vary, the force is the larger extreme, and the other is kept so that both are tried.
func (l *Link) Take(source *formulas.Trace) error {
	table, ok := source.Tables[carriedTable]
	if !ok {
		return l.At("from_member").Faultf("%s passes on no plain reaction (a cantilever has a moment too); give this load by case and force", l.Member)
	}
	supports := 0
	for _, cells := range table.Rows {
		cell := func(id string) formulas.Cell {
			if i := slices.IndexFunc(table.Columns, func(c formulas.Column) bool { return c.ID == id }); i >= 0 {
				return cells[i]
			}
			return formulas.Cell{}
		}
		force, other := cell("most").Value, cell("least").Value
		if supports = max(supports, int(cell("support").Value)); int(cell("support").Value) != l.Support || force == 0 && other == 0 {
			continue
		}
		if math.Abs(other) > math.Abs(force) {
			force, other = other, force
		}
		pounds := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) + " lb" }
		row := maps.Clone(l.rest)
		row["case"], row["force"], row["source"] = cell("case").Text, pounds(force), fmt.Sprintf("%.150s, support %d", source.Title, l.Support)
		if other != force {
			row["least"] = pounds(other)
		}
		l.taken = append(l.taken, row)
	}
	if l.Support < 1 || l.Support > supports {
		return l.At("support").Faultf("%s has no support %d; write 1 to %d, counting from the left", l.Member, l.Support, supports)
	}
	return nil
}

// Follow puts what each link has taken in place of its row.
func (j *Job) Follow(links []Link) {
	j.Values = slices.Clone(j.Values)
	for i, g := range j.Values {
		if !slices.ContainsFunc(links, func(l Link) bool { return l.given.Key == g.Key }) {
			continue
		}
		items, _ := tomlfile.Items(g.Value)
		rows, origins := []any{}, []int(nil)
		for n, item := range items {
			some := []any{item}
			if k := slices.IndexFunc(links, func(l Link) bool { return l.given.Key == g.Key && l.row == n }); k >= 0 {
				some = links[k].taken
			}
			rows, origins = append(rows, some...), append(origins, slices.Repeat([]int{n + 1}, len(some))...)
		}
		j.Values[i].Value, j.Values[i].Origins = rows, origins
	}
}

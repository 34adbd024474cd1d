package audit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"calcpack/formulas"
	"calcpack/internal/fault"
	"calcpack/internal/suggest"
)

// Explanation is a value and, under it, all that it rests on.
type Explanation struct {
	ID string `json:"id"`
	// Kind is "check", "step", "input", "fact", "lookup", "list", "search" or "beam".
	Kind string `json:"kind"`
	// Number is a step's number in the report, or 0.
	Number int    `json:"number,omitempty"`
	Label  string `json:"label"`
	// Text is the value, with its working where it has any.
	Text string `json:"text"`
	// Source is the clause, the table, or where an input came from.
	Source string `json:"source,omitempty"`
	Why    string `json:"why,omitempty"`
	// Repeated is set where the value is explained in full further up.
	Repeated bool          `json:"repeated,omitempty"`
	From     []Explanation `json:"from,omitempty"`
}

type explainer struct {
	*Subject
	seen map[string]bool
}

// Explain returns the tree behind a check, a step, an input, or the step with a printed number.
func (s *Subject) Explain(id string, at fault.Place) (Explanation, error) {
	e := explainer{s, map[string]bool{}}
	if number, err := strconv.Atoi(strings.Trim(id, "()")); err == nil {
		for step, n := range s.Numbers {
			if n == number {
				return e.explain(step), nil
			}
		}
		return Explanation{}, at.Faultf("the report has no step %d; write a number from 1 to %d, or an id", number, len(s.Numbers))
	}
	var known []string
	for _, c := range s.Trace.Checks {
		if known = append(known, c.ID); c.ID == id {
			return Explanation{ID: id, Kind: "check", Label: c.Label, Source: c.Ref, Why: strings.Trim(c.Combination+", "+c.Place, ", "),
				Text: fmt.Sprintf("%s = %s, %s", c.Substituted, c.RatioText, c.Status), From: e.all(c.Uses)}, nil
		}
	}
	for _, in := range s.Trace.Inputs {
		if known = append(known, in.ID); in.Key == id {
			id = in.ID
		}
	}
	for _, step := range s.Trace.Steps {
		known = append(known, step.ID)
	}
	if found := e.explain(id); found.Kind != "" {
		return found, nil
	}
	return Explanation{}, at.Faultf("this calculation has no step, check or input %q; %s", id, suggest.Remedy(id, known))
}

func (e explainer) all(ids []string) []Explanation {
	var all []Explanation
	for _, id := range ids {
		if found := e.explain(id); found.Kind != "" && !slices.ContainsFunc(all, func(other Explanation) bool { return other.ID == id }) {
			all = append(all, found)
		}
	}
	return all
}

func (e explainer) explain(id string) Explanation {
	x := Explanation{ID: id, Number: e.Numbers[id]}
	var uses []string
	t := e.Trace
	if i := slices.IndexFunc(t.Steps, func(s formulas.Step) bool { return s.ID == id }); i >= 0 {
		s := t.Steps[i]
		x.Kind, x.Label, x.Text, x.Source, x.Why, uses = "step", s.Label, s.Text, s.Ref, plain(s.Why), slices.Concat(s.Uses, e.decisive(s.Because))
		if s.Substituted != "" && !e.seen[id] {
			x.Text = s.Expr + " = " + s.Substituted + " = " + s.Text
		}
	} else if i := slices.IndexFunc(t.Inputs, func(in formulas.Input) bool { return in.ID == id }); i >= 0 {
		return explainInput(t.Inputs[i])
	} else if i := slices.IndexFunc(t.Findings, func(f formulas.Finding) bool { return f.ID == id }); i >= 0 {
		f := t.Findings[i]
		x.Kind, x.Label, x.Text, x.Source, x.Why, uses = f.Kind, f.Label, cmp.Or(f.Text, rowText(f.Row)), cmp.Or(f.Ref, f.File), plain(f.Why), e.decisive(f.Uses)
	}
	if e.seen[id] {
		if x.Repeated, x.Why = len(uses) > 0, ""; x.Kind == "lookup" {
			x.Text = ""
		}
		return x
	}
	e.seen[id] = true
	x.From = e.all(uses)
	return x
}

// decisive sees through facts that are only true or false to the inputs behind them, and drops what has been shown.
func (e explainer) decisive(ids []string) []string {
	var kept []string
	for _, id := range ids {
		i := slices.IndexFunc(e.Trace.Findings, func(f formulas.Finding) bool { return f.ID == id })
		switch {
		case i >= 0 && e.Trace.Findings[i].Kind == "fact" && (e.Trace.Findings[i].Text == "yes" || e.Trace.Findings[i].Text == "no"):
			if !e.seen[id] {
				e.seen[id] = true
				kept = append(kept, e.decisive(e.Trace.Findings[i].Uses)...)
			}
		case !e.seen[id] || i < 0:
			kept = append(kept, id)
		}
	}
	return kept
}

func explainInput(in formulas.Input) Explanation {
	x := Explanation{ID: in.ID, Kind: "input", Label: in.Label, Text: in.Text, Source: in.Key + ", from the " + in.Source}
	if in.Source == "default" {
		x.Source = in.Key + ", default"
	}
	if in.Assumes != "" {
		x.Why = "assumes that " + plain(in.Assumes)
	} else if in.Typed != "" {
		x.Why = "typed as " + in.Typed
	}
	var rows formulas.Table
	if json.Unmarshal(in.Value, &rows) == nil {
		x.Text = rowText(&rows)
	}
	return x
}

func rowText(t *formulas.Table) string {
	if t == nil {
		return ""
	}
	var rows []string
	for _, row := range t.Rows {
		var cells []string
		for i, column := range t.Columns {
			if row[i].Text != "" {
				cells = append(cells, strings.TrimSpace(column.ID+" "+row[i].Text+" "+column.Unit))
			}
		}
		rows = append(rows, strings.Join(cells, ", "))
	}
	return strings.Join(rows, "; ")
}

var (
	texMarkup = regexp.MustCompile(`\\href\{#\w+\}|\\(text|mathrm|left|right)\b`)
	texSigns  = strings.NewReplacer(`\$`, "$", "$", "", `{,}`, ",", `\times`, "×", `\le`, "≤", `\ge`, "≥", `\ne`, "≠", `\ell`, "l",
		`\perp`, "⊥", `\,`, " ", `\ `, " ", "{", "", "}", "", `\`, "")
)

// plain writes a sheet's wording for a terminal.
func plain(text formulas.Prose) string {
	return texSigns.Replace(texMarkup.ReplaceAllString(string(text), ""))
}

// String draws the tree.
func (x Explanation) String() string {
	var out strings.Builder
	x.write(&out, "", "")
	return out.String()
}

func (x Explanation) write(out *strings.Builder, first, rest string) {
	head := x.ID
	if x.Number > 0 {
		head = fmt.Sprintf("(%d) %s", x.Number, x.ID)
	}
	if x.Text != "" {
		head += " = " + x.Text
	}
	if x.Repeated {
		fmt.Fprintf(out, "%s%s  (see above)\n", first, head)
		return
	}
	about := x.Label
	if x.Why != "" {
		about += ": " + x.Why
	}
	if x.Source != "" {
		about += " [" + x.Source + "]"
	}
	if len(x.From) == 0 {
		fmt.Fprintf(out, "%s%s  — %s\n", first, head, about)
		return
	}
	fmt.Fprintf(out, "%s%s\n%s│  %s\n", first, head, rest, about)
	for i, from := range x.From {
		if i < len(x.From)-1 {
			from.write(out, rest+"├─ ", rest+"│  ")
		} else {
			from.write(out, rest+"└─ ", rest+"   ")
		}
	}
}

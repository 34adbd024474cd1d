package member

import (
	"cmp"
	"strings"

	"calcpack/formulas"
)

// Verdict is what a build says of a job.
type Verdict struct {
	Status string `json:"status"`
	// Outcome names the checks that fail, or gives the result of a calculation that has none.
	Outcome string `json:"outcome,omitempty"`
}

// Status is the job's verdict, or "" where it has none.
func (m *Member) Status() string { return m.Verdict().Status }

// Verdict is zero for a job with an error, and for one that has not been calculated.
func (m *Member) Verdict() Verdict {
	switch {
	case m.Err != nil:
		return Verdict{}
	case m.Unchanged != nil:
		return *m.Unchanged
	case m.Trace == nil:
		return Verdict{}
	}
	return Verdict{m.Trace.Status, outcome(m.Trace)}
}

func outcome(trace *formulas.Trace) string {
	switch trace.Status {
	case formulas.OK:
		return ""
	case formulas.NoVerdict:
		return cmp.Or(trace.ResultText(), "no checks")
	}
	var ids []string
	for _, c := range trace.Checks {
		if c.Status == formulas.NG {
			ids = append(ids, c.ID+" "+c.RatioText)
		}
	}
	return "fails: " + strings.Join(ids, ", ")
}

package build

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"calcpack/internal/fault"
	"calcpack/internal/paths"
	"calcpack/internal/releases"
	"calcpack/pipeline/internal/audit"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/library"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/output"
	"calcpack/pipeline/internal/packaging"
	"calcpack/pipeline/internal/pdf"
)

var ledgerNote = output.Note("jobs.json")

// ledger is what builds into a folder have noted of their jobs, by name. It only saves time: a job that it lacks,
// or has wrong, is calculated and judged by its PDF's own mark.
type ledger struct {
	entries map[string]ledgerEntry
	// now holds each job as it was read, before calculating changes its values.
	now map[*member.Member]jobDigests
	// libraries holds the digest of each library's files at the start of the build.
	libraries map[*library.Library]string
}

type ledgerEntry struct {
	// Typed changes with the job's own values. When it has, the browser is started early.
	Typed string `json:"typed"`
	// Tie binds the Verdict to all that the job rested on, and to the PDF that was made from it.
	Verdict member.Verdict `json:"verdict,omitzero"`
	Tie     string         `json:"tie,omitempty"`
}

type jobDigests struct {
	typed string
	// whole is "" for a job that rests on more than its values and its library.
	whole string
}

func readLedger(request Request, jobs []*member.Member) *ledger {
	l := &ledger{now: map[*member.Member]jobDigests{}, libraries: map[*library.Library]string{}}
	text, _ := os.ReadFile(filepath.Join(request.Dir, ledgerNote))
	if json.Unmarshal(text, &l.entries) != nil || l.entries == nil {
		l.entries = map[string]ledgerEntry{}
	}
	for _, m := range jobs {
		if m.Err == nil && m.Faults == nil {
			l.now[m] = jobDigests{typedDigest(m), l.wholeDigest(m, request)}
		}
	}
	return l
}

func typedDigest(m *member.Member) string {
	text := []byte(m.Title)
	for _, g := range m.Values {
		if g.Source == job.FromJob {
			text = fmt.Appendf(text, " %q %#v", g.Key, g.Value)
		}
	}
	return audit.Digest(text)
}

// wholeDigest takes in every field of the job but its places, so that one which is added later is not forgotten.
func (l *ledger) wholeDigest(m *member.Member, request Request) string {
	if request.Since != "" || m.Package != nil || m.MayLink() || m.MayHaveFigures() {
		return ""
	}
	if _, known := l.libraries[m.Library]; !known {
		l.libraries[m.Library] = m.Library.Digest()
	}
	theme, err := m.Library.Theme(request.Flags.ChooseTheme(m.Theme))
	if err != nil || l.libraries[m.Library] == "" {
		return ""
	}
	return audit.Digest(fmt.Appendf(nil, "%s %s %s %#v %#v",
		releases.Build(), l.libraries[m.Library], theme.Digest, request.Flags, withoutPlaces(*m.Job)))
}

// withoutPlaces leaves out what only messages use, so that a folder can move.
func withoutPlaces(j job.Job) job.Job {
	j.Path = ""
	j.Locate = nil
	for _, choice := range []*job.Choice{&j.Calc, &j.Theme, &j.Template} {
		choice.At = fault.Place{}
	}
	j.Values = slices.Clone(j.Values)
	for i := range j.Values {
		j.Values[i].At = fault.Place{}
	}
	return j
}

// edited reports whether a job's own values differ from those that its PDF was made from.
func (l *ledger) edited(m *member.Member) bool {
	was := l.entries[m.Name].Typed
	return was != "" && was != l.now[m].typed
}

// mayKnow is the part of knows that needs no PDF.
func (l *ledger) mayKnow(m *member.Member) bool {
	return l.now[m].whole != "" && l.entries[m.Name].Tie != ""
}

// knows reports whether a PDF, and the verdict in the job's entry, came from just this job and these files.
func (l *ledger) knows(m *member.Member, mark pdf.Mark) bool {
	entry := l.entries[m.Name]
	return l.mayKnow(m) && entry.Tie == tie(l.now[m].whole, mark, entry.Verdict)
}

func tie(whole string, mark pdf.Mark, verdict member.Verdict) string {
	return audit.Digest(fmt.Appendf(nil, "%s %s %q", whole, mark.Inputs, verdict))
}

// write notes the jobs that were calculated and have a PDF. Failing to is no fault of the build's.
func (l *ledger) write(out *output.Folder, built map[*member.Member]packaging.Built) {
	// A file that changed during the build may have been read in either state.
	maps.DeleteFunc(l.libraries, func(lib *library.Library, digest string) bool { return lib.Digest() != digest })
	maps.DeleteFunc(l.entries, func(name string, _ ledgerEntry) bool { return !paths.IsFile(out.Path(name + ".pdf")) })
	for m, made := range built {
		if made.Unwritten != nil {
			continue
		}
		entry := ledgerEntry{Typed: l.now[m].typed}
		if m.Err == nil && l.now[m].whole != "" && l.libraries[m.Library] != "" {
			entry.Verdict = m.Verdict()
			entry.Tie = tie(l.now[m].whole, made.Mark, entry.Verdict)
		}
		l.entries[m.Name] = entry
	}
	if text, err := json.Marshal(l.entries); err == nil {
		_, _ = out.Write(ledgerNote, text)
	}
}

package build

import (
	"context"
	"path/filepath"
	"runtime"
	"slices"

	"calcpack/internal/paths"
	"calcpack/pipeline/internal/member"
	"calcpack/pipeline/internal/parallel"
	"calcpack/pipeline/internal/pdf"
	"calcpack/pipeline/internal/report"
)

// This file holds the work that a build starts early, or leaves out, by what its ledger says.

// warmUp starts the browser while the jobs are calculated, if it is sure to be needed.
func (r *run) warmUp(ctx context.Context) (started bool) {
	toPrint := slices.DeleteFunc(slices.Clone(r.jobs), func(m *member.Member) bool {
		if m.Err != nil || m.Faults != nil {
			return true
		}
		return !r.Force && !r.ledger.edited(m) && paths.IsFile(filepath.Join(r.Dir, m.Name+".pdf"))
	})
	if len(toPrint) == 0 {
		return false
	}
	// A tab takes as long to get ready as several reports take to print.
	const printsForATab = 4
	tabs := 1 + len(toPrint)/printsForATab
	r.warming.Go(func() { report.WarmUp(ctx, r.Printer, toPrint[0], r.Flags, tabs) })
	return true
}

// skipUnchanged marks each job whose PDF was made from all that the job rests on today.
func (r *run) skipUnchanged(ctx context.Context) error {
	onlyPDF := slices.Equal(r.Formats, []string{report.PDF})
	if !r.SkipUnchanged || !onlyPDF || !slices.ContainsFunc(r.jobs, r.ledger.mayKnow) {
		return nil
	}
	if err := r.open(ctx); err != nil {
		return err
	}
	parallel.Each(ctx, runtime.GOMAXPROCS(0), r.jobs, func(m *member.Member) {
		if !r.ledger.mayKnow(m) {
			return
		}
		name := m.Name + ".pdf"
		if _, current := r.out.CurrentIf(name, func(mark pdf.Mark) bool { return r.ledger.knows(m, mark) }); current {
			m.Unchanged = new(r.ledger.entries[m.Name].Verdict)
			m.Outputs = []member.Output{{Path: r.out.Path(name)}}
		}
	})
	return nil
}

// Package member holds what the stages pass along: members, their packages, and the targets that were asked for.
//
// Package load makes them, calculate gives each job its trace, and build notes the files that it wrote. A stage
// that fails puts its error on the member and goes on to the next, so that one bad job does not stop the others.
package member

import (
	"slices"

	"calcpack/formulas"
	"calcpack/pipeline/internal/job"
	"calcpack/pipeline/internal/kind"
	"calcpack/pipeline/internal/library"
)

// Member is a job on its way through the pipeline, or a file to insert in a package.
type Member struct {
	// Job holds only the path and the names of a member that is not calculated.
	*job.Job
	Kind    *kind.Kind
	Library *library.Library
	// Package is the one that lists the member, even where only the member was asked for. It may be nil.
	Package *Package
	// Tab is the one that a schedule's row is on.
	Tab *job.Tab
	// Section is the heading that its package puts it under, or "".
	Section string

	Sheet *library.Sheet
	// Previewed is set for a form's job, which will soon be calculated again with the same sources.
	Previewed bool
	// Listed is set for a member on a project's page, which is calculated again after each change to the project.
	Listed bool
	// Linked is set once the job's links have been followed.
	Linked bool
	// Unchanged is the verdict of an earlier build, for a job that is not calculated again and has no Trace.
	Unchanged *Verdict
	Trace     *formulas.Trace
	Outputs   []Output
	// Warnings are about the member's file, and not its calculation.
	Warnings []string
	Err      error
	// Held names the reports that another program has open, and that are out of date. It stops no package.
	Held error

	pictures opened
}

// Output is a file that a build answers for.
type Output struct {
	Path string
	// Written is false where the file was already current.
	Written bool
}

// Named returns a member of which only the file is known.
func Named(path string, k *kind.Kind) *Member {
	stem := job.Stem(path)
	return &Member{Job: &job.Job{Path: path, Name: stem, Title: stem}, Kind: k}
}

// Failed returns a job that could not be read.
func Failed(path string, err error) *Member {
	m := Named(path, kind.Job)
	m.Err = err
	return m
}

// Warn adds a warning, unless the member has it already.
func (m *Member) Warn(text string) {
	if !slices.Contains(m.Warnings, text) {
		m.Warnings = append(m.Warnings, text)
	}
}

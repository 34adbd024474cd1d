package pipeline

import (
	"errors"

	"calcpack/formulas"
	"calcpack/pipeline/internal/member"
)

// Result is what came of one job, or of one package.
type Result struct {
	// Path is the job's file as given or found, or the package's folder.
	Path  string
	Title string
	// Status is formulas.OK, NG or NoVerdict, or "" where there is an error. A report that only could not be
	// replaced, because it is open in another program, has both a Status and an Err.
	Status string
	// Outcome names the checks of a job that fail, or gives the result of one that has no checks.
	Outcome string
	// Trace is a job's calculation. It is nil for a package, and where the job could not be calculated.
	Trace *formulas.Trace
	// Members are a package's jobs.
	Members []Result
	// Files are those that a build made, or found to be current.
	Files []File
	// Warnings say what was left out or changed in reading the files. A calculation's own are in its Trace.
	Warnings []string
	// Err is what went wrong here. A member's own error is with the member.
	Err error
}

// File is a file that a build answers for.
type File struct {
	Path string
	// Written is false where the file was already current.
	Written bool
}

// Flatten lists results with each package's members before the package.
func Flatten(results []Result) []Result {
	var all []Result
	for _, r := range results {
		all = append(all, r.Members...)
		all = append(all, r)
	}
	return all
}

func results(targets []member.Target) []Result {
	all := make([]Result, len(targets))
	for i, t := range targets {
		all[i] = result(t)
	}
	return all
}

func result(t member.Target) Result {
	if t.Package == nil {
		return memberResult(t.Member)
	}
	p := t.Package
	shown, warnings := p.Outcome()
	members := make([]Result, len(shown))
	for i, m := range shown {
		members[i] = memberResult(m)
	}
	return Result{
		Path: p.Dir, Title: p.Title, Status: p.Status(), Members: members,
		Files: files(p.Outputs), Warnings: warnings, Err: p.Err,
	}
}

func memberResult(m *member.Member) Result {
	err := m.Err
	if m.Held != nil {
		err = errors.Join(err, m.Held)
	}
	return Result{
		Path: m.Path, Title: m.Title, Status: m.Status(), Outcome: m.Verdict().Outcome, Trace: m.Trace,
		Files: files(m.Outputs), Warnings: m.Warnings, Err: err,
	}
}

func files(outputs []member.Output) (all []File) {
	for _, output := range outputs {
		all = append(all, File(output))
	}
	return all
}

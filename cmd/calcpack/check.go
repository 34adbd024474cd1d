package main

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"calcpack/formulas"
	"calcpack/pipeline"
)

func (a *app) checkCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "check PATH...",
		Short: "Calculate and print each check; write nothing",
		Long: `Calculate jobs and print each check. The exit status is 1 if one is NG.

Given a formula sheet, prove its units and run its worked examples.`,
		Example: `  calcpack check deck.toml
  calcpack check jobs --json
  calcpack check formulas/strap.toml`,
		Args:              takes(1, -1, "one or more jobs, schedules, folders or sheets"),
		ValidArgsFunction: files("toml", "csv", "xlsx"),
		Run: a.onPaths(func(ctx context.Context, paths []string) error {
			paths = slices.DeleteFunc(paths, func(path string) bool {
				isSheet := pipeline.IsSheet(path)
				if isSheet {
					a.checkSheet(path, asJSON)
				}
				return isSheet
			})
			for checked := range pipeline.CheckEach(ctx, paths...) {
				for _, r := range pipeline.Flatten([]pipeline.Result{checked}) {
					a.printResult(r, asJSON)
				}
			}
			return nil
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print each job's whole trace, one to a line")
	return command
}

func (a *app) printResult(r pipeline.Result, asJSON bool) {
	a.warn(r.Warnings)
	a.fail(r.Err)
	switch {
	case r.Trace == nil:
	case asJSON:
		printJSON(a, r.Trace)
	default:
		a.printChecks(r.Trace)
	}
	if r.Status == formulas.NG {
		a.raise(exitDiffers)
	}
}

func (a *app) checkSheet(path string, asJSON bool) {
	examples, err := pipeline.CheckSheet(path)
	a.fail(err)
	if err == nil && !asJSON {
		a.printf("OK  %s: the sheet loads, and its units agree\n", path)
	}
	for _, example := range examples {
		status := formulas.OK
		if len(example.Mismatches) > 0 {
			status = formulas.NG
			a.raise(exitDiffers)
		}
		if asJSON {
			printJSON(a, example)
			continue
		}
		a.printf("%s  example %q: %d of %d results agree\n",
			status, example.Title, example.Expected-len(example.Mismatches), example.Expected)
		for _, mismatch := range example.Mismatches {
			a.printf("    %s\n", mismatch)
		}
	}
}

func (a *app) printChecks(t *formulas.Trace) {
	a.printf("%s  %s: %s\n", mark(t.Status), t.Job, strings.Trim(t.Title+", "+t.Member+", "+t.Extent, ", "))
	rows := [][]string{{"check", ">demand", ">capacity", ">ratio", "", "combination"}}
	for _, c := range t.Checks {
		rows = append(rows, []string{c.ID, c.DemandText, c.CapacityText, c.RatioText, c.Status, c.Combination})
	}
	if t.Status == formulas.NoVerdict {
		a.printf("    %s\n", cmp.Or(t.ResultText(), "This calculation makes no checks."))
	} else {
		a.table("    ", rows)
	}
	for _, w := range t.Warnings {
		a.printf("    warning: %s\n", w)
	}
	if t.Status == formulas.NG && t.Sizable && strings.HasSuffix(strings.ToLower(t.Job), ".toml") {
		a.printf("    To find a section that passes: calcpack size %s\n", shellWord(t.Job))
	}
	a.printf("\n")
}

// mark is a status in the two columns that lead a line.
func mark(status string) string {
	if status == formulas.NoVerdict {
		return "--"
	}
	return status
}

// shellWord quotes a path so that a printed command can be pasted safely.
func shellWord(path string) string {
	switch {
	case !strings.ContainsAny(path, " \t\n'\"$`!&;|<>()*?[]{}#~^%,@"):
		return path
	case runtime.GOOS != "windows":
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	case strings.ContainsAny(path, "$`%!"):
		// No quotes keep these plain in both PowerShell and the command prompt.
		return "JOB"
	}
	return `"` + path + `"`
}

package main

import (
	"context"
	"os"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"calcpack/formulas"
	"calcpack/pipeline"
)

func (a *app) buildCommand() *cobra.Command {
	options := pipeline.Options{SkipUnchanged: true}
	var strict bool
	command := &cobra.Command{
		Use:   "build PATH...",
		Short: "Write reports and packages",
		Long: `Write a report for each job, and a bound PDF for each package.

A PATH is a job, a CSV or XLSX member schedule, a package's folder, or a folder of jobs.
A PDF is printed again only when something that it depends on has changed.`,
		Example: `  calcpack build deck.toml
  calcpack build jobs -o reports --format pdf,html
  calcpack build deck.toml --since submitted/deck.pdf`,
		Args:              takes(1, -1, "one or more jobs, schedules or folders"),
		ValidArgsFunction: files("toml", "csv", "xlsx"),
		Run: a.onPaths(func(ctx context.Context, paths []string) error {
			builder := pipeline.NewBuilder(a.browser)
			defer builder.Close()
			var finish func()
			options.Progress, finish = a.progress()
			results, err := builder.Build(ctx, paths, options)
			finish()
			for _, r := range pipeline.Flatten(results) {
				a.warn(r.Warnings)
				a.fail(r.Err)
				if strict && r.Status == formulas.NG {
					a.raise(exitDiffers)
				}
			}
			return err
		}),
	}
	addBuildFlags(command, &options, &strict)
	return command
}

func addBuildFlags(command *cobra.Command, options *pipeline.Options, strict *bool) {
	flags := command.Flags()
	flags.StringVarP(&options.Dir, "out", "o", "out", "the folder to write to")
	flags.StringSliceVar(&options.Formats, "format", []string{pipeline.PDF},
		"any of pdf, html, md and json; only pdf needs a browser")
	flags.StringVar(&options.Theme, "theme", "", "the theme, whatever the jobs say")
	flags.StringVar(&options.Template, "template", "", "the template, whatever the jobs say")
	flags.StringVar(&options.Since, "since", "",
		"an earlier job, trace or PDF; what has changed from it gets a revision bar")
	flags.BoolVar(&options.Force, "force", false, "print PDFs again even if they are current")
	flags.BoolVar(strict, "strict", false, "exit with 1 if a check is NG")
	formats := []string{pipeline.PDF, pipeline.HTML, pipeline.Markdown, pipeline.JSON}
	completions := map[string]cobra.CompletionFunc{
		"format":   cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp),
		"theme":    namesOf(pipeline.KindTheme),
		"template": namesOf(pipeline.KindTemplate),
	}
	for flag, complete := range completions {
		_ = command.RegisterFlagCompletionFunc(flag, complete)
	}
}

// progress shows a bar for a long build on a terminal, and otherwise a line for each file.
func (a *app) progress() (report func(done, total int, r pipeline.Result), finish func()) {
	const longBuild = 12
	screen, _ := a.errors.(*os.File)
	onTerminal := screen != nil && term.IsTerminal(int(screen.Fd()))
	var bar *progressbar.ProgressBar
	var written, current int
	report = func(done, total int, r pipeline.Result) {
		if bar == nil && onTerminal && total > longBuild {
			bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(a.errors), progressbar.OptionShowCount(), progressbar.OptionClearOnFinish())
		}
		if bar != nil {
			_ = bar.Clear()
			defer func() { _ = bar.Set(done) }()
		}
		outcome := ""
		if r.Outcome != "" {
			outcome = "  " + r.Outcome
		}
		for _, file := range r.Files {
			state := ""
			if file.Written {
				written++
			} else {
				current++
				state = "  (current)"
			}
			if bar == nil || r.Status == formulas.NG || r.Members != nil {
				a.printf("%-2s  %s%s%s\n", mark(r.Status), file.Path, outcome, state)
			}
		}
	}
	return report, func() {
		if bar != nil {
			_ = bar.Finish()
			a.printf("%d files written, %d already current\n", written, current)
		}
	}
}

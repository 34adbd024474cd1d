package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"calcpack/cmd/calcpack/internal/queue"
	"calcpack/internal/paths"
)

func (a *app) statusCommand() *cobra.Command {
	var flags queueFlags
	var output string
	var asJSON bool
	command := &cobra.Command{
		Use:   "status",
		Short: "Show each scheduled package's last and next run",
		Example: `  calcpack status
  calcpack status -o /srv/reports --json`,
		Args: takes(0, 0, "no arguments"),
		Run: a.action(func(ctx context.Context, _ []string) error {
			var noted []byte
			if output != "" {
				noted, _ = os.ReadFile(queueNote(output))
				output = new(paths.Speller).Whole(output)
			}
			db, err := queue.Open(ctx, cmp.Or(flags.named(), string(noted), queue.DefaultDatabase), false)
			if err != nil {
				return err
			}
			defer db.Close()
			statuses, err := db.Statuses(ctx, output)
			if err == nil && asJSON {
				printJSON(a, statuses)
			} else if err == nil {
				a.printStatuses(statuses)
			}
			return err
		}),
	}
	command.Flags().StringVarP(&output, "out", "o", "", "show the packages that are built into this folder")
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	flags.add(command, false)
	return command
}

func (a *app) printStatuses(statuses []queue.Status) {
	when := func(t time.Time) string {
		if t.IsZero() {
			return "-"
		}
		return t.Local().Format("2006-01-02 15:04 MST")
	}
	here := new(paths.Speller).Whole(".")
	rows := [][]string{{"package", "last run", "result", "next run", "failing"}}
	for _, s := range statuses {
		var details []string
		for _, f := range s.Failing {
			details = append(details, f.String())
		}
		if first, _, _ := strings.Cut(s.Error, "\n"); first != "" {
			details = append(details, first)
		}
		short := strings.NewReplacer(here+string(filepath.Separator), "")
		if filepath.Dir(here) == here {
			short = strings.NewReplacer()
		}
		rows = append(rows, []string{
			short.Replace(s.Package),
			when(s.LastRun),
			cmp.Or(s.Result, "waiting"),
			when(s.NextRun),
			short.Replace(strings.Join(details, "; ")),
		})
	}
	a.table("", rows)
}

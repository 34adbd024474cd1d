package main

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"calcpack/formulas"
	"calcpack/pipeline"
)

func (a *app) sizeCommand() *cobra.Command {
	var asJSON bool
	var limit uint
	command := &cobra.Command{
		Use:   "size JOB",
		Short: "List the lightest sections that pass",
		Long: `List the lightest sections and ply counts that pass, in the job's species and grade.
Of each breadth and ply count only the shallowest is listed. The exit status is 1 if none passes.`,
		Example:           "  calcpack size deck.toml\n  calcpack size deck.toml --limit 3 --json",
		Args:              takes(1, 1, "one job"),
		ValidArgsFunction: files("toml"),
		Run: a.action(func(_ context.Context, args []string) error {
			trials, err := pipeline.Sizes(args[0], int(min(max(limit, 1), 1000)))
			if err != nil {
				return err
			}
			found := struct {
				Job      string           `json:"job"`
				Sections []formulas.Trial `json:"sections"`
				Nearest  *formulas.Trial  `json:"nearest,omitempty"`
			}{Job: args[0], Sections: trials}
			if trials[0].Status == formulas.NG {
				found.Sections, found.Nearest = []formulas.Trial{}, &trials[0]
				a.raise(exitDiffers)
			}
			switch {
			case asJSON:
				printJSON(a, found)
			case found.Nearest != nil:
				a.printf("No section passes. The nearest is %s, where %s is at %s.\n", found.Nearest.Member, found.Nearest.Governing, found.Nearest.RatioText)
			default:
				rows := [][]string{{"section", ">weight", "governs", ">ratio", "write"}}
				for _, t := range trials {
					rows = append(rows, []string{t.Member, t.Text, t.Governing, t.RatioText, settings(t)})
				}
				a.table("", rows)
			}
			return nil
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	command.Flags().UintVar(&limit, "limit", 8, "the most sections to list")
	return command
}

// settings writes a trial's keys as they would stand in their table of the job file.
func settings(t formulas.Trial) string {
	var lines []string
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(t.Set))) {
		value := t.Set[key]
		if _, err := strconv.Atoi(value); err != nil {
			value = strconv.Quote(value)
		}
		lines = append(lines, key[strings.LastIndexByte(key, '.')+1:]+" = "+value)
	}
	return strings.Join(lines, ", ")
}

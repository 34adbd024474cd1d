package main

import (
	"github.com/spf13/cobra"

	"calcpack/pipeline"
)

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print calcpack's version",
		Example: "  calcpack version",
		Args:    takes(0, 0, "no arguments"),
		Run:     func(*cobra.Command, []string) { a.printf("calcpack %s\n", pipeline.Version) },
	}
}

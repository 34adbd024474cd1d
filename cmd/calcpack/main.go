// Command calcpack turns TOML job files into calculation reports that show every step.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"calcpack/pipeline"
)

// The exit statuses. The highest wins.
const (
	exitDone    = 0
	exitDiffers = 1 // a check is NG, or verify or diff found a difference
	exitInput   = 2
	exitMachine = 3
)

// app is one run of the program.
type app struct {
	args        []string
	out, errors io.Writer
	status      int
	browser     string
	// said holds the errors already printed: many jobs may share one.
	said map[string]bool
}

func main() {
	// Calculating makes much short-lived garbage. Collect it less often, but not at the price of memory.
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(200)
		debug.SetMemoryLimit(500 << 20)
	}
	os.Exit(launch(os.Args[1:]))
}

func run(args []string, out, errs io.Writer) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	a := &app{args: args, errors: errs, said: map[string]bool{}}
	watched := &watchedWriter{Writer: out}
	a.out = watched
	root := a.root()
	root.SetArgs(args)
	root.SetOut(a.out)
	root.SetErr(errs)
	// Commands report their own errors, so whatever cobra returns is about usage.
	if command, err := root.ExecuteContextC(ctx); err != nil {
		problem := strings.Join(strings.Fields(err.Error()), " ")
		_, _ = fmt.Fprintf(errs, "calcpack: %s; see %s --help\n", problem, command.CommandPath())
		a.raise(exitInput)
	}
	a.fail(watched.err)
	return a.status
}

// watchedWriter remembers a failure, so that output cut short by a full disk does not pass for whole.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if err != nil {
		w.err = err
	}
	return n, err
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "calcpack",
		Short: "Structural calculation reports that show every step",
		Long: `calcpack turns TOML job files into PDF calculation reports that show every step.

Exit status: 0 done; 1 a check is NG, or verify or diff found a difference;
2 bad input or usage; 3 the machine failed. The highest wins.`,
		Example: `  calcpack new job deck.toml
  calcpack build deck.toml`,
		Version:       pipeline.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("calcpack {{.Version}}\n")
	root.PersistentFlags().StringVar(&a.browser, "browser", "",
		"the Chromium, Chrome or Edge to print with (default $CALCPACK_BROWSER, or the best one found)")
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{"Calculate", []*cobra.Command{a.buildCommand(), a.checkCommand(), a.sizeCommand(), a.spanCommand()}},
		{"Audit", []*cobra.Command{a.explainCommand(), a.verifyCommand(), a.diffCommand()}},
		{"Run", []*cobra.Command{a.serveCommand(), a.scheduleCommand(), a.workerCommand(), a.statusCommand()}},
		{"Set up", []*cobra.Command{
			a.newCommand(), a.listCommand(), a.exportCommand(), a.doctorCommand(), a.versionCommand(),
		}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, command := range group.commands {
			command.GroupID = group.title
			root.AddCommand(command)
		}
	}
	return root
}

// action adapts a command's work to cobra. Its error is reported here, with the right exit status.
func (a *app) action(work func(ctx context.Context, args []string) error) func(*cobra.Command, []string) {
	return func(command *cobra.Command, args []string) { a.fail(work(command.Context(), args)) }
}

func (a *app) raise(status int) { a.status = max(a.status, status) }

// fail prints an error, each part of it once, and raises the exit status.
func (a *app) fail(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			a.fail(part)
		}
		return
	} else if err == nil {
		return
	}
	text := "calcpack: " + err.Error()
	status := exitMachine
	if errors.Is(err, context.Canceled) {
		text = "calcpack: interrupted"
	} else if pipeline.IsBadInput(err) {
		text = err.Error()
		status = exitInput
	}
	a.raise(status)
	if !a.said[text] {
		a.said[text] = true
		_, _ = fmt.Fprintln(a.errors, text)
	}
}

// warn prints each warning once. It leaves the exit status as it is.
func (a *app) warn(warnings []string) {
	for _, text := range warnings {
		if !a.said[text] {
			a.said[text] = true
			_, _ = fmt.Fprintln(a.errors, "warning: "+text)
		}
	}
}

// takes is a rule for arguments whose message says what they are.
func takes(least, most int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("%s takes %s", command.Name(), what)
		}
		return nil
	}
}

// files completes arguments with files of some extensions.
func files(extensions ...string) cobra.CompletionFunc {
	return cobra.FixedCompletions(extensions, cobra.ShellCompDirectiveFilterFileExt)
}

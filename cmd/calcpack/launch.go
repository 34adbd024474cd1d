package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/adrg/xdg"
	"github.com/inconshreveable/mousetrap"
	"github.com/pkg/browser"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// launch runs the program as its starter would expect.
func launch(args []string) int {
	// Otherwise cobra would tell anyone with a shortcut that this is a command line tool, and exit.
	cobra.MousetrapHelpText = ""
	// This is never true outside Windows, where a script cannot be told from a file manager.
	if mousetrap.StartedByExplorer() {
		return runFromDesktop(args)
	}
	return run(args, os.Stdout, os.Stderr)
}

// runFromDesktop runs a shortcut's command, or else opens the web page.
// Windows gives the program a console window, and closes it when this returns.
func runFromDesktop(args []string) int {
	if len(args) == 0 {
		fmt.Println("calcpack is running. Keep this window open while you work, and close it when you are done.")
		args = []string{"serve", "--open"}
	}
	status := run(args, os.Stdout, os.Stderr)
	// A build that exits with 0 may still have printed NG, so the window stays for every command that has ended.
	hasNews := status != exitDone || !slices.Contains(standing, args[0])
	if hasNews && term.IsTerminal(int(os.Stdin.Fd())) {
		fmt.Fprintln(os.Stderr, "Press Enter to close this window.")
		_, _ = bufio.NewReader(os.Stdin).ReadString('\n')
	}
	return status
}

// standing are the commands that run until their window is closed.
var standing = []string{"serve", "schedule", "worker"}

// makeProjectsFolder returns the folder that the page opens on where none is named.
func makeProjectsFolder() (string, error) {
	// Windows is asked where Documents is, since OneDrive and offices both move it.
	dir := filepath.Join(xdg.UserDirs.Documents, "calcpack")
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", fmt.Errorf("the projects folder cannot be made (%w); name another, as in serve --open FOLDER", err)
	}
	return dir, nil
}

// showInBrowser is a variable so that a test can be the browser.
var showInBrowser = browser.OpenURL

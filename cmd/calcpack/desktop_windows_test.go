package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sys/windows"

	"calcpack/internal/testkit"
)

// open holds a file as a PDF viewer or Excel does: others may read it, and may not replace it.
func (o office) open(file string) (closeIt func()) {
	held, err := os.Open(filepath.Join(o.dir, file))
	testkit.Must(o.t, err)
	return func() { testkit.Must(o.t, held.Close()) }
}

const isOpen = ": another program has this file open"

func TestAnOpenMembersReportDoesNotBlockItsPackage(t *testing.T) {
	o := newOffice(t, 2, "house")
	o.run(0, "build", "projects/house")
	old := testkit.Read(t, o.dir, "out/b0.pdf")
	o.edit("house/b0.toml", "150 plf", "900 plf")

	closeIt := o.open("out/b0.pdf")
	testkit.Contains(t, o.run(exitMachine, "build", "projects/house"), `out\b0.pdf`+isOpen, `NG  out\house.pdf`)
	if testkit.Read(t, o.dir, "out/b0.pdf") != old {
		t.Error("the open report was changed")
	}
	testkit.Contains(t, strings.Join(testkit.Pages(t, o.dir, "out/house.pdf"), " "), "900 plf")
	allWhole(t, filepath.Join(o.dir, "out"))

	closeIt()
	testkit.Contains(t, o.run(0, "build", "projects/house"), `NG  out\b0.pdf  fails`, `out\house.pdf  (current)`)
}

func TestAnOpenPackageOrScheduleIsNamed(t *testing.T) {
	o := newOffice(t, 1, "house")
	o.run(0, "build", "projects/house")
	o.edit("house/b0.toml", "150 plf", "900 plf")
	for _, file := range []string{`out\house.pdf`, `out\house-schedule.csv`} {
		closeIt := o.open(file)
		testkit.Contains(t, o.run(exitMachine, "build", "projects/house"), file+isOpen)
		closeIt()
	}
	o.run(0, "build", "projects/house")
	testkit.Contains(t, testkit.Read(t, o.dir, "out/house-schedule.csv"), ",NG,")
	if left, _ := filepath.Glob(filepath.Join(o.dir, "out", ".calcpack", "*unfinished")); left != nil {
		t.Errorf("these were left: %q", left)
	}
}

func TestAnOpenPDFInTheHistoryStaysUntilItIsClosed(t *testing.T) {
	o := newOffice(t, 1, "house")
	revise := func(old, load string) []string {
		o.edit("house/b0.toml", old, load)
		o.run(0, "schedule", "projects", "--once", "--keep", "1")
		kept, _ := filepath.Glob(filepath.Join(o.dir, "out", "house", "history", "*.pdf"))
		return kept
	}
	revise("150 plf", "140 plf")
	first := revise("140 plf", "130 plf")
	closeIt := o.open(strings.TrimPrefix(first[0], o.dir))
	whileOpen := revise("130 plf", "120 plf")
	closeIt()
	if after := revise("120 plf", "110 plf"); len(whileOpen) != 2 || len(after) != 1 {
		t.Errorf("the history held %q, and then %q", whileOpen, after)
	}
}

func TestAJobThatAnotherProgramHasLockedIsNamed(t *testing.T) {
	o := newOffice(t, 1, "house")
	path := windows.StringToUTF16Ptr(filepath.Join(o.dir, `projects\house\b0.toml`))
	const shareNothing = 0
	locked, err := windows.CreateFile(path, windows.GENERIC_READ, shareNothing, nil, windows.OPEN_EXISTING, 0, 0)
	testkit.Must(t, err)
	defer func() { testkit.Must(t, windows.CloseHandle(locked)) }()
	testkit.Contains(t, o.run(exitInput, "check", "projects/house"), "b0.toml: another program has this open")
}

func TestAShortcutRunsItsCommand(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "beam.toml", testkit.Beam)
	out, err := exec.CommandContext(t.Context(), "explorer", "check", filepath.Join(dir, "beam.toml")).CombinedOutput()
	testkit.Must(t, err)
	testkit.Contains(t, string(out), "OK  ", "bending")
}

func TestADoubleClickStartsTheWebPage(t *testing.T) {
	// A file stands where the projects folder would, so the server says so and ends before it opens a browser.
	documents := testkit.Write(t, t.TempDir(), "calcpack", "")
	t.Setenv("XDG_DOCUMENTS_DIR", documents)
	out, err := exec.CommandContext(t.Context(), "explorer").CombinedOutput()
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != exitMachine {
		t.Errorf("it ended with %v", err)
	}
	testkit.Contains(t, string(out), "calcpack is running", "the projects folder cannot be made")
}

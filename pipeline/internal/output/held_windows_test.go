package output

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/windows"

	"calcpack/internal/testkit"
)

func TestAFileThatIsClosedInTimeIsReplaced(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(), "new.pdf", "new", "report.pdf", "old")
	report := filepath.Join(dir, "report.pdf")
	scanner, err := os.Open(report)
	testkit.Must(t, err)
	tries := 0
	err = unlessHeld(report, func() error {
		tries++
		if tries == 3 {
			testkit.Must(t, scanner.Close())
		}
		return os.Rename(filepath.Join(dir, "new.pdf"), report)
	})
	if err != nil || tries != 3 || testkit.Read(t, report) != "new" {
		t.Errorf("got %v after %d tries", err, tries)
	}
}

func TestAReadOnlyFileIsNotCalledOpen(t *testing.T) {
	report := filepath.Join(testkit.Write(t, t.TempDir(), "report.pdf", "old"), "report.pdf")
	testkit.Must(t, os.Chmod(report, 0o444))
	// Wine would replace it, so this is the answer that Windows gives.
	err := unlessHeld(report, func() error { return windows.ERROR_ACCESS_DENIED })
	if !IsHeld(err) {
		t.Fatalf("got %v", err)
	}
	testkit.Contains(t, err.Error(), "report.pdf: this file is read-only")
}

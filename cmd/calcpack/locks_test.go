package main

import (
	"path/filepath"
	"testing"

	"calcpack/internal/testkit"
)

func TestABuildWaitsItsTurnAndAKilledOnesProfileIsRemoved(t *testing.T) {
	o := newOffice(t, 1, "house")
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	t.Setenv("TMP", temporary)
	profiles := func() []string {
		marks, _ := filepath.Glob(filepath.Join(temporary, "chromedp-runner*", "calcpack.owner"))
		return marks
	}
	release := o.holdFolder("out")
	waiting, _ := o.start("build", "projects/house")
	eventually(t, "its browser has a profile", func() bool { return len(profiles()) == 1 })

	// Another build, into another folder, must leave that profile alone.
	o.run(0, "build", "projects/house", "-o", "other")
	if len(profiles()) != 1 || o.has("out/b0.pdf") {
		t.Errorf("the waiting build has written its report, or the profiles are %q", profiles())
	}

	testkit.Must(t, waiting.Process.Kill())
	_ = waiting.Wait()
	release()
	o.run(0, "build", "projects/house")
	if left := profiles(); left != nil || !o.has("out/b0.pdf") {
		t.Errorf("the report is missing, or these were left: %q", left)
	}
}

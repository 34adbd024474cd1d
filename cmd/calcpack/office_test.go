package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"

	"calcpack/cmd/calcpack/internal/queue"
	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

// office is a folder with packages under projects/, in which calcpack is run.
type office struct {
	t   *testing.T
	dir string
}

func newOffice(t *testing.T, members int, packages ...string) office {
	needBrowser(t)
	o := office{t, testkit.Write(t, t.TempDir(), "calcpack.toml", "template = 'summary'")}
	for _, name := range packages {
		dir := filepath.Join(o.dir, "projects", name)
		testkit.Write(t, dir, "package.toml", "members = ['*.toml']\nschedule.cron = '@daily'")
		for i := range members {
			testkit.Write(t, dir, fmt.Sprintf("b%d.toml", i), testkit.Beam)
		}
	}
	return o
}

func (o office) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(o.t.Context(), "calcpack", args...)
	command.Dir = o.dir
	return command
}

func (o office) run(want int, args ...string) string {
	o.t.Helper()
	command := o.command(args...)
	out, _ := command.CombinedOutput()
	if got := command.ProcessState.ExitCode(); got != want {
		o.t.Fatalf("%v exited with %d, want %d:\n%s", args, got, want, out)
	}
	return string(out)
}

// start runs calcpack in the background, and returns it with what reads its log so far.
func (o office) start(args ...string) (*exec.Cmd, func() string) {
	log, err := os.CreateTemp(o.dir, "log")
	testkit.Must(o.t, err)
	command := o.command(args...)
	command.Stderr = log
	testkit.Must(o.t, errors.Join(command.Start(), log.Close()))
	return command, func() string { return testkit.Read(o.t, log.Name()) }
}

func (o office) results(args ...string) string {
	var statuses []queue.Status
	testkit.Must(o.t, json.Unmarshal([]byte(o.run(0, append(args, "status", "--json")...)), &statuses))
	var results []string
	for _, s := range statuses {
		results = append(results, s.Result)
	}
	return strings.Join(results, ",")
}

func (o office) edit(file, old, replacement string) {
	testkit.Edit(o.t, filepath.Join(o.dir, "projects", file), old, replacement)
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(2 * time.Minute)
	for !holds() {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
		time.Sleep(20 * time.Millisecond)
	}
}

// allWhole fails unless every file in a folder is a PDF that verifies, or a schedule.
func allWhole(t *testing.T, dir string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	testkit.Must(t, err)
	for _, e := range entries {
		if e.IsDir() || strings.HasSuffix(e.Name(), ".csv") {
			continue
		}
		if v, err := pipeline.Verify(t.Context(), filepath.Join(dir, e.Name())); err != nil || len(v.Differences) > 0 {
			t.Errorf("%s is broken: %v %v", e.Name(), err, v.Differences)
		}
	}
}

// holdFolder takes an output folder's lock, as another build would.
func (o office) holdFolder(out string) (release func()) {
	testkit.Write(o.t, o.dir, out+"/.calcpack/lock", "")
	lock := flock.New(filepath.Join(o.dir, out, ".calcpack", "lock"))
	testkit.Must(o.t, lock.Lock())
	return func() { testkit.Must(o.t, lock.Close()) }
}

func (o office) has(file string) bool {
	_, err := os.Stat(filepath.Join(o.dir, file))
	return err == nil
}

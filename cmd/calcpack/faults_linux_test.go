package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"calcpack/internal/testkit"
	"calcpack/pipeline"
)

// site is a package, its output folder, and a browser that notes the id of each process that it starts as.
type site struct {
	t                 *testing.T
	dir, out, browser string
}

func newSite(t *testing.T, members int) *site {
	needBrowser(t)
	root := t.TempDir()
	s := &site{t, filepath.Join(root, "p"), filepath.Join(root, "out"), filepath.Join(root, "browser")}
	found := pipeline.NewBuilder("")
	defer found.Close()
	diagnoses := found.Doctor(t.Context(), root)
	_, browser, _ := strings.Cut(diagnoses[len(diagnoses)-2].Finding, ", ")
	script := fmt.Appendf(nil, "#!/bin/sh\necho $$ >> \"$0.pids\"\nexec '%s' \"$@\"\n", browser)
	testkit.Must(t, os.WriteFile(s.browser, script, 0o755))
	testkit.Write(t, s.dir, "package.toml", `members = ["*.toml"]`)
	s.load(members, 100)
	return s
}

func (s *site) load(members, plf int) {
	for i := range members {
		job := strings.Replace(testkit.Beam, "150", strconv.Itoa(plf+i), 1)
		testkit.Write(s.t, s.dir, fmt.Sprintf("b%02d.toml", i), job)
	}
}

func (s *site) command(args ...string) *exec.Cmd {
	return exec.CommandContext(s.t.Context(), "calcpack", append(args, s.dir, "-o", s.out, "--browser", s.browser)...)
}

func (s *site) build() string {
	out, err := s.command("build").CombinedOutput()
	if err != nil {
		s.t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

// midway starts a build, and returns once it has written its first report.
func (s *site) midway() *exec.Cmd {
	command := s.command("build")
	read, write, err := os.Pipe()
	testkit.Must(s.t, err)
	s.t.Cleanup(func() { _ = read.Close() })
	command.Stdout = write
	testkit.Must(s.t, command.Start())
	testkit.Must(s.t, write.Close())
	_, err = bufio.NewReader(read).ReadString('\n')
	testkit.Must(s.t, err)
	return command
}

func (s *site) browsers() (pids []int) {
	noted, _ := os.ReadFile(s.browser + ".pids")
	for word := range strings.FieldsSeq(string(noted)) {
		pid, _ := strconv.Atoi(word)
		pids = append(pids, pid)
	}
	return pids
}

// family is a process and all its descendants.
func family(pid int) []int {
	pids := []int{pid}
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(children)) {
			child, _ := strconv.Atoi(word)
			pids = append(pids, family(child)...)
		}
	}
	return pids
}

func alive(pid int) bool {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestAnInterruptedOrKilledBuildLeavesNothingBrokenOrRunning(t *testing.T) {
	const members = 10
	s := newSite(t, members)
	s.build()
	good := testkit.Read(t, s.out, "p.pdf")
	for i, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		s.load(members, 20*(i+1))
		command := s.midway()
		started := family(command.Process.Pid)
		testkit.Must(t, command.Process.Signal(signal))
		if command.Wait() == nil || testkit.Read(t, s.out, "p.pdf") != good {
			t.Errorf("after %v the build claimed success, or replaced the package", signal)
		}
		eventually(t, "the browser has ended", func() bool { return !slices.ContainsFunc(started, alive) })
		allWhole(t, s.out)
	}
	testkit.Contains(t, s.build(), "p.pdf\n")
	if left, _ := filepath.Glob(filepath.Join(s.out, ".calcpack", "*unfinished")); left != nil {
		t.Errorf("these were left: %v", left)
	}
}

func TestABuildOutlivesItsBrowser(t *testing.T) {
	s := newSite(t, 10)
	command := s.midway()
	for _, pid := range family(s.browsers()[0]) {
		_ = syscall.Kill(pid, syscall.SIGKILL)
	}
	testkit.Must(t, command.Wait())
	if len(s.browsers()) != 2 {
		t.Errorf("%d browsers were started, want 2", len(s.browsers()))
	}
	allWhole(t, s.out)
}

func TestWithNothingChangedNoBrowserStartsAndNoFileIsTouched(t *testing.T) {
	s := newSite(t, 2)
	stamps := func() (all string) {
		testkit.Must(t, filepath.Walk(s.out, func(path string, info os.FileInfo, err error) error {
			all += fmt.Sprintln(path, info.ModTime())
			return err
		}))
		return all
	}
	s.build()
	before := stamps()
	s.build()
	if stamps() != before || len(s.browsers()) != 1 {
		t.Errorf("%d browsers were started; the files went from\n%sto\n%s", len(s.browsers()), before, stamps())
	}
	// Once the browser's files change, it is started to ask its version. That is the same, so nothing is printed.
	testkit.Edit(t, s.browser, "exec", "# upgraded\nexec")
	if out := s.build(); strings.Count(out, "(current)") != 4 || len(s.browsers()) != 2 {
		t.Errorf("%d browsers were started:\n%s", len(s.browsers()), out)
	}
}

// A limit on file size fails a write part-way, as a full disk does.
func TestAFullDiskLeavesNoBrokenFile(t *testing.T) {
	s := newSite(t, 2)
	s.build()
	good := testkit.Read(t, s.out, "p.pdf")
	testkit.Write(t, s.dir, "package.toml", "front.criteria = false\nmembers = ['*.toml']")
	testkit.Edit(t, s.browser, "exec", "ulimit -S -f unlimited\nexec")
	limited := []string{"-c", `trap '' XFSZ; ulimit -S -f 200; exec "$@"`, "sh"}
	command := exec.CommandContext(t.Context(), "sh", append(limited, s.command("build").Args...)...)
	out, _ := command.CombinedOutput()
	testkit.Contains(t, string(out), "p.pdf: cannot be written")
	if command.ProcessState.ExitCode() != exitMachine || testkit.Read(t, s.out, "p.pdf") != good {
		t.Errorf("it exited with %d, or replaced the package", command.ProcessState.ExitCode())
	}
	allWhole(t, s.out)
}

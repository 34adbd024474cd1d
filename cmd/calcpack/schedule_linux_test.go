package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"calcpack/internal/testkit"
)

func TestAMachineFaultIsRetried(t *testing.T) {
	o := newOffice(t, 1, "house")
	s := newSite(t, 0)
	// The browser fails to start until the second attempt has been logged.
	testkit.Edit(t, s.browser, "exec", "grep -qs attempt=2 '"+o.dir+"'/log* || exit 1\nexec")
	command, log := o.start("schedule", "projects", "--once", "--browser", s.browser)
	testkit.Must(t, command.Wait())
	testkit.Contains(t, log(), `msg="the machine failed"`, "will_retry=true", "attempt=2 result=OK")
	out := o.run(exitMachine, "schedule", "projects", "--once", "-o", "other", "--browser", "no-such-browser")
	testkit.Contains(t, out, "attempt=3", "will_retry=false")
}

func TestAStandingSchedulerFollowsEditsAndStopsCleanly(t *testing.T) {
	o := newOffice(t, 1, "house")
	o.edit("house/package.toml", "@daily", "@every 1s")
	command, log := o.start("schedule", "projects", "--log-json")
	eventually(t, "it has caught up", func() bool { return strings.Contains(log(), `"msg":"built"`) })
	o.edit("house/b0.toml", "150 plf", "900 plf")
	eventually(t, "the edit is built", func() bool { return o.results() == "NG" })
	for i := range 12 {
		testkit.Write(t, o.dir, fmt.Sprintf("projects/house/c%d.toml", i), testkit.Beam)
	}
	eventually(t, "it is in mid-build", func() bool {
		_, err := os.Stat(filepath.Join(o.dir, "out/house/c0.pdf"))
		return err == nil
	})
	started := family(command.Process.Pid)
	testkit.Must(t, command.Process.Signal(syscall.SIGTERM))
	testkit.Must(t, command.Wait())
	eventually(t, "the browser has ended", func() bool { return !slices.ContainsFunc(started, alive) })
	allWhole(t, filepath.Join(o.dir, "out", "house"))
	for line := range strings.Lines(log()) {
		if !json.Valid([]byte(line)) || strings.Contains(line, `"ERROR"`) {
			t.Errorf("the log has: %s", line)
		}
	}
}

const password = "s3cret-word"

// postgres starts a server of the test's own on loopback, and returns its URL.
func postgres(t *testing.T) string {
	programs, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb")
	initdb, err := exec.LookPath(append(programs, "initdb")[0])
	testkit.Need(t, err)
	// PostgreSQL will not run as root, and its own user cannot enter t.TempDir.
	dir, err := os.MkdirTemp("", "calcpack-postgres") //nolint:usetesting // As above.
	testkit.Must(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	testkit.Write(t, dir, "password", password)
	attributes := &syscall.SysProcAttr{}
	if os.Geteuid() == 0 {
		owner, err := user.Lookup("postgres")
		testkit.Need(t, err)
		id, _ := strconv.Atoi(owner.Uid)
		testkit.Must(t, os.Chown(dir, id, -1))
		attributes.Credential = &syscall.Credential{Uid: uint32(id), Gid: uint32(id)}
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	testkit.Must(t, err)
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	testkit.Must(t, listener.Close())
	run := func(program string, args ...string) {
		args = append([]string{"-D", "data"}, args...)
		command := exec.Command(filepath.Join(filepath.Dir(initdb), program), args...)
		command.Dir = dir
		command.SysProcAttr = attributes
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", program, err, out)
		}
	}
	run("initdb", "--username=calcpack", "--auth=scram-sha-256", "--pwfile=password",
		"--no-sync", "--no-locale", "--encoding=UTF8")
	run("pg_ctl", "start", "--wait", "--log=log", "-o", "-h 127.0.0.1 -k '' -F -p "+port)
	t.Cleanup(func() { run("pg_ctl", "stop", "--mode=immediate") })
	return "postgres://calcpack:" + password + "@127.0.0.1:" + port + "/postgres"
}

func TestAKilledWorkersPackageIsTakenUp(t *testing.T) {
	for name, open := range map[string]func(*testing.T) string{
		"SQLite":     func(*testing.T) string { return "queue.db" },
		"PostgreSQL": postgres,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			packages := []string{"a", "b", "c", "d"}
			o := newOffice(t, 4, packages...)
			database := "--database=" + open(t)
			// Both migrate the empty database at once. The doomed one's browser hangs, so it is surely in mid-build.
			hanging := filepath.Join(o.dir, "hanging")
			testkit.Must(t, os.WriteFile(hanging, []byte("#!/bin/sh\nexec sleep 600\n"), 0o755))
			doomed, doomedLog := o.start("worker", database, "--browser", hanging)
			survivor, survivorLog := o.start("worker", database)
			eventually(t, "both have started", func() bool {
				return strings.Count(doomedLog()+survivorLog(), "msg=started") == 2
			})
			scheduler, schedulerLog := o.start("schedule", "projects", database)
			eventually(t, "the doomed worker is building", func() bool { return len(family(doomed.Process.Pid)) > 1 })
			testkit.Must(t, doomed.Process.Kill())
			_ = doomed.Wait()

			eventually(t, "every package is built", func() bool { return o.results(database) == "OK,OK,OK,OK" })
			for _, command := range []*exec.Cmd{survivor, scheduler} {
				testkit.Must(t, errors.Join(command.Process.Signal(syscall.SIGTERM), command.Wait()))
			}
			for _, name := range packages {
				allWhole(t, filepath.Join(o.dir, "out", name))
				testkit.Contains(t, testkit.Read(t, o.dir, "out", name, name+".pdf"), "%%EOF")
			}
			logs := doomedLog() + survivorLog() + schedulerLog()
			testkit.Contains(t, logs, "a worker has gone silent", "attempt=2 result=OK")
			if strings.Count(logs, "msg=built") != 4 || strings.Contains(logs, password) {
				t.Errorf("a package was built twice, or the password was logged:\n%s", logs)
			}
			if !strings.Contains(database, password) {
				return
			}
			for want, bad := range map[int]string{
				exitMachine: strings.Replace(database, password, password+"x", 1),
				exitInput:   strings.Replace(database, "@", "%zz@", 1),
			} {
				if out := o.run(want, "worker", bad); strings.Contains(out, password) {
					t.Errorf("the password was printed: %s", out)
				}
			}
		})
	}
}

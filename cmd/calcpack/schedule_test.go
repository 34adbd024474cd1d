package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"calcpack/internal/testkit"
)

// receiver is a webhook's server that fails its first request. It keeps the body of each.
type receiver struct {
	mu     sync.Mutex
	bodies []string
}

func (hook *receiver) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	hook.mu.Lock()
	defer hook.mu.Unlock()
	body, _ := io.ReadAll(r.Body)
	hook.bodies = append(hook.bodies, string(body))
	if len(hook.bodies) == 1 {
		w.WriteHeader(http.StatusBadGateway)
	}
}

func TestScheduleOnce(t *testing.T) {
	hook := &receiver{}
	server := httptest.NewServer(hook)
	defer server.Close()
	o := newOffice(t, 1, "north/house", "south/house")
	once := func(want int) string {
		webhook := server.URL + "/SECRET"
		return o.run(want, "schedule", "projects", "-o", "reports", "--once", "--keep", "2", "--webhook", webhook)
	}
	o.run(0, "check", "projects/north/house")
	o.run(0, "build", "projects/north/house")
	testkit.Contains(t, o.run(exitInput, "status"), "there is no queue here")

	once(0)
	north := filepath.Join(o.dir, "reports", "north", "house")
	first := testkit.Read(t, north, "house.pdf")
	o.edit("north/house/b0.toml", "150 plf", "900 plf")
	log := once(0)
	south := testkit.Read(t, o.dir, "reports/south/house/house.pdf")
	if strings.Contains(log, "SECRET") || len(hook.bodies) != 2 || south != first {
		t.Fatalf("%d webhooks, want one that was sent twice:\n%s", len(hook.bodies), log)
	}
	testkit.Contains(t, hook.bodies[1], `"event":"verdict_changed"`, `"now_failing":[{"member":"Floor beam"`)
	testkit.Contains(t, o.run(0, "status"), filepath.FromSlash("projects/north/house"), "NG", "Floor beam (bending")
	kept, _ := filepath.Glob(filepath.Join(north, "history", "*"))
	testkit.Contains(t, testkit.Read(t, kept[0]), "b0: status, Verdict: OK → NG")
	if testkit.Read(t, kept[1]) != first {
		t.Error("the previous PDF was not kept")
	}

	// Bad input is tried once and told once. The last good PDF stays, and the other package goes on.
	good := testkit.Read(t, north, "house.pdf")
	o.edit("north/house/b0.toml", `"12 ft"`, "12")
	o.edit("south/house/b0.toml", "150 plf", "140 plf")
	log = once(exitInput) + once(exitInput)
	if strings.Contains(log, "attempt=2") || len(hook.bodies) != 3 || testkit.Read(t, north, "house.pdf") != good ||
		o.results("-o", "reports") != "bad input,OK" {
		t.Fatalf("%d webhooks:\n%s", len(hook.bodies), log)
	}
	testkit.Contains(t, hook.bodies[2], `"event":"build_failed"`, "b0.toml:7: beam.span")

	o.edit("north/house/b0.toml", "span = 12", `span = "4 ft"`)
	once(0)
	o.edit("north/house/b0.toml", "4 ft", "3 ft")
	once(0)
	left, _ := filepath.Glob(filepath.Join(north, "history", "*"))
	if len(left) != 4 || slices.Contains(left, kept[1]) {
		t.Errorf("the history holds %v, want the last two and their differences", left)
	}
}

func TestAKilledSchedulersPackageIsTakenUpByTheNext(t *testing.T) {
	o := newOffice(t, 1, "house")
	release := o.holdFolder("out/house")
	doomed, log := o.start("schedule", "projects")
	eventually(t, "it is building", func() bool { return strings.Contains(log(), "msg=building") })
	testkit.Must(t, doomed.Process.Kill())
	_ = doomed.Wait()
	release()
	testkit.Contains(t, o.run(0, "schedule", "projects", "--once"), "a worker has gone silent", "attempt=2 result=OK")
	allWhole(t, filepath.Join(o.dir, "out", "house"))
}

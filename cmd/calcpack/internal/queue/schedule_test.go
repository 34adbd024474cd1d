package queue

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/riverqueue/river"

	"calcpack/internal/testkit"
)

// idle is a scheduler on SQLite whose jobs nobody works, so that a test can see them and choose the time.
func idle(t *testing.T, dir string) (s *scheduler, tick func(at string) string) {
	db, err := Open(t.Context(), filepath.Join(t.TempDir(), "a b#%41.db"), true)
	testkit.Must(t, err)
	t.Cleanup(db.Close)
	client, err := db.newClient(&river.Config{})
	testkit.Must(t, err)
	tree, err := NewTree([]string{dir}, filepath.Join(dir, "out"))
	testkit.Must(t, err)
	node := &Node{db: db, client: client, log: slog.New(slog.DiscardHandler)}
	s, err = node.scheduler(t.Context(), Plan{Tree: tree}, attempts)
	testkit.Must(t, err)
	// tick returns the packages that were queued, and counts their jobs as done.
	return s, func(at string) string {
		now, err := time.Parse(time.RFC3339, at)
		testkit.Must(t, err)
		testkit.Must(t, s.tick(t.Context(), now))
		jobs, err := db.numbers(t.Context(), "DELETE FROM river_job WHERE state = 'available' RETURNING id")
		testkit.Must(t, err)
		var queued []string
		for target, e := range s.known {
			if slices.Contains(jobs, e.job) {
				queued = append(queued, filepath.Base(target.Dir))
				e.job = 0
			}
		}
		slices.Sort(queued)
		return strings.Join(queued, " ")
	}
}

func packageAt(cron string) string {
	return fmt.Sprintf("members = ['b.toml']\nschedule = {cron = %q, timezone = 'America/Denver'}", cron)
}

func TestPackagesFallDueAcrossAClockChange(t *testing.T) {
	dir := testkit.Write(t, t.TempDir(),
		"early/package.toml", packageAt("30 2 * * *"),
		"late/package.toml", packageAt("0 5 * * *"),
		"never/package.toml", "members = ['b.toml']",
		"out/x/package.toml", "",
		".git/package.toml", "")
	s, tick := idle(t, dir)
	// Denver goes from UTC-7 to UTC-6 at 02:00 on 8 March.
	for _, c := range [][2]string{
		{"2026-03-07T20:00:00Z", "early late never"},
		{"2026-03-08T09:29:59Z", ""},
		{"2026-03-08T09:30:00Z", "early"},
		{"2026-03-08T10:59:59Z", ""},
		{"2026-03-08T11:00:00Z", "late"},
		{"2026-03-08T12:00:00Z", ""},
		{"2026-03-12T00:00:00Z", "early late"},
	} {
		if got := tick(c[0]); got != c[1] {
			t.Errorf("at %s it queued %q, want %q", c[0], got, c[1])
		}
	}
	statuses, err := s.db.Statuses(t.Context(), "")
	testkit.Must(t, err)
	if statuses[0].NextRun.UTC().Format(time.RFC3339) != "2026-03-12T08:30:00Z" || !statuses[2].NextRun.IsZero() {
		t.Errorf("got %+v", statuses)
	}
}

func TestNewEditedAndRemovedPackagesAreNoticed(t *testing.T) {
	const now = "2026-01-01T20:00:00Z"
	dir := testkit.Write(t, t.TempDir(), "a/package.toml", packageAt("@daily"))
	s, tick := idle(t, dir)
	tick(now)
	testkit.Write(t, dir, "deep/er/b/package.toml", packageAt("@daily"))
	added := tick(now)
	testkit.Write(t, dir, "a/package.toml", packageAt("@hourly"))
	edited := tick(now)
	testkit.Must(t, os.RemoveAll(filepath.Join(dir, "deep")))
	later := tick("2026-01-03T00:00:00Z")
	statuses, _ := s.db.Statuses(t.Context(), s.Output)
	if added != "b" || edited != "a" || later != "a" || len(statuses) != 1 {
		t.Errorf("it queued %q, %q and %q, and knows %v", added, edited, later, statuses)
	}
}

func TestAPackageIsNeverQueuedWhileItRuns(t *testing.T) {
	s, tick := idle(t, testkit.Write(t, t.TempDir(), "a/package.toml", packageAt("@hourly")))
	do := func(query string) { testkit.Must(t, s.db.exec(context.Background(), query)) }
	testkit.Must(t, s.tick(t.Context(), time.Unix(0, 0)))
	do("UPDATE river_job SET state = 'running'")
	during := tick("2026-01-01T00:00:00Z")
	do("UPDATE river_job SET state = 'completed', finalized_at = created_at")
	if after := tick("2026-01-01T00:00:01Z"); during != "" || after != "a" {
		t.Errorf("it queued %q during the run and %q after it", during, after)
	}
}

func TestADatabaseFromALaterVersionIsRefused(t *testing.T) {
	s, _ := idle(t, t.TempDir())
	testkit.Must(t, s.db.exec(t.Context(), "INSERT INTO calcpack_migration VALUES (99)"))
	_, err := Open(t.Context(), s.db.File, false)
	testkit.Contains(t, fmt.Sprint(err), "upgrade calcpack")
}

package print

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"calcpack/internal/testkit"
)

func TestOnlyAKilledRunsProfileIsRemoved(t *testing.T) {
	temporary := t.TempDir()
	claimed := func(name string) *profile {
		testkit.Write(t, temporary, name+"/Default/Cookies", "")
		p := &profile{}
		p.claim([]string{"browser", "--user-data-dir=" + filepath.Join(temporary, name)})
		return p
	}
	running := claimed(profilePrefix + "-running")
	defer running.release()
	// All that a killed process does is to lose its lock.
	claimed(profilePrefix + "-killed").release()
	testkit.Write(t, temporary, profilePrefix+"-of-another-program/Default/Cookies", "", "notes/"+ownMark, "")

	removeAbandonedProfiles(temporary)

	entries, err := os.ReadDir(temporary)
	testkit.Must(t, err)
	var left []string
	for _, entry := range entries {
		left = append(left, entry.Name())
	}
	want := []string{profilePrefix + "-of-another-program", profilePrefix + "-running", "notes"}
	if !slices.Equal(left, want) {
		t.Errorf("left %q, want %q", left, want)
	}
}

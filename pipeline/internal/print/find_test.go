package print

import (
	"strings"
	"testing"

	"calcpack/internal/testkit"
)

func TestChromeAndEdgeAreLookedForOnEverySystem(t *testing.T) {
	for system, want := range map[string]string{
		"linux":   "microsoft-edge",
		"darwin":  "Google Chrome.app",
		"windows": "msedge.exe",
	} {
		testkit.Contains(t, strings.Join(candidates(system), "\n"), "chromium-headless-shell\n", want)
	}
}

//go:build linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"calcpack/internal/testkit"
)

func TestTheArchiveAndGoInstallNeedNoCheckout(t *testing.T) {
	needBrowser(t)
	checkout := t.TempDir()
	installed := t.TempDir()
	shell := func(dir, script string) {
		command := exec.CommandContext(t.Context(), "sh", "-ec", script)
		command.Dir = dir
		command.Env = append(os.Environ(),
			"CHECKOUT="+checkout, "GOBIN="+installed, "CGO_ENABLED=0", "GOFLAGS=-trimpath -buildvcs=false")
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", script, err, out)
		}
	}
	shell(testkit.Root(),
		`cp -R README.md go.mod go.sum cmd docs formulas internal jobs pipeline templates themes "$CHECKOUT"`)
	shell(checkout, `go run ./internal/dist "$GOBIN" linux/`+runtime.GOARCH)
	// The installed one has the line ends that some tools on Windows would give the source.
	shell(checkout, `find . -type f | grep -E '\.(toml|csv|md|css|html|txt)$' | xargs sed -i 's/$/\r/'`)
	shell(checkout, `go install ./cmd/calcpack`)
	testkit.Must(t, os.RemoveAll(checkout))
	shell(installed, `sha256sum -c SHA256SUMS; tar xzf calcpack-*.tar.gz; mv calcpack-*/ unpacked`)
	licences := testkit.Read(t, installed, "unpacked", "THIRD-PARTY-LICENSES.txt")
	testkit.Contains(t, licences, "SIL OPEN FONT LICENSE", "riverqueue/river", "Mozilla Public License")
	testkit.Contains(t, licences, "STIX Two Math", "The STIX Fonts Project Authors")
	var reports []string
	for _, program := range []string{"calcpack", "unpacked/calcpack"} {
		empty := t.TempDir()
		shell(empty, `"$GOBIN/`+program+`" new job b; "$GOBIN/`+program+`" build b.toml --format pdf,md,json`)
		testkit.Contains(t, testkit.Pages(t, filepath.Join(empty, "out", "b.pdf"))[0], "Every check passes")
		reports = append(reports, testkit.Read(t, empty, "out", "b.md")+testkit.Read(t, empty, "out", "b.json"))
	}
	if reports[0] != reports[1] || strings.Contains(reports[0], "own_files") {
		t.Error("line ends in the source change the report, or make a built-in sheet the firm's own")
	}
	shell(filepath.Join(installed, "unpacked"), `./calcpack build jobs/house; ./calcpack verify out/house.pdf`)
}

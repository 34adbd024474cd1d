// Command bridge lets tests that run under Wine use this machine's browser and poppler.
//
// On Linux, "bridge STAND-IN.exe COMMAND…" listens on loopback while the command runs. It first copies the stand-in,
// which is this program built for Windows, to each tool's name. A stand-in sends its arguments to the listener, and
// then relays the browser's pipes, or repeats what poppler printed.
package main

import (
	"fmt"
	"os"
)

const (
	browser = "chromium-headless-shell"
	// addressFile stands beside the stand-ins, with the listener's address and its secret.
	addressFile = "bridge.txt"
)

// request is the first line that a stand-in sends.
type request struct {
	Secret, Tool, Dir string
	Args              []string
}

// answer is what came of a tool other than the browser.
type answer struct {
	Out, Errors []byte
	Status      int
}

func main() {
	status, err := run()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bridge:", err)
		status = 1
	}
	os.Exit(status)
}

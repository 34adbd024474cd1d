//go:build !linux

package print

import "os/exec"

// endWithParent has nothing to ask of these systems. A browser exits when its pipe to calcpack closes.
func endWithParent(*exec.Cmd) {}

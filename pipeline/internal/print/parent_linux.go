package print

import (
	"os/exec"
	"syscall"
)

// endWithParent has the system kill even a frozen browser when calcpack is killed.
func endWithParent(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}

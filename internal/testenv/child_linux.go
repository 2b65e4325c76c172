package testenv

import (
	"os"
	"os/exec"
	"syscall"
	"testing"
)

// StartChild starts a process that does not outlive the tests, even if they crash.
func StartChild(cmd *exec.Cmd) error {
	if cmd.SysProcAttr == nil {
		cmd.SysProcAttr = new(syscall.SysProcAttr)
	}
	cmd.SysProcAttr.Pdeathsig = syscall.SIGKILL
	return cmd.Start()
}

// Suspend freezes a process, or lets it go on.
func Suspend(t testing.TB, p *os.Process, frozen bool) {
	t.Helper()
	signal := syscall.SIGCONT
	if frozen {
		signal = syscall.SIGSTOP
	}
	if err := p.Signal(signal); err != nil {
		t.Fatal(err)
	}
}

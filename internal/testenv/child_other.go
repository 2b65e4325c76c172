//go:build !linux

package testenv

import (
	"os"
	"os/exec"
	"testing"
)

// StartChild starts a process.
func StartChild(cmd *exec.Cmd) error { return cmd.Start() }

// Suspend skips the test: processes are frozen only on Linux.
func Suspend(t testing.TB, _ *os.Process, _ bool) { t.Skip("freezing a process needs Linux") }

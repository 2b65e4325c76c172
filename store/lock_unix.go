//go:build unix

package store

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock claims a folder until it is closed. Where the file system cannot lock a
// folder, recording without the lock is better than not recording.
func lock(dir *os.File) error {
	if errors.Is(unix.Flock(int(dir.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		return errors.New("another program is recording there")
	}
	return nil
}

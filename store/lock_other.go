//go:build !unix

package store

import (
	"errors"
	"os"
)

// lock refuses: the writer renames open files and syncs folders, as only Unix can.
func lock(*os.File) error { return errors.New("recording needs Linux or another Unix") }

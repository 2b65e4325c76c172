package report

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"beamwind/internal/replay"
)

// File is a [Recorder] with a place to be saved. What is already there stays until
// the new report is whole.
type File struct {
	Recorder
	path  string
	draft *os.File
}

// Create makes sure that a report can be written to path, before a long replay begins.
func Create(path string) (*File, error) {
	// With its name left out, --report takes the first log for the report's.
	extension := strings.ToLower(filepath.Ext(path))
	if info, err := os.Stat(path); err == nil && (!info.Mode().IsRegular() || extension != ".html" && extension != ".htm") {
		return nil, fmt.Errorf("the report would replace %s, which is not an .html file", path)
	}
	// The dot keeps a replay of the same folder from reading it.
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d", filepath.Base(path), os.Getpid()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, writeError(path, err)
	}
	return &File{path: path, draft: draft}, nil
}

func writeError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err // which does not name the draft
	}
	return fmt.Errorf("write the report %s: %w", path, err)
}

// Save writes the report and puts it in its place.
func (f *File) Save(result *replay.Result) error {
	out := bufio.NewWriter(f.draft)
	err := cmp.Or(f.Write(out, result), out.Flush(), f.draft.Close())
	if err == nil {
		err = os.Rename(f.draft.Name(), f.path)
	}
	if err != nil {
		return writeError(f.path, err)
	}
	return nil
}

// Discard removes the draft of a report that was not saved.
func (f *File) Discard() {
	_ = f.draft.Close() // after Save, both fail and neither matters
	_ = os.Remove(f.draft.Name())
}

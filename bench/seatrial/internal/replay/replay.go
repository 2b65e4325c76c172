// Package replay runs beamwind on an NMEA log, and reads what it said.
// It knows beamwind only by its command line and its JSON.
package replay

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"slices"
)

// Program is a beamwind binary.
type Program struct {
	Path   string
	Stderr io.Writer // gets its complaints; must be safe for concurrent use if Replay is called so
}

// Input is one voyage to replay.
type Input struct {
	ConfigPath string
	LogPath    string
	Flags      []string
	LengthS    int // an alert that never clears ends here
}

// Replay runs the program to the end of the log.
func (p Program) Replay(ctx context.Context, in Input) (Transcript, error) {
	args := slices.Concat([]string{"replay", "--format=jsonl", "--config", in.ConfigPath}, in.Flags, []string{in.LogPath})
	cmd := exec.CommandContext(ctx, p.Path, args...)
	cmd.Stderr = p.Stderr
	out, err := cmd.StdoutPipe()
	if err != nil {
		return Transcript{}, fmt.Errorf("start %s: %w", p.Path, err)
	}
	if err := cmd.Start(); err != nil {
		return Transcript{}, fmt.Errorf("start %s: %w", p.Path, err)
	}
	transcript, readErr := read(out, in.LengthS)
	// After a bad line, the program cannot end until the rest of its output is taken.
	_, drainErr := io.Copy(io.Discard, out)
	if err := cmd.Wait(); err != nil {
		return Transcript{}, fmt.Errorf("run %s replay: %w", p.Path, err)
	}
	if err := errors.Join(readErr, drainErr); err != nil {
		return Transcript{}, fmt.Errorf("read the output of %s: %w", p.Path, err)
	}
	return transcript, nil
}

package score

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/sim"
)

// The files of a run.
const (
	configFile = "ship.toml"
	nmeaFile   = "nmea.log"
	truthFile  = "truth.jsonl"
)

// sail makes one voyage and replays it. A kept voyage replaces any earlier one of the same trial.
// The twin without the fault is never kept.
func (s Scorer) sail(ctx context.Context, trial Trial, options scenario.Options) (*run, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if s.KeepDir == "" || options.WithoutFault {
		dir, err := os.MkdirTemp("", "seatrial")
		if err != nil {
			return nil, fmt.Errorf("make a folder for the run: %w", err)
		}
		defer os.RemoveAll(dir)
		return s.sailIn(ctx, dir, trial.Scenario, options)
	}

	name := fmt.Sprintf("%s_%d", strings.ReplaceAll(trial.Scenario.Name(), "/", "_"), trial.Seed)
	dir := filepath.Join(s.KeepDir, name)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("make a folder for the run: %w", err)
	}
	r, err := s.sailIn(ctx, dir, trial.Scenario, options)
	if err != nil {
		return nil, err
	}
	err = writeFile(filepath.Join(dir, truthFile), func(out io.Writer) error { return writeTruth(out, r.Truth) })
	if err != nil {
		return nil, fmt.Errorf("keep the truth: %w", err)
	}
	return r, nil
}

func (s Scorer) sailIn(ctx context.Context, dir string, sailed scenario.Scenario, options scenario.Options) (*run, error) {
	logPath := filepath.Join(dir, nmeaFile)
	configPath := filepath.Join(dir, configFile)
	var outcome scenario.Outcome
	err := writeFile(logPath, func(out io.Writer) (err error) {
		outcome, err = sailed.Sail(options, out)
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("sail: %w", err)
	}
	if err := os.WriteFile(configPath, []byte(outcome.Config), 0o644); err != nil {
		return nil, fmt.Errorf("write the configuration: %w", err)
	}
	transcript, err := s.Beamwind.Replay(ctx, replay.Input{
		ConfigPath: configPath,
		LogPath:    logPath,
		Flags:      outcome.ReplayFlags,
		LengthS:    len(outcome.Truth),
	})
	if err != nil {
		return nil, err
	}
	return &run{Outcome: outcome, Transcript: transcript}, nil
}

func writeFile(path string, write func(io.Writer) error) error {
	const bufferBytes = 1 << 16
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(file, bufferBytes)
	err = write(out)
	if err == nil {
		err = out.Flush()
	}
	return errors.Join(err, file.Close())
}

func writeTruth(out io.Writer, truth []sim.Truth) error {
	encoder := json.NewEncoder(out)
	for _, second := range truth {
		if err := encoder.Encode(second); err != nil {
			return err
		}
	}
	return nil
}

// Seatrial sails simulated ships, plays their NMEA through beamwind, and scores it against the truth.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"seatrial/internal/gate"
	"seatrial/internal/handcheck"
	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/score"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, "seatrial:", err)
	if errors.As(err, new(usageError)) {
		fmt.Fprintln(os.Stderr, `"seatrial -h" lists the commands and flags.`)
		os.Exit(exitUsage)
	}
	os.Exit(exitFailure)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	line, err := parseCommandLine(args)
	if errors.Is(err, flag.ErrHelp) {
		printUsage(stderr)
		return nil
	}
	if err != nil {
		return usageError{err}
	}
	switch line.command {
	case listCommand:
		for _, s := range scenario.All() {
			fmt.Fprintf(stdout, "%-42s %5.1f h\n", s.Name(), s.Hours)
		}
		return nil
	case checkCommand:
		return handcheck.Print(stdout)
	case scoreCommand:
		return runScore(ctx, line, stdout, stderr)
	default:
		return runGate(ctx, line, stdout, stderr)
	}
}

func runScore(ctx context.Context, line commandLine, stdout, stderr io.Writer) error {
	trials, err := score.Select(line.operand, line.seeds)
	if err != nil {
		return usageError{err}
	}
	scorer, err := newScorer(line, stderr)
	if err != nil {
		return err
	}
	totals, err := scorer.Score(ctx, trials, stdout)
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(stdout, "\n", totals.Summary())
	return err
}

func runGate(ctx context.Context, line commandLine, stdout, stderr io.Writer) error {
	scorer, err := newScorer(line, stderr)
	if err != nil {
		return err
	}
	reports := io.Discard
	if line.verbose {
		reports = stdout
	}
	g := gate.Gate{
		Path: line.operand,
		Out:  stdout,
		Score: func(ctx context.Context, trials []score.Trial) (score.Totals, error) {
			return scorer.Score(ctx, trials, reports)
		},
	}
	if line.update {
		return g.Update(ctx)
	}
	return g.Check(ctx)
}

func newScorer(line commandLine, stderr io.Writer) (score.Scorer, error) {
	path, err := exec.LookPath(line.beamwind)
	if err != nil {
		return score.Scorer{}, fmt.Errorf("find the program to judge, which -beamwind names: %w", err)
	}
	return score.Scorer{
		Beamwind:   replay.Program{Path: path, Stderr: stderr},
		Conditions: line.conditions,
		KeepDir:    line.keepDir,
		Verbose:    line.verbose,
		Jobs:       line.jobs,
	}, nil
}

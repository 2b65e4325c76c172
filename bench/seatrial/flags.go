package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"runtime"
	"strings"

	"seatrial/internal/scenario"
)

const usage = `usage: seatrial [flags] COMMAND

  list           name the scenarios
  check          set the simulator beside hand calculations
  score PATTERN  score the scenarios whose names match a regular expression
  gate FILE      fail if a total is worse than the one recorded in the file

Flags come before the command:
`

const defaultSeeds = "1"

type command string

const (
	listCommand  command = "list"
	checkCommand command = "check"
	scoreCommand command = "score"
	gateCommand  command = "gate"
)

// usageError is a mistake on the command line.
type usageError struct{ error }

// commandLine is what the user asked for.
type commandLine struct {
	command command
	operand string // the pattern of score, which may be empty, or the file of gate

	beamwind   string
	seeds      string
	conditions scenario.Conditions
	keepDir    string
	verbose    bool
	jobs       int
	update     bool
}

func (c *commandLine) flags() *flag.FlagSet {
	usual := scenario.DefaultConditions()
	flags := flag.NewFlagSet("seatrial", flag.ContinueOnError)
	flags.StringVar(&c.beamwind, "beamwind", "beamwind", "the program to judge")
	flags.StringVar(&c.seeds, "seeds", defaultSeeds, "seeds, separated by commas; even seeds have a pendulum inclinometer")
	flags.Float64Var(&c.conditions.TopWindMS, "wind", usual.TopWindMS, "the strongest mean wind of an ordinary day, m/s")
	flags.Float64Var(&c.conditions.Distortion, "distortion", usual.Distortion, "scales the flow distortion at the mast; 0 is a perfect site")
	flags.StringVar(&c.keepDir, "keep", "", "keep each run's configuration, NMEA and truth under this folder")
	flags.BoolVar(&c.verbose, "v", false, "print every alert and advice")
	flags.IntVar(&c.jobs, "jobs", runtime.NumCPU(), "how many scenarios to run side by side")
	flags.BoolVar(&c.update, "update", false, "with gate: record the present totals in the file")
	return flags
}

func printUsage(out io.Writer) {
	fmt.Fprint(out, usage)
	flags := new(commandLine).flags()
	flags.SetOutput(out)
	flags.PrintDefaults()
}

// parseCommandLine returns [flag.ErrHelp] if help was asked for.
func parseCommandLine(args []string) (commandLine, error) {
	var c commandLine
	flags := c.flags()
	flags.SetOutput(io.Discard)
	if err := flags.Parse(args); err != nil {
		return commandLine{}, err
	}
	if flags.NArg() == 0 {
		return commandLine{}, errors.New("name a command: list, check, score or gate")
	}
	c.command = command(flags.Arg(0))
	c.operand = flags.Arg(1)
	if err := c.checkOperands(flags.Args()[1:]); err != nil {
		return commandLine{}, err
	}
	return c, c.checkFlags()
}

func (c *commandLine) checkOperands(operands []string) error {
	var most int
	switch c.command {
	case listCommand, checkCommand:
		most = 0
	case scoreCommand, gateCommand:
		most = 1
	default:
		return fmt.Errorf("there is no command %q; choose list, check, score or gate", c.command)
	}
	switch {
	case len(operands) > most:
		return fmt.Errorf("too much follows %s: %q; flags come before the command", c.command, strings.Join(operands, " "))
	case c.command == gateCommand && c.operand == "":
		return errors.New("gate needs the file of recorded totals")
	}
	return nil
}

func (c *commandLine) checkFlags() error {
	switch {
	case !isAmount(c.conditions.TopWindMS):
		return errors.New("-wind must be a number that is zero or more")
	case !isAmount(c.conditions.Distortion):
		return errors.New("-distortion must be a number that is zero or more")
	case c.jobs < 1:
		return errors.New("-jobs must be at least 1")
	case c.update && c.command != gateCommand:
		return errors.New("-update is only for gate")
	case c.command == gateCommand && (c.seeds != defaultSeeds || c.conditions != scenario.DefaultConditions()):
		return errors.New("gate sails the recorded voyages, so it takes no -seeds, -wind or -distortion")
	}
	return nil
}

// isAmount reports whether x is finite and not negative.
func isAmount(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/engine/forecast"
	"beamwind/internal/output/display"
	"beamwind/internal/output/mqtt"
	"beamwind/internal/review/replay"
	"beamwind/internal/review/replay/stage"
	"beamwind/internal/review/report"
	"beamwind/internal/review/summary"
)

const replayDisplayAddress = "127.0.0.1:8472"

var errPlaySpeed = errors.New("--speed must be 0, or at least 0.001")

// isPlaySpeed reports whether a multiple of real time can be played. Zero is as fast as possible.
func isPlaySpeed(speed float64) bool { return speed == 0 || speed >= 0.001 }

type replayFlags struct {
	replay.Options
	config, format, report string
	checks                 string
	watch                  watchFlags
	columns                columnsFlag
	today                  loadingFlags

	speed   float64
	publish bool
	page    display.Settings
	broker  mqtt.Settings
	ship    string
}

func newReplayCommand() *cobra.Command {
	var f replayFlags
	cmd := &cobra.Command{
		Use:   "replay INPUT...",
		Short: "Play logs or a history, and write a summary or a report",
		Long: "Replay plays NMEA logs, CSV tables and packet captures through the same engine as the daemon.\n" +
			"Files, folders and zip or tar archives of them are merged by time. They may be gzipped.\n" +
			"The name - means standard input. Without --config it gives the wind only.\n\n" +
			"Given a history folder it shows what the bridge was told, even while the daemon runs. With --config\n" +
			"it calculates what the bridge would have been told with that configuration.",
		Example: "  beamwind sim blackout | beamwind replay --config configs/ferry.toml --report blackout.html -\n" +
			"  beamwind replay --format csv wind.log.gz gyro.log.gz > voyage.csv\n" +
			"  beamwind replay --from \"2026-03-01 10:00\" --to \"2026-03-01 11:00\" --report incident.html history\n" +
			"  beamwind replay --config ship.toml --gm 1.1 history\n" +
			"  beamwind replay --publish --speed 10 history",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			f.Inputs, f.Stdin = args, cmd.InOrStdin()
			return playError(f.run(cmd), "replay")
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.config, "config", "", "the ship's configuration `FILE`")
	flags.StringVar(&f.format, "format", "summary", "what to print: summary, jsonl or csv")
	flags.StringVar(&f.report, "report", "", "also write a report to this HTML `FILE`")
	flags.StringVar(&f.checks, "checks", "", "also write how near each instrument check came to failing to this CSV `FILE`")
	addSpanFlags(cmd, &f.From, &f.To)
	flags.StringVar(&f.Condition, "condition", "", "the loading condition's `NAME` (default the first, or as recorded)")
	f.today.add(cmd)
	flags.StringVar((*string)(&f.Mode), "mode", "", "for logs, the `MODE`: sea (the default), harbour, moored or anchored")
	f.watch.add(cmd)
	f.watch.addPlace(cmd)
	flags.BoolVar(&f.NoChecksum, "no-checksum", false, "for logs, accept sentences that have no checksum")
	f.columns.add(cmd)
	flags.Float64Var(&f.speed, "speed", 0,
		"play `N` times as fast as real time; 0 is as fast as possible (default 1 with --publish)")
	flags.BoolVar(&f.publish, "publish", false, "show the replay on a separate display, or send it to --broker")
	flags.StringVar(&f.page.Listen, "listen", "",
		"that display's `ADDRESS` (default "+replayDisplayAddress+" without --broker)")
	addBrokerFlags(cmd, &f.broker)
	flags.StringVar(&f.ship, "ship", "",
		"the `ID` in the topics beamwind-replay/ID/... (default the configuration's, or ship)")
	return cmd
}

// playError gives an error of [replay.Play] its words and its exit code. It passes nil through.
func playError(err error, work string) error {
	if _, ok := errors.AsType[replay.UsageError](err); ok {
		return usageError(err)
	}
	if errors.Is(err, context.Canceled) {
		return fmt.Errorf("the %s was interrupted", work)
	}
	return err
}

func (f *replayFlags) check(given func(flag string) bool) error {
	if f.publish && !given("speed") {
		f.speed = 1
	}
	switch {
	case f.format != "summary" && f.format != "jsonl" && f.format != "csv":
		return fmt.Errorf("--format %q is not summary, jsonl or csv", f.format)
	case !isPlaySpeed(f.speed):
		return errPlaySpeed
	case !f.publish && (given("broker") || given("listen") || given("ship")):
		return errors.New("--broker, --listen and --ship need --publish")
	case strings.ContainsAny(f.ship, "/+# "):
		return errors.New("--ship must not contain a space, /, + or #")
	}
	return nil
}

func (f *replayFlags) run(cmd *cobra.Command) (err error) {
	if err := f.check(cmd.Flags().Changed); err != nil {
		return usageError(err)
	}
	if f.Anchor, f.Mooring, err = f.watch.watch(cmd, &f.Mode); err != nil {
		return err
	}
	if f.Columns, err = f.columns.load(); err != nil {
		return err
	}
	if f.config != "" {
		if f.Config, err = loadConfig(cmd, f.config); err != nil {
			return err
		}
	}
	if err := f.readLoading(cmd); err != nil {
		return err
	}

	var sinks replay.Sinks
	digest, flush := new(summary.Digest), func() error { return nil }
	var file *report.File
	stdout := cmd.OutOrStdout()
	if f.report != "" {
		if file, err = report.Create(f.report); err != nil {
			return usageError(err)
		}
		sinks = append(sinks, file)
		digest = &file.Digest
		f.Hash = true
	} else {
		sinks = append(sinks, digest)
	}
	if f.report != "" || f.checks != "" {
		signal.Ignore(syscall.SIGPIPE)
		stdout = pipeTolerant{stdout}
	}
	switch f.format {
	case "jsonl":
		out := replay.NewJSONLines(stdout)
		sinks, flush = append(sinks, out), out.Flush
	case "csv":
		out := replay.NewCSV(stdout)
		sinks, flush = append(sinks, out), out.Flush
	}

	result, err := f.play(cmd, sinks, flush)
	if digest.Seconds > 0 { // with no states, print no CSV header
		err = cmp.Or(err, flush())
	}
	if err != nil {
		return err
	}
	var saveErr error
	if file != nil {
		saveErr = file.Save(&result)
	}
	if f.format == "summary" {
		err = summary.Write(stdout, digest, &result)
	} else {
		printNotes(cmd, append(result.Notes, digest.Hints(&result)...))
	}
	if file != nil && saveErr == nil {
		cmd.PrintErrln("Report written to", f.report)
	}
	return errors.Join(saveErr, err)
}

// readLoading takes today's figures from the flags, and refuses them before anything is played.
func (f *replayFlags) readLoading(cmd *cobra.Command) error {
	entry, err := f.today.entry(cmd, cmp.Or(f.Config, config.Default()), f.Condition)
	if err != nil || !entry.HasFigures() {
		return err
	}
	if f.Config == nil {
		return usageError(errors.New("today's figures, such as --gm, need --config"))
	}
	today, err := forecast.Today(f.Config.Advisor.Ship, entry)
	if err != nil {
		return usageError(err)
	}
	printDoubts(cmd, today)
	f.Loading = &entry
	return nil
}

// pipeTolerant ignores a broken pipe, as when head has read enough, so that the files are still written.
type pipeTolerant struct{ io.Writer }

func (w pipeTolerant) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if errors.Is(err, syscall.EPIPE) {
		return len(p), nil
	}
	return n, err
}

func (f *replayFlags) play(cmd *cobra.Command, sinks replay.Sinks, flush func() error) (_ summary.Result, err error) {
	if f.checks != "" {
		var checks *replay.ChecksFile
		if checks, err = replay.NewChecksFile(f.checks); err != nil {
			return summary.Result{}, usageError(err)
		}
		defer func() { err = cmp.Or(err, checks.Close()) }()
		f.OnChecks = checks.Add
	}
	if f.publish {
		var shown *stage.Stage
		if shown, err = f.openStage(cmd); err != nil {
			return summary.Result{}, err
		}
		defer func() { err = errors.Join(err, shown.Close()) }()
		sinks, f.OnPolar = append(sinks, shown), shown.Polar
	}
	var sink engine.Sink = sinks
	if f.speed > 0 {
		f.Paced = true
		sink = replay.Paced(cmd.Context(), f.speed, sink, flush)
	}
	if f.format == "summary" || !isTerminal(cmd.OutOrStdout()) { // a bar would garble rows on the same screen
		var wipe func()
		f.Progress, wipe = newProgress(cmd.ErrOrStderr(), "Replaying")
		defer wipe()
	}
	return replay.Play(cmd.Context(), f.Options, sink)
}

func (f *replayFlags) openStage(cmd *cobra.Command) (*stage.Stage, error) {
	if f.broker.URL == "" {
		f.page.Listen = cmp.Or(f.page.Listen, replayDisplayAddress)
	}
	f.ship = cmp.Or(f.ship, cmp.Or(f.Config, config.Default()).ShipID, "ship")
	log := slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelWarn}))
	shown, err := stage.Open(cmd.Context(), f.page, f.broker, f.ship, log)
	if _, busy := errors.AsType[*net.OpError](err); busy {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	} else if err != nil {
		return nil, err
	}
	if shown.URL != "" {
		cmd.PrintErrln("Display:", shown.URL)
	}
	if shown.Broker != nil {
		cmd.PrintErrf("Publishing under beamwind-replay/%s/\n", f.ship)
	}
	return shown, nil
}

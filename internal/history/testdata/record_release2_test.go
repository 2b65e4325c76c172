package recorder

// This file wrote the release2 fixtures, as part of internal/history/recorder at commit 0fb3b59.
// It is kept to show what they hold. It is not compiled, and need not follow later changes.

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/internal/testenv"
	"beamwind/internal/tools/sim"
	"beamwind/model/departure"
	"beamwind/nmea"
)

func TestRecordRelease2(t *testing.T) {
	memory := learnHelm(t)
	recordStorm(t, memory, "release2-sea", sim.Options{Scenario: "gusts", WindMS: 33})
	recordStorm(t, memory, "release2-berth", sim.Options{Scenario: "breakaway", WindMS: 40})
}

// unrecorded returns a voyage with a weak rudder, whose recorder writes nothing.
func unrecorded(t *testing.T, opts sim.Options) *voyage {
	opts.Seed = 1
	opts.Duration = sim.Forever
	opts.RudderFactor = 0.6
	v := &voyage{t: t, cfg: ferry(t), sim: testenv.Must(sim.New(opts)), now: opts.Start, forget: true, hurry: true}
	v.lineAt, v.line, _ = v.sim.Next()
	v.engine = testenv.Must(engine.New(v.cfg.Engine()))
	v.recorder = &Recorder{}
	return v
}

// learnHelm returns the advisor's memory after a day at sea.
func learnHelm(t *testing.T) []byte {
	v := unrecorded(t, sim.Options{Scenario: "voyage", WindMS: 12, Start: sim.DefaultStart})
	return v.sail(24 * 3600).engine.Memory()
}

func recordStorm(t *testing.T, memory []byte, name string, opts sim.Options) {
	opts.Start = sim.DefaultStart.Add(25 * time.Hour)
	v := unrecorded(t, opts)
	testenv.Check(t, v.engine.Restore(memory))
	v.command(advisor.Command{Verb: advisor.SetLoading, Loading: &departure.Entry{GMM: new(1.5)}})
	if watch := sim.Watch(opts.Scenario); watch != nil {
		v.command(*watch)
	}
	v.sail(720) // fills the 10-minute averages

	v.dir = filepath.Join(os.Getenv("BEAMWIND_RECORD"), name)
	v.hurry = false
	v.recorder, _ = Open(v.dir, 0, quiet)
	v.recorder.Start(v.at(), v.cfg.Snapshot(), v.engine)
	v.sail(5)
	v.command(advisor.Command{Verb: advisor.SetLoading, Loading: &departure.Entry{GMM: new(1.4)}})
	v.sail(40)
	v.command(advisor.Command{Verb: advisor.Acknowledge, Key: "stability-limit"})
	v.sail(5)

	sailWithStoppedAnemometer(v, 40)
	v.nextFile()
	sailWithStoppedAnemometer(v, 40)
	v.stop()
	v.pass(10*time.Second, nil)
	v.start()
	sailWithStoppedAnemometer(v, 30)
	v.stop()
}

func sailWithStoppedAnemometer(v *voyage, seconds int) {
	hear := func(at time.Time, line []byte) {
		if bytes.HasPrefix(line, []byte("$WIMWV")) {
			line = nmea.AppendSentence(nil, "WIMWV", "000.0", "R", "0.0", "M", "A")
		}
		v.hear(at, line)
	}
	for range seconds {
		v.pass(time.Second, hear)
		v.tick()
	}
}

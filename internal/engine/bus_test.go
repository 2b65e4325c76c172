package engine_test

import (
	"fmt"
	"slices"
	"strconv"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/engine/driver"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/gateway"
	"beamwind/internal/tools/sim"
	"beamwind/nmea"
)

type changes struct {
	engine.Discard
	all []advisor.Alert
}

func (c *changes) Alert(a advisor.Alert) error { c.all = append(c.all, a); return nil }

func TestAVoyageGivesTheSameAlertsAsNMEA2000(t *testing.T) {
	cfg := testenv.Must(config.Parse("ferry.toml", configs.Ferry))
	voyage := testenv.Must(sim.New(sim.Options{Scenario: "storm", Config: &cfg.Advisor, Seed: 1, Start: start}))
	sentences, frames := newEngine(t, cfg), newEngine(t, cfg)
	sentenceTicks := driver.New(sentences)
	frameTicks := driver.New(frames)
	var want, got changes
	sentences.OnReading = func(at time.Time, input string, r *nmea.Reading) {
		for _, frame := range gateway.Frames(r.Source.Talker[0], r) {
			frames.Apply(engine.Line(at, input, frame.Raw(at)))
		}
	}
	for at, line, ok := voyage.Next(); ok && at.Sub(start) < 15*time.Minute; at, line, ok = voyage.Next() {
		testenv.Check(t, sentenceTicks.TickUntil(at, &want))
		testenv.Check(t, frameTicks.TickUntil(at, &got))
		sentences.Apply(engine.Line(at, "bridge", line))
	}
	same := func(a, b advisor.Alert) bool {
		return a.Key == b.Key && a.State == b.State && a.Time.Sub(b.Time).Abs() <= time.Second
	}
	alarm := slices.ContainsFunc(want.all, func(a advisor.Alert) bool { return a.Priority == advisor.Alarm })
	if !alarm || !slices.EqualFunc(got.all, want.all, same) {
		t.Errorf("as NMEA 2000:\n%+v\nas NMEA 0183:\n%+v", got.all, want.all)
	}
}

func TestACheckpointHoldsHalfAFastPacket(t *testing.T) {
	first, second := newEngine(t, config.Default()), newEngine(t, config.Default())
	frames := gateway.Frames(1, &nmea.Reading{WaterAheadMS: nmea.Some(7), WaterStarboardMS: nmea.Some(0)})
	first.Apply(engine.Line(start, "bus", frames[0].Raw(start)))
	testenv.Check(t, second.Resume(testenv.Must(first.Checkpoint())))
	if got := second.Apply(engine.Line(start, "bus", frames[1].Raw(start))).Outcome; got != nmea.Used {
		t.Errorf("the last frame is %v", got)
	}
}

func TestUnusedKindsAndUnreadableFieldsAreCounted(t *testing.T) {
	e := newEngine(t, config.Default())
	apply := func(line []byte) { e.Apply(engine.Line(start, "bridge", line)) }
	apply(nmea.AppendSentence(nil, "GPGSV", "1"))
	apply(nmea.AppendSentence(nil, "IIMTW", "9", "C"))
	before := e.Counts()[0]
	apply(nmea.AppendSentence(nil, "GLGSV", "1"))
	apply(nmea.AppendSentence(nil, "PGRME", "1"))
	apply([]byte("can0 09F20005#00A00FFFFF7FFFFF"))
	apply(nmea.AppendSentence(nil, "IIXDR", "A", "3.0", "D", "HEEL", "A", "0.-6", "D", "RUDDER"))
	since := e.Counts()[0].Since(before)
	if got := fmt.Sprint(since.Unused, since.UnreadableFields); got != "[{GSV 1} {PGRME 1} {PGN 127488 1}] 1" {
		t.Error(got)
	}
	for i := range 1000 {
		apply(nmea.AppendSentence(nil, "PXYZ"+strconv.Itoa(i)))
	}
	if c := e.Counts()[0]; len(c.Unused) != 128 || c.OtherUnused != 1004-128 {
		t.Errorf("%d kinds, and %d other lines", len(c.Unused), c.OtherUnused)
	}
}

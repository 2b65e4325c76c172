package driver_test

import (
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/engine/driver"
	"beamwind/internal/testenv"
	"beamwind/nmea"
)

var start = time.Date(2026, 3, 1, 10, 0, 0, 0, time.UTC)

type states struct {
	engine.Discard
	all []*advisor.State
}

func (s *states) State(state *advisor.State) error { s.all = append(s.all, new(*state)); return nil }

func TestATickSeesTheLinesStampedUpToIt(t *testing.T) {
	e := testenv.Must(engine.New(config.Default().Engine()))
	d := driver.New(e)
	parser := e.NewParser()
	sink := &states{}
	for i, offset := range []time.Duration{400 * time.Millisecond, time.Second, 1001 * time.Millisecond} {
		if err := d.TickUntil(start.Add(offset), sink); err != nil {
			t.Fatal(err)
		}
		var parsed engine.Parsed
		parser.Parse(start.Add(offset), "log", nmea.AppendSentence(nil, "HEHDT", "01"+string(rune('0'+i)), "T"), &parsed)
		d.Line(start.Add(offset), "log", &parsed)
	}
	if err := d.Flush(sink); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range sink.all {
		got = append(got, s.Time.Format("05")+"="+s.Ship.HeadingDeg.String())
	}
	if want := "01=11 02=12"; strings.Join(got, " ") != want {
		t.Errorf("headings %v, want %s", got, want)
	}
}

func TestAGapOfYearsIsSkipped(t *testing.T) {
	d := driver.New(testenv.Must(engine.New(config.Default().Engine())))
	sink := &states{}
	later := start.AddDate(4, 0, 0)
	for _, at := range []time.Time{start, later, later.Add(time.Second)} {
		if err := d.TickUntil(at, sink); err != nil {
			t.Fatal(err)
		}
	}
	if n := len(sink.all); n != 3601 || !sink.all[n-1].Time.Equal(later) {
		t.Errorf("%d ticks, the last at %v", n, sink.all[n-1].Time)
	}
}

package sim

import (
	"math"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/internal/engine/driver"
)

// bridge is what the ferry's bridge is told during a scenario.
type bridge struct {
	engine.Discard
	*Simulator
	raised, cleared map[string]float64 // when each first was, in seconds
	alerts          map[string]advisor.Alert
	first           map[advisor.Priority]float64
	onState         func(*bridge, *advisor.State)
}

func (b *bridge) now() float64 { return float64(b.steps) * dt }

func (b *bridge) State(s *advisor.State) error {
	if b.onState != nil {
		b.onState(b, s)
	}
	return nil
}

func (b *bridge) Alert(a advisor.Alert) error {
	b.alerts[a.Key] = a
	switch {
	case a.State.Active() && b.raised[a.Key] == 0:
		b.raised[a.Key] = b.now()
		if b.first[a.Priority] == 0 {
			b.first[a.Priority] = b.now()
		}
	case !a.State.Active() && b.cleared[a.Key] == 0:
		b.cleared[a.Key] = b.now()
	}
	return nil
}

func sail(t *testing.T, o Options, onState func(*bridge, *advisor.State)) *bridge {
	t.Helper()
	e, err := engine.New(ferry(t).Engine())
	if err != nil {
		t.Fatal(err)
	}
	if c := Watch(o.Scenario); c != nil {
		if err := e.Apply(engine.Command(DefaultStart, *c)).Refused; err != nil {
			t.Fatal(err)
		}
	}
	b := &bridge{
		Simulator: start(t, o), onState: onState, raised: map[string]float64{}, cleared: map[string]float64{},
		alerts: map[string]advisor.Alert{}, first: map[advisor.Priority]float64{},
	}
	ticks := driver.New(e)
	for at, line, ok := b.Next(); ok; at, line, ok = b.Next() {
		if err := ticks.TickUntil(at, b); err != nil {
			t.Fatal(err)
		}
		e.Apply(engine.Line(at, "bridge", line))
	}
	t.Logf("seed %d: raised %v, cleared %v", o.Seed, b.raised, b.cleared)
	return b
}

func TestStormWarnsThenAlarmsThenEases(t *testing.T) {
	for seed := range uint64(4) {
		b := sail(t, Options{Scenario: "storm", Seed: seed}, nil)
		warning, alarm := b.first[advisor.Warning], b.raised["stability-limit"]
		if warning == 0 || warning > 20 || b.first[advisor.Alarm] < 45 || alarm == 0 || alarm > 90 {
			t.Errorf("seed %d: first warning at %v s, stability alarm at %v s", seed, warning, alarm)
		}
		for key, a := range b.alerts {
			if a.State.Active() && a.Priority != advisor.Caution {
				t.Errorf("seed %d: %s is still active", seed, key)
			}
		}
	}
}

func TestHarbourWarnsBeforeSheLosesSteerage(t *testing.T) {
	for seed := range uint64(3) {
		var lost, advisedMS float64
		var text string
		b := sail(t, Options{Scenario: "harbour", Seed: seed, Duration: 25 * time.Minute}, func(b *bridge, s *advisor.State) {
			if a := b.alerts["counter-rudder"]; a.State.Active() && text == "" {
				text, advisedMS = a.Text, s.Advice.SpeedMS.Value
			}
			if lost == 0 && math.Abs(b.ship.rudderRad) > 34.9*degree && math.Abs(b.ship.headingRad/degree-90) > 10 {
				lost = b.now()
			}
		})
		warning, alarm := b.raised["counter-rudder"], b.raised["critical-wind"]
		t.Logf("lost at %v s; %q", lost, text)
		if warning == 0 || warning > lost-120 || alarm == 0 || alarm > lost || !strings.Contains(text, "Increase to") {
			t.Fatalf("seed %d: warning at %v s (%q), alarm at %v s, steerage lost at %v s", seed, warning, text, alarm, lost)
		}

		// The same voyage, but the master keeps the speed that the warning named.
		s := start(t, Options{Scenario: "harbour", Seed: seed, Duration: 25 * time.Minute})
		script := s.script
		s.script = func(seconds float64, at position) orders {
			o := script(seconds, at)
			if seconds >= warning {
				o.speedMS = advisedMS
			}
			return o
		}
		for _, _, ok := s.Next(); ok; _, _, ok = s.Next() {
			if off := math.Abs(s.ship.headingRad/degree - 90); off > 8 {
				t.Fatalf("seed %d: %.0f° off course at %.0f kn", seed, off, advisedMS/knot)
			}
		}
	}
}

func TestSquallRaisesTheAlarmAtOnce(t *testing.T) {
	b := sail(t, Options{Scenario: "squall", Duration: 3 * time.Minute}, nil)
	if at := b.raised["stability-limit"]; at < 120 || at > 125 || b.first[advisor.Warning] < 120 {
		t.Errorf("alarm at %v s for a squall at 120 s", at)
	}
}

func TestBlackoutKeepsTheSteeringAlarm(t *testing.T) {
	if b := sail(t, Options{Scenario: "blackout"}, nil); b.raised["critical-wind"] < 60 || b.cleared["critical-wind"] != 0 {
		t.Errorf("raised %v, cleared %v", b.raised, b.cleared)
	}
}

func TestOneFailingAnemometerIsOnlyACaution(t *testing.T) {
	b := sail(t, Options{Scenario: "failing-anemometer"}, func(b *bridge, s *advisor.State) {
		if minutes := b.now() / 60; minutes > 1 && minutes < 22 && !(math.Abs(s.Wind.U10.Mean1MinMS.Value-14) < 5) {
			t.Fatalf("wind %v m/s after %.1f minutes", s.Wind.U10.Mean1MinMS, minutes)
		}
	})
	if suspect, lost := b.raised["sensor-suspect"], b.raised["wind-lost"]; suspect < 120 || suspect > 300 || math.Abs(lost-1330) > 2 {
		t.Errorf("suspect at %v s, wind lost at %v s", suspect, lost)
	}
}

package sim

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"beamwind/advisor"
)

func TestAPortCallEndsAlongsideWithOnlyTheThrusterWarning(t *testing.T) {
	t.Parallel()
	var phases []advisor.Name
	b := sail(t, Options{Scenario: "port-call"}, func(_ *bridge, s *advisor.State) {
		if s.Phase != "" {
			phases = slices.Compact(append(phases, s.Phase))
		}
	})
	if got := fmt.Sprint(phases); got != "[alongside manoeuvring under-way manoeuvring alongside]" {
		t.Error(got)
	}
	for key, a := range b.alerts {
		if a.Priority != advisor.Caution && key != "thruster-limit" {
			t.Errorf("%s rose, and ends %s", key, a.State)
		}
	}
	if !b.alerts["thruster-limit"].State.Active() {
		t.Error("no warning stands for her sailing")
	}
}

func TestSheSheersInSilenceUntilTheAnchorBreaksOut(t *testing.T) {
	t.Parallel()
	widestDeg := 0.0
	b := sail(t, Options{Scenario: "drag", Duration: 32 * time.Minute}, func(b *bridge, s *advisor.State) {
		if b.now() > 600 && b.now() < 1500 {
			widestDeg = max(widestDeg, math.Abs(s.Wind.U10.AngleDeg.Value))
		}
	})
	if at := b.raised["anchor-drag"]; at < 1500 || widestDeg < 30 || b.first[advisor.Warning] != 0 {
		t.Errorf("she sheers %.0f°, and these rise: %v", widestDeg, b.raised)
	}
}

func TestABreakawayIsWarnedOfAndThenAnAlarm(t *testing.T) {
	t.Parallel()
	b := sail(t, Options{Scenario: "breakaway", Duration: 17 * time.Minute}, nil)
	if load, moving := b.raised["mooring-load"], b.raised["berth-moving"]; load == 0 || load > 900 || moving < 900 || moving > 960 {
		t.Error(b.raised)
	}
}

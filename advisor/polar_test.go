package advisor_test

import (
	"math"
	"testing"

	"beamwind/advisor"
)

func TestTheAdvisedTurnCrossesNoHeadingThatTheAdvisedRingCannotHold(t *testing.T) {
	t.Parallel()
	cfg := ferry(t)
	redAtPresentSpeed := 0
	for _, windMS := range []float64{14, 15, 16, 18} {
		for angleDeg := 50.0; angleDeg <= 150; angleDeg += 10 {
			a, s, err := advisor.Steady(cfg, advisor.Forecast{WindMS: windMS, GustMS: 1.2 * windMS, SpeedMS: 2, AngleRad: angleDeg * degree})
			if err != nil {
				t.Fatal(err)
			}
			p := a.Polar()
			if !s.Advice.SpeedMS.Valid || s.Advice.Turn == "" {
				continue
			}
			near(t, "the ring's speed", p.Advised.SpeedMS, s.Advice.SpeedMS.Value, 1e-9)
			for i, deg := range p.HeadingsDeg {
				if !turnFromNorthPasses(s.Advice, deg) {
					continue
				}
				if p.Advised.Helm[i] == "cannot-hold" {
					t.Errorf("in %v m/s at %v deg, %q crosses %v", windMS, angleDeg, s.Advice.Text, deg)
				}
				if p.Present.Helm[i] == "cannot-hold" {
					redAtPresentSpeed++
				}
			}
		}
	}
	if redAtPresentSpeed == 0 {
		t.Error("no case needed the advised speed for its turn")
	}
}

func turnFromNorthPasses(advice advisor.Advice, headingDeg float64) bool {
	if advice.Turn == "port" {
		return math.Mod(360-headingDeg, 360) <= 360-advice.HeadingDeg.Value
	}
	return headingDeg <= advice.HeadingDeg.Value
}

func TestThePolarHasAnAdvisedRingOnlyWhileASpeedIsAdvised(t *testing.T) {
	t.Parallel()
	v := sail(t, ferry(t))
	v.speedMS = 4
	v.order(advisor.Command{Verb: advisor.SetWaves, Waves: &advisor.Waves{HeightM: 3, PeriodS: 12, FromDeg: 200}})
	v.run(5, v.blow(5, 90))
	if p := v.Polar(); p.Advised != nil || p.AdvisedWaves != nil {
		t.Errorf("with the advice %q there is an advised ring", v.state.Advice.Text)
	}
	v.speedMS = 3
	v.run(200, v.blow(15, 110))
	if p := v.Polar(); p.Advised == nil || len(p.AdvisedWaves) == 0 {
		t.Errorf("with the advice %q: ring %v, waves %v", v.state.Advice.Text, p.Advised, p.AdvisedWaves)
	}
}

package advisor_test

import (
	"slices"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/config"
)

func TestAnEstimateThatContradictsTheWeatherCriterionIsNotGiven(t *testing.T) {
	cfg, err := config.Load("testdata/double-ender.toml")
	if err != nil {
		t.Fatal(err)
	}
	a, s := steady(t, cfg.Advisor, advisor.Forecast{WindMS: 25 * knot, AngleRad: 90 * degree, SpeedMS: 12 * knot})
	missing(t, "the capsizing estimate", s.Stability.CapsizeLog10PerHour)
	near(t, "the sea of force 6", s.Stability.WaveHeightM, 3.2, 0.1)
	if !slices.Contains(s.Flags, "capsize-contradicted") {
		t.Errorf("flags %v", s.Flags)
	}
	if risk := alertOf(a, "capsize-risk"); risk.State != advisor.Normal || s.Governing.Subject == "capsize" {
		t.Errorf("alert %+v, governing %+v", risk, s.Governing)
	}
}

func TestTheSeaIsGivenWithNoBookletData(t *testing.T) {
	cfg := ferry(t)
	cfg.Ship.Conditions[0].GZ = nil
	_, s := steady(t, cfg, advisor.Forecast{WindMS: 30 * knot, SpeedMS: 12 * knot})
	missing(t, "the capsizing estimate", s.Stability.CapsizeLog10PerHour)
	near(t, "the sea of force 7", s.Stability.WaveHeightM, 4, 0.1)
}

func TestASquallOverHerLimitLeavesNoReassuringEstimate(t *testing.T) {
	for _, c := range []struct {
		windMS        float64
		withheld      bool
		noEquilibrium bool
	}{{20, false, false}, {34, true, false}, {55, true, true}} {
		v := sail(t, ferry(t))
		v.run(600, v.blow(8, 90))
		v.run(60, v.blow(c.windMS, 90))
		v.wantFlag("no-equilibrium", c.noEquilibrium)
		v.wantFlag("capsize-withheld", c.withheld)
		if got := v.state.Stability.CapsizeLog10PerHour; got.Valid == c.withheld {
			t.Errorf("%v m/s: estimate %+v", c.windMS, got)
		}
	}
}

func TestCapsizeRiskDoesNotClearWhileTheWindIsOverHerLimit(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(120, v.blow(30.9, 0))
	v.want("capsize-risk", advisor.Acknowledged)
	v.set(advisor.SetSeaState, "1")
	v.run(300, v.blow(30.9, 0))
	missing(t, "the capsizing estimate", v.state.Stability.CapsizeLog10PerHour)
	v.wantHeld("capsize-risk")

	v.ease(30.9, 20, 0)
	v.until("capsize-risk", advisor.Normal, 900, v.blow(20, 0))
}

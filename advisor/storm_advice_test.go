package advisor_test

import (
	"math"
	"strings"
	"testing"

	"beamwind/advisor"
)

// heeling sends a heel that swings about a mean at her natural period.
func (v *voyage) heeling(meanDeg, swingDeg float64) func() {
	return func() { v.send("IIXDR,A,%.2f,D,ROLL", meanDeg+swingDeg*sine(v.second(), 19)) }
}

// turnAsAdvised swings her at 30 deg/min until the advice names no heading.
func (v *voyage) turnAsAdvised(each ...func()) {
	v.t.Helper()
	for range 600 {
		side, ok := map[advisor.Name]float64{"port": -1, "starboard": 1}[v.state.Advice.Turn]
		if !ok {
			return
		}
		v.headingDeg = math.Mod(v.headingDeg+side/2+360, 360)
		v.run(1, each...)
	}
	v.t.Fatalf("the turn does not end: %+v", v.state.Advice)
}

// beamStorm has the ferry at 14 kn, past her limit, with the wind on the starboard beam.
func beamStorm(t *testing.T) (v *voyage, blow func()) {
	v = sail(t, ferry(t))
	v.speedMS = 14 * knot
	blow = v.blow(29, 90)
	v.run(300, blow, v.heeling(-9, 4))
	return v, blow
}

func TestInAStormSheHeavesToInOneTurnAndThenSlows(t *testing.T) {
	cfg := ferry(t)
	for angleDeg := 70.0; angleDeg <= 130; angleDeg += 10 {
		_, s := steady(t, cfg, advisor.Forecast{WindMS: 28, AngleRad: angleDeg * degree, SpeedMS: 16 * knot})
		offBowDeg := angleDeg - s.Advice.HeadingDeg.Value
		if a := s.Advice; a.Turn != "starboard" || offBowDeg < 15 || offBowDeg > 20 || a.SpeedMS.Value > 16*knot {
			t.Errorf("with the wind %v deg off the bow: %q", angleDeg, a.Text)
		}
	}
	_, s := steady(t, cfg, advisor.Forecast{WindMS: 28, AngleRad: 20 * degree, SpeedMS: 18 * knot})
	if a := s.Advice; !strings.HasPrefix(string(a.Text), "Reduce to") || a.SpeedMS.Value > 12*knot || a.Turn != "" {
		t.Errorf("hove to at 18 kn: %q", a.Text)
	}
}

func TestAShipThatIsMeasurablyComfortableIsLeftAlone(t *testing.T) {
	for swingDeg, advised := range map[float64]bool{2: false, 7: true, 0: true} { // a sensor that does not move shows nothing
		v := sail(t, ferry(t))
		v.speedMS = 20 * knot
		v.run(300, v.blow(10, 70), v.heeling(-1, swingDeg))
		for s := range 600 {
			v.run(1, v.blow(10+min(float64(s)/35, 15), 70), v.heeling(-4, swingDeg))
		}
		v.want("gust-margin", advisor.Unacknowledged)
		if a := v.state.Advice; (a.Text != "") != advised {
			t.Errorf("rolling %v deg: %+v", swingDeg, a)
		}
	}
}

func TestParametricRollingIsBrokenByBearingAway(t *testing.T) {
	v := sail(t, example(t, "container-400"))
	v.speedMS = 12 * knot
	blow := v.blow(17, 10)
	v.run(200, blow, v.heeling(0, 3))
	v.run(120, blow, v.heeling(0, 28))
	advice := v.state.Advice
	if offBowDeg := 370 - advice.HeadingDeg.Value; advice.Turn != "port" || offBowDeg < 60 || offBowDeg > 70 || advice.SpeedMS.Valid && advice.SpeedMS.Value < v.speedMS {
		t.Fatalf("advice %+v", advice)
	}
	v.wantWords("extreme-heel", string(advice.Text))

	v.turnAsAdvised(blow, v.heeling(0, 20))
	v.run(900, blow, v.heeling(0, 20))
	if a := v.state.Advice; !a.Withdrawn || a.Text != "The advice is withdrawn: the ship still rolls heavily. Call the master." {
		t.Errorf("still rolling: %+v", a)
	}
}

func TestAdviceIsWithdrawnIfSheGetsWorse(t *testing.T) {
	for swingDeg, withdrawn := range map[float64]bool{6: false, 16: true} {
		v, blow := beamStorm(t)
		v.turnAsAdvised(blow, v.heeling(-5, 4))
		v.run(300, blow, v.heeling(-3, swingDeg))
		a := v.state.Advice
		if a.Withdrawn != withdrawn || withdrawn && (a.Turn != "" || a.SpeedMS.Valid) {
			t.Errorf("rolling %v deg: %+v", swingDeg, a)
		}
		if text := v.alert("stability-limit").Text; strings.Count(text, "Call the master.") != 1 {
			t.Errorf("the alarm says %q", text)
		}
	}
}

func TestAChangeIsMarkedAndASecondReversalWithdrawsTheAdvice(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 14 * knot
	for _, step := range []struct {
		fromDeg float64
		want    string
	}{{90, "Turn starboard"}, {270, "New advice. Turn port"}, {90, "The advice is withdrawn"}} {
		for range 20 { // it shifts through the bow
			v.run(1, v.blow(29, 0))
		}
		v.run(240, v.blow(29, step.fromDeg))
		if a := v.state.Advice; !strings.HasPrefix(string(a.Text), step.want) || a.Changed != strings.HasPrefix(step.want, "New") {
			t.Fatalf("with the wind from %v: %+v", step.fromDeg, a)
		}
	}
}

func TestAdviceSurvivesARestart(t *testing.T) {
	v, _ := beamStorm(t)
	before := v.state.Advice
	v = v.restart(ferry(t), v.Memory())
	for s := range 180 {
		v.run(1, v.blow(29+math.Sin(float64(s)/9), 94), v.heeling(-9, 4))
		if a := v.state.Advice; a != before && (s > 3 || a.Text != "") {
			t.Fatalf("after %d s: %+v, and before the restart %+v", s, a, before)
		}
	}
}

func TestWithoutPropulsionSheIsNotToldToKeepIt(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 14 * knot
	v.run(400, v.blow(29, 20), v.say("ERRPM,S,1,120,80,A"))
	v.wantWords("stability-limit", "Keep propulsion.")
	v.until("propulsion-lost", advisor.Unacknowledged, 120, v.blow(29, 20), v.say("ERRPM,S,1,0,0,A"))
	if text := v.alert("stability-limit").Text; !strings.Contains(text, "Restore propulsion.") || strings.Contains(text, "Keep propulsion") {
		t.Errorf("it says %q", text)
	}
}

func TestAHeelTowardTheWindIsSaidAndGivesNoHeading(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 14 * knot
	v.run(300, v.blow(20, 60), v.heeling(4, 1))
	for s := range 300 {
		v.run(1, v.blow(20+float64(s)/35, 60), v.heeling(8, 3))
	}
	if a := v.state.Advice; !a.Withdrawn || a.Turn != "" || !strings.Contains(string(a.Text), "port and starboard swapped") {
		t.Errorf("advice %+v", a)
	}
	v.wantWords("sensor-suspect", "First check for a list.")
	v.confirm()
	v.run(5, v.blow(28.5, 60), v.heeling(8, 3))
	if a := v.state.Advice; a.Withdrawn {
		t.Errorf("once the crew have checked the vane: %+v", a)
	}
}

func TestAForecastShipThatIsStoppedAtSeaHasTheAlarmOfOneThatSlowed(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 6
	v.changeSpeed(1.2, v.blow(18, 90))
	v.run(60, v.blow(18, 90))
	v.changeSpeed(0, v.blow(18, 90))
	v.run(90, v.blow(18, 90))
	v.want("critical-wind", advisor.Unacknowledged)
	for windMS, alarms := range map[float64]bool{18: true, 5: false} {
		if a, _ := steady(t, ferry(t), advisor.Forecast{WindMS: windMS, AngleRad: 90 * degree}); anyActive(a, "critical-wind") != alarms {
			t.Errorf("in %v m/s: %+v", windMS, alertOf(a, "critical-wind"))
		}
	}
}

func TestAForecastThatPutsToSeaDropsTheHarboursTerrain(t *testing.T) {
	cfg := ferry(t)
	cfg.Environment.Terrain.Kind = "town"
	for puts, want := range map[bool]string{false: "town", true: "sea"} {
		if _, s := steady(t, cfg, advisor.Forecast{WindMS: 15, SpeedMS: 8, Mode: advisor.AtSea, PutsToSea: puts}); s.Terrain != want {
			t.Errorf("terrain %s, want %s", s.Terrain, want)
		}
	}
}

func TestOneRollNearTheAlarmsAngleIsHeavyRolling(t *testing.T) {
	for peakDeg, want := range map[float64]int{23.5: 0, 24.6: 1} {
		v := sail(t, ferry(t))
		v.run(100, v.blow(8, 30), v.heeling(0, 10))
		for _, deg := range []float64{-14, -4, 10, 20, peakDeg, 20, 8, -5, -9, -4} {
			v.run(1, v.blow(8, 30), v.heeling(deg, 0))
		}
		if v.rises("heavy-roll") != want || v.rises("extreme-heel") != 0 {
			t.Errorf("a roll of %v deg: %+v", peakDeg, v.alert("heavy-roll"))
		}
	}
}

// She may stall in the trough, so late in a storm she is brought round only when running has failed.
func TestARunningShipThatStillSteersIsNotBroughtRoundLate(t *testing.T) {
	for windMS, turn := range map[float64]advisor.Name{21: "starboard", 32: ""} {
		v := sail(t, ferry(t))
		v.speedMS = 9 * knot
		rudder := func() { v.send("IIRSA,%.1f,A,,V", -23+2*sine(v.second(), 17)) }
		v.run(90, rudder)
		v.run(200, v.blow(windMS, 145), rudder)
		if a := v.state.Advice; a.Turn != turn || a.Text == "" || a.SpeedMS.Value > 15.5*knot {
			t.Errorf("in %v m/s: %+v", windMS, a)
		}
	}
}

package advisor_test

import (
	"fmt"
	"strings"
	"testing"

	"beamwind/advisor"
)

func twins(t *testing.T) *voyage {
	t.Helper()
	cfg := ferry(t)
	cfg.Anemometers = []advisor.Anemometer{anemometer("port", "WI", -10), anemometer("starboard", "II", 10)}
	return sail(t, cfg)
}

func (v *voyage) wantSensor(name advisor.Name) {
	v.t.Helper()
	if got := v.state.Wind.Sensor; got != name {
		v.t.Fatalf("sensor %q in use, want %q; %v", got, name, v.state.Sensors)
	}
}

func TestTwoAnemometersAreNeverInterleaved(t *testing.T) {
	for name, v := range map[string]*voyage{"unconfigured": sail(t, advisor.DefaultConfig()), "configured": twins(t)} {
		v.run(90, v.blowOn("WI", 10, 0), v.blowOn("II", 8, 0))
		near(t, name, v.state.Wind.U10.Mean1MinMS, 10, 0.02)
		if len(v.state.Sensors) != 2 {
			t.Errorf("%s: sensors %v, want two", name, v.state.Sensors)
		}
		v.wantQuiet()
	}
}

func TestTheWindwardAnemometerIsUsed(t *testing.T) {
	v := twins(t)
	for _, tack := range []struct {
		fromDeg float64
		sensor  advisor.Name
	}{{70, "starboard"}, {355, "starboard"}, {290, "port"}, {5, "port"}} {
		v.run(90, v.blowOn("WI", 12, tack.fromDeg), v.blowOn("II", 12, tack.fromDeg))
		v.wantSensor(tack.sensor)
	}
	v.wantQuiet()
}

func TestAFailedAnemometerHandsOverToItsTwin(t *testing.T) {
	for fault, c := range map[string]struct {
		sends   func(*voyage) func()
		seconds int
	}{
		"is silent":  {func(*voyage) func() { return func() {} }, 20},
		"reads zero": {func(v *voyage) func() { return v.say("WIMWV,0,R,0.0,M,A") }, 15},
		"is frozen":  {func(v *voyage) func() { return v.say("WIMWV,290,R,12.0,M,A") }, 135},
		"disagrees":  {slowingCups, 120},
	} {
		t.Run(fault, func(t *testing.T) {
			v := twins(t)
			sound := v.blowOn("II", 12, 290)
			v.run(90, v.blowOn("WI", 12, 290), sound)
			v.wantSensor("port")

			v.until("sensor-suspect", advisor.Acknowledged, c.seconds, c.sends(v), sound)
			v.wantSensor("starboard")
			near(t, "wind", v.state.Wind.U10.Mean1MinMS, 12, 0.02)
			if text := v.alert("sensor-suspect").Text; !strings.Contains(text, "port "+fault) {
				t.Errorf("text %q does not name the fault", text)
			}

			v.until("sensor-suspect", advisor.Normal, 200, v.blowOn("WI", 12, 290), sound)
			v.wantSensor("port")
			if v.rises("wind-lost") != 0 {
				t.Error("wind-lost rose although the twin was sound")
			}
		})
	}
}

func TestAnAnemometerMountedBackwardsIsSuspect(t *testing.T) {
	v := twins(t)
	v.until("sensor-suspect", advisor.Acknowledged, 90, v.blowOn("WI", 12, 0), v.blowOn("II", 12, 180))
}

func TestACalmAtRestIsNoFault(t *testing.T) {
	v := sail(t, ferry(t))
	for s := range 600 {
		v.run(1, v.blow(6-float64(s)/105, 40))
	}
	v.run(3600, v.say("WIMWV,40,R,0.0,M,A"))
	v.wantQuiet()
	near(t, "wind", v.state.Wind.U10.Mean1MinMS, 0, 0)
}

func TestZeroWhileMakingWayIsAFault(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 7
	v.until("sensor-suspect", advisor.Acknowledged, 45, v.say("WIMWV,0,R,0.0,M,A"))
	v.want("wind-lost", advisor.Unacknowledged)
}

func TestWindLostComesTenSecondsAfterTheLastUsableSample(t *testing.T) {
	for name, sentence := range map[string]string{"silent": "", "zero": "WIMWV,0,R,0.0,M,A"} {
		v := sail(t, ferry(t))
		v.run(90, v.blow(12, 90))
		var sends []func()
		if sentence != "" {
			sends = append(sends, v.say("%s", sentence))
		}
		if s := v.until("wind-lost", advisor.Unacknowledged, 20, sends...); s != 10 {
			t.Errorf("%s: wind-lost after %d s, want 10", name, s)
		}
		s := v.state
		missing(t, name, s.Wind.Apparent.SpeedMS, s.Wind.Ground.SpeedMS, s.Wind.U10.Mean10MinMS, s.Wind.U10.GustMS, s.Wind.Forecast.PLimit10Min,
			s.Load.YN, s.Stability.LeverM, s.Stability.MarginMS, s.Stability.IMOUse, s.Stability.CapsizeLog10PerHour, s.Helm.BowForceN)
	}
}

// storm returns a ship under way with the stability alarm raised.
func storm(t *testing.T) *voyage {
	t.Helper()
	v := sail(t, ferry(t))
	v.speedMS = 8
	v.run(90, v.blow(35, 20))
	v.want("stability-limit", advisor.Unacknowledged)
	return v
}

func TestLosingASensorNeverClearsAnAlert(t *testing.T) {
	for name, loss := range map[string]func(*voyage) func(){
		"silent":            func(*voyage) func() { return func() {} },
		"stuck at zero":     func(v *voyage) func() { return v.say("WIMWV,0,R,0.0,M,A") },
		"zero at rest":      func(v *voyage) func() { v.speedMS = 0; return v.say("WIMWV,0,R,0.0,M,A") },
		"noise about zero":  func(v *voyage) func() { return func() { v.send("WIMWV,0,R,%.1f,M,A", 0.2*v.random.Float64()) } },
		"iced and creeping": func(v *voyage) func() { return func() { v.send("WIMWV,0,R,%.1f,M,A", 0.4+0.8*v.random.Float64()) } },
		"frozen in a lull":  func(v *voyage) func() { return v.say("WIMWV,20,R,14.0,M,A") },
		"apparent only": func(v *voyage) func() {
			v.noGNSS, v.noLog = true, true
			v.ease(35, 5, 20)
			return v.blow(5, 20)
		},
		"own true wind only": func(v *voyage) func() {
			return func() { v.send("WIMWV,20,T,%.2f,M,A", 5+v.random.Float64()) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			v := storm(t)
			v.run(20*60, loss(v))
			for _, key := range []string{"stability-limit", "gust-margin", "imo-wind", "high-wind"} {
				v.wantHeld(key)
				if v.rises(key) != 1 {
					t.Errorf("%s rose %d times", key, v.rises(key))
				}
			}

			// Good data must fill nine tenths of the gust's window, and then hold for a minute.
			v.speedMS, v.noGNSS, v.noLog = 8, false, false
			v.run(100, v.blow(5, 20))
			v.confirm()
			if s := 100 + v.until("stability-limit", advisor.Rectified, 600, v.blow(5, 20)); s < 600 {
				t.Errorf("cleared after %d s of good data, want at least 600", s)
			}
		})
	}
}

func TestAShortGapDelaysClearingNoLonger(t *testing.T) {
	v := storm(t)
	v.run(150, v.blow(29, 20))
	v.run(150, v.blow(24, 20))
	v.confirm()
	v.run(20)
	if s := 320 + v.until("stability-limit", advisor.Rectified, 400, v.blow(24, 20)); s > 665 {
		t.Errorf("cleared after %d s, want ten minutes for the gust and one more", s)
	}
}

func TestATwinThatReadLowClearsNothingWhenLeftAlone(t *testing.T) {
	v := twins(t)
	low := v.blowOn("II", 12, 0)
	v.run(120, v.blowOn("WI", 35, 0), low)
	v.until("wind-lost", advisor.Unacknowledged, 10, low)
	v.run(3600, low)
	v.wantSensor("starboard")
	v.wantFlag("doubted-sensor", true)
	v.wantHeld("stability-limit")
}

func TestAnInstrumentsOwnTrueWindFailsWithItsAnemometer(t *testing.T) {
	v := sail(t, advisor.DefaultConfig())
	v.speedMS = 8
	derived := func() { v.send("IIMWV,180,T,%.2f,M,A", 8+v.random.Float64()/10) }
	v.run(90, v.blow(20, 20), derived)
	v.until("wind-lost", advisor.Unacknowledged, 10, v.say("WIMWV,0,R,0.0,M,A"), derived)
}

func TestWindFromAnUnconfiguredSenderIsExplainedAndNotUsed(t *testing.T) {
	v := sail(t, ferry(t))
	v.until("wind-lost", advisor.Unacknowledged, 11, v.blowOn("II", 10, 0))
	v.wantFlag("unmatched-wind", true)
}

func TestSendersCannotGrowWithoutBound(t *testing.T) {
	v := sail(t, advisor.DefaultConfig())
	for i := range 99 {
		v.run(1, v.blowOn(fmt.Sprintf("%02d", i), 10, 0))
	}
	if n := len(v.state.Sensors); n > 12 {
		t.Errorf("%d series", n)
	}
	v.run(3600)
	v.run(1, v.blow(10, 0))
	v.wantSensor("bridge/WI")
}

func TestALeewardTwinThatTakesOverShowsNoFalseEasing(t *testing.T) {
	v := twins(t)
	v.run(700, v.blowOn("WI", 29, 290), v.blowOn("II", 23, 290))
	v.want("stability-limit", advisor.Unacknowledged)
	v.run(1800, v.blowOn("II", 23, 290))
	v.wantSensor("starboard")
	v.want("stability-limit", advisor.Unacknowledged)
	v.until("stability-limit", advisor.Rectified, 130, v.blowOn("II", 19, 290))
}

func TestALullAsternIsNoFaultButCupsThatRunDownAre(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 8
	slide := func() {
		v.run(90, v.blow(14, 180))
		for _, apparentMS := range []float64{3.3, 1.9, 1.1, 0.8, 0.2} {
			v.run(1, v.say("WIMWV,180,R,%.1f,M,A", apparentMS))
		}
	}
	slide()
	v.wantFlag("no-wind", false)
	slide()
	v.until("wind-lost", advisor.Unacknowledged, 20, v.say("WIMWV,180,R,0.0,M,A"))
}

func TestADampedCoarseAnemometerInLightAirsIsNotFrozen(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 7
	v.run(30, v.say("WIMWV,010,R,21,N,A"))
	for _, knots := range []int{22, 21, 20, 21} {
		v.run(300, v.say("WIMWV,010,R,%d,N,A", knots))
	}
	v.wantQuiet()

	v = sail(t, ferry(t))
	v.speedMS = 14 * knot
	v.run(3600, v.say("WIMWV,000,R,14,N,A")) // a flat calm
	v.wantQuiet()
}

func TestAStoppedAnemometerIsStillSuspectAfterARestartOrALongSilence(t *testing.T) {
	for name, interrupt := range map[string]func(*voyage) *voyage{
		"restart": func(v *voyage) *voyage { return v.restart(ferry(t), v.Memory()) },
		"silence": func(v *voyage) *voyage { v.run(4000); return v },
	} {
		cfg := ferry(t)
		if name == "silence" {
			cfg.Anemometers = nil
		}
		v := sail(t, cfg)
		v.run(90, v.blow(20, 0))
		v.run(20, v.say("WIMWV,0,R,0.0,M,A"))
		v = interrupt(v)
		v.run(100, v.say("WIMWV,0,R,0.0,M,A"))
		v.want("wind-lost", advisor.Unacknowledged)
		missing(t, name, v.state.Stability.MarginMS)
	}
}

func TestAnAnemometerSlowerThanTheStaleTimeIsFlagged(t *testing.T) {
	v := sail(t, ferry(t))
	for range 5 {
		v.run(1, v.blow(10, 0))
		v.run(9)
	}
	v.wantFlag("intermittent-wind", true)
}

func TestAGapInGNSSNeitherMakesAGustNorLosesOne(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS, v.noLog = 10, true
	v.run(100, v.blow(19, 0))
	v.noGNSS = true
	v.run(8, v.blow(19, 0))
	v.noGNSS = false
	v.run(30, v.blow(19, 0))
	v.wantQuiet()
	near(t, "gust", v.state.Wind.U10.GustMS, 19, 0.05)

	v.noGNSS = true
	v.run(15, v.blow(19, 0))
	v.run(5, v.blow(38, 0))
	v.run(10, v.blow(19, 0))
	v.noGNSS = false
	v.run(10, v.blow(19, 0))
	near(t, "squall", v.state.Wind.U10.GustMS, 38, 0.05)
}

// slowingCups has the port anemometer sink from 12 to 5 m/s in 20 s.
func slowingCups(v *voyage) func() {
	speedMS := 12.0
	return func() {
		speedMS = max(speedMS-0.35, 5)
		v.blowOn("WI", speedMS, 290)()
	}
}

package advisor_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	script "beamwind/internal/testenv/voyage"
)

func (v *voyage) wantWords(key, words string) {
	v.t.Helper()
	if text := v.alert(key).Text; !strings.Contains(text, words) {
		v.t.Fatalf("after %v, %s says %q, want %q", v.now.Sub(start), key, text, words)
	}
}

// halvedInAGap has the anemometer come back from 40 s of silence, in a storm of 30 m/s, reading half.
func halvedInAGap(t *testing.T) *voyage {
	v := sail(t, ferry(t))
	v.run(300, v.blow(30, 20))
	v.acknowledge("stability-limit")
	v.run(40)
	v.run(900, v.blow(15, 20))
	return v
}

func TestAQuestionHoldsAnAlertAndSaysWhy(t *testing.T) {
	v := halvedInAGap(t)
	v.wantHeld("stability-limit")
	v.wantWords("stability-limit", "Wind fell from 58 to 29 kn. Check it, then confirm.")
	near(t, "the reading", v.state.Wind.U10.Mean1MinMS, 15, 0.05)
	near(t, "the bound", v.state.Wind.U10.UpperMS, 30, 0.2) // the level follows the fall for the 10 s in which it is found
	near(t, "the rose's wind", v.Polar().WindMS, v.state.Wind.U10.UpperMS.Value, 0)
	if v.state.Governing.Complete || v.state.Sensors[0].Health != "ok" || v.rises("sensor-suspect") > 0 {
		t.Errorf("governing %+v, sensors %v", v.state.Governing, v.state.Sensors)
	}
}

func TestAQuestionOutlastsEveryInterruption(t *testing.T) {
	for name, interrupt := range map[string]func(*voyage) *voyage{
		"restart": func(v *voyage) *voyage { return v.restart(ferry(t), v.Memory()) },
		"reload":  func(v *voyage) *voyage { return v.reload(ferry(t)) },
		"gap":     func(v *voyage) *voyage { v.run(1800); return v },
	} {
		t.Run(name, func(t *testing.T) {
			during := interrupt(halvedInAGap(t))
			across := interrupt(storm(t))
			for _, v := range []*voyage{during, across} {
				v.run(1800, v.blow(15, 20))
				v.wantHeld("stability-limit")
			}
		})
	}
}

func TestWhatEndsAQuestion(t *testing.T) {
	t.Run("the crew", func(t *testing.T) {
		v := halvedInAGap(t)
		v.confirm()
		v.until("stability-limit", advisor.Normal, 62, v.blow(15, 20))
	})
	t.Run("three hours", func(t *testing.T) {
		v := halvedInAGap(t)
		if s := 900 + v.until("stability-limit", advisor.Normal, 3*3600, v.blow(15, 20)); s < 3*3600 {
			t.Errorf("it ended after %d s", s)
		}
	})
	t.Run("the reading's return", func(t *testing.T) {
		v := halvedInAGap(t)
		v.run(90, v.blow(29, 20))
		near(t, "the bound", v.state.Wind.U10.UpperMS, v.state.Wind.U10.Mean1MinMS.Value, 0)
	})
}

// The wind falls from 30 to 15 m/s in a minute. A witness either falls with it or does not.
func TestAWitnessThatShowsTheSameFallEndsTheQuestion(t *testing.T) {
	t.Parallel()
	for name, witness := range map[string]func(s *second, truth second, t int){
		"heel": func(s *second, truth second, t int) { s.HeelDeg = some(windHeelDeg(&truth, t)) },
		"rudder": func(s *second, truth second, t int) {
			s.RudderDeg = some(-12*truth.WindMS*truth.WindMS/900 + math.Sin(float64(t)))
		},
		"twin": func(s *second, truth second, _ int) {
			s.Anemometers = []script.Anemometer{{Talker: "WI"}, {Talker: "WJ", Loss: 0.05}}
			if truth.WindMS > s.WindMS { // the one in use falls to what the other has long read
				s.Anemometers[1].Loss = 1 - 15/s.WindMS
			}
		},
	} {
		for _, falls := range []bool{true, false} {
			c := newCall(t, example(t, "ferry"), 1)
			c.until(2000, func(t int) second {
				s := second{WindMS: ramp(t, 900, 30, 960, 15), WindFromDeg: 80, SpeedKn: 18}
				truth := s
				if !falls {
					truth.WindMS = 30.1
				}
				witness(&s, truth, t)
				return s
			})
			if _, stands := c.active["stability-limit"]; stands == falls {
				t.Errorf("with a %s that falls %v, the alarm stands %v", name, falls, stands)
			}
		}
	}
}

func TestInALeeNothingSoundsAndTheBoundSinks(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(300, v.blow(18, 20))
	for s := range 30 {
		v.run(1, v.blow(18-float64(s)/3, 20))
	}
	v.run(600, v.blow(8, 20))
	near(t, "the bound half way", v.state.Wind.U10.UpperMS, 13, 0.5)
	v.run(620, v.blow(8, 20))
	near(t, "the bound after 20 minutes", v.state.Wind.U10.UpperMS, 8, 0.02)
	v.wantQuiet()
}

func TestAStormThatEasesInTwentyMinutesClearsByItself(t *testing.T) {
	c := newCall(t, example(t, "ferry"), 1)
	c.until(2700, func(t int) second { return second{WindMS: ramp(t, 600, 30, 1800, 12), WindFromDeg: 10, SpeedKn: 12} })
	if len(c.active) > 1 || len(c.active) == 1 && c.active["capsize-risk"].Key == "" {
		t.Errorf("these stand: %v", c.active)
	}
}

func TestTheCrewsTrustIsShownCanBeWithdrawnAndEnds(t *testing.T) {
	t.Parallel()
	for health, fault := range map[string]func(*voyage) func(){
		"dropped": func(v *voyage) func() { return v.blow(15, 20) },
		"frozen":  func(v *voyage) func() { return v.say("WIMWV,20,R,28.0,M,A") },
		"zero":    func(v *voyage) func() { return v.say("WIMWV,20,R,0.0,M,A") },
	} {
		v := sail(t, ferry(t))
		v.run(300, v.blow(30, 20))
		want := func(health string, until time.Time) {
			t.Helper()
			if got := v.state.Sensors[0]; got.Health != health || got.TrustedUntil.Sub(until).Abs() > time.Second {
				t.Fatalf("after %v it is %+v, want %s until %v", v.now.Sub(start), got, health, until)
			}
		}
		v.run(200, fault(v))
		want(health, time.Time{})
		v.confirm()
		v.order(advisor.Command{Verb: advisor.Trust, Value: "mast", Withdraw: true})
		v.run(1, fault(v))
		want(health, time.Time{})

		v.confirm()
		ends := v.now.Add(4 * time.Hour)
		v.run(4*3600-10, fault(v))
		want("ok", ends)
		v.run(30, fault(v))
		want(health, time.Time{})
		v.want("wind-lost", advisor.Unacknowledged)
	}
}

func TestAConfirmationCanBeWithdrawn(t *testing.T) {
	v := halvedInAGap(t)
	v.confirm()
	v.run(20, v.blow(15, 20))
	if v.state.Sensors[0].TrustedUntil.IsZero() {
		t.Errorf("the trust is not shown: %v", v.state.Sensors)
	}
	v.order(advisor.Command{Verb: advisor.Trust, Value: "wind", Withdraw: true})
	v.run(600, v.blow(15, 20))
	v.wantHeld("stability-limit")
}

func TestUnknownIsNotCalm(t *testing.T) {
	v := storm(t)
	if !v.state.Governing.Complete {
		t.Errorf("with every instrument: %+v", v.state.Governing)
	}
	v.run(20, v.say("IIXDR,A,4.0,D,ROLL"))
	if v.state.Governing.Complete {
		t.Errorf("with no wind: %+v", v.state.Governing)
	}

	v = sail(t, ferry(t))
	v.speedMS = 3
	v.until("critical-wind", advisor.Unacknowledged, 11, v.blow(20, 120))
	v.changeSpeed(0.2, v.blow(20, 120))
	v.run(60, v.blow(20, 120))
	if g := v.state.Governing; g.Complete || g.Subject != "steering" || g.Use.Value < 1 {
		t.Errorf("with no steerage way: %+v", g)
	}
}

func TestARestartKeepsTheGustAndSaysHowShortTheMeanIs(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 10
	v.run(600, v.blow(25, 0))
	v.run(5, v.blow(38, 0))
	v.run(195, v.blow(25, 0))
	said := v.alert("stability-limit").Text
	v = v.restart(ferry(t), v.Memory())
	v.noGNSS, v.noLog = true, true
	v.run(1, v.blow(30, 0)) // 40 m/s, with her own speed
	v.noGNSS, v.noLog = false, false
	v.run(99, v.blow(25, 0))
	near(t, "the gust", v.state.Wind.U10.GustMS, 38, 0.05)
	near(t, "the window", v.state.Wind.U10.WindowS, 100, 0)
	v.wantWords("stability-limit", said[:len("Gusts reached 74 kn")])
	v.run(320, v.blow(25, 0))
	near(t, "the gust, ten minutes after it", v.state.Wind.U10.GustMS, 30, 0.05)
}

func TestAnAcknowledgedAlertSoundsAgainOnceForEachStepWorse(t *testing.T) {
	v := sail(t, ferry(t))
	v.set(advisor.SetMode, "harbour")
	fromMS := 16.0
	v.run(120, v.blow(fromMS, 90))
	v.want("thruster-limit", advisor.Unacknowledged)
	for _, step := range []struct {
		windMS float64
		want   advisor.AlertState
	}{{19, advisor.Acknowledged}, {22, advisor.Unacknowledged}, {16, advisor.Acknowledged}, {26, advisor.Acknowledged}, {30, advisor.Unacknowledged}} {
		v.acknowledge("thruster-limit")
		before := v.alert("thruster-limit").Value
		for s := 0.0; s < 600; s++ {
			v.run(1, v.blow(fromMS+(step.windMS-fromMS)*min(s/500, 1), 90))
		}
		fromMS = step.windMS
		v.want("thruster-limit", step.want)
		if after := v.alert("thruster-limit").Value; step.want == advisor.Unacknowledged && after.Value <= before.Value {
			t.Errorf("in %g m/s it needs %v t, after %v t", step.windMS, after, before)
		}
	}
}

func TestATextIsTrueNowOrInThePastTense(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 5
	v.run(60, v.blow(12, 120))
	v.run(20)
	v.run(4, v.blow(12, 120))
	v.wantWords("wind-lost", "Wind data were lost. This is clearing.")

	v.until("counter-rudder", advisor.Unacknowledged, 120, v.blow(19, 120))
	v.wantWords("counter-rudder", "Holding course")
	v.changeSpeed(10, v.blow(19, 120))
	v.run(5, v.blow(19, 120))
	v.wantWords("counter-rudder", "There was little rudder in reserve. This is clearing.")
}

func TestAnEntryThatExpiresClearsNothingAndIsAskedFor(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 8
	v.order(advisor.Command{Verb: advisor.SetWaves, Waves: &advisor.Waves{HeightM: 6.5, PeriodS: 10, FromDeg: 180}})
	v.set(advisor.SetSeaState, "6")
	v.run(4*3600+60, v.blow(10, 0))
	v.wantHeld("dangerous-sea")
	v.wantWords("check-mode", "The entry of the waves and sea state has expired. Enter it again")
	v.set(advisor.SetWaves, "none")
	v.set(advisor.SetSeaState, "auto")
	v.run(1, v.blow(10, 0))
	v.want("dangerous-sea", advisor.Normal)
	v.want("check-mode", advisor.Normal)
}

func TestAStrayTalkerAndATrueWindSensorAreNotSilentAnemometers(t *testing.T) {
	cfg := ferry(t)
	cfg.Anemometers[0].Talker = ""
	v := sail(t, cfg)
	v.run(60, v.blow(10, 40))
	v.run(1, v.blow(10, 40), v.blowOn("GI", 10, 40))
	v.run(300, v.blow(10, 40))
	v.wantQuiet()

	v = sail(t, cfg)
	v.run(300, func() { v.send("WIMWV,40,T,%.2f,M,A", 10+v.random.Float64()) })
	v.wantQuiet()
}

// A trawler that tows has far more wash on her rudder than her speed implies.
func TestAShipThatPlainlyHoldsHerCourseIsNotToldThatSheCannot(t *testing.T) {
	for rudderDeg, want := range map[float64][]string{-4: nil, -16: {"counter-rudder"}, -25: {"critical-wind"}} {
		c := newCall(t, example(t, "ferry"), 1)
		c.until(900, func(t int) second {
			return second{WindMS: ramp(t, 100, 4, 500, 14), WindFromDeg: 120, SpeedKn: 4.5, RudderDeg: some(rudderDeg + 2*math.Sin(float64(t)/5))}
		})
		_, alarm := c.active["critical-wind"]
		_, warning := c.active["counter-rudder"]
		if alarm != slices.Contains(want, "critical-wind") || warning != (want != nil) {
			t.Errorf("with %g deg of rudder, these stand: %v", rudderDeg, c.active)
		}
	}
}

// A steady wind on a rolling mast repeats itself, and hardly moves. Neither is a fault.
func TestASmoothAndRegularWindIsNoStuckSpeed(t *testing.T) {
	for _, c := range []struct{ amplitudeMS, periodS float64 }{{0.2, 2 * math.Pi}, {1, 2 * math.Pi}, {2, 30}, {0.5, 12}} {
		v := sail(t, ferry(t))
		for s := range 900 {
			phase := 2 * math.Pi * float64(s) / c.periodS
			v.run(1, func() { v.send("WIMWV,%.1f,R,%.1f,M,A", 10+2*math.Sin(phase), 30+c.amplitudeMS*math.Cos(phase)) })
		}
		if v.rises("wind-lost")+v.rises("sensor-suspect") > 0 {
			t.Errorf("%+v: %v", c, v.state.Sensors)
		}
	}
}

func TestAWindThatReturnsForAMomentAndFallsAgainIsStillInQuestion(t *testing.T) {
	v := halvedInAGap(t)
	for s := range 120 {
		v.run(1, v.blow(15+min(float64(s), 13.5), 20))
	}
	for s := range 1200 {
		v.run(1, v.blow(max(28.5-float64(s)/4, 19), 20))
	}
	v.wantHeld("stability-limit")
}

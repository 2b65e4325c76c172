package advisor_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/seeded"
	"beamwind/model"
	"beamwind/nmea"
)

func steady(t failer, cfg advisor.Config, f advisor.Forecast) (*advisor.Advisor, *advisor.State) {
	t.Helper()
	a, s, err := advisor.Steady(cfg, f)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return a, s
}

func anyActive(a *advisor.Advisor, keys ...string) bool {
	for _, key := range keys {
		if alertOf(a, key).State.Active() {
			return true
		}
	}
	return false
}

// withGM returns a ship whose centre of gravity is moved until her GM is a share of what it was.
func withGM(cfg advisor.Config, share float64) advisor.Config {
	c := cfg.Ship.Conditions[0]
	riseM := (1 - share) * c.GMM
	c.GMM -= riseM
	c.KGM += riseM
	c.GZ = nil
	for _, p := range cfg.Ship.Conditions[0].GZ {
		c.GZ = append(c.GZ, model.GZPoint{HeelRad: p.HeelRad, LeverM: p.LeverM - riseM*math.Sin(p.HeelRad)})
	}
	cfg.Ship.Conditions = []model.Condition{c}
	return cfg
}

// heelAtLever reads the GZ table as a naval architect would, with no code of the models.
func heelAtLever(gz []model.GZPoint, leverM float64) float64 {
	for i, q := range gz[1:] {
		if p := gz[i]; q.LeverM >= math.Abs(leverM) {
			return (p.HeelRad + (q.HeelRad-p.HeelRad)*(math.Abs(leverM)-p.LeverM)/(q.LeverM-p.LeverM)) / degree
		}
	}
	return 90
}

func TestFollowingTheAdviceBreaksNoLimit(t *testing.T) {
	t.Parallel()
	ships := []advisor.Config{example(t, "ferry"), example(t, "car-carrier"), example(t, "container-400")}
	followed := 0
	seeded.Check(t, func(t *rapid.T) {
		uniform := func(name string, least, most int) float64 { return float64(rapid.IntRange(least, most).Draw(t, name)) }
		cfg := withGM(ships[int(uniform("ship", 0, 2))], uniform("GM %", 55, 100)/100)
		cfg.Ship.Conditions[0].Windage.LateralAreaM2 *= uniform("side area %", 85, 115) / 100
		f := advisor.Forecast{
			WindMS: uniform("wind", 17, 34), AngleRad: (uniform("angle", 40, 320) + 0.3) * degree,
			SpeedMS: uniform("knots", 4, 17) * knot, HeadingRad: uniform("heading", 0, 359) * degree,
		}
		f.GustMS = f.WindMS * uniform("gust %", 100, 130) / 100
		if rapid.Bool().Draw(t, "waves") {
			f.Waves = advisor.Waves{HeightM: uniform("height", 3, 9), PeriodS: uniform("period", 8, 15), FromDeg: uniform("from", 0, 359)}
		}
		if checkAdvice(t, cfg, f) {
			followed++
		}
	})
	if followed < 20 {
		t.Errorf("only %d pieces of advice were followed", followed)
	}
}

// checkAdvice feeds the advice back, every few degrees of its turn, and reports whether there was any to follow.
func checkAdvice(t *rapid.T, cfg advisor.Config, f advisor.Forecast) bool {
	stabilityKeys := []string{"imo-wind", "gust-margin", "stability-limit", "capsize-risk"}
	a, first := steady(t, cfg, f)
	advice := first.Advice
	for _, alert := range a.Alerts() {
		quotes := alert.State.Active() && alert.Key != "high-wind" && alert.Key != "condition-fails"
		if alert.Key == "dangerous-sea" && strings.Contains(string(advice.Text), "No heading or speed") {
			continue // a plan that falls short is not checked against the waves
		}
		if quotes && !strings.Contains(alert.Text, string(advice.Text)) {
			t.Fatalf("%s says %q, and the advice is %q", alert.Key, alert.Text, advice.Text)
		}
	}
	meetsAll := !strings.Contains(string(advice.Text), "No heading or speed is within all limits")
	if !meetsAll && !advice.HeadingDeg.Valid && !advice.SpeedMS.Valid {
		return false
	}

	turnDeg := 0.0
	switch toStarboardDeg := math.Mod(advice.HeadingDeg.Value-f.HeadingRad/degree+360, 360); advice.Turn {
	case "starboard":
		turnDeg = toStarboardDeg
	case "port":
		turnDeg = toStarboardDeg - 360
	}
	at := func(deg float64) (*advisor.Advisor, *advisor.State) {
		next := f
		next.HeadingRad += deg * degree
		next.AngleRad -= deg * degree
		if advice.SpeedMS.Valid {
			next.SpeedMS = advice.SpeedMS.Value
		}
		return steady(t, cfg, next)
	}

	c := cfg.Ship.Conditions[0]
	limitDeg := a.Describe().Conditions[0].HeelLimitDeg.Value
	mostDeg := max(limitDeg, heelAtLever(c.GZ, first.Stability.LeverM.Value)+0.3)
	overpowered := first.Helm.Status != "ok"
	for step, steps := 0.0, math.Ceil(math.Abs(turnDeg)/13); turnDeg != 0 && step <= steps; step++ {
		_, s := at(turnDeg * step / steps)
		if overpowered = overpowered && s.Helm.Status != "ok"; s.Helm.Status != "ok" && !overpowered {
			t.Fatalf("%q: on %v she is %s", advice.Text, s.Ship.HeadingDeg, s.Helm.Status)
		}
		speedMS := s.Ship.WaterSpeedMS.Value
		rateRadS := advice.RateDegMin.Value * degree / 60
		if !advice.RateDegMin.Valid {
			rateRadS = speedMS / (2.5 * cfg.Ship.LppM) // hard over
		}
		turnLeverM := -math.Copysign(speedMS*rateRadS*(c.KGM-c.DraughtM/2)/9.81, turnDeg)
		if deg := heelAtLever(c.GZ, s.Stability.LeverM.Value+turnLeverM); deg > mostDeg {
			t.Fatalf("%q: on %v she heels %.1f°", advice.Text, s.Ship.HeadingDeg, deg)
		}
	}

	end, last := at(turnDeg)
	offBeamDeg := math.Abs(math.Abs(last.Wind.U10.AngleDeg.Value) - 90)
	switch {
	case anyActive(end, "critical-wind"), meetsAll && anyActive(end, "counter-rudder", "dangerous-sea"):
		t.Fatalf("after %q, these stand: %+v", advice.Text, end.Alerts())
	case anyActive(end, stabilityKeys...) && (offBeamDeg < 30 || math.Abs(last.Stability.WindHeelDeg.Value) > limitDeg):
		t.Fatalf("%q leaves her %.0f° off the beam, heeled %v°", advice.Text, offBeamDeg, last.Stability.WindHeelDeg)
	case advice.SpeedMS.Value > f.SpeedMS && math.Abs(last.Wind.U10.AngleDeg.Value) > 135 && f.Waves.HeightM == 0 && anyActive(end, stabilityKeys...):
		t.Fatalf("%q has her run faster before a storm", advice.Text)
	case meetsAll && last.Advice.Text != "" && !strings.HasPrefix(string(last.Advice.Text), "Reduce to"): // she may slow once she is round
		t.Fatalf("after %q comes %q", advice.Text, last.Advice.Text)
	}
	return advice.Text != ""
}

func TestConflictingLimitsGiveOneAdvice(t *testing.T) {
	cfg := example(t, "ferry")
	for _, c := range []struct{ angleDeg, knots float64 }{{110, 12}, {120, 8}, {150, 8}} {
		_, s := steady(t, cfg, advisor.Forecast{WindMS: 29, AngleRad: c.angleDeg * degree, SpeedMS: c.knots * knot})
		// Not "increase to 15 kn" before the sea, where she would meet a wave at every roll.
		if a := s.Advice; a.Turn != "starboard" || c.angleDeg-a.HeadingDeg.Value > 60 || !a.RateDegMin.Valid {
			t.Errorf("wind from %v°: %+v", c.angleDeg, a)
		}
	}
}

func TestWhereNothingMeetsEveryLimitTheAdviceSaysSo(t *testing.T) {
	cfg := example(t, "ferry")
	cfg.Ship.MaxSpeedMS = 8 * knot
	_, s := steady(t, cfg, advisor.Forecast{WindMS: 45, AngleRad: 100 * degree, SpeedMS: 6 * knot})
	if want := (advisor.Advice{Text: "No heading or speed is within all limits."}); s.Advice != want {
		t.Errorf("advice %+v", s.Advice)
	}
}

func TestAdviceStaysPutInTurbulenceAndGoesWhenFollowed(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 13 * knot
	gusts := turbulence(27, 3)
	blow := func() { v.feel("WI", gusts(), 110) }
	v.run(600, blow)
	changes := 0
	for range 1200 {
		before := v.state.Advice
		if v.run(1, blow); v.state.Advice != before {
			changes++
		}
		for _, key := range []string{"stability-limit", "counter-rudder", "capsize-risk"} {
			if a := v.alert(key); a.State.Active() && !strings.Contains(a.Text, string(v.state.Advice.Text)) {
				t.Fatalf("%s says %q, and the advice is %q", key, a.Text, v.state.Advice.Text)
			}
		}
	}
	advice := v.state.Advice
	if changes > 2 || !advice.HeadingDeg.Valid {
		t.Fatalf("%d changes in 20 minutes, to %+v", changes, advice)
	}
	v.run(400, blow, func() {
		if toGoDeg := math.Remainder(advice.HeadingDeg.Value-v.headingDeg, 360); math.Abs(toGoDeg) > 0.2 {
			v.headingDeg = math.Mod(v.headingDeg+math.Copysign(0.3, toGoDeg)+360, 360)
		}
	})
	if v.state.Advice != (advisor.Advice{}) {
		t.Errorf("on the advised heading: %+v", v.state.Advice)
	}
}

func TestAdviceGoesOnAlikeAfterACheckpoint(t *testing.T) {
	first, second := sail(t, ferry(t)), sail(t, ferry(t))
	first.speedMS, second.speedMS = 9*knot, 9*knot
	gusts := turbulence(26, 5)
	first.order(advisor.Command{Verb: advisor.SetWaves, Waves: &advisor.Waves{HeightM: 6, PeriodS: 11, FromDeg: 130}})
	for s := range 400 {
		if s%50 == 0 {
			second.Advisor = testenv.Must(advisor.New(ferry(t)))
			testenv.Check(t, second.Resume(testenv.Must(first.Checkpoint())))
		}
		windMS, fromDeg := gusts(), 100+float64(s)/8
		for _, v := range []*voyage{first, second} {
			v.run(1, func() { v.feel("WI", windMS, fromDeg) })
		}
		if a, b := first.state, second.state; a.Advice != b.Advice || a.Governing != b.Governing || a.Helm != b.Helm {
			t.Fatalf("after %d s: %+v, and from a checkpoint %+v", s, a, b)
		}
	}
}

func TestTheGoverningLimit(t *testing.T) {
	for _, c := range []struct {
		ship                    string
		windMS, angleDeg, knots float64
		subject                 advisor.Name
	}{
		{"ferry", 22, 0, 14, "stability"},
		{"ferry", 20, 120, 9, "steering"},
		{"container-400", 33, 140, 15, "steering"},
		{"container-400", 40, 10, 12, "capsize"},
	} {
		a, s := steady(t, example(t, c.ship), advisor.Forecast{WindMS: c.windMS, AngleRad: c.angleDeg * degree, SpeedMS: c.knots * knot})
		if s.Governing.Subject != c.subject {
			t.Errorf("%+v: governing %+v", c, s.Governing)
		}
		if text := alertOf(a, "imo-wind").Text; c.ship != "ferry" && (!s.Stability.IMOWindMS.Valid || strings.Contains(text, "ship's limit")) {
			t.Errorf("%+v: %q", c, text)
		}
	}
}

func BenchmarkStormyTick(b *testing.B) {
	v := sail(b, ferry(b))
	gusts := turbulence(25, 1)
	var winds [3600]float64
	for i := range winds {
		winds[i] = gusts()
	}
	for i := 0; b.Loop(); i++ {
		at := start.Add(time.Duration(i) * time.Second)
		for _, r := range []nmea.Reading{
			{Type: "HDT", HeadingRad: nmea.Some(0)},
			{Type: "VTG", CourseRad: nmea.Some(0), GroundSpeedMS: nmea.Some(4.5)},
			{Type: "VHW", WaterAheadMS: nmea.Some(4.5)},
			{Type: "MWV", Source: nmea.Source{Talker: "WI"}, ApparentWind: nmea.Wind{SpeedMS: winds[i%len(winds)], FromRad: 2, Valid: true}},
		} {
			v.Read(at, "bridge", &r)
		}
		v.Tick(at)
	}
}

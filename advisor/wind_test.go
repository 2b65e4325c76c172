package advisor_test

import (
	"math"
	"testing"
	"time"

	"beamwind/advisor"
)

// windOnly is an advisor with no ship and no configured anemometer.
func windOnly(t *testing.T, sentences ...string) *voyage {
	t.Helper()
	v := sail(t, advisor.DefaultConfig())
	for _, s := range sentences {
		v.send("%s", s)
	}
	v.tick()
	return v
}

func TestGroundWindNeedsHeadingAndTrack(t *testing.T) {
	w := windOnly(t, "HEHDT,090.0,T", "GPRMC,120000,A,4000.000,N,03000.000,W,10.0,090.0,010625,,,A", "WIMWV,090.0,R,10.0,N,A").state.Wind
	near(t, "speed", w.Ground.SpeedMS, 10*math.Sqrt2*knot, 1e-6)
	near(t, "direction", w.Ground.FromDeg, 225, 1e-6)
	near(t, "angle", w.Ground.AngleDeg, 135, 1e-6)
	missing(t, "water wind with no log", w.Water.SpeedMS, w.Water.FromDeg)
}

func TestGroundAndWaterWindDifferByTheCurrent(t *testing.T) {
	w := windOnly(t, "HEHDT,000.0,T", "VDVBW,12.0,0.0,A,,,V", "GPRMC,120000,A,4000.000,N,03000.000,W,10.0,000.0,010625,,,A", "WIMWV,030.0,R,20.0,N,A").state.Wind
	near(t, "water speed", w.Water.SpeedMS, 11.33*knot, 0.005*knot)
	near(t, "water direction", w.Water.FromDeg, 62.0, 0.05)
	near(t, "ground speed", w.Ground.SpeedMS, 12.39*knot, 0.005*knot)
	near(t, "ground direction", w.Ground.FromDeg, 53.8, 0.05)
	if w.Basis != "ground" {
		t.Errorf("basis %q, want ground", w.Basis)
	}
}

func TestAMooredShipNeedsNoCourse(t *testing.T) {
	v := windOnly(t, "HEHDT,290.0,T", "GPRMC,120000,A,4000.000,N,03000.000,W,0.0,,010625,,,A", "WIMWV,340.0,R,15.0,N,A")
	near(t, "speed", v.state.Wind.Ground.SpeedMS, 15*knot, 1e-6)
	near(t, "direction", v.state.Wind.Ground.FromDeg, 270, 1e-6)
	missing(t, "course", v.state.Ship.CourseDeg)
	v.wantFlag("assumed-course", false)
}

func TestTheoreticalWindIsOffTheBowAndAlreadyTrue(t *testing.T) {
	v := windOnly(t, "HEHDT,090.0,T", "VWVHW,,T,,M,10.0,N,,K", "WIMWV,292.0,T,12.0,N,A")
	near(t, "direction", v.state.Wind.U10.FromDeg, 22, 0.02)
	near(t, "speed", v.state.Wind.U10.Mean1MinMS, 12*knot, 0.001)
	missing(t, "apparent wind", v.state.Wind.Apparent.SpeedMS)
	v.wantFlag("sensor-wind", true)
}

func TestMagneticDirectionsNeedTheVariation(t *testing.T) {
	const wind = "WIMWD,,T,100.0,M,20.0,N,,M"
	v := windOnly(t, "HCHDG,100.0,,,,", wind)
	missing(t, "with no variation", v.state.Wind.U10.FromDeg, v.state.Ship.HeadingDeg)

	v = windOnly(t, "HCHDG,100.0,2.0,E,5.0,W", wind)
	near(t, "direction", v.state.Wind.U10.FromDeg, 95, 0.02)
	near(t, "heading", v.state.Ship.HeadingDeg, 97, 1e-9)
	v.wantFlag("magnetic-heading", true)
}

func TestDirectionsAreAveragedAsVectorsAndSpeedsAsScalars(t *testing.T) {
	v := windOnly(t, "WIMWV,350,R,10.0,N,A")
	v.send("WIMWV,010,R,10.0,N,A")
	v.tick()
	near(t, "angle", v.state.Wind.U10.AngleDeg, 0, 1e-9)
	near(t, "speed", v.state.Wind.U10.Mean1MinMS, 10*knot, 0.001)
}

func TestEachStepDownFromGroundWindIsFlagged(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS = 6
	own := func() { v.send("WIMWV,100,T,%.2f,M,A", 11+v.random.Float64()/50) }
	for _, step := range []struct {
		lose   func()
		sends  []func()
		basis  advisor.Name
		flag   advisor.Flag
		windMS float64
	}{
		{func() {}, []func(){v.blow(10, 90), own}, "ground", "window-filling", 10},
		{func() { v.noGNSS = true }, []func(){v.blow(10, 90), own}, "water", "water-wind", 10},
		{func() { v.noLog = true }, []func(){v.blow(10, 90), own}, "sensor", "sensor-wind", 11},
		{func() {}, []func(){v.blow(10, 90)}, "apparent", "apparent-wind", math.Hypot(10, 6)},
	} {
		step.lose()
		v.run(70, step.sends...)
		if v.state.Wind.Basis != step.basis {
			t.Fatalf("basis %q, want %q", v.state.Wind.Basis, step.basis)
		}
		v.wantFlag(step.flag, true)
		near(t, string(step.basis), v.state.Wind.U10.Mean1MinMS, step.windMS, 0.05)
		near(t, "apparent", v.state.Wind.Apparent.SpeedMS, math.Hypot(10, 6), 0.05)
	}
	v.want("input-lost", advisor.Acknowledged)
	missing(t, "steering with no speed", v.state.Helm.RudderDeg, v.state.Helm.MinSpeedMS)
}

func TestWithNoHeadingAnglesOffTheBowStillWork(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS, v.headingDeg, v.noGyro = 6, 200, true
	v.run(5, v.blow(10, 140))
	w := v.state.Wind
	near(t, "angle", w.Water.AngleDeg, -60, 0.1)
	near(t, "ground speed", w.Ground.SpeedMS, 10, 0.05)
	missing(t, "directions", w.Water.FromDeg, w.Ground.FromDeg, w.U10.FromDeg)
	v.wantFlag("no-heading", true)
	if v.state.Helm.Status != "ok" || !(v.state.Load.YN.Value > 0) {
		t.Errorf("status %q and side force %v, want steering advice and a force to starboard", v.state.Helm.Status, v.state.Load.YN)
	}
}

func TestWindIsBroughtToTenMetresByTheLogLaw(t *testing.T) {
	cfg := ferry(t)
	cfg.Anemometers[0].Mounting.HeightM = 38
	v := sail(t, cfg)
	v.run(5, v.blow(20, 0))
	near(t, "over the sea", v.state.Wind.U10.Mean1MinMS, 20*math.Log(10/0.0002)/math.Log(38/0.0002), 0.02)

	v.order(advisor.Command{Verb: advisor.SetTerrain, Value: "sea", Sectors: []advisor.TerrainSector{{FromDeg: 300, ToDeg: 20, Terrain: "town"}}})
	v.run(1, v.blow(20, 0))
	near(t, "off a town", v.state.Wind.U10.Mean1MinMS, 20*math.Log(10)/math.Log(38), 0.02)
	v.run(60, v.blow(20, 40))
	if v.state.Terrain != "sea" {
		t.Errorf("terrain %q outside the sector, want sea", v.state.Terrain)
	}
}

func TestMeansAndGustFollowTheirWindows(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(600, v.blow(10, 0))
	v.wantFlag("window-filling", false)
	v.run(2, v.blow(19, 0))
	v.run(28, v.blow(10, 0))
	u := v.state.Wind.U10
	near(t, "gust", u.GustMS, (19+19+10)/3.0, 0.03)
	near(t, "1-minute mean", u.Mean1MinMS, 10+2*9/60.0, 0.01)
	near(t, "10-minute mean", u.Mean10MinMS, 10+2*9/600.0, 0.01)
	near(t, "Beaufort", u.Beaufort, 5, 0)
	v.run(572, v.blow(10, 0))
	near(t, "gust just under ten minutes on", v.state.Wind.U10.GustMS, 16, 0.03)
	v.run(3, v.blow(10, 0))
	near(t, "gust after ten minutes", v.state.Wind.U10.GustMS, 10, 0.03)
}

func TestAGustBetweenTicksIsNotCutInTwo(t *testing.T) {
	v := sail(t, ferry(t))
	for quarter := 1; quarter <= 40; quarter++ {
		v.now = start.Add(time.Duration(quarter) * 250 * time.Millisecond)
		speedMS := 10.0
		if quarter > 10 && quarter <= 22 {
			speedMS = 20
		}
		v.feel("WI", speedMS, 0)
		if quarter%4 == 0 {
			v.tick()
		}
	}
	near(t, "gust", v.state.Wind.U10.GustMS, 20, 0.001)
}

func TestASquallIsNeverASpike(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(120, v.blow(8, 90))
	if s := v.until("stability-limit", advisor.Unacknowledged, 3, v.blow(48, 90)); s != 2 {
		t.Errorf("alarm after %d s, want 2: that is when the 3-second mean passes the limit", s)
	}
	v.run(1, v.blow(48, 90))
	near(t, "gust", v.state.Wind.U10.GustMS, 48, 0.05)
	v.wantFlag("spike-dropped", false)
}

func TestASquallThatTakesTheAnemometerStillCounts(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(120, v.blow(8, 90))
	v.run(1, v.blow(48, 90))
	v.run(3)
	near(t, "gust", v.state.Wind.U10.GustMS, (8+8+48)/3.0, 0.05)
}

func TestALoneCorruptSampleRaisesNothing(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(120, v.blow(8, 90))
	v.run(1, v.blow(88, 90))
	v.run(20, v.blow(8, 90))
	v.wantQuiet()
	v.wantFlag("spike-dropped", true)
}

func TestHerOwnSpeedIsNoGustAtStartUp(t *testing.T) {
	v := sail(t, ferry(t))
	v.speedMS, v.noGNSS, v.noLog = 11, true, true
	v.run(3, v.blow(18, 0))
	v.noGNSS = false
	v.run(30, v.blow(18, 0))
	near(t, "gust", v.state.Wind.U10.GustMS, 18, 0.05)
	v.wantQuiet()
}

func TestASlowAnemometerGetsAGustFactor(t *testing.T) {
	cfg := ferry(t)
	cfg.Anemometers[0].Averaging = time.Minute
	v := sail(t, cfg)
	v.run(30, v.blow(10, 0))
	near(t, "gust", v.state.Wind.U10.GustMS, 10*1.37/1.17, 0.05) // Blendermann (2004), Table 4
	v.wantFlag("slow-anemometer", true)

	v = sail(t, ferry(t))
	for range 20 {
		v.run(1, v.blow(10, 0))
		v.run(4)
	}
	near(t, "gust", v.state.Wind.U10.GustMS, 10*1.37/1.34, 0.05)
	v.wantQuiet()
}

func TestAirDensityFollowsBarometerAndThermometer(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(2, v.blow(10, 90))
	v.wantFlag("assumed-air-density", true)
	standard := v.state.Load.YN.Value

	v.run(1, v.blow(10, 90), v.say("WIXDR,P,1.030,B,BARO,C,-20.0,C,AIRTEMP"))
	const density = 103000 / (287.05 * 253.15)
	near(t, "density", v.state.Wind.AirDensityKgM3, density, 0.001)
	near(t, "side force", v.state.Load.YN, standard*density/1.225, -0.005*standard)
	v.wantFlag("assumed-air-density", false)
}

func TestTwoGyrosDoNotTakeTurns(t *testing.T) {
	v := sail(t, ferry(t))
	v.noGyro = true
	first, second := v.say("HEHDT,010.0,T"), v.say("INHDT,012.0,T")
	v.run(10, first, second, v.say("HCHDG,020.0,,,1.0,E"))
	near(t, "heading", v.state.Ship.HeadingDeg, 10, 1e-9)
	v.run(4, second)
	near(t, "heading from the other", v.state.Ship.HeadingDeg, 12, 1e-9)
	v.run(6)
	missing(t, "stale heading", v.state.Ship.HeadingDeg)
}

func TestTimeToTheLimitFollowsTheTrend(t *testing.T) {
	v := sail(t, ferry(t))
	v.run(1200, v.blow(10, 0))
	missing(t, "with no trend", v.state.Wind.Forecast.TimeToLimitS)
	const risePerS = 6.0 / 3600
	for s := range 1800 {
		v.run(1, v.blow(10+risePerS*float64(s), 0))
	}
	near(t, "time to the limit", v.state.Wind.Forecast.TimeToLimitS, (v.state.Stability.LimitMS.Value-13)/risePerS, 60)
}

func TestUTCFollowsGNSSAndElseTheSystemClock(t *testing.T) {
	v := sail(t, ferry(t))
	v.SystemClock(v.now, v.now.Add(time.Hour))
	wantOffset := func(want time.Duration) {
		t.Helper()
		if got := v.state.Time.Sub(v.now.Add(-time.Second)); got != want {
			t.Fatalf("UTC is %v from the steady clock, want %v", got, want)
		}
	}
	gnss := func(offset time.Duration) func() {
		return func() { v.send("GPZDA,%s,00,00", v.now.Add(offset).Format("150405,02,01,2006")) }
	}
	v.run(20, v.say("GPZDA,120000,01,06,2025,00,00")) // a receiver that repeats one time
	wantOffset(time.Hour)
	v.wantFlag("system-time", true)

	v.run(6, gnss(-24*time.Hour))
	wantOffset(-24 * time.Hour)
	v.wantFlag("system-time", false)
	v.run(1, gnss(500*time.Hour))
	v.SystemClock(v.now, v.now)
	v.run(1, gnss(-24*time.Hour))
	wantOffset(-24 * time.Hour)

	v.run(6, gnss(-24*time.Hour-1024*7*24*time.Hour))
	wantOffset(-24 * time.Hour)
	v.wantFlag("week-rollover", true)
}

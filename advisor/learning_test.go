package advisor_test

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/internal/tools/sim"
	"beamwind/model"
	"beamwind/nmea"
)

// pupil gives hourly rows to an advisor. Their rudder is what an advisor predicts
// that is told how weak her rudder really is, and a neutral helm.
type pupil struct {
	*advisor.Advisor
	table, truth *advisor.Table
	hour         int
	state        *advisor.State
	trueDeg      float64 // the last rudder, without the neutral helm
}

func newPupil(t *testing.T, cfg advisor.Config, weakness float64) *pupil {
	truth := ferry(t)
	truth.Ship.Rudder.Effectiveness = 1 / weakness
	a := testenv.Must(advisor.New(cfg))
	return &pupil{Advisor: a, table: a.Table(), truth: testenv.Must(advisor.New(truth)).Table()}
}

func (p *pupil) now() time.Time { return start.Add(time.Duration(p.hour) * time.Hour) }

// sail lets the wind veer by 70° an hour. Each change may spoil the row.
func (p *pupil) sail(hours int, changes ...func(*nmea.Means)) {
	for range hours {
		m := nmea.Means{Seconds: 3600, Steady: true, HeadingRad: some(0), WaterSpeedMS: some(8), DraughtM: some(6.4)}
		m.Wind.Seconds, m.Wind.Ashore = 3600, true
		m.Wind.TrueMS, m.Wind.TrueFromRad = some(11), some(math.Mod(70*float64(p.hour), 360)*degree)
		s, _ := p.truth.Tick(p.now(), &m)
		p.trueDeg = s.Helm.RudderDeg.Value
		m.RudderRad = some((p.trueDeg - 2) * degree)
		for _, change := range changes {
			change(&m)
		}
		p.state, _ = p.table.Tick(p.now(), &m)
		p.hour++
	}
}

func (p *pupil) wantNothingLearned(t *testing.T) {
	t.Helper()
	if f := p.state.Helm.LearnedFactor; f.Valid {
		t.Errorf("learned a factor of %v", f)
	}
}

func TestSheTeachesItHerHelmInHalfADay(t *testing.T) {
	for weakness, want := range map[float64]float64{2.5: 2.5, 1.3: 1.3, 0.9: 1} {
		p := newPupil(t, ferry(t), weakness)
		p.sail(6)
		p.wantNothingLearned(t)
		p.sail(6)
		near(t, "factor", p.state.Helm.LearnedFactor, want, 0.05)
		p.sail(200) // what it has learned does not feed on itself
		near(t, "factor after a week", p.state.Helm.LearnedFactor, want, 0.05)
		if weakness > 1 {
			near(t, "rudder", p.state.Helm.RudderDeg, p.trueDeg, 0.03*math.Abs(p.trueDeg))
		}
	}
}

func TestSheTeachesItFromLiveSeconds(t *testing.T) {
	t.Parallel()
	v := sail(t, simulated(t))
	play(t, sim.Options{Scenario: "voyage", Seed: 1, WindMS: 10, Duration: 6 * time.Hour, RudderFactor: 0.5, NeutralRad: degree},
		func(at time.Time, r *nmea.Reading) { v.Read(at, "bridge", r) },
		func(at time.Time) { v.now = at; v.tick() })
	near(t, "factor", v.state.Helm.LearnedFactor, 2, 0.15)
	v.wantFlag("learned-helm", true)
}

func TestNothingIsLearnedFrom(t *testing.T) {
	for name, change := range map[string]func(*nmea.Means){
		"turns":             func(m *nmea.Means) { m.Steady = false },
		"another draught":   func(m *nmea.Means) { m.DraughtM = some(5) },
		"shallow water":     func(m *nmea.Means) { m.WaterDepthM = some(15) },
		"a stopped shaft":   func(m *nmea.Means) { m.ShaftRevS = some(0) },
		"a stuck rudder":    func(m *nmea.Means) { m.RudderRad = some(degree) },
		"a reversed rudder": func(m *nmea.Means) { m.RudderRad.Value *= -1 },
		"light air":         func(m *nmea.Means) { m.Wind.TrueMS = some(2) },
	} {
		t.Run(name, func(t *testing.T) {
			p := newPupil(t, ferry(t), 2)
			p.sail(48, change)
			p.wantNothingLearned(t)
		})
	}
	t.Run("a harbour", func(t *testing.T) {
		p := newPupil(t, ferry(t), 2)
		testenv.Must(p.Command(p.now(), advisor.Command{Verb: advisor.SetMode, Value: "harbour"}))
		p.sail(48)
		p.wantNothingLearned(t)
	})
	t.Run("a suspect instrument", func(t *testing.T) {
		v := sail(t, ferry(t))
		v.speedMS = 8
		rudder := func() { v.send("AGRSA,%.2f,A,,V", -3+0.1*v.random.Float64()) }
		v.run(450, v.blow(12, 120), rudder)
		learned := func() []byte {
			_, after, _ := bytes.Cut(v.Memory(), []byte(`"learning"`))
			fit, _, _ := bytes.Cut(after, []byte("]"))
			return fit
		}
		v.run(60, v.blow(12, 120), rudder)
		before := learned()
		v.run(900, v.say("WIMWV,080.0,R,10.4,M,A"), rudder) // frozen
		if len(before) == 0 || !bytes.Equal(learned(), before) {
			t.Errorf("with a sound anemometer %s, and after a frozen one %s", before, learned())
		}
	})
}

func TestAStuckRudderUnteachesNothing(t *testing.T) {
	p := newPupil(t, ferry(t), 2)
	p.sail(24)
	p.sail(24, func(m *nmea.Means) { m.RudderRad = some(-2 * degree) })
	near(t, "factor", p.state.Helm.LearnedFactor, 2, 0.2)
}

func TestWhatIsLearnedOutlastsARestartButNotAnotherModel(t *testing.T) {
	two := func() advisor.Config {
		cfg := ferry(t)
		other := cfg.Ship.Conditions[0]
		other.Name = "other"
		cfg.Ship.Conditions = append(cfg.Ship.Conditions, other)
		return cfg
	}
	taught := newPupil(t, two(), 2)
	taught.sail(12)
	restart := func(cfg advisor.Config) *pupil {
		p := newPupil(t, cfg, 2)
		testenv.Check(t, p.Restore(taught.Memory()))
		p.sail(1)
		return p
	}
	p := restart(two())
	near(t, "factor", p.state.Helm.LearnedFactor, 2, 0.05)
	testenv.Must(p.Command(p.now(), advisor.Command{Verb: advisor.SetCondition, Value: "other"}))
	p.sail(1)
	p.wantNothingLearned(t)

	calibrated := two()
	calibrated.Ship.Conditions[0].Rudder = &model.RudderFit{Effectiveness: 0.5}
	p = restart(calibrated)
	p.wantNothingLearned(t)
	p.sail(12)
	near(t, "factor once calibrated", p.state.Helm.LearnedFactor, 1, 0.05)
}

func TestARowAtAnotherDraughtIsNotJudged(t *testing.T) {
	p := newPupil(t, ferry(t), 1)
	p.sail(1, func(m *nmea.Means) { m.DraughtM = some(5) })
	if s := p.state; s.Helm.RudderDeg.Valid || s.Helm.CriticalWindMS.Valid || !slices.Contains(s.Flags, "other-draught") {
		t.Errorf("helm %+v, flags %v", s.Helm, s.Flags)
	}
}

func TestAReserveIsKeptUntilSheIsCalibratedOrLearned(t *testing.T) {
	none := ferry(t)
	none.Handling.RudderReserve = 1
	taught := newPupil(t, ferry(t), 1)
	taught.sail(12)
	for name, c := range map[string]struct {
		cfg    advisor.Config
		memory []byte
		warns  bool
	}{
		"new": {ferry(t), nil, true}, "no reserve": {none, nil, false},
		"calibrated": {calibratedFerry(t), nil, false}, "learned": {ferry(t), taught.Memory(), false},
	} {
		v := sail(t, c.cfg)
		if c.memory != nil {
			testenv.Check(t, v.Restore(c.memory))
		}
		v.speedMS = 5
		v.run(40, v.blow(17, 120))
		near(t, name+": rudder", v.state.Helm.WorstRudderDeg, -14, 0.6)
		if a := v.alert("counter-rudder"); a.State.Active() != c.warns || c.warns && !strings.HasPrefix(a.Text, "Holding course may need 21 deg of port") {
			t.Errorf("%s: %s, %q", name, a.State, a.Text)
		}
		if c.warns { // the advice goes far enough to clear it
			v.speedMS = v.state.Advice.SpeedMS.Value
			v.until("counter-rudder", advisor.Rectified, 130, v.blow(17, 120))
		}
	}
}

func TestOnlyALastingSlowingIsCoasting(t *testing.T) {
	coasts := func(seconds int) (seen bool) {
		v := sail(t, ferry(t))
		v.speedMS = 8
		v.run(70, v.blow(8, 120))
		for i := range 150 {
			if i < seconds {
				v.speedMS -= max(0.02, 1/float64(seconds))
			}
			v.run(1, v.blow(8, 120))
			seen = seen || slices.Contains(v.state.Flags, "coasting")
		}
		return seen
	}
	if brief, lasting := coasts(10), coasts(150); brief || !lasting {
		t.Errorf("coasting after a brief slowing: %v; in a lasting one: %v", brief, lasting)
	}
}

func TestALongShipNeedsHerOwnRollPeriod(t *testing.T) {
	for _, statedS := range []float64{0, 25} {
		cfg := ferry(t)
		c := &cfg.Ship.Conditions[0]
		c.WaterlineLengthM, c.RollPeriodS = 320, statedS
		v := sail(t, cfg)
		v.run(2, v.say("IIXDR,A,1.0,D,ROLL"))
		v.wantFlag("roll-period-needed", statedS == 0)
	}
}

func TestAForecastCountsTheLearnedFactor(t *testing.T) {
	f := advisor.Forecast{WindMS: 12, AngleRad: 120 * degree, SpeedMS: 10 * knot}
	_, plain := steady(t, ferry(t), f)
	f.LearnedFactor = 2
	_, learned := steady(t, ferry(t), f)
	near(t, "factor", learned.Helm.LearnedFactor, 2, 0)
	if ratio := learned.Helm.RudderDeg.Value / plain.Helm.RudderDeg.Value; ratio < 1.8 {
		t.Errorf("the rudder grew only %.2f times", ratio)
	}
}

func TestAnIndicatorThatReadsLowEarnsNoFactorAndEndsNoReserve(t *testing.T) {
	p := newPupil(t, ferry(t), 0.6)
	p.sail(48)
	p.wantNothingLearned(t)
	near(t, "reserve", p.state.Helm.Reserve, 1.5, 0)
}

// In a wind on the bow her leeway runs out before her rudder does.
func TestLearningEndsTheReserveOnHerRudderAndNotThatOnHerDrift(t *testing.T) {
	f := advisor.Forecast{WindMS: 18, AngleRad: 50 * degree, SpeedMS: 7 * knot, LearnedFactor: 1}
	a, s := steady(t, ferry(t), f)
	near(t, "reserve", s.Helm.Reserve, 1, 0)
	if text := alertOf(a, "counter-rudder").Text; !strings.HasPrefix(text, "Leeway may reach") {
		t.Errorf("with %v deg of drift it says %q", s.Helm.DriftDeg, text)
	}
	if a, _ = steady(t, calibratedFerry(t), f); anyActive(a, "counter-rudder") {
		t.Error("a calibrated ship keeps a reserve")
	}
}

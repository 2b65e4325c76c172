package helm

import (
	"math"
	"slices"
	"strings"
	"testing"

	"beamwind/internal/testenv"
	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

var limits = Limits{AdvisoryRudderRad: 20 * degree, DriftRad: 20 * degree, SteerageSpeedMS: 1, TugMargin: 1.25}

// nuri returns the training ship SAE NURI. Her lengths, breadth, draught, wind
// areas and thruster are from Im and Tran (2008); the rest is assumed.
func nuri() (model.Ship, model.Condition) {
	return model.Ship{
			LengthOverallM: 103, LppM: 94, BreadthM: 15.6, MaxSpeedMS: 16.8 * knot,
			Rudder:      model.Rudder{AreaM2: 8.6, SpanM: 4},
			Propeller:   model.Propeller{DiameterM: 3.5, ResistanceCoefficient: 0.016},
			BowThruster: model.Thruster{ThrustN: 49000, ForwardM: 0.43 * 94},
		}, model.Condition{
			DraughtM: 5.4, BlockCoefficient: 0.55,
			Windage: model.Windage{
				Model: model.Isherwood, Type: "others", LateralAreaM2: 1053.7, FrontalAreaM2: 183.3,
				CentroidForwardM: new(0.0), PerimeterM: 150, SuperstructureAreaM2: new(420.0), MastGroups: new(2),
			},
		}
}

func tryBuild(ship model.Ship, c model.Condition, l Limits) (*Model, error) {
	loads, err := windload.New(ship, c)
	if err != nil {
		return nil, err
	}
	return New(ship, c, loads, l)
}

// build returns SAE NURI after a change, which may be nil.
func build(t testing.TB, change func(*model.Ship, *model.Condition, *Limits)) *Model {
	t.Helper()
	ship, c := nuri()
	l := limits
	if change != nil {
		change(&ship, &c, &l)
	}
	m, err := tryBuild(ship, c, l)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// apparent returns the situation with a uniform apparent wind, as the paper has it.
func apparent(windMS, angleDeg, speedMS float64) Situation {
	motion := wind.Motion{AheadMS: speedMS}
	return Situation{SpeedMS: speedMS, Exposure: windload.Exposure{
		Wind:   wind.True(wind.Vector{SpeedMS: windMS, FromRad: angleDeg * degree}, motion),
		Motion: motion, Terrain: uniform, AirDensityKgM3: 1.225, MeanPressureWeight: 0.6,
	}}
}

// atSea returns the situation with a true wind over the sea.
func atSea(windMS, angleDeg, speedMS float64) Situation {
	s := apparent(0, 0, speedMS)
	s.Wind, s.Terrain = wind.Vector{SpeedMS: windMS, FromRad: angleDeg * degree}, model.Terrain{Kind: model.Sea}
	return s
}

// The figures are those of rows 4, 11, 42 and 43 of the check values, reached here
// from her dimensions alone.
func TestEstimatesLeadToTheCheckValues(t *testing.T) {
	m := build(t, nil)
	b, c := m.Assess(apparent(24.5, 60, 7))
	testenv.Near(t, "drift", b.DriftRad/degree, 3.015026, 1e-3)
	testenv.Near(t, "rudder", b.RudderRad/degree, -5.579847, 1e-3)
	testenv.Near(t, "worst drift", b.Worst.DriftRad/degree, 3.181905, 1e-3)
	testenv.Near(t, "worst rudder", b.Worst.RudderRad/degree, -7.017443, 1e-3)
	testenv.Near(t, "critical wind", c.HardOverMS, 51.417989, 1e-2)

	b, c = m.Assess(apparent(24.5, -120, 7))
	testenv.Near(t, "rudder", b.RudderRad/degree, 13.7, 1e-3)
	testenv.Near(t, "worst usage", b.Worst.Usage, 0.515223, 1e-4)
	testenv.Near(t, "critical wind", c.HardOverMS, 33.92451, 1e-2)
	testenv.Near(t, "worst angle", c.LowestRad/degree, -130, 10)
}

func TestStatus(t *testing.T) {
	m := build(t, nil)
	for _, c := range []struct {
		speed, shaft float64
		want         string
	}{
		{7, 2, "ok"}, {1.75, 2, "rudder_limit"}, {1, 2, "no_root"}, {0.99, 2, "holding"},
		{-0.1, 2, "holding"}, {0.5, -2, "holding"}, {-0.5, 2, "astern"}, {7, -2, "astern"},
	} {
		s := apparent(10, 90, c.speed)
		s.ShaftRevS, s.HasShaft = c.shaft, true
		b, critical := m.Assess(s)
		if b.Status.String() != c.want {
			t.Errorf("%+v: status %v", c, b.Status)
		}
		if !b.Status.Steering() && !(math.IsNaN(b.RudderRad) && math.IsNaN(critical.HardOverMS)) {
			t.Errorf("%+v: steering advice without steerage way: %+v, %+v", c, b, critical)
		}
	}
	if b := m.Balance(apparent(30, 60, 1)); b.Status != DriftLimit || !math.IsNaN(b.Usage) {
		t.Errorf("got %+v, want the drift limit", b)
	}
}

func TestStoppedShaftDoublesTheRudder(t *testing.T) {
	m, s := build(t, nil), apparent(15, 90, 7)
	driven := m.Balance(s)
	s.HasShaft = true
	coasting := m.Balance(s)
	testenv.Near(t, "ratio", coasting.RudderRad/driven.RudderRad, 2, 0.2)
	if !coasting.Coasting || driven.Coasting {
		t.Errorf("coasting is %v with the shaft stopped and %v driven", coasting.Coasting, driven.Coasting)
	}
}

func TestSlowingWeakensTheRudder(t *testing.T) {
	m, s := build(t, nil), apparent(15, 90, 7)
	usage := func(slowingMS2 float64) float64 {
		s.SlowingMS2 = slowingMS2
		return m.Balance(s).Usage
	}
	// Her resistance of 204 kN slows her 4,690 t by 0.044 m/s².
	stopped := s
	stopped.HasShaft = true
	testenv.Near(t, "usage when coasting", usage(0.05), m.Balance(stopped).Usage, 0)
	testenv.Near(t, "usage in a gust", usage(0.004), usage(0), 0)
	testenv.Near(t, "usage when gathering way", usage(-0.05), usage(0), 0)
	if half := usage(0.025); !(usage(0.05) < half && half < usage(0)) {
		t.Errorf("usage %v with half the thrust", half)
	}
}

func TestCalibrationApplies(t *testing.T) {
	s := apparent(20, 120, 7)
	plain := build(t, nil).Balance(s)
	weak := build(t, func(s *model.Ship, _ *model.Condition, _ *Limits) { s.Rudder.Effectiveness = 0.5 })
	testenv.Near(t, "usage with half the rudder", weak.Balance(s).Usage/plain.Usage, 2, 0.1)

	offset := build(t, func(s *model.Ship, _ *model.Condition, _ *Limits) { s.Rudder.NeutralRad = -3 * degree })
	testenv.Near(t, "rudder", offset.Balance(s).RudderRad, plain.RudderRad-3*degree, 1e-12)
	_, c := offset.Assess(s)
	testenv.Near(t, "rudder at the critical wind", offset.Balance(apparent(c.HardOverMS, 120, 7)).Worst.RudderRad/degree, -35, 1e-3)
	testenv.Near(t, "rudder at the advisory wind", offset.Balance(apparent(c.AdvisoryMS, 120, 7)).Worst.RudderRad/degree, -20, 1e-3)
	if _, port := offset.Assess(apparent(20, -120, 7)); port.LowestRad < 0 || port.HardOverMS <= c.HardOverMS {
		t.Errorf("with port helm carried, wind from starboard must be the worse: %+v and %+v", c, port)
	}
}

func TestAFitBelongsToItsCondition(t *testing.T) {
	particulars := func(fit *model.RudderFit) Particulars {
		return build(t, func(s *model.Ship, c *model.Condition, _ *Limits) {
			s.Rudder.Effectiveness, s.Rudder.NeutralRad = 0.8, degree
			c.Rudder = fit
			s.Conditions = []model.Condition{*c, *c}
		}).Particulars()
	}
	if p := particulars(nil); p.Calibrated || p.Rudder.Effectiveness != 0.8 {
		t.Errorf("with no fit of its own: %+v", p)
	}
	if p := particulars(&model.RudderFit{Effectiveness: 0.4}); !p.Calibrated || p.Rudder.Effectiveness != 0.4 || p.Rudder.NeutralRad != degree {
		t.Errorf("with a fit: %+v", p)
	}
	if p := particulars(&model.RudderFit{NeutralRad: new(0.0)}); p.Calibrated || p.Rudder.NeutralRad != 0 {
		t.Errorf("with a neutral helm of zero: %+v", p)
	}
}

func TestLiftGivesBackTheWeaknessOfARudder(t *testing.T) {
	m := build(t, func(s *model.Ship, _ *model.Condition, _ *Limits) { s.Rudder.NeutralRad = -2 * degree })
	for _, deg := range []float64{-130, 60, 120} {
		s := apparent(15, deg, 7)
		b := m.Balance(s)
		testenv.Near(t, "factor", b.Lift(m.Weakened(2.5).Balance(s).RudderRad)/b.Lift(b.RudderRad), 2.5, 1e-9)
	}
}

func TestTrimAndShallowWater(t *testing.T) {
	// Worked out separately, from Y1 0.308262 and N1 0.114894 at a trim of a fifth of the draught.
	hulls := build(t, func(_ *model.Ship, c *model.Condition, _ *Limits) { c.TrimM = 1.08 }).Particulars().Hulls
	for i, want := range []struct{ y1, n1 float64 }{{0.314920, 0.095362}, {0.308262, 0.114894}, {0.349364, 0.098248}} {
		testenv.Near(t, "Y1", hulls[i].Y1, want.y1, 1e-6)
		testenv.Near(t, "N1", hulls[i].N1, want.n1, 1e-6)
	}

	// Worked out separately: 2^n − 0.5 for n = 0.63556, 1.32689 and 0.67528.
	m := build(t, nil)
	y1, y2, n1 := shallowFactors(&m.particulars, 10.8)
	testenv.Near(t, "Y1 factor", y1, 1.0535, 1e-4)
	testenv.Near(t, "Y2 factor", y2, 2.0086, 1e-4)
	testenv.Near(t, "N1 factor", n1, 1.0969, 1e-4)

	s := apparent(20, 60, 5)
	deep := m.Balance(s)
	s.DepthM = 22
	if b := m.Balance(s); b != deep {
		t.Errorf("four draughts of water changed %+v to %+v", deep, b)
	}
	s.DepthM = 3 // less than her draught: held at the end of the data
	if b := m.Balance(s); !b.Shallow || !(b.DriftRad < deep.DriftRad) {
		t.Errorf("shallow water gave %+v, deep %+v", b, deep)
	}
}

func TestTwinScrews(t *testing.T) {
	s := apparent(15, 120, 7)
	usage := func(rudders, screws int) float64 {
		m := build(t, func(s *model.Ship, _ *model.Condition, _ *Limits) {
			s.Rudder.Count, s.Propeller.Count = rudders, screws
		})
		if m.Particulars().Twin != (rudders+screws > 2) {
			t.Errorf("%d rudders and %d screws: wrong Twin", rudders, screws)
		}
		return math.Abs(m.Balance(s).Usage)
	}
	single, twin, between := usage(1, 1), usage(2, 2), usage(1, 2)
	if !(single/2 < twin && twin < single && single < between) {
		t.Errorf("usage: single %.3f, twin %.3f, one rudder between two screws %.3f", single, twin, between)
	}
}

func TestThrusterHelpsOnlyWhenSlowAndRunning(t *testing.T) {
	m, s := build(t, nil), apparent(7, 90, 4*knot)
	alone := m.Balance(s)
	s.Thruster = true
	helped, c := m.Assess(s)
	testenv.Near(t, "thrust", helped.ThrusterN, -9800, 1) // row 40 of the check values
	testenv.Near(t, "rudder", helped.RudderRad/degree, -6.2058, 1e-2)
	if alone.ThrusterN != 0 || !(c.LowestMS < c.HardOverMS && c.AdvisoryMS < c.HardOverMS) {
		t.Errorf("alone %+v, critical %+v", alone, c)
	}
	if b := m.Balance(s.AtSpeed(5.1 * knot)); b.ThrusterN != 0 {
		t.Errorf("%.0f N of thrust at 5.1 kn", b.ThrusterN)
	}
}

func TestHold(t *testing.T) {
	beam := func(windMS float64) windload.Exposure { return apparent(windMS, 90, 0).Exposure }
	// Row 26 of the check values has Y = −494.94 V² and N = −578.34 V².
	h := build(t, nil).Hold(beam(10))
	testenv.Near(t, "bow", h.BowN, 27271, 5)
	testenv.Near(t, "stern", h.SternN, 22223, 5)
	if !h.ByRudder || h.TugPullN != 0 || h.LimitMS < 10 || h.LimitMS > 13.5 {
		t.Errorf("with a bow thruster alone: %+v", h)
	}

	both := build(t, func(s *model.Ship, _ *model.Condition, l *Limits) {
		s.Rudder.Effectiveness = 0.5 // so that the stern thruster gives more than a kick
		s.SternThruster, l.TugPullN = model.Thruster{ThrustN: 60000, ForwardM: -47}, 100000
	})
	h = both.Hold(beam(20))
	testenv.Near(t, "limit", h.LimitMS, 13.4, 0.01)
	testenv.Near(t, "use", h.ThrusterUse, 109084.0/49000, 1e-3)
	testenv.Near(t, "tugs", h.TugPullN, 1.25*(197976-109000), 20)
	testenv.Near(t, "assisted use", h.AssistedUse, 197976.0/(109000+80000), 1e-3)

	moving := beam(20)
	moving.Motion.AheadMS = 4
	if got := both.Hold(moving); got != h {
		t.Errorf("under way %+v, at rest %+v", got, h)
	}

	bare := build(t, func(s *model.Ship, _ *model.Condition, _ *Limits) { s.BowThruster = model.Thruster{} })
	if h = bare.Hold(beam(10)); !math.IsInf(h.ThrusterUse, 1) || h.LimitMS != 0 || h.TugPullN <= 0 {
		t.Errorf("with no thruster: %+v", h)
	}
	if h = bare.Hold(apparent(20, 180, 0).Exposure); h.AssistedUse != 0 || !math.IsInf(h.LimitMS, 1) {
		t.Errorf("in a wind from astern: %+v", h)
	}

	e := beam(5)
	e.Terrain.Kind = model.Charnock
	e.Wind.SpeedMS = both.Hold(e).LimitMS
	testenv.Near(t, "use at the limit over a growing sea", both.Hold(e).ThrusterUse, 1, 1e-3)
}

func TestEveryTypeSteersFromItsLengthAlone(t *testing.T) {
	for _, shipType := range windload.Types() {
		for _, length := range []float64{20, 100, 250, 420} {
			m, err := tryBuild(model.Ship{LengthOverallM: length}, model.Condition{Windage: model.Windage{Type: shipType}}, limits)
			if err != nil {
				t.Errorf("%s, %v m: %v", shipType, length, err)
				continue
			}
			p := m.Particulars()
			b := m.Balance(atSea(5, 120, p.MaxSpeedMS))
			if b.Status != OK || !slices.Contains(p.Estimated, "draught") || !p.EstimatedHull || p.Calibrated {
				t.Errorf("%s, %v m: %+v, %+v", shipType, length, b, p)
			}
		}
	}
}

func TestParticularsReport(t *testing.T) {
	if p := build(t, nil).Particulars(); p.Estimated != nil || p.OutOfRange != nil {
		t.Errorf("estimated %q, out of range %q", p.Estimated, p.OutOfRange)
	}
	p := build(t, func(_ *model.Ship, c *model.Condition, _ *Limits) {
		c.BlockCoefficient, c.DisplacementKg, c.TrimM = 0, 0.45*1025*94*15.6*5.4, -0.5
	}).Particulars()
	testenv.Near(t, "block coefficient", p.BlockCoefficient, 0.45, 1e-9)
	if len(p.OutOfRange) != 2 {
		t.Errorf("out of range %q, want the block coefficient and the trim", p.OutOfRange)
	}
}

func TestImpossibleShipsAreRefused(t *testing.T) {
	for want, change := range map[string]func(*model.Ship, *model.Condition, *Limits){
		"single drift": func(_ *model.Ship, c *model.Condition, _ *Limits) { c.Hull = &model.Hull{Y1: -0.3, N1: -0.1} },
		"neutral helm": func(s *model.Ship, _ *model.Condition, _ *Limits) { s.Rudder.NeutralRad = 0.5 },
		"positive":     func(s *model.Ship, _ *model.Condition, _ *Limits) { s.Rudder.AreaM2 = math.NaN() },
		"ahead of":     func(s *model.Ship, _ *model.Condition, _ *Limits) { s.BowThruster.ForwardM = -50 },
		"no flow":      func(_ *model.Ship, c *model.Condition, _ *Limits) { c.Interaction.WakeFraction = new(1.0) },
		"drift limit":  func(_ *model.Ship, _ *model.Condition, l *Limits) { l.DriftRad = 0 },
	} {
		ship, c := nuri()
		l := limits
		change(&ship, &c, &l)
		if _, err := tryBuild(ship, c, l); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one about %q", err, want)
		}
	}
}

func tick(m *Model, s Situation) {
	m.Assess(s)
	m.MinSpeed(s, Goal{Fraction: 0.9})
}

func TestTickDoesNotAllocate(t *testing.T) {
	m, s := build(t, nil), atSea(25, 130, 2)
	s.Thruster, s.DepthM = true, 10
	if n := testing.AllocsPerRun(3, func() {
		tick(m, s)
		m.Hold(s.Exposure)
		m.Turns(s, Goal{Fraction: 0.9})
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkTick(b *testing.B) {
	m := build(b, nil)
	ordinary := atSea(12, 110, 7)
	shallow, coasting, thruster := ordinary, ordinary, ordinary.AtSpeed(2)
	shallow.DepthM, coasting.HasShaft, thruster.Thruster = 10, true, true
	for _, c := range []struct {
		name string
		s    Situation
	}{{"ordinary", ordinary}, {"shallow", shallow}, {"coasting", coasting}, {"thruster", thruster}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				tick(m, c.s)
			}
		})
	}
	b.Run("turns", func(b *testing.B) {
		for b.Loop() {
			m.Turns(atSea(30, 130, 4), Goal{Fraction: 0.9, RudderRad: 18 * degree})
		}
	})
}

func TestTheWakeFadesAsTheExponentialDoes(t *testing.T) {
	for rad := -1.5; rad < 1.5; rad += 0.01 {
		if got, want := wakeFade(rad), math.Exp(-4*rad*rad); math.Abs(got-want) > 1e-9 {
			t.Errorf("at %.2f rad: %v, want %v", rad, got, want)
		}
	}
}

// 144 m by 6.5 m with R'0 0.018 meets 914 kN at 20 kn, which takes 14,469 kW. DNV's formula then
// gives 0.9 × 800 × (4.6 × 0.97 × 7,235)^(2/3) = 730 kN.
func TestBollardThrust(t *testing.T) {
	m := Model{
		particulars: Particulars{MaxSpeedMS: 20 * knot},
		gear:        gear{hullScale: 1025.0 / 2 * 144 * 6.5, resistance: 0.018, screws: 1, diameterM: 4.6},
	}
	testenv.Near(t, "thrust", m.bollardN(), 730e3, 1e3)
}

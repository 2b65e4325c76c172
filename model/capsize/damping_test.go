package capsize

import (
	"math"
	"slices"
	"testing"

	"beamwind/model"
	"beamwind/model/stability"
)

// The test in MSC.1/Circ.1227 gives N, where a roll of φ degrees loses N·φ² in half a cycle.
func TestTheAssumedDampingIsThatOfThePublishedDecayTest(t *testing.T) {
	for amplitudeDeg, nPerDeg := range map[float64]float64{10: 0.0122, 15: 0.0113, 20: 0.0109, 25: 0.0106} {
		near(t, "fraction of critical", roPaxDecay.at(amplitudeDeg*degree), nPerDeg*amplitudeDeg/math.Pi, 0.01)
	}
}

// gzTable takes heels in degrees and levers in metres, in turn.
func gzTable(figures ...float64) (table []model.GZPoint) {
	for pair := range slices.Chunk(figures, 2) {
		table = append(table, model.GZPoint{HeelRad: pair[0] * degree, LeverM: pair[1]})
	}
	return table
}

// doubleEnder is an invented fjord ferry. She is stiff, and her GZ bends over early.
func doubleEnder() loadedShip {
	return loadedShip{
		ship: model.Ship{BreadthM: 17.2},
		condition: model.Condition{
			DraughtM: 3.8, DisplacementKg: 2700e3, WaterlineLengthM: 96, KGM: 6.4, GMM: 3.1,
			FloodingRad: 38 * degree, DeckEdgeRad: 13 * degree,
			GZ: gzTable(0, 0, 5, 0.27, 10, 0.52, 15, 0.70, 20, 0.78, 25, 0.79, 30, 0.72, 40, 0.50, 50, 0.21),
		},
		side: stability.Lateral{AreaM2: 900, CentroidHeightM: 5.8},
	}
}

// coaster is an invented ship with a quick roll and a long range of stability.
func coaster() loadedShip {
	return loadedShip{
		ship: model.Ship{BreadthM: 12.8, BilgeKeelAreaM2: 12},
		condition: model.Condition{
			DraughtM: 3.5, DisplacementKg: 2900e3, WaterlineLengthM: 84, KGM: 4.3, GMM: 1.4, RollPeriodS: 9,
			FloodingRad: 55 * degree,
			GZ:          gzTable(0, 0, 10, 0.25, 20, 0.54, 30, 0.85, 40, 0.95, 50, 0.85, 60, 0.65, 80, 0.1),
		},
		side: stability.Lateral{AreaM2: 520, CentroidHeightM: 4},
	}
}

func (s loadedShip) withPeriod(periodS float64) loadedShip {
	s.condition.RollPeriodS = periodS
	return s
}

func (s loadedShip) withKeels(areaM2 float64) loadedShip {
	s.ship.BilgeKeelAreaM2 = areaM2
	return s
}

func (s loadedShip) withFlooding(deg float64) loadedShip {
	s.condition.FloodingRad = deg * degree
	return s
}

// withGM moves her centre of gravity up. [stability.Assess] lowers the GZ curve to match.
func (s loadedShip) withGM(gmM float64) loadedShip {
	s.condition.KGM += s.condition.GMM - gmM
	s.condition.GMM = gmM
	return s
}

func TestWhereTheEstimateIsCredible(t *testing.T) {
	ferry := checkShip(t, "made-up-ferry")
	for _, c := range []struct {
		name                          string
		ship                          loadedShip
		contradicted, periodUnchecked bool
	}{
		{"ferry", ferry, false, false},
		{"ferry that fails the criterion", ferry.withGM(0.6), false, false},
		{"ferry with negative GM", ferry.withGM(-0.1), false, false},
		{"double-ender", doubleEnder(), true, false},
		{"double-ender with keels", doubleEnder().withKeels(20), true, false},
		{"3.9 s", coaster().withPeriod(3.9), false, true},
		{"4 s", coaster().withPeriod(4), false, false},
		{"45 s", ferry.withPeriod(45), false, false},
		{"46 s", ferry.withPeriod(46), false, true},
	} {
		m, _ := c.ship.prepare(t)
		p := m.Particulars()
		if p.Contradicted != c.contradicted || p.PeriodUnchecked != c.periodUnchecked || p.Credible() == (c.contradicted || c.periodUnchecked) {
			t.Errorf("%s: %+v", c.name, p)
		}
	}
}

// againstHerOwnCurve returns the formula's rate over the simulated one, in the lightest wind in which
// the formula gives one capsize in two hours. The simulation has her GZ table and quadratic damping.
func (s loadedShip) againstHerOwnCurve(t *testing.T, hours float64) (ratio float64, capsizes int) {
	t.Helper()
	m, a := s.prepare(t)
	p := m.Particulars()
	var w weather
	formula := 0.0
	for windMS := 5.0; formula < 0.5; windMS += 0.25 {
		heightM := WaveHeight(windMS)
		w = m.weather(model.SeaState{HeightM: heightM, PeriodS: WavePeriod(heightM), WindMS: windMS})
		formula = hour * math.Exp(m.quick.logRate(w, math.Inf(-1)))
	}
	table := a.GZ()
	restoring := func(angle float64) float64 {
		i := 1
		for i < len(table)-1 && table[i].HeelRad < math.Abs(angle) {
			i++
		}
		from, to := table[i-1], table[i]
		leverM := from.LeverM + (to.LeverM-from.LeverM)*(math.Abs(angle)-from.HeelRad)/(to.HeelRad-from.HeelRad)
		return math.Copysign(1, angle) * leverM / s.condition.GMM
	}
	d := assumedDecay(s.ship)
	c := trial{
		periodS: p.PeriodS, damping: d.linear, slope: p.WaveSlope,
		heel: w.heel, windMS: w.gustyWindMS, heightM: w.heightM, tzS: w.periodS,
	}
	capsizes, exposed := c.simulate(hull{restoring, d.quadraticPerRad, p.EndRad}, hours)
	ratio = formula * exposed / float64(max(capsizes, 1))
	t.Logf("%.1f m/s, %.0f s, %.0f°, credible %v: %d capsizes in %.0f hours; formula %.2g an hour; ratio %.2g",
		w.gustyWindMS, p.PeriodS, p.EndRad/degree, p.Credible(), capsizes, exposed, formula, ratio)
	return ratio, capsizes
}

// The manual gives the range of these ratios.
func TestAgreementWithQuadraticDampingAndHerOwnCurve(t *testing.T) {
	const lowest, highest = 0.2, 20
	ferry := checkShip(t, "made-up-ferry")
	for _, c := range []struct {
		name  string
		ship  loadedShip
		quick bool
	}{
		{"ferry", ferry, true},
		{"ferry, no keels", ferry.withKeels(0), false},
		{"ferry, GM 1 m", ferry.withGM(1), false},
		{"ferry, GM 0.6 m", ferry.withGM(0.6), false},
		{"ferry, 45 s", ferry.withPeriod(45), false},
		{"coaster", coaster(), true},
		{"coaster, 4 s", coaster().withPeriod(4), false},
		{"coaster, range of 80°", coaster().withFlooding(80), false},
		{"frigate", checkShip(t, "dtmb5415"), false},
		{"Sofia", checkShip(t, "sofia-heavy-arrival"), false},
	} {
		hours := 80.0
		if *long {
			hours = 500
		} else if !c.quick {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			ratio, capsizes := c.ship.againstHerOwnCurve(t, hours)
			scatter := 1 + 2/math.Sqrt(float64(capsizes)) // two standard errors of the count
			if capsizes < 5 || ratio < lowest/scatter || ratio > highest*scatter {
				t.Error("that is not the documented agreement")
			}
		})
	}
}

func TestNoAgreementWhereTheEstimateIsContradicted(t *testing.T) {
	hours := 100.0
	if *long {
		hours = 1000
	}
	if ratio, _ := doubleEnder().againstHerOwnCurve(t, hours); ratio < 40 {
		t.Error("the formula is now near the simulation for the double-ender, so she may be given a figure")
	}
}

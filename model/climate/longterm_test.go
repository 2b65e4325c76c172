package climate_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"beamwind/internal/testenv"
	"beamwind/model"
	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

// ferry returns the ship of Blendermann's examples, with the averages for her type.
func ferry() (model.Ship, model.Condition) {
	return model.Ship{LengthOverallM: 161, LppM: 144, BreadthM: 29}, model.Condition{
		DisplacementKg: 21e6, UnderwaterCentroidM: 3, DriftRatio: 0.12,
		Windage: model.Windage{
			Model: model.Blendermann, BlendermannType: "ferry",
			LateralAreaM2: 4223, FrontalAreaM2: 898, CentroidForwardM: new(0.0), CentroidHeightM: 14.9,
		},
	}
}

const (
	modalMS     = 9
	modalForceN = 1.225 / 2 * modalMS * modalMS * 4223
)

func longTerm(t *testing.T, ship model.Ship, c model.Condition, airKgM3 float64) (*climate.LongTerm, *windload.Model) {
	t.Helper()
	loads, err := windload.New(ship, c)
	if err != nil {
		t.Fatal(err)
	}
	l, err := climate.NewLongTerm(ship, c, loads, model.Environment{ModalWindMS: modalMS, AirDensityKgM3: airKgM3})
	if err != nil {
		t.Fatal(err)
	}
	return l, loads
}

// The paper prints 0.0067 and 0.0035, with no air density and with rounded levers.
// The values here are its equations worked separately for each reading.
func TestLeversOfBlendermannsWorkedExample(t *testing.T) {
	ship, c := ferry()
	c.Windage.Model, c.Windage.Table = model.Table, &model.CoefficientTable{Rows: []model.CoefficientRow{
		{AngleRad: 0}, {AngleRad: math.Pi / 2, CY: 0.86}, {AngleRad: math.Pi},
	}}
	const lw1 = 504 * 4223 * 17.9 / (9.81 * 21e6)
	for _, row := range []struct{ lw1, lw2, air, steady, gust float64 }{
		{lw1, 1.5 * lw1, 1.2, 0.00642, 0.00354},
		{lw1, 1.5 * lw1, 1.225, 0.00712, 0.00397},
		{lw1, 1.5 * lw1, 1.25, 0.00786, 0.00444},
		{0.19, 0.29, 1.225, 0.00621, 0.00309},
		{0.19, 0.29, 1.25, 0.00688, 0.00347},
	} {
		l, _ := longTerm(t, ship, c, row.air)
		levers, ok := l.Levers()
		if !ok {
			t.Fatal("no levers")
		}
		steady, gust := levers.Exceedance(row.lw1, row.lw2)
		testenv.Near(t, "P(lw1)", steady, row.steady, 0.000005)
		testenv.Near(t, "P(lw2)", gust, row.gust, 0.000005)
		testenv.Near(t, "gust over steady lever", levers.GustM/levers.SteadyM, 1.34, 0.005)

		design, _ := levers.Design(steady)
		testenv.Near(t, "design lever at that probability", design, row.lw1, 1e-12)
		highest := 1 + math.Log(100) // the average of the highest 1/100, by eq. 18
		steady, gust = levers.Exceedance(highest*levers.SteadyM, highest*levers.GustM)
		testenv.Near(t, "eq. 19, steady", steady, 1/(math.E*100), 1e-12)
		testenv.Near(t, "eq. 19, gust", gust, 1/(math.E*100), 1e-12)
	}
}

func TestHighestAgreesWithDrawnHours(t *testing.T) {
	ship, c := ferry()
	c.Windage.Model = model.Fujiwara
	l, loads := longTerm(t, ship, c, 1.225)
	for _, speedMS := range []float64{0, 10} {
		const draws = 60000
		random := rand.New(rand.NewPCG(3, 4))
		var drawn [6][]float64
		for i := range draws {
			load := loads.Load(windload.Exposure{
				Wind: wind.Vector{ // one hour from each slice of the distribution, all from port
					SpeedMS: modalMS * math.Sqrt(-2*math.Log((float64(i)+0.5)/draws)),
					FromRad: -math.Pi * random.Float64(),
				},
				Motion: wind.Motion{AheadMS: speedMS}, Terrain: model.Terrain{Kind: model.Uniform},
			})
			for j, v := range []float64{-load.XN, load.XN, load.YN, load.NNm, -load.NNm, load.KNm} {
				if v > 0 {
					drawn[j] = append(drawn[j], v)
				}
			}
		}
		for _, values := range drawn {
			slices.Sort(values)
		}
		for _, n := range []int{1, 10, 100} {
			e := l.Highest(float64(n), speedMS)
			for j, got := range []float64{e.ResistanceN, e.DriveN, e.SideN, e.LeewardYawNm, e.WindwardYawNm, e.HeelNm} {
				top := drawn[j][len(drawn[j])-len(drawn[j])/n:]
				mean, deviation := stat.MeanStdDev(top, nil)
				testenv.Near(t, fmt.Sprintf("load %d at %g m/s, n = %d", j, speedMS, n), got, mean, 4*deviation/math.Sqrt(float64(len(top))))
			}
			testenv.Near(t, "share of resistance", e.ResistanceShare, float64(len(drawn[0]))/draws, 0.01)
			testenv.Near(t, "share of leeward yaw", e.LeewardYawShare, float64(len(drawn[3]))/draws, 0.01)
		}
	}
}

func TestIntegrationAgainstEquations11To20(t *testing.T) {
	for _, kind := range []string{"car_carrier", "container_loaded", "destroyer", "ferry", "speed_boat"} {
		ship, c := ferry()
		c.Windage.BlendermannType = kind
		l, _ := longTerm(t, ship, c, 1.225)
		testenv.Near(t, kind+": eq. 13", l.Highest(1, 0).SideN/l.AboutBeamN(1), 1, 1e-9)
		for _, n := range []float64{10, 100, 1000} {
			side := l.Highest(n, 0).SideN
			t.Logf("%s, n = %g: eq. 11 over the integral %.3f, eq. 20 over it %.3f", kind, n, l.AboutBeamN(n)/side, l.BeamOnN(n)/side)
			testenv.Near(t, kind+": eq. 11", l.AboutBeamN(n)/side, 1, 0.1)
			if l.BeamOnN(n) < side {
				t.Errorf("%s: the worst angle gives less than any angle", kind)
			}
		}
	}

	// With the same coefficient at every angle, eqs 18 and 20 are exact.
	ship, c := ferry()
	c.Windage.Model, c.Windage.Table = model.Table, &model.CoefficientTable{Rows: []model.CoefficientRow{
		{AngleRad: 0, CY: 0.86}, {AngleRad: 1, CY: 0.86}, {AngleRad: math.Pi, CY: 0.86},
	}}
	l, _ := longTerm(t, ship, c, 1.225)
	want := 2 * (1 + math.Log(1000)) * 0.86 * modalForceN
	testenv.Near(t, "the integral", l.Highest(1000, 0).SideN, want, 1)
	testenv.Near(t, "eq. 20", l.BeamOnN(1000), want, 1)
}

// The paper does not say how it found Table 2. Here the ferry drifts, in each hour,
// until her hull balances the wind: by cross-flow drag, set to give her drift ratio,
// and by the lift of her 960 m² under water (Kijima et al. 1990). That gives more
// relief than the table, so the table is the cautious one to use.
func TestDriftReliefAgainstABalanceOfForces(t *testing.T) {
	ship, c := ferry()
	l, loads := longTerm(t, ship, c, 1.225)
	const lift = 1025.0 / 2 * 960 * (math.Pi*960/(144*144) + 1.4*0.725*29/144)
	drag := 1.225 / 2 * 0.9 * 4223 * (0.88 * 0.88) / (0.12 * 0.12)
	beamOn := 1 - 0.88*0.88
	testenv.Near(t, "Table 1", beamOn, 0.23, 0.005)

	for ratio, table2 := range map[float64]float64{0: 0.90, 0.25: 0.66, 0.5: 0.42, 1: 0.24, 2: 0.13, 4: 0.09} {
		speedMS := ratio * modalMS
		var held, drifting []float64
		const speeds, angles = 60, 30
		for i := range speeds * angles { // the windiest 5 % of the hours hold the highest 1 %
			e := windload.Exposure{Terrain: model.Terrain{Kind: model.Uniform}, Motion: wind.Motion{AheadMS: speedMS}, Wind: wind.Vector{
				SpeedMS: modalMS * math.Sqrt(-2*math.Log(0.05*(float64(i/angles)+0.5)/speeds)),
				FromRad: -math.Pi * (float64(i%angles) + 0.5) / angles,
			}}
			side := loads.Load(e).YN
			held = append(held, side)
			for range 8 {
				e.Motion.StarboardMS = (math.Sqrt(lift*lift*speedMS*speedMS+4*drag*max(side, 0)) - lift*speedMS) / (2 * drag)
				side = loads.Load(e).YN
			}
			drifting = append(drifting, side)
		}
		highest := func(v []float64) float64 {
			slices.Sort(v)
			return stat.Mean(v[len(v)*4/5:], nil)
		}
		balance := (1 - highest(drifting)/highest(held)) / beamOn
		t.Logf("speed ratio %g: Table 2 has %.2f, the balance %.2f", ratio, table2, balance)
		testenv.Near(t, "relief", l.Highest(100, speedMS).DriftRelief, table2*beamOn, 1e-12)
		if balance < table2 || balance > 1 {
			t.Errorf("speed ratio %g: the balance gives %.2f, want from %.2f to 1", ratio, balance, table2)
		}
	}
}

func TestDriftRatioFromTheAreasErrsLow(t *testing.T) {
	ship, c := ferry()
	c.DriftRatio, c.DraughtM = 0, 960.0/144
	l, _ := longTerm(t, ship, c, 1.225)
	// At that drift the water's drag equals the wind's.
	v := l.DriftRatio()
	testenv.Near(t, "water over air", 1025*960*v*v/(1.225*0.9*4223*(1-v)*(1-v)), 1, 1e-9)
	if v >= 0.12 {
		t.Errorf("%g is not under the paper's 0.12", v)
	}
}

func TestMissingDataGiveNoFigure(t *testing.T) {
	ship, c := ferry()
	c.DisplacementKg = 0
	l, loads := longTerm(t, ship, c, 0)
	if levers, ok := l.Levers(); ok {
		t.Errorf("got %+v with no displacement", levers)
	}
	if _, err := climate.NewLongTerm(ship, c, loads, model.Environment{}); err == nil {
		t.Error("no modal wind was accepted")
	}
}

func TestModalWindOfARayleighSample(t *testing.T) {
	const n = 20000
	var meanSquare float64
	for i := range n {
		u := modalMS * math.Sqrt(-2*math.Log((float64(i)+0.5)/n))
		meanSquare += u * u / n
	}
	testenv.Near(t, "from the mean square", climate.ModalFromMeanSquare(meanSquare), modalMS, 0.001)
}

func ExampleLongTerm() {
	ship, condition := ferry()
	loads, err := windload.New(ship, condition)
	if err != nil {
		log.Fatal(err)
	}
	northSea, err := climate.NewLongTerm(ship, condition, loads, model.Environment{ModalWindMS: 9})
	if err != nil {
		log.Fatal(err)
	}
	if levers, ok := northSea.Levers(); ok {
		steady, gust := levers.Design(0.001)
		fmt.Printf("one hour in 1000 passes %.2f m, and %.2f m in gusts\n", steady, gust)
	}
	// Output: one hour in 1000 passes 0.27 m, and 0.36 m in gusts
}

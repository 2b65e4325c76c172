package capsize

import (
	"math"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/internal/testenv/seeded"
	"beamwind/model"
	"beamwind/model/stability"
)

const degree = math.Pi / 180

func near(t testing.TB, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.7g, want %.7g", what, got, want)
	}
}

// shipModel builds the model of one of the stability package's check ships.
func shipModel(t testing.TB, name string, change func(*model.Condition)) *Model {
	t.Helper()
	s := checkShip(t, name)
	if change != nil {
		change(&s.condition)
	}
	m, _ := s.prepare(t)
	return m
}

// loadedShip is all that a [Model] is made from.
type loadedShip struct {
	ship      model.Ship
	condition model.Condition
	side      stability.Lateral
}

func (s loadedShip) prepare(t testing.TB) (*Model, *stability.Assessment) {
	t.Helper()
	a, err := stability.Assess(s.ship, s.condition, s.side)
	if err != nil {
		t.Fatal(err)
	}
	m, err := New(s.ship, s.condition, a)
	if err != nil {
		t.Fatal(err)
	}
	return m, a
}

func checkShip(t testing.TB, name string) loadedShip {
	t.Helper()
	for _, row := range testenv.Table(t, "../stability/testdata/ships.csv") {
		if row.Text("case") != name {
			continue
		}
		ship := model.Ship{BreadthM: row.Float("b_m"), BilgeKeelAreaM2: row.Float("keel_area_m2")}
		c := model.Condition{
			DraughtM: row.Float("d_m"), DisplacementKg: 1000 * row.Float("disp_t"), WaterlineLengthM: row.Float("lwl_m"),
			KGM: row.Float("kg_m"), GMM: row.Float("gm_m"), FloodingRad: row.Float("flood_deg") * degree,
		}
		for _, p := range testenv.Table(t, "../stability/testdata/gz-curves.csv") {
			if p.Text("curve") == name {
				c.GZ = append(c.GZ, model.GZPoint{HeelRad: p.Float("heel_deg") * degree, LeverM: p.Float("gz_m")})
			}
		}
		return loadedShip{ship, c, stability.Lateral{AreaM2: row.Float("windage_m2"), CentroidHeightM: row.Float("z_m") - c.DraughtM/2}}
	}
	t.Fatalf("no ship %q", name)
	return loadedShip{}
}

func TestPiecewiseCheckValues(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/check-piecewise.csv") {
		p := Particulars{
			knuckleRad: row.Float("phi_m_deg") * degree, EndRad: row.Float("phi_v_deg") * degree,
			PeriodS: row.Float("period_s"), WaveSlope: row.Float("r"), Damping: row.Float("zeta"),
		}
		if row.Float("beta") > 0 { // quadratic damping enters as its linear equivalent
			p.Damping = row.Float("alpha") * p.PeriodS / (2 * math.Pi)
		}
		w := weather{row.Float("lw_m") / row.Float("gm_m"), row.Float("u_ms") * row.Float("gusts"), row.Float("hs_m"), row.Float("tz_s"), 0, 0}
		r := newRoller(p, fineResolution(p))
		spectrum := make([]float64, len(r.bins))
		m := r.force(w, spectrum)
		lee, windward := r.sides(w.heel)
		logRate := r.logRate(w, math.Inf(-1))
		for column, got := range map[string]float64{
			"alpha": r.alpha, "k1": r.k1, "lambda1": r.lambda1, "lambda2": r.lambda2,
			"sigma_x": math.Sqrt(m.xx), "sigma_v": math.Sqrt(m.vv), "sigma_q": math.Sqrt(m.qq),
			"c_xq": m.xq, "c_vq": m.vq, "sigma_e": m.unexplained(),
			"u_lee": math.Exp(m.logCrossings(lee)), "u_wind": math.Exp(m.logCrossings(windward)),
			"pa_lee": math.Exp(r.logNoReturn(m, lee)), "pa_wind": math.Exp(r.logNoReturn(m, windward)),
			"log_detuning": r.logDetuning(m, spectrum, w.heel), "log_rate": logRate, "rate": math.Exp(logRate),
		} {
			near(t, row.Text("case")+" "+column, got, row.Float(column), 1e-4)
		}
	}
}

func TestLongTermCheckValues(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/check-long-term.csv") {
		name := row.Text("case")
		m := shipModel(t, name, func(c *model.Condition) {
			c.RollPeriodS, c.RollDamping, c.WaveSlope = row.Float("period_s"), row.Float("zeta"), row.Float("r")
		})
		got, err := m.LongTerm(nil)
		if err != nil {
			t.Fatal(err)
		}
		p := m.Particulars()
		near(t, name+" knuckle", p.knuckleRad/degree, row.Float("phi_m_deg"), 1e-4)
		near(t, name+" end", p.EndRad/degree, row.Float("phi_v_deg"), 1e-4)
		near(t, name+" per hour", math.Pow(10, got.Log10PerHour), row.Float("p_hour_mean"), 1e-4)
		near(t, name+" per year", got.PerYear, row.Float("p_annual"), 1e-4)
		if strconv.FormatBool(p.Clamped) != row.Text("clamped") || p.Truncated != (row.Text("end_deg") != "") || p.DampingAssumed {
			t.Errorf("%s: %+v", name, p)
		}
	}
}

func TestOwnScatterDiagram(t *testing.T) {
	m := shipModel(t, "made-up-ferry", nil)
	perHour := func(cells ...model.SeaState) float64 {
		l, err := m.LongTerm(cells)
		if err != nil {
			t.Fatal(err)
		}
		return l.Log10PerHour
	}
	storm := model.SeaState{HeightM: 9, PeriodS: WavePeriod(9), Weight: 3}
	alone := perHour(storm)
	near(t, "the storm's own wind", alone, m.Log10PerHour(26.185, 9), 0.01)
	near(t, "a tenth of the time", perHour(storm, model.SeaState{Weight: 27}), alone-1, 1e-9)
	storm.WindMS = 10
	if swell := perHour(storm); swell > alone-2 {
		t.Errorf("10^%.1f in a light wind, 10^%.1f in the storm", swell, alone)
	}
	if calm := perHour(model.SeaState{Weight: 1}); calm != -300 {
		t.Errorf("10^%v in a flat calm", calm)
	}
	for _, bad := range []model.SeaState{{HeightM: 1, Weight: 1}, {HeightM: 1, PeriodS: 5}, {HeightM: math.NaN(), PeriodS: 5, Weight: 1}} {
		if _, err := m.LongTerm([]model.SeaState{bad}); err == nil {
			t.Errorf("no error for %+v", bad)
		}
	}
}

func TestDefaults(t *testing.T) {
	ferry, sofia := shipModel(t, "made-up-ferry", nil).Particulars(), shipModel(t, "sofia-heavy-arrival", nil).Particulars()
	if !ferry.DampingAssumed || ferry.Damping != 0.05 || ferry.WaveSlope != 1 || sofia.Damping != 0.03 {
		t.Errorf("ferry %+v, Sofia %+v", ferry, sofia)
	}
	near(t, "Sofia's r", sofia.WaveSlope, 0.507554, 1e-5)
	near(t, "Sofia's period", sofia.PeriodS, 8.36864, 1e-5)
}

func TestExtremes(t *testing.T) {
	m := shipModel(t, "made-up-ferry", nil)
	for _, c := range [][3]float64{{0, 0, FloorLog10}, {1e-9, 1e-9, FloorLog10}, {6, 1, FloorLog10}, {70, 0, 0}} {
		if got := m.Log10PerHour(c[0], c[1]); got != c[2] {
			t.Errorf("%v m/s and %v m give %v, want %v", c[0], c[1], got, c[2])
		}
	}
	lolling := shipModel(t, "made-up-ferry", func(c *model.Condition) { c.GMM = -0.1 })
	if l, _ := lolling.LongTerm(nil); lolling.Log10PerHour(0, 0) != 0 || l.PerYear != 1 {
		t.Error("a ship with negative GM is not certain to capsize")
	}
	if n := testing.AllocsPerRun(5, func() { m.Log10PerHour(25, 8) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// The live figure takes a coarser grid and stops early under the floor. Neither may show.
func TestLiveFigureAgreesWithTheFineOne(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		between := func(name string, lo, hi float64) float64 {
			return lo + (hi-lo)*float64(rapid.Uint64().Draw(t, name)*2654435761%1001)/1000
		}
		p := Particulars{
			EndRad: between("end", 30, 70) * degree, PeriodS: between("period", 5, 30),
			WaveSlope: between("slope", 0.4, 1), Damping: between("damping", 0.02, 0.2),
		}
		p.knuckleRad = p.EndRad * between("knuckle", 0.2, maxKnuckleShare)
		m := Model{particulars: p, upright: true, windHeel: between("heel", 0.5, 12) * degree / 676, quick: newRoller(p, quickResolution(p))}
		wind, height := between("wind", 0, 45), between("height", 0, 14)
		w := m.weather(model.SeaState{HeightM: height, PeriodS: WavePeriod(height), WindMS: wind})
		fine := max(FloorLog10, logPerHour(newRoller(p, fineResolution(p)).logRate(w, math.Inf(-1)))/math.Ln10)
		if got := m.Log10PerHour(wind, height); !(math.Abs(got-fine) <= 0.1) {
			t.Fatalf("live %v, fine %v, for %+v in %+v", got, fine, p, w)
		}
	})
}

func TestWorseWeatherIsNeverSaferForTheFerry(t *testing.T) {
	m := shipModel(t, "made-up-ferry", nil)
	before := float64(FloorLog10)
	for wind := 0.0; wind < 60; wind += 0.5 {
		got := m.Log10PerHour(wind, WaveHeight(wind))
		if !(got >= before) {
			t.Fatalf("10^%v at %v m/s, after 10^%v", got, wind, before)
		}
		before = got
	}
}

func TestWaveHeights(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/beaufort.csv") {
		wind := 50.0
		if row.Text("mean_kn") != "" {
			wind = row.Float("mean_kn") * 1852 / 3600
		}
		near(t, "force "+row.Text("force"), WaveHeight(wind), row.Float("probable_height_m"), 1e-9)
	}
	near(t, "T01 of a 3 m sea (MEPC.1/Circ.796)", 1.086*WavePeriod(3), 6.7, 0.01)
	if h, ok := SeaStateHeight(6); !ok || h != 6 {
		t.Errorf("sea state 6 is %v m", h)
	}
	if _, ok := SeaStateHeight(10); ok {
		t.Error("there is a sea state 10")
	}
}

func TestSeaFollowsTheWindOverHours(t *testing.T) {
	slight, high := WaveHeight(8), WaveHeight(28)
	if h := GrowSea(slight, 28, 10*time.Minute); h > slight+0.3 {
		t.Errorf("a squall raises the sea from %.1f to %.1f m", slight, h)
	}
	if h := GrowSea(high, 8, 30*time.Minute); h < 0.95*high {
		t.Errorf("a lull lowers the sea from %.1f to %.1f m", high, h)
	}
	h := slight
	for range 24 * 60 {
		h = GrowSea(h, 28, time.Minute)
	}
	near(t, "after a day", h, high, 0.02)
	near(t, "in one step", GrowSea(slight, 28, 24*time.Hour), h, 1e-9)
}

func BenchmarkLog10PerHour(b *testing.B) {
	m := shipModel(b, "made-up-ferry", func(c *model.Condition) { c.RollDamping = 0.07 })
	for _, wind := range []float64{12, 17, 25} {
		b.Run(strconv.Itoa(int(wind))+"ms", func(b *testing.B) {
			for b.Loop() {
				m.Log10PerHour(wind, WaveHeight(wind))
			}
		})
	}
}

package stability

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"testing"

	"beamwind/internal/testenv"
	"beamwind/model"
)

type testShip struct {
	ship      model.Ship
	condition model.Condition
	lateral   Lateral
}

func readCurve(t testing.TB, name string) (gz []model.GZPoint) {
	for _, row := range testenv.Table(t, "testdata/gz-curves.csv") {
		if row.Text("curve") == name {
			gz = append(gz, model.GZPoint{HeelRad: row.Float("heel_deg") * degree, LeverM: row.Float("gz_m")})
		}
	}
	return gz
}

func readShip(t testing.TB, name string) testShip {
	t.Helper()
	for _, row := range testenv.Table(t, "testdata/ships.csv") {
		if row.Text("case") != name {
			continue
		}
		return testShip{
			model.Ship{BreadthM: row.Float("b_m"), BilgeKeelAreaM2: row.Float("keel_area_m2")},
			model.Condition{
				DraughtM: row.Float("d_m"), DisplacementKg: 1000 * row.Float("disp_t"), WaterlineLengthM: row.Float("lwl_m"),
				BlockCoefficient: row.Float("cb"), KGM: row.Float("kg_m"), GMM: row.Float("gm_m"), GZ: readCurve(t, row.Text("curve")),
				FloodingRad: row.Float("flood_deg") * degree, DeckEdgeRad: row.Float("deck_edge_deg") * degree,
			},
			Lateral{row.Float("windage_m2"), row.Float("z_m") - row.Float("d_m")/2},
		}
	}
	t.Fatalf("no ship %q", name)
	return testShip{}
}

func (s testShip) try() (*Assessment, error) { return Assess(s.ship, s.condition, s.lateral) }

func (s testShip) assess(t testing.TB) *Assessment {
	t.Helper()
	a, err := s.try()
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// figures names an assessment's numbers as the tables of check values do.
func figures(a *Assessment) map[string]float64 {
	r, w, g := a.Roll, a.Weather, a.General
	return map[string]float64{
		"period": r.PeriodS, "x1": r.X1, "x2": r.X2, "k": r.K, "r": r.R, "s": r.S, "phi1": r.AngleRad / degree,
		"lw1": w.LW1M, "lw2": w.LW2M, "phi0": w.SteadyHeelRad / degree, "phig": w.GustHeelRad / degree, "phi2": w.EndRad / degree,
		"a": w.AreaAMRad, "b": w.AreaBMRad, "ratio": w.AreaBMRad / w.AreaAMRad,
		"heel_limit": a.HeelLimitRad / degree, "u_limit": a.LimitingWindMS,
		"area_0_30": g.AreaTo30MRad.Value, "area_0_40": g.AreaTo40MRad.Value, "area_30_40": g.Area30To40MRad.Value,
		"gz_from_30": g.LeverFrom30M.Value, "peak_deg": g.PeakRad.Value / degree,
	}
}

func TestCheckValues(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/check-weather.csv") {
		name := row.Text("case")
		a := readShip(t, name).assess(t)
		for column, got := range figures(a) {
			testenv.Near(t, name+" "+column, got, row.Float(column), 1e-4*row.Float(column))
		}
		for column, got := range map[string]string{
			"in_range": strconv.FormatBool(a.Roll.InRange), "ok": strconv.FormatBool(a.Weather.Pass),
			"general_ok": strconv.FormatBool(a.General.Pass), "limited_by": string(a.LimitedBy),
		} {
			if got != row.Text(column) {
				t.Errorf("%s %s = %s, want %s", name, column, got, row.Text(column))
			}
		}
	}
}

func TestSofiasBooklet(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/published-weather.csv") {
		got := figures(readShip(t, row.Text("case")).assess(t))[row.Text("quantity")]
		testenv.Near(t, row.Text("case")+" "+row.Text("quantity"), got, row.Float("published"), row.Float("tolerance"))
	}
	heel, _ := curve(readCurve(t, "sofia-ballast")).rises(0.095)
	testenv.Near(t, "steady heel in ballast", heel/degree, 3.75, 0.03)
}

func TestTheCodesTables(t *testing.T) {
	tables := map[string]table{"x1": x1ByBreadthOverDraught, "x2": x2ByBlock, "k": kByKeelPercent, "s": sByPeriod}
	for _, row := range testenv.Table(t, "testdata/criterion-tables.csv") {
		if tab, ok := tables[row.Text("table")]; ok {
			testenv.Near(t, row.Text("table")+" at "+row.Text("x"), tab.at(row.Float("x")), row.Float("y"), 1e-12)
		}
	}
	testenv.Near(t, "s of Ogawa's Ro-Pax", sByPeriod.at(17.9), 0.0383, 5e-5)
}

func TestMissingDataAreNamed(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	s.condition.GZ, s.condition.KGM = nil, 0
	_, err := s.try()
	if missing, ok := errors.AsType[*MissingError](err); !ok || !slices.Equal(missing.Data, []Datum{GZTable, KG}) {
		t.Errorf("error = %v, want the GZ table and KG missing", err)
	}
}

func TestAssumptionsAreNamed(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	want := s.assess(t)
	s.ship.LppM = s.condition.WaterlineLengthM
	s.condition.WaterlineLengthM, s.condition.BlockCoefficient, s.condition.FloodingRad, s.condition.DeckEdgeRad = 0, 0, 0, 0
	a := s.assess(t)
	if !slices.Equal(a.Assumed, []Datum{WaterlineLength, BlockCoefficient, FloodingAngle, DeckEdgeAngle}) || want.Assumed != nil {
		t.Errorf("assumed %q, and %q with full data", a.Assumed, want.Assumed)
	}
	testenv.Near(t, "limiting wind", a.LimitingWindMS, want.LimitingWindMS, 1e-6) // none of them binds on this ship
}

func TestShortTableSaysWhichAngleIsNeeded(t *testing.T) {
	for _, c := range []struct {
		name                     string
		end, flooding, neededDeg float64
	}{
		{"to area b", 45, 55, 50},
		{"to flooding", 40, 42, 42},
		{"reaches flooding", 40, 40, 0},
		{"30° whatever floods", 25, 20, 30},
		{"just long enough", 50, 55, 0},
	} {
		s := readShip(t, "made-up-ferry")
		s.condition.GZ, s.condition.FloodingRad = s.condition.GZ[:int(c.end/5)+1], c.flooding*math.Pi/180
		_, err := s.try()
		needed := 0.0
		if short, ok := errors.AsType[*ShortTableError](err); ok {
			needed = short.NeededRad / degree
		} else if err != nil {
			t.Fatal(err)
		}
		testenv.Near(t, c.name, needed, c.neededDeg, 1e-9)
	}
	s := readShip(t, "made-up-ferry")
	s.condition.GZ = append(s.condition.GZ[:8], model.GZPoint{HeelRad: 42 * degree})
	testenv.Near(t, "a table that ends where GZ vanishes", s.assess(t).WeatherAt(0).EndRad/degree, 42, 1e-9)
}

func TestBadDataAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*model.Condition){
		"no origin":         func(c *model.Condition) { c.GZ = c.GZ[1:] },
		"out of order":      func(c *model.Condition) { c.GZ[2], c.GZ[3] = c.GZ[3], c.GZ[2] },
		"NaN lever":         func(c *model.Condition) { c.GZ[2].LeverM = math.NaN() },
		"negative draught":  func(c *model.Condition) { c.DraughtM = -1 },
		"infinite flooding": func(c *model.Condition) { c.FloodingRad = math.Inf(1) },
	} {
		s := readShip(t, "made-up-ferry")
		spoil(&s.condition)
		if _, err := s.try(); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestLowDeckEdgeLimitsByHeel(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	s.condition.DeckEdgeRad = 6.25 * degree // the limit is 5°, where GZ is 0.14 m
	a := s.assess(t)
	testenv.Near(t, "limiting wind", a.LimitingWindMS, 26*math.Sqrt(0.14/0.184934), 1e-3)
	if a.LimitedBy != HeelFailure || a.Weather.Failure != HeelFailure || a.Pass() {
		t.Errorf("limited by %q, fails by %q", a.LimitedBy, a.Weather.Failure)
	}
}

func TestEarlyFloodingFailsInACalm(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	s.condition.FloodingRad = 15 * degree
	a := s.assess(t)
	if a.LimitingWindMS != 0 || a.LimitedBy != AreaFailure || a.General.Pass || a.General.Area30To40MRad.Value != 0 {
		t.Errorf("%+v", a)
	}
}

func TestNegativeGMFails(t *testing.T) {
	a, err := readShip(t, "made-up-ferry").assess(t).AtGM(-0.1)
	if err != nil {
		t.Fatal(err)
	}
	if _, ok := a.GMFromPeriod(20); ok || a.Pass() || a.LimitingWindMS != 0 || a.Roll.PeriodS != 0 || !finite(a.Roll.AngleRad) {
		t.Errorf("%+v", a)
	}
}

func TestLowerGMIsTheConditionWithKGRaised(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	low, err := s.assess(t).AtGM(1.2)
	if err != nil {
		t.Fatal(err)
	}
	s.condition.GMM, s.condition.KGM = 1.2, 13.4
	for i, p := range s.condition.GZ {
		s.condition.GZ[i].LeverM -= 0.4 * math.Sin(p.HeelRad)
	}
	got := figures(low)
	for name, want := range figures(s.assess(t)) {
		testenv.Near(t, name, got[name], want, 1e-6)
	}
}

func TestLiveFigures(t *testing.T) {
	s := readShip(t, "made-up-ferry")
	a := s.assess(t)

	// The Code's pressure on her side, from starboard, is lw1 to port.
	y := -504 * s.lateral.AreaM2
	lever, _ := HeelingLever(&s.condition, y*s.lateral.CentroidHeightM, y)
	testenv.Near(t, "lever", lever, -0.184934, 1e-6)
	heel, _ := a.Heel(lever)
	testenv.Near(t, "heel", heel/degree, -6.60478, 1e-4)
	if _, ok := a.Heel(0.66); ok {
		t.Error("a lever above the curve has a heel")
	}
	if _, ok := HeelingLever(&model.Condition{DraughtM: 6}, 1, 1); ok {
		t.Error("a lever without a displacement")
	}

	m := a.Margins(1.3, 20, 22)
	testenv.Near(t, "limit", m.LimitMS, 28.7365/1.3, 1e-3)
	testenv.Near(t, "gust margin", m.GustMarginMS, 1.224745*28.7365/1.3-22, 1e-3)
	testenv.Near(t, "use at lw1", m.IMOUse, 1, 1e-12)
	testenv.Near(t, "use at lw2", a.Margins(0.8, 10, 26*math.Sqrt(1.5)).IMOUse, 1, 1e-12)

	gm, _ := a.GMFromPeriod(2 * 18.8509)
	testenv.Near(t, "GM at twice the Code's period", gm, 0.4, 1e-4)
	s.condition.RollPeriodS = 16
	gm, _ = s.assess(t).GMFromPeriod(20)
	testenv.Near(t, "GM by the measured period", gm, 1.024, 1e-9)

	if n := testing.AllocsPerRun(10, func() { a.Heel(0.2); a.Margins(1, 20, 25); a.WeatherAt(20) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkAssess(b *testing.B) {
	s := readShip(b, "made-up-ferry")
	for b.Loop() {
		s.assess(b)
	}
}

func TestWeatherCaseStandsAlone(t *testing.T) {
	c := WeatherCase{GZ: readCurve(t, "sofia-heavy-arrival"), RollBackRad: 23.397 * degree, HeelLimitRad: 16 * degree, FloodingRad: 49.01 * degree}
	w, err := c.Apply(0.0302896)
	if err != nil || !w.Pass {
		t.Fatalf("%+v, %v", w, err)
	}
	testenv.Near(t, "area a with the booklet's own roll", w.AreaAMRad, 0.17022, 0.0003)
	c.GZ = c.GZ[:5]
	if _, err := c.Apply(0.03); err == nil {
		t.Error("a short table is extrapolated")
	}
}

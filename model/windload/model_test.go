package windload_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

const degree = math.Pi / 180

func build(t rapid.TB, lengthM, breadthM float64, w model.Windage) *windload.Model {
	t.Helper()
	m, err := windload.New(model.Ship{LengthOverallM: lengthM, BreadthM: breadthM}, model.Condition{Windage: w})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// cell returns zero, which is unknown, for an empty cell.
func cell(row testenv.Row, column string) float64 {
	if row.Text(column) == "" {
		return 0
	}
	return row.Float(column)
}

func TestCoefficientsMatchTheCheckValues(t *testing.T) {
	models := map[string]model.WindageModel{"fujiwara2005": model.Fujiwara, "isherwood1972": model.Isherwood, "blendermann1994": model.Blendermann}
	rows := testenv.Table(t, "testdata/check-values.csv")
	if len(rows) != 165 {
		t.Fatalf("%d rows, want 165", len(rows))
	}
	for _, row := range rows {
		m := build(t, row.Float("LOA"), cell(row, "B"), model.Windage{
			Model: models[row.Text("model")], Type: "others", BlendermannType: row.Text("type"),
			FrontalAreaM2: row.Float("AF"), LateralAreaM2: row.Float("AL"), AboveDeckAreaM2: new(cell(row, "AOD")),
			CentroidForwardM: new(cell(row, "C")), CentroidHeightM: cell(row, "HC"), BridgeHeightM: cell(row, "HBR"),
			PerimeterM: cell(row, "S"), MastGroups: new(int(cell(row, "M"))), SuperstructureAreaM2: new(cell(row, "ASS")),
		})
		name := row.Text("model") + " " + row.Text("ship") + " " + row.Text("type") + " " + row.Text("angle_deg") + "° "
		for _, side := range []float64{1, -1} {
			c := m.Coefficients(side * row.Float("angle_deg") * degree)
			testenv.Near(t, name+"CX", c.CX, row.Float("CX"), 1e-6)
			testenv.Near(t, name+"CY", c.CY, row.Float("CY"), 1e-6)
			testenv.Near(t, name+"CN", c.CN, row.Float("CN"), 1e-6)
			if row.Text("CK") != "" {
				testenv.Near(t, name+"CK", c.CK, row.Float("CK"), 1e-6)
			}
		}
	}
}

// The curves are the ITTC's wind-tunnel data, for ships like these but not the same.
func TestFujiwaraResemblesMeasuredCurves(t *testing.T) {
	measured := testenv.Table(t, "testdata/ittc-measured-cx.csv")
	curves := map[string]string{"roro": "cruise_ferry", "kcs": "container_laden_with_containers", "lng299": "lng_prismatic_integrated"}
	for _, ship := range testShips(t) {
		if curves[ship.name] == "" {
			continue
		}
		m := build(t, ship.lengthM, ship.breadthM, ship.windage)
		var residuals []float64
		for _, row := range measured {
			if row.Text("data_set") == curves[ship.name] && row.Text("cx_lab021") != "" {
				residuals = append(residuals, m.Coefficients(row.Float("angle_deg")*degree).CX-row.Float("cx_lab021"))
			}
		}
		t.Logf("%s: RMS difference in CX %.2f", ship.name, rms(residuals))
		testenv.Near(t, ship.name+": RMS difference in CX", rms(residuals), 0, 0.2)
	}
}

func TestIsherwoodIsInterpolatedAndBorrowsItsHeelArm(t *testing.T) {
	w := ferry()
	w.Model = model.Isherwood
	m := build(t, 161, 29, w)
	lo, mid, hi := m.Coefficients(40*degree), m.Coefficients(42.5*degree), m.Coefficients(50*degree)
	testenv.Near(t, "CX", mid.CX, 0.75*lo.CX+0.25*hi.CX, 1e-12)
	testenv.Near(t, "CN", mid.CN, 0.75*lo.CN+0.25*hi.CN, 1e-12)
	testenv.Near(t, "heel arm", mid.CK/mid.CY*4223/161, 1.1*14.9, 1e-9)
	if c := m.Caveats(); !c.BorrowedHeelArm || c.BorrowedYawArm {
		t.Errorf("caveats %+v", c)
	}
}

// ferry is that of Blendermann (2004), 161 by 29 m.
func ferry() model.Windage {
	return model.Windage{
		Model: model.Blendermann, Type: "passenger",
		LateralAreaM2: 4223, FrontalAreaM2: 898, CentroidForwardM: new(0.0), CentroidHeightM: 14.9,
	}
}

func tunnelTable() *model.CoefficientTable {
	return &model.CoefficientTable{HasYaw: true, HasHeel: true, Rows: []model.CoefficientRow{
		{AngleRad: 0, CX: -0.1},
		{AngleRad: 60 * degree, CX: -0.06, CY: 0.8, CN: 0.08, CK: 0.3},
		{AngleRad: 120 * degree, CX: 0.06, CY: 0.9, CN: -0.09, CK: 0.4},
		{AngleRad: math.Pi, CX: 0.12},
	}}
}

func TestTableGivesTheLoadsOfItsOwnReferences(t *testing.T) {
	w := ferry()
	w.Model, w.Table = model.Table, tunnelTable()
	w.Table.XAreaM2, w.Table.YAreaM2, w.Table.YawLengthM, w.Table.HeelArmM = 4000, 4000, 144, 40
	e := windload.Exposure{Wind: wind.Vector{SpeedMS: 20, FromRad: -30 * degree}, Terrain: model.Terrain{Kind: model.Uniform}, AirDensityKgM3: 1.2}
	const force = 0.6 * 20 * 20 * 4000

	load := build(t, 161, 29, w).Load(e)
	testenv.Near(t, "X", load.XN, -0.08*force, 1e-6)
	testenv.Near(t, "Y", load.YN, 0.4*force, 1e-6)
	testenv.Near(t, "N", load.NNm, 0.04*force*144, 1e-6)
	testenv.Near(t, "K", load.KNm, 0.15*force*40, 1e-6)

	w.Table.HasYaw, w.Table.HasHeel = false, false
	m := build(t, 161, 29, w)
	testenv.Near(t, "borrowed N", m.Load(e).NNm, 0.4*force*161*0.18*math.Pi/3, 1e-6)
	testenv.Near(t, "borrowed K", m.Load(e).KNm, 0.4*force*1.1*14.9, 1e-6)
	if c := m.Caveats(); !c.BorrowedHeelArm || !c.BorrowedYawArm || c.Estimated {
		t.Errorf("caveats %+v", c)
	}
}

func TestCaveats(t *testing.T) {
	low := ferry()
	low.CentroidHeightM = 8
	for _, c := range []struct {
		name                                string
		lengthM, breadthM                   float64
		windage                             model.Windage
		estimated, extrapolated, outOfRange bool
		note                                string
	}{
		{"all that the model uses is given", 161, 29, ferry(), false, false, false, ""},
		{"type and length", 300, 0, model.Windage{Type: "container_full"}, true, false, false, "breadth_m, lateral_area_m2"},
		{"longer than Fujiwara's ships", 399, 58, model.Windage{Type: "container_full"}, true, false, true, "25 to 351 m"},
		{"the same with Blendermann", 399, 58, model.Windage{Model: model.Blendermann, BlendermannType: "container_loaded"}, true, false, false, "container_full"},
		{"shorter than the fleet", 60, 0, model.Windage{Type: "tanker_full"}, true, true, false, "extrapolated"},
		{"broader than the fleet", 200, 50, model.Windage{Type: "bulk_full"}, true, true, false, "extrapolated"},
		{"short, but with her areas", 60, 10, model.Windage{Type: "tanker_full", LateralAreaM2: 250, FrontalAreaM2: 100}, true, false, false, "centroid_height_m"},
		{"a design ferry", 170, 0, model.Windage{Type: "ferry"}, true, false, false, "twice"},
		{"a centroid too low", 161, 29, low, false, false, false, "at least 13.1 m"},
	} {
		got := build(t, c.lengthM, c.breadthM, c.windage).Caveats()
		notes := strings.Join(got.Notes, " ")
		if got.Estimated != c.estimated || got.Extrapolated != c.extrapolated || got.OutOfRange != c.outOfRange ||
			!strings.Contains(notes, c.note) || (c.note == "") != (notes == "") {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

func TestFaultsNameTheirKeyAndCause(t *testing.T) {
	table := func(change func(*model.CoefficientTable)) func(*model.Windage) {
		return func(w *model.Windage) {
			w.Model, w.Table = model.Table, tunnelTable()
			change(w.Table)
		}
	}
	rows := func(change func(*model.CoefficientRow)) func(*model.Windage) {
		return table(func(t *model.CoefficientTable) {
			for i := range t.Rows {
				change(&t.Rows[i])
			}
		})
	}
	regressions := func(r ...model.Regression) func(*model.Windage) {
		return func(w *model.Windage) { w.Regressions = r }
	}
	sound := model.Regression{Type: "ferry", Parameter: "AL", Form: "P", C: 1}
	for _, c := range []struct {
		key, cause string
		change     func(*model.Windage)
	}{
		{"model", "choose from fujiwara", func(w *model.Windage) { w.Model = "ocimf" }},
		{"type", "choose from tanker_full", func(w *model.Windage) { w.Type = "yacht" }},
		{"type", "needed to estimate above_deck_area_m2, bridge_height_m", func(w *model.Windage) { w.Model, w.Type = "", "" }},
		{"blendermann_type", "choose from car_carrier", func(w *model.Windage) { w.BlendermannType = "yacht" }},
		{"frontal_area_m2", "positive", func(w *model.Windage) { w.FrontalAreaM2 = -1 }},
		{"lateral_area_m2", "positive", func(w *model.Windage) { w.LateralAreaM2 = math.NaN() }},
		{"above_deck_area_m2", "a part", func(w *model.Windage) { w.AboveDeckAreaM2 = new(5000.0) }},
		{"centroid_forward_m", "from midships", func(w *model.Windage) { w.CentroidForwardM = new(81.0) }},
		{"centroid_height_m", "from the waterline", func(w *model.Windage) { w.BridgeHeightM = 14 }},
		{"perimeter_m", "shorter than the ship", func(w *model.Windage) { w.PerimeterM = 60 }},
		{"table", "three angles", func(w *model.Windage) { w.Model = model.Table }},
		{"table", "from 0° to 120°", table(func(t *model.CoefficientTable) { t.Rows = t.Rows[:3] })},
		{"table", "must rise", table(func(t *model.CoefficientTable) { t.Rows[2] = t.Rows[1] })},
		{"table", "reference", table(func(t *model.CoefficientTable) { t.YAreaM2 = -1 })},
		{"table", "not a number", rows(func(r *model.CoefficientRow) { r.CK = math.Inf(1) })},
		{"table", "cx is positive ahead", rows(func(r *model.CoefficientRow) { r.CX = -r.CX })},
		{"table", "cy abeam", rows(func(r *model.CoefficientRow) { r.CY = -r.CY })},
		{"table", "cn is lower", rows(func(r *model.CoefficientRow) { r.CN = -r.CN })},
		{"table", "ck abeam", rows(func(r *model.CoefficientRow) { r.CK = -r.CK })},
		{"regressions", `row 1: form "P^2"`, regressions(model.Regression{Type: "ferry", Parameter: "AL", Form: "P^2"})},
		{"regressions", "from the breadth", regressions(model.Regression{Type: "ferry", Parameter: "B", Form: "P/B"})},
		{"regressions", "row 2: AL of ferry is given twice", regressions(sound, sound)},
	} {
		w := ferry()
		c.change(&w)
		_, err := windload.New(model.Ship{LengthOverallM: 161, BreadthM: 29}, model.Condition{Windage: w})
		if fault, ok := errors.AsType[*windload.Error](err); !ok || fault.Key != c.key || !strings.Contains(fault.Problem, c.cause) {
			t.Errorf("got %v, want %s: ...%s...", err, c.key, c.cause)
		}
	}
	if _, err := windload.New(model.Ship{}, model.Condition{Windage: ferry()}); err == nil {
		t.Error("a ship of no length was accepted")
	}
}

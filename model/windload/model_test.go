package windload_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/model"
	"beamwind/model/windload"
)

const degree = math.Pi / 180

func near(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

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
			near(t, name+"CX", c.CX, row.Float("CX"), 1e-6)
			near(t, name+"CY", c.CY, row.Float("CY"), 1e-6)
			near(t, name+"CN", c.CN, row.Float("CN"), 1e-6)
			if row.Text("CK") != "" {
				near(t, name+"CK", c.CK, row.Float("CK"), 1e-6)
			}
		}
	}
}

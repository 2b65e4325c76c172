package calc

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/model/helm"
)

func ferry(t *testing.T) advisor.Config {
	t.Helper()
	c, err := config.Parse("ferry.toml", configs.Ferry)
	if err != nil {
		t.Fatal(err)
	}
	return c.Advisor
}

func plan(t *testing.T, cfg advisor.Config, f advisor.Forecast) *Plan {
	t.Helper()
	p, err := New(cfg, f)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCSVAgreesWithTheState(t *testing.T) {
	cfg, f := ferry(t), advisor.Forecast{WindMS: 20, GustMS: 26, Mode: advisor.Harbour}
	var out bytes.Buffer
	if err := plan(t, cfg, f).Wheelhouse().WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(&out).ReadAll()
	if err != nil || len(records) != 1+6*72 {
		t.Fatalf("%d records, %v", len(records), err)
	}
	for i := 1; i < len(records); i += 29 {
		cell := func(name string) string { return records[i][slices.Index(records[0], name)] }
		knots, _ := strconv.ParseFloat(cell("speed_kn"), 64)
		deg, _ := strconv.ParseFloat(cell("angle_deg"), 64)
		f.SpeedMS, f.AngleRad = knots*knot, deg*degree
		s := plan(t, cfg, f).State
		for name, want := range map[string]string{
			"status": string(s.Helm.Status), "rudder_deg": s.Helm.RudderDeg.String(), "drift_deg": s.Helm.DriftDeg.String(),
			"critical_wind_ms": s.Helm.CriticalWindMS.String(), "gust_heel_deg": s.Stability.GustHeelDeg.String(),
		} {
			if cell(name) != want {
				t.Errorf("%v kn, %v°: %s is %q, but %q in the state", knots, deg, name, cell(name), want)
			}
		}
	}
}

func TestCriticalTrueWindIsWhereSheFails(t *testing.T) {
	cfg := ferry(t)
	w := plan(t, cfg, advisor.Forecast{WindMS: 10}).Wheelhouse()
	for _, deg := range []float64{45, -135} {
		ms := w.criticalTrueMS(deg, 5)
		status := func(windMS float64) string {
			return string(plan(t, cfg, advisor.Forecast{WindMS: windMS, AngleRad: deg * degree, SpeedMS: 5}).State.Helm.Status)
		}
		if status(ms) != helm.OK.String() || status(ms+0.01) == helm.OK.String() {
			t.Errorf("%v°: %s at %.2f m/s and %s just above", deg, status(ms), ms, status(ms+0.01))
		}
	}
}

func TestTablesShowTheWorseTack(t *testing.T) {
	cfg, f := ferry(t), advisor.Forecast{WindMS: 15}
	rudder := func(neutralDeg float64) float64 {
		cfg.Ship.Rudder.NeutralRad = neutralDeg * degree
		return plan(t, cfg, f).Wheelhouse().tables()[0].at(120, 6).value
	}
	for _, neutral := range []float64{-2, 2} {
		if got := rudder(neutral) - rudder(0); math.Abs(got-2) > 1e-6 {
			t.Errorf("a neutral helm of %v° adds %v°", neutral, got)
		}
	}
}

func TestTextSaysWhyThereIsNoCapsizingFigure(t *testing.T) {
	cfg := ferry(t)
	cfg.Ship.Conditions[0].RollPeriodS = 50
	var out strings.Builder
	if err := plan(t, cfg, advisor.Forecast{WindMS: 12, SpeedMS: 6}).WriteText(&out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"not known; see", "No capsizing estimate is given"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, out.String())
		}
	}
}

func TestCardKeepsHerNameAsText(t *testing.T) {
	cfg := ferry(t)
	cfg.Ship.Name = `</text><script>&"`
	var out bytes.Buffer
	if err := plan(t, cfg, advisor.Forecast{WindMS: 60, SpeedMS: 7}).Wheelhouse().WriteSVG(&out); err != nil {
		t.Fatal(err)
	}
	if text := out.String(); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Error("the card has a number that is not one")
	}
	found := false
	for decoder := xml.NewDecoder(&out); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		text, _ := token.(xml.CharData)
		found = found || strings.Contains(string(text), cfg.Ship.Name)
	}
	if !found {
		t.Error("her name is not on the card")
	}
}

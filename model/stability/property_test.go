package stability

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv/seeded"
)

// anyShip bends the ferry's curve, hollows and all, and varies her loading.
func anyShip(t *rapid.T, ferry testShip) *Assessment {
	s := ferry
	s.condition.GZ = slices.Clone(s.condition.GZ)
	for i := 1; i < len(s.condition.GZ); i++ {
		s.condition.GZ[i].LeverM *= rapid.Float64Range(0.5, 2).Draw(t, "bend")
	}
	s.condition.GMM = rapid.Float64Range(0.2, 8).Draw(t, "gm")
	s.condition.KGM = rapid.Float64Range(4, 15).Draw(t, "kg")
	s.condition.FloodingRad = rapid.Float64Range(15, 70).Draw(t, "flooding") * degree
	s.lateral.AreaM2 = rapid.Float64Range(100, 9000).Draw(t, "area")
	a, err := s.try()
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestLowerGMNeverWidensAMargin(t *testing.T) {
	ferry := readShip(t, "made-up-ferry")
	seeded.Check(t, func(t *rapid.T) {
		a := anyShip(t, ferry)
		other, err := a.AtGM(a.condition.GMM * rapid.Float64Range(-0.2, 1.5).Draw(t, "share"))
		if err != nil {
			t.Fatal(err)
		}
		if got, stated := other.Margins(1.1, 20, 25), a.Margins(1.1, 20, 25); got.MarginMS > stated.MarginMS || got.GustMarginMS > stated.GustMarginMS {
			t.Fatalf("margins %+v, wider than %+v", got, stated)
		}
	})
}

func TestLimitingWindDividesPassFromFail(t *testing.T) {
	ferry := readShip(t, "made-up-ferry")
	seeded.Check(t, func(t *rapid.T) {
		a := anyShip(t, ferry)
		if a.WeatherAt(a.LimitingWindMS).Pass || a.LimitingWindMS > 1e-6 && !a.WeatherAt(a.LimitingWindMS-1e-6).Pass {
			t.Fatalf("%v m/s is not where she starts to fail", a.LimitingWindMS)
		}
	})
}

func TestAreasAgreeWithQuadrature(t *testing.T) {
	ferry := readShip(t, "made-up-ferry")
	seeded.Check(t, func(t *rapid.T) {
		a := anyShip(t, ferry)
		w := a.WeatherAt(rapid.Float64Range(0, 25).Draw(t, "wind"))
		if !w.HasAreas {
			return
		}
		const n = 2000
		from, sum := w.SteadyHeelRad-a.Roll.AngleRad, 0.0
		step := (w.GustHeelRad - from) / n
		for i := range n {
			heel := from + (float64(i)+0.5)*step
			sum += (w.LW2M - math.Copysign(1, heel)*a.gz.lever(math.Abs(heel))) * step
		}
		if math.Abs(sum-w.AreaAMRad) > 1e-5 {
			t.Fatalf("area a = %v, by quadrature %v", w.AreaAMRad, sum)
		}
	})
}

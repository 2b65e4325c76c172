package wind_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/internal/testenv/seeded"
	"beamwind/model"
	"beamwind/model/wind"
)

func TestProfileMatchesVanZwijnsvoordeTable3(t *testing.T) {
	const u10, height, pressure10m = 10, 44, 61.25
	for _, c := range []struct {
		kind                          model.TerrainKind
		speed, pressure, meanPressure float64
	}{
		{model.Uniform, 10, 61.25, 61.25},
		{model.Sea, 11.370, 79.180, 67.350},
		{"", 11.370, 79.180, 67.350},
		{model.Grass, 13.217, 107.001, 77.606},
		{model.Town, 16.434, 165.432, 100.579},
	} {
		terrain := model.Terrain{Kind: c.kind}
		layer := wind.NewProfile(terrain, u10).Layer(height)
		testenv.Near(t, string(c.kind)+" speed", wind.AtHeight(terrain, u10, height), c.speed, 0.001)
		testenv.Near(t, string(c.kind)+" pressure", pressure10m*layer.Top*layer.Top, c.pressure, 0.01)
		testenv.Near(t, string(c.kind)+" mean pressure", pressure10m*layer.MeanSquare, c.meanPressure, 0.01)
	}
}

// From a friction velocity, eqs 4 and 5 give the whole profile with no iteration.
func TestCharnockProfileFollowsItsFrictionVelocity(t *testing.T) {
	sea := model.Terrain{Kind: model.Charnock}
	for _, friction := range []float64{0.15, 0.4, 1, 2, 4} {
		at := func(z float64) float64 { return friction / 0.4 * math.Log(z/(0.0144*friction*friction/9.81)) }
		for _, z := range []float64{3, 38, 70} {
			testenv.Near(t, "wind at 10 m", wind.At10m(sea, at(z), z), at(10), 1e-6)
			testenv.Near(t, "wind aloft", wind.AtHeight(sea, at(10), z), at(z), 1e-6)
		}
	}
}

func TestProfileIsSaneForAnyInput(t *testing.T) {
	kinds := []model.TerrainKind{model.Uniform, model.Sea, model.Charnock, model.Grass, model.Town, model.Custom}
	seeded.Check(t, func(t *rapid.T) {
		terrain := model.Terrain{
			Kind:       rapid.SampledFrom(kinds).Draw(t, "kind"),
			RoughnessM: rapid.Float64Range(0, 50).Draw(t, "roughness"),
		}
		speed, height := rapid.Float64Range(0, 300).Draw(t, "speed"), rapid.Float64Range(0, 200).Draw(t, "height")

		u10 := wind.At10m(terrain, speed, height)
		if !(u10 >= speed/4 && u10 <= 4*speed) || height > 10 && u10 > speed*(1+1e-12) {
			t.Errorf("%g m/s at %g m is %g m/s at 10 m", speed, height, u10)
		}
		testenv.Near(t, "there and back", wind.AtHeight(terrain, u10, height), speed, 1e-5)
		if faster := wind.At10m(terrain, speed+0.1, height); faster <= u10 {
			t.Errorf("a faster wind gives %g m/s, not over %g", faster, u10)
		}
		l := wind.NewProfile(terrain, speed).Layer(height)
		if !(l.Mean > 0 && l.Mean*l.Mean <= l.MeanSquare && l.MeanSquare <= l.Top*l.Top) {
			t.Errorf("impossible layer %+v", l)
		}
	})
}

func TestTerrainBySector(t *testing.T) {
	sector := func(from, to float64, kind model.TerrainKind) model.Sector {
		return model.Sector{FromRad: from * degree, ToRad: to * degree, Terrain: model.Terrain{Kind: kind}}
	}
	sea := model.Terrain{Kind: model.Sea}
	port := []model.Sector{sector(300, 40, model.Town), sector(20, 120, model.Grass)}
	for deg, want := range map[float64]model.TerrainKind{
		300: model.Town, 0: model.Town, 360: model.Town, -30: model.Town, 30: model.Town, 40: model.Town,
		41: model.Grass, 120: model.Grass, 121: model.Sea, 299: model.Sea,
	} {
		if got := wind.TerrainFor(sea, port, deg*degree).Kind; got != want {
			t.Errorf("wind from %g° is over %s, want %s", deg, got, want)
		}
	}
	if got := wind.TerrainFor(sea, []model.Sector{sector(0, 360, model.Town)}, 2).Kind; got != model.Town {
		t.Errorf("the full circle gives %s", got)
	}
}

func BenchmarkAt10m(b *testing.B) {
	for _, kind := range []model.TerrainKind{model.Sea, model.Charnock} {
		b.Run(string(kind), func(b *testing.B) {
			for b.Loop() {
				wind.At10m(model.Terrain{Kind: kind}, 21, 38)
			}
		})
	}
}

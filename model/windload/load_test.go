package windload_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/internal/testenv/seeded"
	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

// The paper's Table 5 swaps the weights of its own Table 4, so it is met with a
// weight of 0.4. Its 74.748 for the sea is a misprint: Table 3 gives 74.448.
func TestReferencePressuresMatchVanZwijnsvoordeTable5(t *testing.T) {
	const side, front = 44.0 * 400, 3146
	m := build(t, 400, 58.6, model.Windage{Type: "container_full", LateralAreaM2: side, FrontalAreaM2: front})
	for _, c := range []struct {
		kind                 model.TerrainKind
		surge, swapped, sway float64
	}{
		{model.Uniform, 61.25, 61.25, 61.25},
		{model.Sea, 79.180, 74.448, 0.6*67.350 + 0.4*79.180},
		{model.Grass, 107.001, 95.243, 0.6*77.606 + 0.4*107.001},
		{model.Town, 165.432, 139.491, 0.6*100.579 + 0.4*165.432},
	} {
		e := windload.Exposure{Wind: wind.Vector{SpeedMS: 10, FromRad: -50 * degree}, Terrain: model.Terrain{Kind: c.kind}, AirDensityKgM3: 1.225}
		k := m.Coefficients(50 * degree)
		for weight, want := range map[float64]float64{0.4: c.swapped, 0.6: c.sway} {
			e.MeanPressureWeight = weight
			load, name := m.Load(e), fmt.Sprint(c.kind, ", weight ", weight, ": pressure for ")
			testenv.Near(t, name+"X", load.XN/(k.CX*front), c.surge, 0.01)
			testenv.Near(t, name+"Y", load.YN/(k.CY*side), want, 0.01)
			testenv.Near(t, name+"N", load.NNm/(k.CN*side*400), want, 0.01)
			testenv.Near(t, name+"K", load.KNm/(k.CK*side*44), want, 0.01)
			testenv.Near(t, name+"the profile factor", 61.25*math.Pow(m.ProfileFactor(e), 2), want, 0.01)
		}
	}
}

func TestLoadUnderWayEqualsASumOverHeight(t *testing.T) {
	m := build(t, 161, 29, ferry())
	const heightM, slices = 4223.0 / 161, 4000
	seeded.Check(t, func(t *rapid.T) {
		roughness := rapid.Float64Range(0.001, 2).Draw(t, "roughness")
		e := windload.Exposure{
			Wind:    wind.Vector{SpeedMS: rapid.Float64Range(0, 40).Draw(t, "wind"), FromRad: rapid.Float64Range(-4, 4).Draw(t, "angle")},
			Motion:  wind.Motion{AheadMS: rapid.Float64Range(-3, 15).Draw(t, "ahead"), StarboardMS: rapid.Float64Range(-2, 2).Draw(t, "across")},
			Terrain: model.Terrain{Kind: model.Custom, RoughnessM: roughness}, AirDensityKgM3: 1.3, MeanPressureWeight: 0.6,
		}
		at := func(z float64) wind.Vector {
			speed := e.Wind.SpeedMS * max(0, math.Log(z/roughness)) / math.Log(10/roughness)
			return wind.Apparent(wind.Vector{SpeedMS: speed, FromRad: e.Wind.FromRad}, e.Motion)
		}
		top, mean := at(heightM), 0.0
		for i := range slices {
			v := at(heightM * (float64(i) + 0.5) / slices).SpeedMS
			mean += v * v / slices
		}
		square := 0.6*mean + 0.4*top.SpeedMS*top.SpeedMS
		c, load := m.Coefficients(top.FromRad), m.Load(e)
		testenv.Near(t, "X", load.XN, 0.65*top.SpeedMS*top.SpeedMS*c.CX*898, 1e-3)
		testenv.Near(t, "Y", load.YN, -math.Copysign(0.65*square*c.CY*4223, top.FromRad), 1+1e-3*math.Abs(load.YN))
		testenv.Near(t, "apparent speed", load.Apparent.SpeedMS, math.Sqrt(square), 0.01)
	})
}

func TestWindOnTheStarboardBowPushesTurnsAndHeelsHerToPort(t *testing.T) {
	for _, kind := range []model.WindageModel{model.Fujiwara, model.Blendermann, model.Isherwood, model.Table} {
		w := ferry()
		w.Model, w.Table = kind, tunnelTable()
		m := build(t, 161, 29, w)
		e := windload.Exposure{Wind: wind.Vector{SpeedMS: 20, FromRad: 40 * degree}, Motion: wind.Motion{AheadMS: 7}}
		starboard := m.Load(e)
		if max(starboard.XN, starboard.YN, starboard.NNm, starboard.KNm) >= 0 {
			t.Errorf("%s: %+v", kind, starboard)
		}
		e.Wind.FromRad = -e.Wind.FromRad
		if port := m.Load(e); port.XN != starboard.XN || port.YN != -starboard.YN || port.NNm != -starboard.NNm || port.KNm != -starboard.KNm {
			t.Errorf("%s: %+v does not mirror %+v", kind, port, starboard)
		}
		if calm := m.Load(windload.Exposure{}); calm != (windload.Load{}) {
			t.Errorf("%s: %+v in a calm", kind, calm)
		}
		if n := testing.AllocsPerRun(10, func() { m.Load(e) }); n != 0 {
			t.Errorf("%s: %g allocations", kind, n)
		}
	}
}

func TestALowShipGetsNoCreditForTheProfile(t *testing.T) {
	e := windload.Exposure{Terrain: model.Terrain{Kind: model.Town}, MeanPressureWeight: 0.6}
	testenv.Near(t, "factor", build(t, 90, 0, model.Windage{Type: "tanker_full"}).ProfileFactor(e), 1, 0)
}

func Example() {
	m, err := windload.New(model.Ship{LengthOverallM: 300}, model.Condition{Windage: model.Windage{Type: "container_full"}})
	if err != nil {
		log.Fatal(err)
	}
	load := m.Load(windload.Exposure{
		Wind:               wind.Vector{SpeedMS: 18, FromRad: 70 * math.Pi / 180},
		Motion:             wind.Motion{AheadMS: 5},
		MeanPressureWeight: 0.6,
	})
	fmt.Printf("side %.0f m², estimated %t, force %.1f MN\n", m.Particulars().LateralAreaM2, m.Caveats().Estimated, load.YN/1e6)
	// Output: side 7930 m², estimated true, force -1.9 MN
}

func BenchmarkLoad(b *testing.B) {
	for _, kind := range []model.WindageModel{model.Fujiwara, model.Blendermann, model.Isherwood} {
		for _, terrain := range []model.TerrainKind{model.Sea, model.Charnock} {
			b.Run(fmt.Sprint(kind, "/", terrain), func(b *testing.B) {
				m := build(b, 161, 29, model.Windage{Model: kind, Type: "passenger"})
				e := windload.Exposure{
					Wind: wind.Vector{SpeedMS: 20, FromRad: 1}, Motion: wind.Motion{AheadMS: 7},
					Terrain: model.Terrain{Kind: terrain}, MeanPressureWeight: 0.6,
				}
				for b.Loop() {
					m.Load(e)
				}
			})
		}
	}
}

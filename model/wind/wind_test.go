package wind_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
	"beamwind/internal/testenv/seeded"
	"beamwind/model"
	"beamwind/model/wind"
)

const degree = math.Pi / 180

func sameWind(t rapid.TB, got wind.Vector, speedMS, fromDeg float64) {
	t.Helper()
	testenv.Near(t, "speed", got.SpeedMS, speedMS, 1e-4)
	testenv.Near(t, "error of angle in degrees", math.Remainder(got.FromRad/degree-fromDeg, 360), 0, 1e-4)
}

// The coaps rows are the test cases of Smith, Bourassa and Sharp (1999), and the
// openrvdas rows are the bad inputs of OpenRVDAS's port of their routine.
func TestTrueWindMatchesSmithAndBourassa(t *testing.T) {
	for _, row := range testenv.Table(t, "testdata/true-wind.csv") {
		t.Run(row.Text("case"), func(t *testing.T) {
			value := func(column string) float64 {
				if row.Text(column) == "" {
					return math.NaN()
				}
				return row.Float(column)
			}
			heading, course, speed := value("heading_deg")*degree, value("cog_deg")*degree, value("sog")
			read := wind.Vector{SpeedMS: value("rel_wind_speed"), FromRad: value("rel_wind_from_deg") * degree}
			if row.Text("result") == "invalid" {
				if got, ok := wind.Ground(read, heading, course, speed); ok {
					t.Errorf("got %v from bad input", got)
				}
				return
			}

			apparent := wind.Correct(model.Mounting{ZeroLineRad: value("zero_line_deg") * degree}, read, wind.Attitude{})
			got, ok := wind.Ground(wind.Vector{SpeedMS: apparent.SpeedMS, FromRad: wind.Wrap(apparent.FromRad)}, heading, course, speed)
			if !ok {
				t.Fatal("sound input refused")
			}
			sameWind(t, got, value("true_speed"), value("true_from_deg"))

			if row.Text("result") == "ok" { // and the same in the ship's frame
				offBow := wind.True(apparent, wind.Toward(speed, course-heading))
				sameWind(t, offBow, value("true_speed"), value("true_from_deg")-value("heading_deg"))
			}
		})
	}
}

func TestApparentUndoesTrue(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		v := wind.Vector{SpeedMS: rapid.Float64Range(0.1, 80).Draw(t, "speed"), FromRad: rapid.Float64Range(-7, 7).Draw(t, "angle")}
		m := wind.Toward(rapid.Float64Range(0, 20).Draw(t, "way"), rapid.Float64Range(-4, 4).Draw(t, "toward"))
		sameWind(t, wind.Apparent(wind.True(v, m), m), v.SpeedMS, v.FromRad/degree)
	})
}

func TestAnglesStayInRange(t *testing.T) {
	check := func(t rapid.TB, rad float64) {
		wrapped, signed := wind.Wrap(rad), wind.Signed(rad)
		if wrapped < 0 || wrapped >= 2*math.Pi || signed <= -math.Pi || signed > math.Pi {
			t.Errorf("%g gives %g and %g", rad, wrapped, signed)
		}
		testenv.Near(t, "Wrap's change", math.Remainder(wrapped-rad, 2*math.Pi), 0, 1e-9)
		testenv.Near(t, "Signed's change", math.Remainder(signed-rad, 2*math.Pi), 0, 1e-9)
	}
	for _, rad := range []float64{-1e-20, math.Pi, -math.Pi, 2 * math.Pi, -2 * math.Pi, 3 * math.Pi} {
		check(t, rad)
	}
	seeded.Check(t, func(t *rapid.T) { check(t, rapid.Float64Range(-1000, 1000).Draw(t, "angle")) })
}

func TestBeaufortBands(t *testing.T) {
	bands := [][2]float64{
		{0, 0.2}, {0.3, 1.5}, {1.6, 3.3}, {3.4, 5.4}, {5.5, 7.9}, {8, 10.7}, {10.8, 13.8},
		{13.9, 17.1}, {17.2, 20.7}, {20.8, 24.4}, {24.5, 28.4}, {28.5, 32.6}, {32.7, 90},
	}
	for force, band := range bands {
		if lo, hi := wind.Beaufort(band[0]), wind.Beaufort(band[1]); lo != force || hi != force {
			t.Errorf("%v m/s is force %d to %d, want %d", band, lo, hi, force)
		}
	}
}

func TestAirDensityOfTheStandardAtmosphere(t *testing.T) {
	testenv.Near(t, "sea level", wind.AirDensity(101325, 288.15), 1.225, 1e-4)
	testenv.Near(t, "0 °C", wind.AirDensity(101325, 273.15), 1.2922, 1e-4)
}

func TestDistortionIsInterpolatedRoundTheCircle(t *testing.T) {
	m := model.Mounting{ZeroLineRad: 10 * degree, Distortion: []model.Distortion{
		{AngleRad: 30 * degree, SpeedFactor: 0.9, OffsetRad: 2 * degree},
		{AngleRad: 90 * degree, SpeedFactor: 0.8, OffsetRad: 6 * degree},
		{AngleRad: 330 * degree, SpeedFactor: 1.1, OffsetRad: -4 * degree},
	}}
	for _, c := range []struct{ readDeg, speed, deg float64 }{
		{20, 9, 32}, {50, 8.5, 64}, {200, 9.5, 211}, {350, 10, -1}, {335, 10.5, -17.5}, {5, 9.5, 15.5},
	} {
		sameWind(t, wind.Correct(m, wind.Vector{SpeedMS: 10, FromRad: c.readDeg * degree}, wind.Attitude{}), c.speed, c.deg)
	}
	m.Distortion = m.Distortion[:1]
	sameWind(t, wind.Correct(m, wind.Vector{SpeedMS: 10, FromRad: 190 * degree}, wind.Attitude{}), 9, 202)
}

func TestRollIsTakenOutOnlyWhenAsked(t *testing.T) {
	// A sensor 40 m up rolls 15° either way in 15 s, in 20 m/s from 60° to starboard.
	const height, amplitude, frequency = 40, 15 * degree, 2 * math.Pi / 15
	for second := range 15 {
		sin, cos := math.Sincos(frequency * float64(second))
		a := wind.Attitude{HeelRad: amplitude * sin, RollRateRadS: amplitude * frequency * cos}
		read := wind.FromComponents(10, 20*math.Sin(60*degree)*math.Cos(a.HeelRad)+height*a.RollRateRadS)

		sameWind(t, wind.Correct(model.Mounting{HeightM: height, CorrectHeel: true, CorrectMastMotion: true}, read, a), 20, 60)
		sameWind(t, wind.Correct(model.Mounting{HeightM: height}, read, a), read.SpeedMS, read.FromRad/degree)
	}
}

func TestHeelCorrectionIsBoundedOnHerBeamEnds(t *testing.T) {
	got := wind.Correct(model.Mounting{CorrectHeel: true}, wind.Vector{SpeedMS: 10, FromRad: 90 * degree}, wind.Attitude{HeelRad: -90 * degree})
	sameWind(t, got, 10*math.Sqrt2, 90)
}

func Example() {
	mast := model.Mounting{HeightM: 38}
	read := wind.Vector{SpeedMS: 24, FromRad: 60 * math.Pi / 180}

	apparent := wind.Correct(mast, read, wind.Attitude{})
	ground := wind.True(apparent, wind.Motion{AheadMS: 7})
	u10 := wind.At10m(model.Terrain{Kind: model.Sea}, ground.SpeedMS, mast.HeightM)
	fmt.Printf("%.1f m/s, force %d, %.0f° off the bow\n", u10, wind.Beaufort(u10), ground.FromRad*180/math.Pi)
	// Output: 19.0 m/s, force 8, 76° off the bow
}

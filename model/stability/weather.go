package stability

import (
	"math"

	"beamwind/model"
)

// The wind of the weather criterion.
const (
	// CodeWindMS is the steady beam wind for which the Code's 504 Pa stands.
	// Another wind U presses with 504·(U/26)² Pa.
	CodeWindMS = 26.0

	codePressurePa = 504.0
	gustLeverRatio = 1.5 // lw2 over lw1
	areaBEnd       = 50 * degree
)

// Failure names the test of the weather criterion that is not met.
type Failure string

// The tests. Where both fail, HeelFailure is the one named.
const (
	HeelFailure Failure = "heel" // the steady heel passes its limit, or she has no equilibrium
	AreaFailure Failure = "area" // area b is less than area a, or GZ never meets the gust's lever
)

// Weather is the severe wind and rolling criterion (IS Code, part A, 2.3) for one
// steady beam wind. Heel is positive to leeward.
type Weather struct {
	LW1M, LW2M float64 // the heeling levers of the steady wind and of the gust

	HasSteadyHeel bool    // GZ meets lw1; if not, what follows is zero
	SteadyHeelRad float64 // φ0

	HasAreas    bool    // GZ meets lw2; if not, what follows is zero
	GustHeelRad float64 // where it does. Area a starts at φ0 − φ1 and ends here
	EndRad      float64 // φ2, where area b ends: at flooding, at 50° or where GZ falls to lw2
	AreaAMRad   float64
	AreaBMRad   float64

	Pass    bool
	Failure Failure // empty if she passes
}

// WeatherCase is what the weather criterion needs beside the wind. Use it where
// there is no [Assessment], as with a roll to windward from model tests.
type WeatherCase struct {
	GZ           []model.GZPoint
	RollBackRad  float64
	HeelLimitRad float64
	FloodingRad  float64 // zero if unknown
}

// Apply applies the criterion for the lever of a steady wind. The error is a
// [*ShortTableError] where the table ends too soon.
func (c WeatherCase) Apply(lw1M float64) (Weather, error) {
	gz, err := newCurve(c.GZ)
	if err != nil {
		return Weather{}, err
	}
	if err := checkTableLength(gz, c.RollBackRad, floodingOrNever(c.FloodingRad)); err != nil {
		return Weather{}, err
	}
	return c.apply(lw1M), nil
}

func floodingOrNever(rad float64) float64 {
	if rad == 0 {
		return math.Inf(1)
	}
	return rad
}

func (c WeatherCase) apply(lw1 float64) Weather {
	gz := curve(c.GZ)
	w := Weather{LW1M: lw1, LW2M: gustLeverRatio * lw1}
	if w.SteadyHeelRad, w.HasSteadyHeel = gz.rises(w.LW1M); w.HasSteadyHeel {
		w.GustHeelRad, w.HasAreas = gz.rises(w.LW2M)
	}
	if w.HasAreas {
		w.EndRad = min(floodingOrNever(c.FloodingRad), areaBEnd)
		if heel, ok := gz.falls(w.LW2M, w.GustHeelRad); ok {
			w.EndRad = min(w.EndRad, heel)
		}
		surplus := func(from, to float64) float64 { return gz.area(to) - gz.area(from) - w.LW2M*(to-from) }
		w.AreaAMRad = -surplus(w.SteadyHeelRad-c.RollBackRad, w.GustHeelRad)
		if w.EndRad > w.GustHeelRad {
			w.AreaBMRad = surplus(w.GustHeelRad, w.EndRad)
		}
	}
	switch {
	case !w.HasSteadyHeel || w.SteadyHeelRad > c.HeelLimitRad:
		w.Failure = HeelFailure
	case !w.HasAreas || w.AreaBMRad < w.AreaAMRad:
		w.Failure = AreaFailure
	default:
		w.Pass = true
	}
	return w
}

// WeatherAt applies the weather criterion for a steady beam wind other than the
// Code's. The roll to windward stays as it is.
func (a *Assessment) WeatherAt(windMS float64) Weather {
	ratio := windMS / CodeWindMS
	w := WeatherCase{a.gz, a.Roll.AngleRad, a.HeelLimitRad, a.condition.FloodingRad}.apply(a.codeLeverM * ratio * ratio)
	if a.condition.GMM <= 0 {
		w.Pass, w.Failure = false, HeelFailure
	}
	return w
}

// limitingWind returns the lowest wind that fails. It steps up from a calm before
// it bisects, because a curve with a hollow can fail and then pass again.
func (a *Assessment) limitingWind() (float64, Failure) {
	if calm := a.WeatherAt(0); !calm.Pass {
		return 0, calm.Failure
	}
	// No wind passes whose lever is above the whole curve. The step grows only
	// where that wind is absurd.
	top := CodeWindMS * math.Sqrt(a.gz.peak(0).LeverM/a.codeLeverM)
	step := max(0.5, top/1000)
	passes := 0.0
	for a.WeatherAt(passes + step).Pass {
		passes += step
	}
	fails := passes + step
	for range 30 {
		if middle := (passes + fails) / 2; a.WeatherAt(middle).Pass {
			passes = middle
		} else {
			fails = middle
		}
	}
	return fails, a.WeatherAt(fails).Failure
}

package stability

import (
	"math"

	"beamwind/model"
)

// HeelingLever returns the lever, in metres and positive to starboard, of a wind
// that gives the side force yN and the heeling moment kNm about the waterline. The
// water resists the side force at the underwater centroid. Only the displacement
// and the draught or that centroid are needed; without them ok is false.
func HeelingLever(c *model.Condition, kNm, yN float64) (leverM float64, ok bool) {
	depth := underwaterCentroid(c)
	if c.DisplacementKg <= 0 || depth <= 0 {
		return 0, false
	}
	return (kNm + yN*depth) / (gravity * c.DisplacementKg), true
}

func underwaterCentroid(c *model.Condition) float64 {
	if c.UnderwaterCentroidM > 0 {
		return c.UnderwaterCentroidM
	}
	return c.DraughtM / 2
}

// Heel returns the heel at which GZ first meets a heeling lever, with the lever's
// sign. If it never does within the table, ok is false.
func (a *Assessment) Heel(leverM float64) (heelRad float64, ok bool) {
	heelRad, ok = a.gz.rises(math.Abs(leverM))
	if leverM < 0 {
		heelRad = -heelRad
	}
	return heelRad, ok
}

// Margins say how far the wind at 10 m is from failing the weather criterion, were
// she to lose power and fall beam-on. A negative margin is a limit passed.
type Margins struct {
	LimitMS, GustLimitMS   float64
	MarginMS, GustMarginMS float64
	// IMOUse is the greater of the steady wind's lever over lw1 and the gust's over lw2.
	IMOUse float64
}

// Margins compares a steady wind and a gust at 10 m with the limiting wind. The
// profile factor is the uniform wind that heels her as much as the real one, over
// the real one's speed at 10 m. One below 1 counts as 1: shelter earns no credit.
func (a *Assessment) Margins(profileFactor, steadyMS, gustMS float64) Margins {
	f := max(1, profileFactor)
	limit := a.LimitingWindMS / f
	gustLimit := math.Sqrt(gustLeverRatio) * limit
	steady, gust := f*steadyMS/CodeWindMS, f*gustMS/CodeWindMS
	return Margins{
		LimitMS: limit, GustLimitMS: gustLimit,
		MarginMS: limit - steadyMS, GustMarginMS: gustLimit - gustMS,
		IMOUse: max(steady*steady, gust*gust/gustLeverRatio),
	}
}

// GMFromPeriod returns the GM at which her natural roll period would be periodS.
// GM·T² is taken to be constant: it comes from the condition's measured period if
// there is one, and else from the Code's formula. With no positive GM or period,
// ok is false.
func (a *Assessment) GMFromPeriod(periodS float64) (gmM float64, ok bool) {
	if periodS <= 0 || a.Roll.PeriodS == 0 {
		return 0, false
	}
	ratio := a.Roll.PeriodS / periodS
	return a.condition.GMM * ratio * ratio, true
}

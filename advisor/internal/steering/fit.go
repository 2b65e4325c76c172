package steering

import (
	"math"

	"beamwind/advisor/internal/figure"
)

const (
	// Neighbouring runs share their errors, so a run counts as one observation only at this length.
	observationSeconds = 30 * 60
	fewestObservations = 8
	// Past this many, older observations fade, so that the fit follows a hull that fouls.
	mostObservations = 1000

	// What a fit needs before it is used.
	leastSpreadDeg   = 0.25 // the standard deviation of the predicted rudder
	leastCorrelation = 0.6
	mostSlopeError   = 0.15 // its standard error, over the factor

	// A rudder that seems much stronger than the model's cannot be told from an indicator that reads low.
	leastSlope = 0.85
	mostFactor = 4    // the wind explains no more than this
	factorStep = 0.03 // the share by which the fit must move before the factor follows
)

// helmFit is a straight line through the rudder that she carried in one condition, against
// that predicted. Its intercept takes up her neutral helm and the sensor's zero, and is not used.
type helmFit struct {
	Condition string  `json:"condition"`
	BasisDeg  float64 `json:"basis_deg"` // see basisDeg
	// Factor is the slope when it could last be believed, or zero if it never could or is too low.
	Factor float64 `json:"factor"`

	// These are weighted sums, with x the predicted and y the carried rudder in degrees.
	Weight float64 `json:"weight"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	XX     float64 `json:"xx"`
	XY     float64 `json:"xy"`
	YY     float64 `json:"yy"`
}

// boundedFactor keeps what is learned from ever making her rudder stronger than the model's.
func boundedFactor(slope float64) float64 { return min(max(slope, 1), mostFactor) }

func (f *helmFit) add(x, y, seconds float64) {
	weight := min(seconds/observationSeconds, 1)
	kept := min(1, mostObservations/(f.Weight+weight))
	f.Weight = kept * (f.Weight + weight)
	f.X = kept * (f.X + weight*x)
	f.Y = kept * (f.Y + weight*y)
	f.XX = kept * (f.XX + weight*x*x)
	f.XY = kept * (f.XY + weight*x*y)
	f.YY = kept * (f.YY + weight*y*y)

	slope, ok := f.slope()
	switch factor := boundedFactor(slope); {
	case !ok:
	case slope < leastSlope:
		f.Factor = 0
	case math.Abs(factor-f.Factor) > factorStep*f.Factor:
		f.Factor = figure.Round(factor, 2)
	}
}

// slope reports false until the wind has varied enough, and her rudder has clearly followed it.
func (f *helmFit) slope() (float64, bool) {
	xx := f.XX - f.X*f.X/f.Weight
	xy := f.XY - f.X*f.Y/f.Weight
	yy := f.YY - f.Y*f.Y/f.Weight
	if f.Weight < fewestObservations || xx < f.Weight*leastSpreadDeg*leastSpreadDeg {
		return 0, false
	}
	slope := xy / xx
	standardError := math.Sqrt(max(0, yy-slope*xy) / (f.Weight - 2) / xx)
	return slope, xy/math.Sqrt(xx*yy) >= leastCorrelation && standardError <= mostSlopeError*max(slope, 1)
}

package climate

import (
	"cmp"
	"errors"
	"math"

	"beamwind/model"
	"beamwind/model/windload"
)

const (
	gravity          = 9.81
	standardAirKgM3  = 1.225
	seaWaterKgM3     = 1025
	steadySeconds    = 60
	underwaterDragCd = 1.0 // high for a hull, so that the drift and its relief are not overstated
)

// LongTerm gives the statistics of the hourly wind loads on one loading condition
// in a trading area. The wind's speed follows Rayleigh's distribution, and it
// comes from all directions alike.
//
// Its methods take n, of at least 1, for the average of the highest 1/n of the hours.
type LongTerm struct {
	loads       *windload.Model
	particulars windload.Particulars
	modalMS     float64
	modalForceN float64 // the modal wind's pressure on the lateral area
	driftRatio  float64

	underwaterCentroidM float64
	weightN             float64
}

// NewLongTerm returns the statistics for the environment's modal wind.
func NewLongTerm(ship model.Ship, c model.Condition, loads *windload.Model, env model.Environment) (*LongTerm, error) {
	if !(env.ModalWindMS > 0) {
		return nil, errors.New("long-term statistics need the modal wind")
	}
	air := cmp.Or(env.AirDensityKgM3, standardAirKgM3)
	l := &LongTerm{
		loads:               loads,
		particulars:         loads.Particulars(),
		modalMS:             env.ModalWindMS,
		driftRatio:          c.DriftRatio,
		underwaterCentroidM: cmp.Or(c.UnderwaterCentroidM, c.DraughtM/2),
		weightN:             gravity * c.DisplacementKg,
	}
	l.modalForceN = air / 2 * l.modalMS * l.modalMS * l.particulars.LateralAreaM2
	if l.driftRatio == 0 && c.DraughtM > 0 { // eq. 10
		underwaterM2 := cmp.Or(c.WaterlineLengthM, ship.LppM, ship.LengthOverallM) * c.DraughtM
		above := air * loads.Coefficients(math.Pi/2).CY * l.particulars.LateralAreaM2
		alpha := math.Sqrt(max(0, above) / (seaWaterKgM3 * underwaterDragCd * underwaterM2))
		l.driftRatio = alpha / (1 + alpha)
	}
	return l, nil
}

// DriftRatio returns her drift speed over the wind speed when lying beam-on: the
// condition's, or else from the areas above and below the water (eq. 10). With no
// draught it is zero.
func (l *LongTerm) DriftRatio() float64 { return l.driftRatio }

// Extremes are averages of the highest 1/n of the hourly loads, with no allowance
// for drift (eqs 6-9). All are positive. Where a load can act either way, each
// way is taken among the hours in which it acts.
type Extremes struct {
	ResistanceN   float64 // X, pushing her astern
	DriveN        float64 // X, pushing her ahead
	SideN         float64
	LeewardYawNm  float64 // turning the bow away from the wind
	WindwardYawNm float64
	HeelNm        float64 // about the waterline

	ResistanceShare float64 // of the hours: Blendermann's probability of wind force ahead
	LeewardYawShare float64
	// DriftRelief is the fraction by which drift lowers SideN and HeelNm, as a
	// rough guide (Tables 1 and 2).
	DriftRelief float64
}

// Highest returns the extremes at a ship's speed, by integration over the wind's
// speed and angle.
func (l *LongTerm) Highest(n, speedMS float64) Extremes {
	var curves [rays]windload.Coefficients
	for i := range curves {
		curves[i] = l.loads.Coefficients(rayAngle(i))
	}
	apparent := newApparentWind(speedMS / l.modalMS)
	highest := func(pick func(windload.Coefficients) float64, scale float64) (share, load float64) {
		var picked [rays]float64
		for i, c := range curves {
			picked[i] = pick(c)
		}
		share, load = apparent.highest(&picked, max(n, 1))
		return share, load * scale * l.modalForceN
	}

	p := l.particulars
	front, meanHeightM := p.FrontalAreaM2/p.LateralAreaM2, p.LateralAreaM2/p.LengthOverallM
	e := Extremes{DriftRelief: driftReliefShare(speedMS/l.modalMS) * l.driftRatio * (2 - l.driftRatio)}
	e.ResistanceShare, e.ResistanceN = highest(func(c windload.Coefficients) float64 { return -c.CX }, front)
	_, e.DriveN = highest(func(c windload.Coefficients) float64 { return c.CX }, front)
	_, e.SideN = highest(func(c windload.Coefficients) float64 { return c.CY }, 1)
	e.LeewardYawShare, e.LeewardYawNm = highest(func(c windload.Coefficients) float64 { return c.CN }, p.LengthOverallM)
	_, e.WindwardYawNm = highest(func(c windload.Coefficients) float64 { return -c.CN }, p.LengthOverallM)
	_, e.HeelNm = highest(func(c windload.Coefficients) float64 { return c.CK }, meanHeightM)
	return e
}

// driftReliefShare interpolates Table 2: the relief by drift at a ship's speed
// over the modal wind, as a share of the relief when lying beam-on.
func driftReliefShare(speedRatio float64) float64 {
	speeds := [...]float64{0, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4}
	shares := [...]float64{0.90, 0.66, 0.42, 0.24, 0.17, 0.13, 0.12, 0.10, 0.09}
	speedRatio = math.Abs(speedRatio)
	for i := 1; i < len(speeds); i++ {
		if speedRatio <= speeds[i] {
			return shares[i-1] + (shares[i]-shares[i-1])*(speedRatio-speeds[i-1])/(speeds[i]-speeds[i-1])
		}
	}
	return shares[len(shares)-1]
}

// AboutBeamN returns Blendermann's approximation of the side force on a ship at
// rest at any heading (eqs 11-15), to set beside [LongTerm.Highest].
func (l *LongTerm) AboutBeamN(n float64) float64 {
	mean := 0.0 // eq. 12
	for i := range rays {
		mean += l.loads.Coefficients(rayAngle(i)).CY / rays
	}
	return 2 * mean * (1 + 3*math.Log10(max(n, 1))) * l.modalForceN
}

// BeamOnN returns the side force on a ship at rest that always lies at her worst
// angle to the wind (eq. 20).
func (l *LongTerm) BeamOnN(n float64) float64 {
	worst := 0.0
	for i := range rays {
		worst = max(worst, l.loads.Coefficients(math.Pi*float64(i)/rays).CY)
	}
	return 2 * worst * (1 + math.Log(max(n, 1))) * l.modalForceN
}

// Levers returns the statistics of her heeling levers. It reports false if her
// displacement, or both her draught and underwater centroid, are unknown.
func (l *LongTerm) Levers() (Levers, bool) {
	if l.weightN <= 0 || l.underwaterCentroidM <= 0 {
		return Levers{}, false
	}
	beam := l.loads.Coefficients(math.Pi / 2)
	arm := beam.CK*l.particulars.LateralAreaM2/l.particulars.LengthOverallM + beam.CY*l.underwaterCentroidM
	steady := gustFactor(steadySeconds) - l.driftRatio // eq. 32
	meanM := 2 * steady * steady * l.modalForceN * arm / l.weightN
	return Levers{SteadyM: meanM, GustM: meanM * (2*GustFactor(steadySeconds) - 1)}, true // eq. 38
}

// Levers holds the long-term means of each hour's highest heeling levers, for a
// ship drifting beam-on: that of the 1-minute wind and that of the 3-second gust.
// Both are exponentially distributed (eq. 16), so the means say everything.
type Levers struct {
	SteadyM, GustM float64
}

// Exceedance returns the shares of the hours in which the steady lever passes
// lw1M and the gust lever passes lw2M (eqs 19 and 39).
func (v Levers) Exceedance(lw1M, lw2M float64) (steady, gust float64) {
	return math.Exp(-lw1M / v.SteadyM), math.Exp(-lw2M / v.GustM)
}

// Design returns the levers that are passed in a share of the hours, over 0 and up to 1.
func (v Levers) Design(probability float64) (steadyM, gustM float64) {
	factor := math.Log(1 / probability)
	return v.SteadyM * factor, v.GustM * factor
}

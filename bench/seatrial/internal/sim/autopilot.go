package sim

import (
	"math"

	"seatrial/internal/calc"
)

// autopilot is a PID controller that may use all of the rudder. It follows an aim, which is
// a heading that moves toward the ordered course no faster than she should turn.
type autopilot struct {
	aimRad      float64
	aimRateRadS float64
	yawRateRadS float64 // smoothed
	integralRad float64
	leewayRad   float64 // her track less her heading, smoothed

	turning bool
	offRad  float64 // the aim less her heading
}

// steer advances the autopilot by one step, and returns its rudder order in radians.
// It clears the order's TurnSide once that is no longer needed.
func (a *autopilot) steer(ship *Ship, orders *Orders, groundMS EarthVector) float64 {
	const (
		leastSpeedShare = 0.15 // of her top speed
		longestRunS     = 90
		turningRad      = 4 * calc.RadPerDeg
		waitRad         = 12 * calc.RadPerDeg // the aim gets no further ahead of her
		approachRuns    = 1.2
		rateChangeRuns  = 0.3
		yawSmoothingS   = 2.5
		gain            = 2
		integralRuns    = 7
		integralExtraS  = 30
		mostIntegralRad = 30 * calc.RadPerDeg
	)
	speedMS := max(ship.SurgeMS, leastSpeedShare*ship.TopSpeedKn*calc.MSPerKn)
	runS := min(ship.LengthM/speedMS, longestRunS) // to run her own length, which sets how fast she responds

	wantedRad := orders.CourseDeg * calc.RadPerDeg
	if orders.OverGround && !orders.Held && ship.SurgeMS > 1 {
		a.learnLeeway(groundMS.DirectionRad()-ship.HeadingRad, runS)
		wantedRad -= a.leewayRad
	}
	leftRad := a.turnLeftRad(wantedRad, orders)
	a.turning = math.Abs(leftRad) > turningRad
	a.offRad = calc.SignedRad(a.aimRad - ship.HeadingRad)

	mostRadS := mostTurnRateRadS(orders, ship.LengthM, speedMS)
	if a.offRad*leftRad > 0 && math.Abs(a.offRad) > waitRad {
		mostRadS = 0
	}
	wantedRadS := calc.Clamp(leftRad/(approachRuns*runS), mostRadS)
	a.aimRateRadS += (wantedRadS - a.aimRateRadS) * StepS / (rateChangeRuns * runS)
	a.aimRad += StepS * a.aimRateRadS

	a.yawRateRadS += (ship.YawRateRadS - a.yawRateRadS) * StepS / yawSmoothingS
	a.integralRad = calc.Clamp(a.integralRad+gain*a.offRad*StepS/(integralRuns*runS+integralExtraS), mostIntegralRad)
	return gain*a.offRad + gain*runS*(a.aimRateRadS-a.yawRateRadS) + a.integralRad
}

func (a *autopilot) learnLeeway(nowRad, runS float64) {
	const (
		mostRad       = 30 * calc.RadPerDeg
		smoothingS    = 120
		smoothingRuns = 6
	)
	nowRad = calc.Clamp(calc.SignedRad(nowRad), mostRad)
	a.leewayRad += (nowRad - a.leewayRad) * StepS / (smoothingS + smoothingRuns*runS)
}

// turnLeftRad is how far the aim has still to turn, by the ordered side.
func (a *autopilot) turnLeftRad(wantedRad float64, orders *Orders) float64 {
	const committedRad = 90 * calc.RadPerDeg
	leftRad := calc.SignedRad(wantedRad - a.aimRad)
	side := float64(orders.TurnSide)
	switch {
	case math.Abs(leftRad) < committedRad:
		orders.TurnSide = ShorterSide
	case leftRad*side < 0:
		leftRad += 2 * math.Pi * side
	}
	return leftRad
}

func mostTurnRateRadS(orders *Orders, lengthM, speedMS float64) float64 {
	const (
		usualRadiusLengths = 4
		leastRadiusLengths = 2.5
		usualMostRadS      = 1 * calc.RadPerDeg
		heldDegMPerS       = 30 // a longer ship is swung more slowly
		heldMostDegS       = 0.5
	)
	switch {
	case orders.Held:
		return min(heldDegMPerS/lengthM, heldMostDegS) * calc.RadPerDeg
	case orders.RateDegMin > 0:
		return min(orders.RateDegMin*calc.RadPerDeg/calc.MinuteS, speedMS/(leastRadiusLengths*lengthM))
	default:
		return min(speedMS/(usualRadiusLengths*lengthM), usualMostRadS)
	}
}

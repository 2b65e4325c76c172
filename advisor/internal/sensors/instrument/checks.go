package instrument

import (
	"math"

	"beamwind/advisor/internal/sensors/check"
)

// Each check has a name, under which its ratio is noted, and its parameters. A ratio fails at 1.
// A check with forTicks must fail at that many ticks in a row before an instrument is doubted.
var (
	compassFrozenID, compassFrozen   = check.Define("compass-frozen"), frozenCheck{turnRad: StuckTurnRad, missedChanges: 8}
	compassByRateID, compassByRate   = check.Define("compass-frozen-by-rate"), frozenCheck{turnRad: StuckTurnRad, missedChanges: 10}
	takeoverID, compassTakeover      = check.Define("compass-takeover"), compassesCheck{apartRad: 45 * degree}
	compassesApartID, compassesApart = check.Define("compasses-apart"), compassesCheck{apartRad: 20 * degree, forTicks: 10}
	oddCurrentID, oddCurrent         = check.Define("current"), speedsCheck{apartMS: mostCurrentMS, forTicks: 10}

	accelerationID, gnssAcceleration = check.Define("gnss-acceleration"),
		accelerationCheck{noiseMS: speedsApartMS, turnSpeedMS: 10, leastMS2: 0.5, unknownLengthM: 30}
	gnssTooFastID, gnssTooFast       = check.Define("gnss-too-fast"), topSpeedCheck{topSpeedFactor: 1.5, currentMS: mostCurrentMS}
	gnssJumpID, gnssJump             = check.Define("gnss-jump"), placeCheck{slackM: 60, ageS: 3}
	gnssStrayID, gnssStray           = check.Define("gnss-stray"), placeCheck{slackM: 60, ageS: 3}
	gnssFrozenID, gnssFrozen         = check.Define("gnss-frozen"), frozenCheck{turnRad: StuckTurnRad, missedChanges: 15}
	receiversApartID, receiversApart = check.Define("receivers-apart"), speedsCheck{apartMS: speedsApartMS, lagShare: 0.25, forTicks: 30}
	fixStrayID, fixStray             = check.Define("fix-stray"), placeCheck{slackM: 8, ageS: 5}
	fixAfterDoubtID, fixAfterDoubt   = check.Define("fix-after-doubt"), placeCheck{slackM: 8, unseenMS: 2 * knot}
	clockLeapID, clockLeap           = check.Define("clock-leap"), leapCheck{leapS: 15}

	logZeroID, logZero         = check.Define("log-zero"), speedsCheck{apartMS: speedsApartMS, forTicks: 16}
	logFrozenID, logFrozen     = check.Define("log-frozen"), speedsCheck{apartMS: speedsApartMS}
	logsApartID, logsApart     = check.Define("logs-apart"), speedsCheck{apartMS: speedsApartMS, forTicks: 30}
	logByRudderID, logByRudder = check.Define("log-by-rudder"), fouledLogCheck{leastNeededDeg: 15, carriedShare: 0.5, deadShare: 1.0 / 3}
	heelFrozenID, heelFrozen   = check.Define("heel-frozen"), stoppedRollCheck{stillS: 10, rollingRadS: 1.5 * degree}
	heelWildID, heelWild       = check.Define("heel-wild"), wildSampleCheck{factor: 2, leastDeg: 0.01}
	rudderStuckID, rudderStuck = check.Define("rudder-stuck"), rudderCheck{otherDeg: 0.5}
)

// frozenCheck fails a value that should have changed missedChanges times, and has stood still while she turned.
type frozenCheck struct{ turnRad, missedChanges float64 }

func (c frozenCheck) ratio(turnedRad, missedChanges float64) float64 {
	return min(math.Abs(turnedRad)/c.turnRad, missedChanges/c.missedChanges)
}

// compassesCheck fails two directions that should be the same. It must allow for a magnetic compass's deviation.
type compassesCheck struct{ apartRad, forTicks float64 }

func (c compassesCheck) ratio(aRad, bRad float64) float64 { return ApartRad(aRad, bRad) / c.apartRad }

// speedsCheck fails two velocities that should be the same. A damped instrument lags by lagShare of her speed.
type speedsCheck struct{ apartMS, lagShare, forTicks float64 }

func (c speedsCheck) ratio(differenceMS, speedMS float64) float64 {
	return math.Abs(differenceMS) / (c.apartMS + c.lagShare*speedMS)
}

// accelerationCheck fails a velocity that changes faster than in a turn at turnSpeedMS on a radius of her length.
type accelerationCheck struct{ noiseMS, turnSpeedMS, leastMS2, unknownLengthM float64 }

func (c *accelerationCheck) ratio(changeMS, gapS, lengthM float64) float64 {
	if lengthM == 0 {
		lengthM = c.unknownLengthM
	}
	return changeMS / (c.noiseMS + max(c.leastMS2, c.turnSpeedMS*c.turnSpeedMS/lengthM)*max(gapS, 1))
}

// topSpeedCheck fails a speed over the ground that she cannot make. Her top speed may be only an estimate.
type topSpeedCheck struct{ topSpeedFactor, currentMS float64 }

func (c topSpeedCheck) ratio(speedMS, topSpeedMS float64) float64 {
	return speedMS / (c.topSpeedFactor*topSpeedMS + c.currentMS)
}

// placeCheck fails a position that is too far from where her course and speed lead. It may be from either of two
// antennas, and ageS old. In a gap she may have gone any way, and unseenMS faster than her speed.
type placeCheck struct{ slackM, ageS, unseenMS float64 }

func (c placeCheck) ratio(offM, antennasApartM, speedMS, gapS float64) float64 {
	return offM / (max(c.slackM, antennasApartM) + speedMS*c.ageS + (speedMS+c.unseenMS)*gapS)
}

// leapCheck fails a time that is far from two others. A sound receiver may give one time for ten seconds on end.
type leapCheck struct{ leapS float64 }

func (c leapCheck) ratio(offsetS float64, earlierS, systemS int64) float64 {
	return min(math.Abs(offsetS-float64(earlierS)), math.Abs(offsetS-float64(systemS))) / c.leapS
}

// fouledLogCheck fails a log whose speed needs at least leastNeededDeg of rudder, while she carries only carriedShare
// of that. A rudder sensor that shows under deadShare of what her speed over the ground needs may be dead.
type fouledLogCheck struct{ leastNeededDeg, carriedShare, deadShare float64 }

func (c fouledLogCheck) ratio(carriedDeg, byLogDeg, byGroundDeg float64) float64 {
	carried := carriedDeg / byLogDeg
	byGround := byGroundDeg / byLogDeg
	if byLogDeg == 0 || byGround >= 1 || carried <= c.deadShare*byGround {
		return 0
	}
	return min(math.Abs(byLogDeg)/c.leastNeededDeg, max(0, 1-carried)/(1-c.carriedShare))
}

// stoppedRollCheck fails an inclinometer that goes on sending one value. A ship that rolls cannot stop at once.
type stoppedRollCheck struct{ stillS, rollingRadS float64 }

func (c stoppedRollCheck) ratio(stillS, rollingRadS float64) float64 {
	return min(stillS/c.stillS, rollingRadS/c.rollingRadS)
}

// wildSampleCheck fails a sample of heel that is factor times the size of all those round it, or of leastDeg.
type wildSampleCheck struct{ factor, leastDeg float64 }

func (c wildSampleCheck) ratio(sampleDeg, othersDeg float64) float64 {
	return math.Abs(sampleDeg) / (c.factor * max(othersDeg, c.leastDeg))
}

// rudderCheck fails a rudder indicator that keeps one reading while the wind asks for another.
type rudderCheck struct{ otherDeg float64 }

func (c rudderCheck) ratio(nowDeg, firstDeg float64) float64 {
	return math.Abs(nowDeg-firstDeg) / c.otherDeg
}

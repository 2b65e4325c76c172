package scenario

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// rebootS is how long an anemometer is silent when it restarts.
const rebootS = 40

func anemometerFaults() []fault {
	return []fault{
		{title: "reboot-in-knots", silentS: rebootS, spoil: scaleWind(calc.MSPerKn)},
		{title: "knots-no-gap", spoil: scaleWind(calc.MSPerKn)},
		{title: "reboot-30-low", silentS: rebootS, spoil: scaleWind(0.7)},
		{title: "clips-at-60kn", spoil: clipWind},
		{title: "wraps-at-64kn", spoil: wrapWind},
		{title: "true-as-relative", spoil: sendTrueWind},
		{title: "buffer-loops", spoil: loopWind},
		{title: "vane-reversed", silentS: rebootS, spoil: reverseVane},
		vaneMirrored(),
		{title: "ten-minute-mean", spoil: averageWind},
	}
}

func vaneMirrored() fault {
	return fault{title: "vane-mirrored", silentS: rebootS, spoil: mirrorVane}
}

func mirrorVane(r *sim.Reading, _ *faultState) { r.WindAngleDeg = -r.WindAngleDeg }

func reverseVane(r *sim.Reading, _ *faultState) { r.WindAngleDeg += 180 }

func scaleWind(factor float64) spoiler {
	return func(r *sim.Reading, _ *faultState) { r.WindMS *= factor }
}

// clipWind stops at the top of the instrument's range, where the figure still flickers.
func clipWind(r *sim.Reading, state *faultState) {
	const (
		topMS     = 30.6
		flickerMS = 0.3
	)
	r.WindMS = min(r.WindMS, topMS+flickerMS*state.random.Float64())
}

func wrapWind(r *sim.Reading, _ *faultState) {
	const topMS = 64 * calc.MSPerKn
	r.WindMS = math.Mod(r.WindMS, topMS)
}

// sendTrueWind takes her speed out of the wind, but still marks it as relative.
func sendTrueWind(r *sim.Reading, _ *faultState) {
	aheadMS := r.WindMS*math.Cos(r.WindAngleDeg*calc.RadPerDeg) - r.LogKn*calc.MSPerKn
	starboardMS := r.WindMS * math.Sin(r.WindAngleDeg*calc.RadPerDeg)
	r.WindMS = math.Hypot(aheadMS, starboardMS)
	r.WindAngleDeg = math.Atan2(starboardMS, aheadMS) / calc.RadPerDeg
}

// loopWind repeats the last half minute before the fault.
func loopWind(r *sim.Reading, state *faultState) {
	const loopS = 30
	ageS := loopS * (1 + math.Floor(state.sinceS/loopS))
	old := state.past[max(0, len(state.past)-1-int(ageS/sim.ReadingIntervalS))]
	r.WindMS = old.WindMS
	r.WindAngleDeg = old.WindAngleDeg
}

// averageWind lags by five minutes, as a ten-minute mean does.
func averageWind(r *sim.Reading, state *faultState) {
	const lagReadings = 5 * calc.MinuteS / sim.ReadingIntervalS
	if state.mean == 0 {
		state.mean = r.WindMS
	}
	state.mean += (r.WindMS - state.mean) / lagReadings
	r.WindMS = state.mean
}

// levelHeel takes any lasting heel for upright.
func levelHeel(r *sim.Reading, state *faultState) {
	const lagReadings = 2 * calc.MinuteS / sim.ReadingIntervalS
	state.mean += (r.HeelDeg - state.mean) / lagReadings
	r.HeelDeg -= state.mean
}

func scaleRudder(factor float64) spoiler {
	return func(r *sim.Reading, _ *faultState) { r.RudderDeg *= factor }
}

func creepLog(r *sim.Reading, state *faultState) {
	const (
		creepS     = 30 * calc.MinuteS
		lastFactor = 1.6
	)
	r.LogKn *= calc.Ramp(state.sinceS, 0, creepS, 1, lastFactor)
}

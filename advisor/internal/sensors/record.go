package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
)

// flatCheck finds a speed that only flickers while the vane moves about, as when an instrument
// has reached the top of its range. Real turbulence moves both.
type flatCheck struct {
	windyMS    float64
	speedShare float64 // the standard deviation of the speed over two minutes, as a share of it
	flutterRad float64 // the vane's usual move from one sample to the next
}

// loopCheck finds a record that repeats itself, as from a buffer that is sent again and again.
type loopCheck struct {
	sameShare float64 // of the last minute's samples that equal those one period earlier
	leastMS   float64 // the range of a minute under which samples are alike by chance
}

var (
	flat   = flatCheck{windyMS: 15, speedShare: 0.006, flutterRad: 0.5 * units.Degree}
	loop   = loopCheck{sameShare: 0.9, leastMS: 1}
	flatID = check.Define("wind-flat")
	loopID = check.Define("wind-loop")
)

func (c flatCheck) ratio(speedMS, speedDeviationMS, flutterRad float64) float64 {
	return min(speedMS/c.windyMS, c.speedShare*speedMS/max(speedDeviationMS, 1e-9), flutterRad/c.flutterRad)
}

// flutter returns the vane's usual move after one more sample. One shift of the wind counts for little.
func (c flatCheck) flutter(usualRad, movedRad float64) float64 {
	return usualRad + (min(math.Abs(movedRad), 4*c.flutterRad)-usualRad)/oneMinute
}

// ratio takes two minutes of the speed, and tries every period from a roll's to a minute.
func (c loopCheck) ratio(felt *window.Window) float64 {
	const shortestS = 10
	if newerMS, olderMS := spreadMS(felt, 0), spreadMS(felt, oneMinute); min(newerMS, olderMS) < c.leastMS {
		return 0
	}
	mostSame := 0
	for periodS := shortestS; periodS <= oneMinute; periodS++ {
		same := 0
		if felt.At(0) == felt.At(periodS) || felt.At(1) == felt.At(1+periodS) { // most periods end here
			for age := range oneMinute {
				if felt.At(age) == felt.At(age+periodS) {
					same++
				}
			}
		}
		mostSame = max(mostSame, same)
	}
	return float64(mostSame) / (c.sameShare * oneMinute)
}

// spreadMS returns the range of a minute's speeds, from an age back.
func spreadMS(felt *window.Window, age int) float64 {
	leastMS, mostMS := math.Inf(1), 0.0
	for i := range oneMinute {
		if v := felt.At(age + i); v != absent {
			leastMS = min(leastMS, v.Float())
			mostMS = max(mostMS, v.Float())
		}
	}
	return mostMS - leastMS
}

// checkRecord holds the last two minutes of the speed against how a wind behaves.
func (s *anemometer) checkRecord(turning bool, log *check.Log) {
	if !s.Felt.Full() || turning {
		return
	}
	flatness := flat.ratio(s.Felt.Mean(), s.Felt.Deviation(), s.FlutterRad)
	isFlat := log.Fails(flatID, flatness)
	switch loops := log.Fails(loopID, loop.ratio(&s.Felt)); {
	case isFlat || loops:
		s.Trust.Contradict(SpeedStuck)
	case s.holds(SpeedStuck):
		s.Trust.Confirm(revivalSamples)
	}
}

// SpeedStuck is the health of an anemometer that fails one of these checks.
const SpeedStuck instrument.Health = "speed-stuck"

package sensors

import (
	"math"
	"slices"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/wind"
)

// flatCheck finds a speed that has stopped moving while the vane moves on, as when an instrument
// has reached the top of its range. Real turbulence moves both.
type flatCheck struct {
	windyMS    float64
	speedShare float64 // the standard deviation of the speed over two minutes, as a share of it
	calmer     float64 // times than its flutter has been: some instruments are always smooth
	vaneRad    float64 // the vane's flutter
}

// loopCheck finds a record that repeats itself, as from a buffer that is sent again and again.
type loopCheck struct {
	sameShare float64 // of the last minute's samples that equal those one period earlier
	// A record that is smoother than this is a steady wind and a regular roll, which do repeat.
	leastRoughnessMS float64
}

func (c flatCheck) ratio(speedMS, deviationMS float64, f flutter) float64 {
	const tiny = 1e-9
	return min(speedMS/c.windyMS, c.speedShare*speedMS/max(deviationMS, tiny), f.Liveliest/max(c.calmer*f.Recent, tiny), f.VaneRad/c.vaneRad)
}

// ratio takes two minutes of the speed, and tries every period from a roll's to a minute.
func (c loopCheck) ratio(felt *window.Window) float64 {
	const shortestS = 10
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
	return min(float64(mostSame)/(c.sameShare*oneMinute), roughnessMS(felt)/c.leastRoughnessMS)
}

// checkRecord holds the last two minutes of the speed against how a wind behaves.
func (s *anemometer) checkRecord(turning bool, log *check.Log) {
	if !s.Felt.Full() || turning {
		return
	}
	flatness := flat.ratio(s.Felt.Mean(), s.Felt.Deviation(), s.Flutter)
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

var (
	flat   = flatCheck{windyMS: 15, speedShare: 0.006, calmer: 2, vaneRad: 0.5 * units.Degree}
	loop   = loopCheck{sameShare: 0.9, leastRoughnessMS: 0.1}
	flatID = check.Define("wind-flat")
	loopID = check.Define("wind-loop")
)

// flutter is the usual move from one sample to the next. One step in the wind counts for little.
type flutter struct {
	VaneRad float64 `json:"vaneRad"` // over a minute
	// These are of the speed, as shares of it.
	Recent    float64 `json:"recent"`    // over a minute
	Lately    float64 `json:"lately"`    // over ten minutes
	Liveliest float64 `json:"liveliest"` // the most that Lately has been in some hours
}

func (f *flutter) add(before, now wind.Vector) {
	const mostShare, fadesOver = 0.03, 4 * 3600
	share := min(math.Abs(now.SpeedMS-before.SpeedMS)/max(now.SpeedMS, flat.windyMS), mostShare)
	f.VaneRad += (min(math.Abs(wind.Signed(now.FromRad-before.FromRad)), 4*flat.vaneRad) - f.VaneRad) / oneMinute
	f.Recent += (share - f.Recent) / oneMinute
	f.Lately += (share - f.Lately) / (10 * oneMinute)
	f.Liveliest = max(f.Liveliest-f.Liveliest/fadesOver, f.Lately)
}

// roughnessMS is the median by which a minute's speeds miss the sine wave that fits them best.
// In such a wave, the sum of a sample's neighbours is a straight line in that sample.
func roughnessMS(felt *window.Window) float64 {
	meanMS, _ := felt.MeanOver(0, oneMinute)
	var own, beside, misses [oneMinute]float64
	var ownSquared, product, besideSum float64
	for i := range own {
		if felt.At(i) != absent && felt.At(i+1) != absent && felt.At(i+2) != absent {
			own[i] = felt.At(i+1).Float() - meanMS
			beside[i] = felt.At(i).Float() + felt.At(i+2).Float() - 2*meanMS
		}
		ownSquared += own[i] * own[i]
		product += own[i] * beside[i]
		besideSum += beside[i]
	}
	if ownSquared == 0 {
		return 0
	}
	for i := range misses {
		misses[i] = math.Abs(beside[i] - besideSum/oneMinute - product/ownSquared*own[i])
	}
	slices.Sort(misses[:])
	return misses[oneMinute/2]
}

package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/model/wind"
)

const (
	// longestZigzag is the most samples after which a pattern repeats: five from one sensor, then one from the other.
	longestZigzag = 6
	// zigzagSamples is about how many it takes to find one.
	zigzagSamples = 16
)

// zigzagCheck finds two anemometers that share one sender's name. A real wind changes more over several
// samples than over one. Two sensors at different levels repeat themselves instead.
type zigzagCheck struct {
	leastMS, leastShare float64 // of the change from one sample to the next; a yacht's pitching mast gives less
	repeatShare         float64 // the change over a period, over that
	longestS            float64 // a longer period may be her roll
}

var (
	twoSensors   = zigzagCheck{leastMS: 1.2, leastShare: 0.04, repeatShare: 0.45, longestS: 2.5}
	twoSensorsID = check.Define("wind-two-sensors")
)

// ratio takes the mean changes over one sample and over a period.
func (c zigzagCheck) ratio(speedMS, sampleMS, periodMS float64) float64 {
	return min(sampleMS/max(c.leastMS, c.leastShare*speedMS), c.repeatShare*sampleMS/max(periodMS, 1e-9))
}

// zigzag holds the last samples.
type zigzag struct {
	Recent [longestZigzag]wind.Vector `json:"recent"` // newest first
	Count  int                        `json:"count"`
	// ChangeMS[k] is the mean change of speed over k+1 samples.
	ChangeMS [longestZigzag]float64 `json:"changeMS"`
	Period   int                    `json:"period"` // in samples; zero while there is one sensor
	SeenAt   instant                `json:"seenAt"`
}

// higher returns the reading to use in place of this one: itself, or the highest of the last period.
func (z *zigzag) higher(at instant, read wind.Vector, intervalS float64, log *check.Log) wind.Vector {
	const meanOfSamples = 32
	z.Count = min(z.Count+1, meanOfSamples+longestZigzag)
	for k := range min(z.Count-1, longestZigzag) {
		change := math.Abs(read.SpeedMS - z.Recent[k].SpeedMS)
		z.ChangeMS[k] += (change - z.ChangeMS[k]) / float64(min(z.Count-1-k, meanOfSamples))
	}
	copy(z.Recent[1:], z.Recent[:])
	z.Recent[0] = read

	if z.Period != 0 && z.ChangeMS[z.Period-1] > 0.7*z.ChangeMS[0] {
		z.Period = 0
	}
	for period := 2; z.Period == 0 && z.Count >= zigzagSamples && period <= longestZigzag; period++ {
		if period > 2 && float64(period)*intervalS >= twoSensors.longestS {
			break
		}
		if log.Fails(twoSensorsID, twoSensors.ratio(read.SpeedMS, z.ChangeMS[0], z.ChangeMS[period-1])) {
			z.Period = period
		}
	}
	for _, earlier := range z.Recent[:z.Period] {
		z.SeenAt = at
		if earlier.SpeedMS > read.SpeedMS {
			read = earlier
		}
	}
	return read
}

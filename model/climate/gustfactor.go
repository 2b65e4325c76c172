package climate

import "math"

const gustSeconds = 3

// gustFactors is Blendermann's Table 4: the highest mean over a time in an hour
// at sea, over that hour's mean.
var gustFactors = [...]struct{ seconds, factor float64 }{
	{3, 1.37}, {5, 1.34}, {10, 1.30}, {15, 1.27}, {20, 1.25}, {30, 1.23}, {60, 1.17}, {600, 1.04}, {3600, 1},
}

// gustFactor interpolates the table in the logarithm of time, and holds its ends.
func gustFactor(seconds float64) float64 {
	for i, hi := range gustFactors {
		if seconds == hi.seconds || i == 0 && seconds < hi.seconds {
			return hi.factor
		}
		if seconds < hi.seconds {
			lo := gustFactors[i-1]
			return lo.factor + (hi.factor-lo.factor)*math.Log(seconds/lo.seconds)/math.Log(hi.seconds/lo.seconds)
		}
	}
	return 1
}

// GustFactor returns the highest 3-second mean over the highest mean of a longer
// time, by Blendermann's Table 4: 1 up to 3 s, 1.17 at a minute and 1.37 from an hour.
//
// For an anemometer too slow to see gusts, multiply its highest sample by the
// factor for the time between samples, or its averaging time if that is longer.
func GustFactor(averagingSeconds float64) float64 {
	return gustFactors[0].factor / gustFactor(averagingSeconds)
}

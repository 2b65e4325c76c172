package instrument

import "math"

// inclinometerCheck finds an inclinometer that goes on sending one value. A ship that rolls cannot stop at once.
type inclinometerCheck struct {
	ChangedAt instant `json:"changedAt"`
	// These are the means, over the half minute before that, of her rate of roll and of its size.
	RateRadS float64 `json:"rateRadS"`
	SizeRadS float64 `json:"sizeRadS"`
}

// frozen takes the change from one sample to the next.
func (c *inclinometerCheck) frozen(at instant, changeRad float64) bool {
	const memoryS, stillS, rollingRadS = 30, 10, 1.5 * degree
	// One wild sample must not pass for a roll.
	const mostChangeRad = 10 * degree
	gapS := at.SecondsSince(c.ChangedAt)
	if changeRad == 0 {
		return gapS > stillS && c.SizeRadS-math.Abs(c.RateRadS) > rollingRadS
	}
	kept := max(0, 1-gapS/memoryS)
	added := min(max(changeRad, -mostChangeRad), mostChangeRad) / memoryS
	*c = inclinometerCheck{at, kept*c.RateRadS + added, kept*c.SizeRadS + math.Abs(added)}
	return false
}

package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/instrument"
)

// heelPair is a mean heel and the wind heel that was predicted with it, both positive to leeward.
type heelPair struct {
	MeasuredDeg  float64 `json:"measuredDeg"`
	PredictedDeg float64 `json:"predictedDeg"`
	AngleRad     float64 `json:"angleRad"` // of the apparent wind
}

// heelCheck holds the cups against her heel. The prediction is rough and she may have a list,
// so it compares only with how she heeled earlier in a wind from the same side.
type heelCheck struct {
	Recent   heelPair `json:"recent"`   // positive to starboard, over about two minutes
	Looks    int      `json:"looks"`    // in a row, on a steady heading
	OddLooks int      `json:"oddLooks"` // in a row, at which she heeled too much
	// Earlier is for heel to port and to starboard. It is zero where there is none.
	Earlier      [2]heelPair `json:"earlier"`
	EarlierLooks [2]int      `json:"earlierLooks"`
	// Unexplained is how much more wind her heel showed at the last look, as a share of the reading.
	// It keeps alerts from clearing, long before it is enough for a dispute.
	Unexplained float64 `json:"unexplained"`
}

const (
	// Less heel than this cannot be told from the error of the prediction.
	leastHeelDeg = 2.0
	// An earlier pair is renewed after this many looks, since her list changes as she burns fuel.
	earlierHeelLooks = 3 * 3600 / lookTicks
)

// check is called at each look with the last minute's figures. rollDeg is the standard deviation of her heel.
func (c *heelCheck) check(d *doubts, measuredDeg, predictedDeg, angleRad, rollDeg float64) {
	const meanOfLooks = 4
	if d.Step.Share > 0 && d.Step.Ticks < oneMinute {
		c.Looks = 0 // the means still hold the wind before the step
		return
	}
	c.Looks = min(c.Looks+1, meanOfLooks)
	c.Recent.MeasuredDeg += (measuredDeg - c.Recent.MeasuredDeg) / float64(c.Looks)
	c.Recent.PredictedDeg += (predictedDeg - c.Recent.PredictedDeg) / float64(c.Looks)
	c.Recent.AngleRad = angleRad
	if c.Looks < meanOfLooks {
		c.OddLooks = 0
		return
	}
	now := c.Recent
	side := 1
	if now.PredictedDeg < 0 {
		now = heelPair{-now.MeasuredDeg, -now.PredictedDeg, angleRad}
		side = 0
	}
	earlier := &c.Earlier[side]
	c.EarlierLooks[side]++
	excessDeg := 0.0
	c.Unexplained = 0
	if *earlier != (heelPair{}) {
		excessDeg = now.excessDeg(earlier)
		c.weigh(d, now, earlier, excessDeg, rollDeg)
	}
	// A ship whose tanks or fins keep her upright is no witness.
	showsWind := now.PredictedDeg >= 0.75*leastHeelDeg && now.MeasuredDeg >= now.PredictedDeg/2
	old := c.EarlierLooks[side] > earlierHeelLooks && excessDeg < leastHeelDeg
	// Only a pair that flatters the cups no more than the last replaces it, or slow icing would never show.
	if showsWind && d.share() == 0 && (excessDeg <= 0 || old) {
		*earlier = now
		c.EarlierLooks[side] = 0
	}
}

// excessDeg is the heel that the wind does not explain, whether the earlier
// difference was a list or a prediction that is out by a factor.
func (p heelPair) excessDeg(earlier *heelPair) float64 {
	withList := earlier.MeasuredDeg + p.PredictedDeg - earlier.PredictedDeg
	inProportion := earlier.MeasuredDeg * p.PredictedDeg / earlier.PredictedDeg
	return p.MeasuredDeg - max(withList, inProportion)
}

// weigh raises or ends disputes. Wind heel goes with the square of the wind.
func (c *heelCheck) weigh(d *doubts, now heelPair, earlier *heelPair, excessDeg, rollDeg float64) {
	gain := earlier.MeasuredDeg / earlier.PredictedDeg
	refutes := func(share float64) bool {
		missingDeg := gain * now.PredictedDeg * ((1+share)*(1+share) - 1)
		return missingDeg > leastHeelDeg/2 && excessDeg < min(0.3*missingDeg, leastHeelDeg/2)
	}
	if refutes(max(d.Step.Share, d.Turn.Share)) {
		d.acquitFall()
	}
	// A heavy roll leaves part of itself in a minute's mean, and adds to the mean where GZ bends.
	const ordinaryRollDeg = 3
	excessDeg -= max(0, rollDeg-ordinaryRollDeg) / 2
	// The prediction lags in a squall, so the excess must outlast one.
	const oddLooks = 6
	c.OddLooks++
	stayed := now.MeasuredDeg > 0.75*earlier.MeasuredDeg
	allowedDeg := max(leastHeelDeg, 0.3*now.PredictedDeg)
	if instrument.ApartRad(now.AngleRad, earlier.AngleRad) > 20*degree {
		allowedDeg += 0.3 * now.PredictedDeg // the prediction's error changes with the angle
	}
	switch {
	case !stayed || excessDeg < allowedDeg:
		c.OddLooks = 0
	case excessDeg > 1.5*allowedDeg:
		c.OddLooks += 2 // a squall does not explain this much
	}
	if stayed && excessDeg > leastHeelDeg/2 {
		const leastPredictedDeg = 0.3
		c.Unexplained = math.Sqrt(1+excessDeg/max(gain, 1)/max(now.PredictedDeg, leastPredictedDeg)) - 1
	}
	switch {
	case c.OddLooks >= oddLooks:
		d.Heel = dispute{}
		d.Heel.raise(c.Unexplained)
	case refutes(d.Heel.Share):
		d.Heel = dispute{}
	}
}

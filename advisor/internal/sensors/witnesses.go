package sensors

import (
	"math"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/nmea"
)

// pair is a measured angle and the one that was predicted with it, both positive to starboard.
type pair struct {
	MeasuredDeg  float64 `json:"measuredDeg"`
	PredictedDeg float64 `json:"predictedDeg"`
}

// testimony is what her heel or her rudder has shown, on a steady heading.
type testimony struct {
	Recent pair `json:"recent"` // over about two minutes
	Looks  int  `json:"looks"`  // in a row
	Before pair `json:"before"` // when the question was opened; zero if there was no testimony
}

const (
	lookS = 10
	// settledLooks make a testimony.
	settledLooks = oneMinute / lookS
)

func (t *testimony) look(measuredDeg, predictedDeg float64, valid bool) {
	if !valid {
		t.Looks = 0
		return
	}
	t.average(measuredDeg, predictedDeg, settledLooks)
}

func (t *testimony) average(measuredDeg, predictedDeg float64, mostLooks int) {
	t.Looks = min(t.Looks+1, mostLooks)
	t.Recent.MeasuredDeg += (measuredDeg - t.Recent.MeasuredDeg) / float64(t.Looks)
	t.Recent.PredictedDeg += (predictedDeg - t.Recent.PredictedDeg) / float64(t.Looks)
}

func (t *testimony) settled() bool { return t.Looks == settledLooks }

// witnesses is the one place where her heel and rudder are held against the prediction.
type witnesses struct {
	Heel   testimony `json:"heel"` // less her list
	Rudder testimony `json:"rudder"`
	// Usual is the heel to leeward that she has had for about an hour. A prediction that has been too great
	// is scaled down by it, so that its error does not hide a failing anemometer.
	Usual testimony     `json:"usual"`
	Turn  turnTestimony `json:"turn"`
	// ToWindward is set from when she heels toward the wind until she heels away from it.
	ToWindward bool `json:"toWindward"`
	// ListDeg is the heel that she has long had, and that no wind explains.
	ListDeg nmea.Optional `json:"listDeg"`
	// ShownMS is the wind that her heel showed at the last look, at 10 m over the sea; zero if the reading explains it.
	ShownMS float64 `json:"shownMS"`
}

// remember keeps what they showed before a fall.
func (w *witnesses) remember() {
	for _, t := range [...]*testimony{&w.Heel, &w.Rudder} {
		t.Before = pair{}
		if t.settled() {
			t.Before = t.Recent
		}
	}
}

// sameFallCheck asks whether a witness has fallen as the reading did. Here a ratio of 1 acquits.
type sameFallCheck struct {
	share    float64 // of the fall that the reading predicts
	leastDeg float64 // a smaller fall cannot be told from the error of the prediction; the angle must have been twice this
}

var (
	heelFall     = sameFallCheck{share: 0.7, leastDeg: 1.5}
	rudderFall   = sameFallCheck{share: 0.7, leastDeg: 4}
	heelFallID   = check.Define("heel-confirms-fall")
	rudderFallID = check.Define("rudder-confirms-fall")
)

// ratio takes the angles that are predicted for the bound and for the reading. It scales them down if the
// prediction was too great before the fall, so a ship whose tanks keep her upright is no witness.
func (c sameFallCheck) ratio(before pair, measuredDeg, atBoundDeg, atReadingDeg float64) float64 {
	if before.MeasuredDeg*before.PredictedDeg <= 0 || before.PredictedDeg*atBoundDeg <= 0 {
		return 0
	}
	side := math.Copysign(1, atBoundDeg)
	gain := min(before.MeasuredDeg/before.PredictedDeg, 1)
	expectedDeg := side * gain * (atBoundDeg - atReadingDeg)
	// A turn of her own, which lowers the prediction for the bound, is no fall of the wind.
	unchangedDeg := before.MeasuredDeg * min(atBoundDeg/before.PredictedDeg, 1)
	fallenDeg := side * (unchangedDeg - measuredDeg)
	hasFallen := min(expectedDeg/c.leastDeg, side*unchangedDeg/(2*c.leastDeg), fallenDeg/(c.share*max(expectedDeg, c.leastDeg)))
	// In a lull the witness falls too. But then a reading that is too low still does not explain it.
	explainedDeg := side*atReadingDeg*before.MeasuredDeg/before.PredictedDeg + c.leastDeg/2
	return min(hasFallen, explainedDeg/max(side*measuredDeg, 1e-9))
}

// excessHeelCheck asks whether she heels to leeward more than the wind explains.
type excessHeelCheck struct {
	allowance      float64 // the prediction may be short by this factor
	leastDeg       float64 // of the heel beyond that
	leastWindDeg   float64 // a smaller predicted heel says nothing of the wind
	ordinaryRoll   float64 // in degrees; half of any more roll may be left in a minute's mean
	listDegPerHour float64 // by which fuel and stores change her list
}

var (
	excessHeel   = excessHeelCheck{allowance: 1.3, leastDeg: 1.5, leastWindDeg: 0.5, ordinaryRoll: 3, listDegPerHour: 1}
	excessHeelID = check.Define("heel-excess")
)

// ratio takes the standard deviation of her heel.
func (c excessHeelCheck) ratio(heel pair, rollDeg float64) float64 {
	windDeg := math.Abs(heel.PredictedDeg)
	if windDeg < c.leastWindDeg {
		return 0
	}
	leewardDeg := heel.MeasuredDeg * math.Copysign(1, heel.PredictedDeg)
	return (leewardDeg - c.allowance*windDeg) / (c.leastDeg + max(0, rollDeg-c.ordinaryRoll)/2)
}

// list returns her list after one more look. It moves only as far as it must to explain her heel.
func (c excessHeelCheck) list(listDeg nmea.Optional, heel pair) nmea.Optional {
	windDeg := c.allowance * heel.PredictedDeg
	moreDeg := heel.MeasuredDeg - min(max(heel.MeasuredDeg, min(0, windDeg)), max(0, windDeg))
	if listDeg.Valid {
		mostDeg := c.listDegPerHour * lookS / 3600
		moreDeg = min(max(moreDeg, -mostDeg), mostDeg)
	}
	return nmea.Some(listDeg.Value + moreDeg)
}

// hearWitnesses lets a twin, her heel or her rudder end a question, and her heel open one.
func (s *Sensors) hearWitnesses(now instant, from *anemometer, nowMS, toTerrain float64, c *Context, o *Observation) {
	a := &s.Anemometers
	w := &a.Witnesses
	q := &a.Bound.Question
	if q.open() && !q.ByHeel && a.twinsFellAlike(now, q.AfterMS/q.BeforeMS) {
		*q = question{}
	}
	if c.Model != nil && a.Ticks%lookS == 0 {
		s.look(from, nowMS, c, o)
		if q.open() && q.AgeS > oneMinute && s.showsSameFall(toTerrain*q.upperMS(nowMS), c.Model, o) {
			*q = question{}
		}
	}
	if from.Trust.Overruled == "" {
		o.Wind.HeelShowsMS = toTerrain * w.ShownMS
	}
}

func (s *Sensors) look(from *anemometer, nowMS float64, c *Context, o *Observation) {
	const liveDeg = 0.005 // an instrument that has stuck is no witness
	const calmForHeelMS = 5
	a := &s.Anemometers
	w := &a.Witnesses
	m := c.Model
	steady := !o.Turning && !o.Wind.ShortWindow && o.Wind.OffBow.Valid
	rollDeg := s.Motion.Heel.Deviation()
	heelDeg, hasHeel := s.Motion.Heel.MeanOver(0, oneMinute)
	windDeg := 0.0
	if hasHeel = hasHeel && rollDeg > liveDeg; hasHeel && o.Wind.OffBow.Valid {
		windDeg, hasHeel = m.WindHeelDeg(o, o.Wind.SteadyMS)
	}
	if hasHeel && !w.ToWindward && (o.Wind.OffBow.Valid || o.Wind.SteadyMS < calmForHeelMS) {
		s.lookAtTurn(windDeg, m, o)
	}
	hasHeel = hasHeel && steady
	w.Heel.look(heelDeg-w.ListDeg.Value, windDeg, hasHeel)

	speedMS, grade := o.Way.SteeringSpeed()
	neededDeg := 0.0
	hasRudder := steady && o.MeanRudderDeg.Valid && grade != instrument.NoSpeed && s.Motion.Rudder.Deviation() > liveDeg
	if hasRudder {
		neededDeg = m.RudderDeg(o, o.Wind.SteadyMS, speedMS)
	}
	w.Rudder.look(o.MeanRudderDeg.Value, neededDeg, hasRudder)

	if !w.Heel.settled() {
		if !hasHeel && steady {
			w.ShownMS = 0
		}
		return
	}
	listDeg := excessHeel.list(w.ListDeg, w.Heel.Recent)
	w.Heel.Recent.MeasuredDeg -= listDeg.Value - w.ListDeg.Value
	w.ListDeg = listDeg
	w.lookAtSide(&s.Checks)
	w.ShownMS = 0
	heel := w.calibratedHeel()
	if c.LimitMS > 0 && o.Wind.SteadyMS >= c.LimitMS { // the reading hides nothing, and heel no longer goes as its square
		return
	}
	if s.Checks.Fails(excessHeelID, excessHeel.ratio(heel, rollDeg)) {
		// Heel goes as the square of the apparent wind.
		feltMS := from.toSea10m * from.Apparent.SpeedMS
		w.ShownMS = nowMS + max(feltMS, nowMS)*(math.Sqrt(heel.MeasuredDeg/heel.PredictedDeg)-1)
		if from.Trust.Overruled == "" {
			a.Bound.raiseByHeel(w.ShownMS, nowMS)
			w.Heel.Before = pair{heel.MeasuredDeg, heel.MeasuredDeg * w.Heel.Recent.PredictedDeg / heel.PredictedDeg}
			w.Rudder.Before = pair{}
		}
	}
}

func (s *Sensors) showsSameFall(boundMS float64, m Model, o *Observation) bool {
	w := &s.Anemometers.Witnesses
	if t := &w.Heel; t.settled() && w.ShownMS == 0 {
		atBoundDeg, ok := m.WindHeelDeg(o, boundMS)
		if ok && s.Checks.Fails(heelFallID, heelFall.ratio(t.Before, t.Recent.MeasuredDeg, atBoundDeg, t.Recent.PredictedDeg)) {
			return true
		}
	}
	t := &w.Rudder
	if !t.settled() || w.ShownMS > 0 {
		return false
	}
	speedMS, _ := o.Way.SteeringSpeed()
	atBoundDeg := m.RudderDeg(o, boundMS, speedMS)
	return s.Checks.Fails(rudderFallID, rudderFall.ratio(t.Before, t.Recent.MeasuredDeg, atBoundDeg, t.Recent.PredictedDeg))
}

// calibratedHeel returns her recent heel, with a prediction that is no greater than she has usually borne out.
func (w *witnesses) calibratedHeel() pair {
	const (
		leastDeg  = 3   // a smaller predicted heel teaches nothing
		leastGain = 0.7 // less than this is the work of tanks or fins, which may stop
	)
	heel := w.Heel.Recent
	if math.Abs(heel.PredictedDeg) > leastDeg {
		w.Usual.average(heel.MeasuredDeg*math.Copysign(1, heel.PredictedDeg), math.Abs(heel.PredictedDeg), 3600/lookS)
	}
	if usual := w.Usual.Recent; usual.PredictedDeg > 0 {
		heel.PredictedDeg *= min(max(usual.MeasuredDeg/usual.PredictedDeg, leastGain), 1)
	}
	return heel
}

// Compared is how her heel stands to the prediction.
type Compared struct {
	UnexplainedDeg float64 // her mean heel less the wind's, on her last steady heading; positive to starboard
	ToWindward     bool    // she has a list, or the vane has port and starboard swapped
	Turn           TurnHeel
	Acquitted      bool // a sound turn has just ended what an earlier one showed
}

func (w *witnesses) compared() Compared {
	return Compared{w.Heel.Recent.MeasuredDeg + w.ListDeg.Value - w.Heel.Recent.PredictedDeg, w.ToWindward, w.Turn.Found, w.Turn.AcquittedS > 0}
}

// windwardCheck asks whether she heels toward the wind.
type windwardCheck struct {
	leastDeg float64 // of her heel, and of the predicted one
	share    float64 // of the predicted heel
}

var (
	windward   = windwardCheck{leastDeg: 1.5, share: 0.4}
	windwardID = check.Define("heel-to-windward")
)

// ratio is negative where she heels to leeward, and at most −1 where she plainly does.
func (c windwardCheck) ratio(heel pair) float64 {
	windDeg := math.Abs(heel.PredictedDeg)
	windwardDeg := -heel.MeasuredDeg * math.Copysign(1, heel.PredictedDeg)
	most := windDeg / c.leastDeg
	return min(max(windwardDeg/max(c.leastDeg, c.share*windDeg), -most), most)
}

// lookAtSide counts her list too: a swapped vane that was there from the start looks like one.
func (w *witnesses) lookAtSide(log *check.Log) {
	ratio := windward.ratio(pair{w.Heel.Recent.MeasuredDeg + w.ListDeg.Value, w.Heel.Recent.PredictedDeg})
	w.ToWindward = log.Fails(windwardID, ratio) || w.ToWindward && ratio > -1
	// A rudder that is carried to the predicted side shows that the vane is right, and the heel a list.
	if rudder := w.Rudder.Recent; w.Rudder.settled() && rudder.MeasuredDeg*rudder.PredictedDeg > 0 {
		w.ToWindward = w.ToWindward && min(math.Abs(rudder.MeasuredDeg), math.Abs(rudder.PredictedDeg)) < 2*rudderFall.leastDeg
	}
}

// WrongSide is the health of an anemometer toward whose wind she heels. It is still used.
const WrongSide instrument.Health = "wrong-side"

package sensors

import (
	"math"
	"slices"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/units"
)

// TurnHeel is a turn in which she heeled outward more than she should. The zero value is none.
// It is no measure of GM: the formula is too rough for that, and errs on the unsafe side.
type TurnHeel struct {
	MeasuredDeg  float64 `json:"measuredDeg"`
	PredictedDeg float64 `json:"predictedDeg"`
	Plain        bool    `json:"plain"` // it is beyond the scatter of a sound ship's turns
}

// turnHeelCheck asks whether she heels outward in a turn more than her stated GM allows.
type turnHeelCheck struct {
	leastDeg, factor float64 // of the heel, and of that over the prediction
	rollPeriods      int     // for which the turn must have lasted
}

var (
	hardTurn   = turnHeelCheck{leastDeg: 5, factor: 1.5, rollPeriods: 1}
	tenderTurn = turnHeelCheck{leastDeg: 2, factor: 3, rollPeriods: 2}
	// The factor of this one is over her median in earlier turns.
	gentleTurn = turnHeelCheck{leastDeg: 2, factor: 1.6, rollPeriods: 2}

	hardTurnID   = check.Define("turn-heel-hard")
	tenderTurnID = check.Define("turn-heel-tender")
	gentleTurnID = check.Define("turn-heel-gentle")
)

func (c turnHeelCheck) ratio(heel pair, rollPeriods int) float64 {
	if rollPeriods < c.rollPeriods {
		return 0
	}
	return min(heel.MeasuredDeg/c.leastDeg, heel.MeasuredDeg/(c.factor*heel.PredictedDeg))
}

// turnTestimony is what her heel has shown in turns.
type turnTestimony struct {
	// Before is her heel and the wind's on the last steady heading, and RollDeg its standard deviation.
	Before    pair    `json:"before"`
	RollDeg   float64 `json:"rollDeg"`
	SinceS    int     `json:"sinceS"` // since then
	HasBefore bool    `json:"hasBefore"`

	Looks        int        `json:"looks"`        // in this turn; negative where she should heel to port
	PredictedDeg [6]float64 `json:"predictedDeg"` // its size at the latest looks
	Greatest     pair       `json:"greatest"`     // of this turn, once it has lasted

	AcquittedS int `json:"acquittedS"` // for which a sound turn still answers an earlier one

	turnMemory
}

// turnMemory outlasts a restart.
type turnMemory struct {
	Ratios [7]float64 `json:"ratios"` // of measured to predicted heel in earlier turns, the newest first; zero for none
	Found  TurnHeel   `json:"found"`
}

// usualRatio is her median in earlier turns. The formula errs high, so a ratio over 1 is never taken as usual.
func (t *turnMemory) usualRatio() float64 {
	const fewestTurns, least = 3, 0.5
	sorted := t.Ratios
	slices.Sort(sorted[:])
	known := slices.DeleteFunc(sorted[:], func(ratio float64) bool { return ratio == 0 })
	if len(known) < fewestTurns {
		return 1
	}
	return min(max(known[len(known)/2], least), 1)
}

// lookAtTurn takes the heel that the wind gives her now.
func (s *Sensors) lookAtTurn(windDeg float64, m Model, o *Observation) {
	const gravity, leastSlopeDeg, longestTurnS = 9.81, 0.25, 15 * oneMinute
	t := &s.Anemometers.Witnesses.Turn
	speedMS, grade := o.Way.SteeringSpeed()
	// A pendulum takes her acceleration for this much more heel. Any inclinometer may be one.
	slopeDeg := math.Abs(speedMS*o.TurnRateRadS.Value) / gravity / units.Degree
	turnDeg, known := 0.0, false
	if slopeDeg > leastSlopeDeg && grade != instrument.NoSpeed {
		turnDeg, known = m.TurnHeelDeg(speedMS, o.TurnRateRadS.Value)
	}
	side := math.Copysign(1, turnDeg)
	if !known || side*float64(t.Looks) < 0 {
		t.endTurn()
	}
	t.AcquittedS = max(t.AcquittedS-lookS, 0)
	t.SinceS = min(t.SinceS+lookS, longestTurnS)
	if heelDeg, ok := s.Motion.Heel.MeanOver(0, oneMinute); ok && o.SteadyHeading && !known {
		t.Before = pair{heelDeg, windDeg}
		t.RollDeg = s.Motion.Heel.Deviation()
		t.SinceS = 0
		t.HasBefore = true
	}
	if !known || !t.HasBefore || t.SinceS == longestTurnS {
		return
	}
	t.Looks += int(side)
	copy(t.PredictedDeg[1:], t.PredictedDeg[:])
	t.PredictedDeg[0] = math.Abs(turnDeg)

	looksPerRoll := min(max(int(math.Ceil(m.RollPeriodS()/lookS)), 2), len(t.PredictedDeg)-1)
	rollPeriods := int(side) * t.Looks / looksPerRoll
	heelDeg, ok := s.Motion.Heel.MeanOver(0, looksPerRoll*lookS)
	if !ok || rollPeriods == 0 {
		return
	}
	gainedDeg := side * (heelDeg - t.Before.MeasuredDeg - (windDeg - t.Before.PredictedDeg))
	// The wind's share is known only roughly, and a mean of one roll holds some of that roll.
	doubtDeg := (excessHeel.allowance-1)*(math.Abs(windDeg)+math.Abs(windDeg-t.Before.PredictedDeg)) + t.RollDeg/2
	t.judge(pair{gainedDeg - slopeDeg, slices.Max(t.PredictedDeg[:looksPerRoll+1])}, doubtDeg, rollPeriods, &s.Checks)
}

// judge takes her outward heel from the turn, and by how much that may be less.
func (t *turnTestimony) judge(heel pair, doubtDeg float64, rollPeriods int, log *check.Log) {
	least := pair{heel.MeasuredDeg - doubtDeg, heel.PredictedDeg}
	hard := log.Fails(hardTurnID, hardTurn.ratio(least, rollPeriods))
	tender := log.Fails(tenderTurnID, tenderTurn.ratio(least, rollPeriods))
	least.PredictedDeg *= t.usualRatio()
	gentle := log.Fails(gentleTurnID, gentleTurn.ratio(least, rollPeriods))
	plain := hard || tender
	if plain && (!t.Found.Plain || heel.MeasuredDeg > t.Found.MeasuredDeg) || gentle && t.Found == (TurnHeel{}) {
		t.Found = TurnHeel{heel.MeasuredDeg, heel.PredictedDeg, plain}
	}
	if rollPeriods >= gentleTurn.rollPeriods && heel.MeasuredDeg >= t.Greatest.MeasuredDeg {
		t.Greatest = heel
	}
}

// endTurn adds a turn to her record. One that would have shown the same fault, and did not, acquits her.
func (t *turnTestimony) endTurn() {
	const leastPredictedDeg, acquittedForS = 1, 10 * oneMinute
	if turn := t.Greatest; turn.PredictedDeg >= leastPredictedDeg {
		ratio := turn.MeasuredDeg / turn.PredictedDeg
		if t.Found.MeasuredDeg > 0 && ratio <= 1 && turn.PredictedDeg >= t.Found.PredictedDeg/2 {
			t.AcquittedS = acquittedForS
			t.Found = TurnHeel{}
		}
		if t.Found == (TurnHeel{}) {
			copy(t.Ratios[1:], t.Ratios[:])
			t.Ratios[0] = ratio
		}
	}
	t.Looks = 0
	t.Greatest = pair{}
	t.PredictedDeg = [len(t.PredictedDeg)]float64{}
}

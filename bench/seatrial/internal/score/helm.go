package score

import (
	"fmt"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/sim"
)

// describeLearning gives the learned factor every 4 hours, and how well the rudder is predicted.
func (r *run) describeLearning() string {
	const statesPerWatch = 4 * calc.HourS / replay.StateIntervalS
	var factors []float64
	for i := statesPerWatch - 1; i < len(r.States); i += statesPerWatch {
		factors = append(factors, r.States[i].LearnedFactor)
	}
	return fmt.Sprintf("factor every 4 h %.2f, true over predicted %.2f", factors, r.trueOverPredictedRudder())
}

// trueOverPredictedRudder is a least-squares ratio over the last hours at sea, on steady courses. It should be 1.
func (r *run) trueOverPredictedRudder() float64 {
	const (
		learnedS = 10 * calc.HourS
		settleS  = 5 * calc.MinuteS // after a turn
	)
	isTurning := func(t sim.Truth) bool { return t.Turning }
	var squares, products float64
	for _, state := range r.States {
		if state.AtS <= learnedS || state.AtS >= scenario.HelmPassageS || r.ever(state.AtS-settleS, state.AtS, isTurning) {
			continue
		}
		squares += state.PredictedRudderDeg * state.PredictedRudderDeg
		products += state.PredictedRudderDeg * r.truthAt(state.AtS).MeanRudderDeg
	}
	return products / squares
}

package score

import (
	"context"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/sim"
)

// obey returns the voyage on which the officer takes every advice, given the one on which he takes none.
// Beamwind only replays a finished log. Voyages are repeatable, so she sails again with each new advice
// added to those that he has taken.
func (s Scorer) obey(ctx context.Context, trial Trial, options scenario.Options, r *run) (*run, error) {
	var obeyed []replay.State
	for {
		next, found := r.nextAdvice()
		if !found {
			return r, nil
		}
		obeyed = append(obeyed, next)
		options.Orders = append(options.Orders, orderFrom(next))
		again, err := s.sail(ctx, trial, options)
		if err != nil {
			return nil, err
		}
		r = again
		r.obeyed = obeyed
	}
}

// nextAdvice finds the first advice that differs from the last one obeyed. The officer starts
// after 10 minutes, and leaves 30 s between orders.
func (r *run) nextAdvice() (state replay.State, found bool) {
	const (
		startS = 10 * calc.MinuteS
		pauseS = 30
	)
	last := replay.State{AtS: startS}
	if len(r.obeyed) > 0 {
		last = r.obeyed[len(r.obeyed)-1]
	}
	for _, state := range r.States {
		isNew := state.Advice.Text != "" && state.Advice.Text != last.Advice.Text
		if isNew && state.AtS >= last.AtS+pauseS {
			return state, true
		}
	}
	return replay.State{}, false
}

func orderFrom(state replay.State) scenario.Order {
	const reactionS = 5
	order := scenario.Order{
		AtS:        state.AtS + reactionS,
		HeadingDeg: state.Advice.HeadingDeg,
		RateDegMin: state.Advice.RateDegMin,
		SpeedMS:    state.Advice.SpeedMS,
	}
	switch state.Advice.Turn {
	case "port":
		order.Side = sim.Port
	case "starboard":
		order.Side = sim.Starboard
	}
	return order
}

package score

import (
	"slices"

	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/sim"
)

// run is a voyage, and what beamwind said of it.
type run struct {
	scenario.Outcome
	replay.Transcript
	obeyed []replay.State // the states whose advice the officer took
}

// truthAt returns the truth of a second, or of the last one if the voyage had ended.
func (r *run) truthAt(second int) sim.Truth { return r.Truth[min(second, len(r.Truth)-1)] }

// ever reports whether something was true in any second of the voyage from fromS to just before untilS.
func (r *run) ever(fromS, untilS int, is func(sim.Truth) bool) bool {
	lengthS := len(r.Truth)
	return slices.ContainsFunc(r.Truth[min(lengthS, max(0, fromS)):min(lengthS, untilS)], is)
}

// alertFilter picks out alerts of some kind.
type alertFilter func(replay.Alert) bool

func withKey(keys ...string) alertFilter {
	return func(a replay.Alert) bool { return slices.Contains(keys, a.Key) }
}

// firstStanding returns the earliest alert of a kind that stands in a second.
func (r *run) firstStanding(second int, wanted alertFilter) (alert replay.Alert, found bool) {
	for _, a := range r.Alerts {
		if a.FromS <= second && second < a.UntilS && wanted(a) {
			return a, true
		}
	}
	return replay.Alert{}, false
}

func (r *run) stands(second int, wanted alertFilter) bool {
	_, found := r.firstStanding(second, wanted)
	return found
}

package instrument

import "math"

// heelSamples holds the last samples of heel, to tell a wild one from a roll.
type heelSamples struct {
	At  instant    `json:"at"`  // of the newest
	Deg [4]float64 `json:"deg"` // the newest first
}

// observe takes the present heel if it is a new sample, and fills in what the samples agree on.
func (h *heelSamples) observe(sampleAt instant, fromTable bool, o *Readings) {
	if !o.HeelRad.Valid {
		h.Deg = [4]float64{}
		return
	}
	switch deg := o.HeelRad.Value / degree; {
	case sampleAt != h.At:
		h.At = sampleAt
		h.Deg = [4]float64{deg, h.Deg[0], h.Deg[1], h.Deg[2]}
	case fromTable && sampleAt == never:
		h.Deg = [4]float64{deg, deg, deg, deg} // a mean is of many samples
	}
	newest := h.Deg[0]
	before := h.Deg[1]
	if newest*before > 0 {
		o.ConfirmedHeelDeg = min(math.Abs(newest), math.Abs(before))
	}
	o.BelievedHeelDeg = before
	// A wild sample is more than twice the size of all those round it.
	if math.Abs(before) > 2*max(math.Abs(newest), math.Abs(h.Deg[2]), math.Abs(h.Deg[3])) {
		o.BelievedHeelDeg = newest
	}
}

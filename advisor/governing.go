package advisor

import "math"

// Governing is the limit that she is nearest to. Its subject and use are missing where no limit can be judged.
type Governing struct {
	// Subject is "stability", "capsize", "steering", "thrusters", "mooring", "heel" or "roll".
	Subject Name `json:"subject"`
	// Use is 1 at the limit. For stability, steering and thrusters it is the wind over the limiting wind.
	Use Number `json:"use"`
	// Complete is false when a limit that applies to her cannot be judged. She may then be nearer to that one.
	Complete bool `json:"complete"`
}

// governingLead is the share by which another subject must pass the last one, so that two do not take turns.
const governingLead = 0.02

// governing favours the subject that governed last.
func (f *findings) governing(last Name) (nearest Governing) {
	best := math.Inf(-1)
	for _, g := range [...]struct {
		subject Name
		use     Number
	}{
		{"stability", Number(f.stability.WindUse())},
		{"capsize", Number(f.stability.CapsizeUse())},
		{"steering", Number(f.steering.Use())},
		{"thrusters", Number(f.port.ThrustersUse())},
		// The anchor's holding is too uncertain to lead the display.
		{"mooring", Number(f.port.Berth.Use)},
		{"heel", Number(f.stability.HeelUse())},
		{"roll", Number(f.stability.RollUse())},
	} {
		rank := g.use.Value
		if g.subject == last {
			rank *= 1 + governingLead
		}
		if g.use.Valid && rank > best {
			best = rank
			nearest = Governing{Subject: g.subject, Use: g.use}
		}
	}
	nearest.Complete = f.lookout.Complete() && f.stability.Complete() && f.steering.Complete() && f.port.Complete()
	return nearest
}

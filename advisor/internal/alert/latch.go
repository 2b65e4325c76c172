package alert

// heldAfterS keeps a lost sentence or two from marking an alert as held, and
// a flickering sensor from marking it over and over.
const (
	heldAfterS     = 3
	releasedAfterS = 10

	// A wind that hovers about a threshold is back over it sooner than this.
	hoveringS   = 180
	leastBlindS = 30
	leastAwayS  = 600
)

// latch turns a run of findings into the presence of an alert's cause, with
// delay and hysteresis. Only data as good as that which showed the danger
// releases it.
type latch struct {
	On     bool  `json:"on"`
	Held   bool  `json:"held,omitempty"`
	Grade  Grade `json:"grade"`
	OnWind bool  `json:"on_wind,omitempty"` // it has rested on the wind

	TowardS int `json:"ticks,omitempty"`      // toward the next change of On
	HeldS   int `json:"held_ticks,omitempty"` // toward the next change of Held

	// Since the cause was last seen: all seconds, and those in which the data could not tell.
	AwayS  int `json:"away_ticks,omitempty"`
	BlindS int `json:"blind_ticks,omitempty"`

	returned bool // at this tick the cause of a held alert is back
}

func (l *latch) step(f *Finding, dtS int) {
	l.returned = false
	switch {
	case f.Verdict == Off:
		*l = latch{}
	case l.On:
		l.stepOn(f, dtS)
	case f.Verdict == Exceeded:
		l.TowardS += dtS
		if l.TowardS > f.RiseS {
			*l = latch{On: true, OnWind: f.OnWind, Grade: f.Grade}
		}
	case f.Verdict == Inside:
		l.TowardS = 0
	default:
		// Count down, not from the start again: a danger that is there most of the time must rise.
		l.TowardS = max(0, l.TowardS-dtS)
	}
}

func (l *latch) stepOn(f *Finding, dtS int) {
	blind := f.Verdict == Unknown || f.Verdict == Inside && !f.Grade.atLeast(l.Grade)
	l.noteAbsence(f, blind, dtS)
	l.OnWind = l.OnWind || f.OnWind
	l.markHeld(blind || f.Questioned || f.Verdict == Marginal && f.Widened && l.AwayS > hoveringS, dtS)
	switch {
	case f.Verdict == Exceeded:
		l.TowardS = 0
		l.Grade = l.Grade.best(f.Grade)
	case blind, f.Verdict == Marginal:
		l.TowardS = 0
	case !f.Doubtful:
		l.TowardS += dtS
		if l.TowardS > f.ClearS {
			*l = latch{}
		}
	}
}

// noteAbsence finds when a held alert's cause comes back, and may be a new danger. A gap
// too short for the alert to have cleared in does not count, nor does a wind that hovers.
func (l *latch) noteAbsence(f *Finding, blind bool, dtS int) {
	enoughBlindS := max(f.ClearS, leastBlindS)
	if f.Verdict == Exceeded {
		l.returned = l.BlindS > enoughBlindS || l.Held && l.AwayS > leastAwayS
		l.AwayS = 0
		l.BlindS = 0
		return
	}
	// The counts stop when they are enough, so that a latch comes to rest.
	l.AwayS = min(l.AwayS+dtS, leastAwayS+1)
	if blind {
		l.BlindS = min(l.BlindS+dtS, enoughBlindS+1)
	}
}

func (l *latch) markHeld(blind bool, dtS int) {
	if blind == l.Held {
		l.HeldS = 0
		return
	}
	l.HeldS += dtS
	if blind && l.HeldS >= heldAfterS || l.HeldS >= releasedAfterS {
		l.Held = blind
		l.HeldS = 0
	}
}

package history

import (
	"fmt"
	"slices"
	"time"
)

// Gap is a time for which a history has no states.
type Gap struct {
	From, To time.Time // the last state before it and the first after; zero at the history's ends
	Cause    string
}

// survey gathers what is said of a history as a whole: who wrote it, and where it is not continuous.
type survey struct {
	versions    []string
	gaps        []Gap
	first, last time.Time // the UTC of states
	lastAt      time.Time // the last state's time on the steady clock
	cause       string    // of the gap that has begun
	lost        int       // commands and alert changes dropped while the disk was failing
}

func (s *survey) note(e *event) {
	switch e.Kind {
	case kindHole:
		s.interrupt(e.Source)
	case kindGap:
		s.interrupt("the recorder had failed: " + e.gap.Cause)
		s.lost += e.gap.Dropped
	case kindStop:
		s.interrupt("the program was stopped")
	case kindStart:
		if !slices.Contains(s.versions, e.start.Version) {
			s.versions = append(s.versions, e.start.Version)
		}
		if e.start.Reason == reasonStart && !s.last.IsZero() {
			s.interrupt("the program was killed or lost power")
		}
	case kindState:
		if s.last.IsZero() {
			s.first = e.utc
		} else if e.Time.Sub(s.lastAt) > time.Second {
			s.interrupt("the program was held up")
		} else if step := e.utc.Sub(s.last) - time.Second; step.Abs() > time.Second {
			s.interrupt(fmt.Sprintf("the clock was stepped by %v; nothing is missing", step))
		}
		if s.cause != "" {
			s.gaps = append(s.gaps, Gap{From: s.last, To: e.utc, Cause: s.cause})
		}
		s.last, s.lastAt, s.cause = e.utc, e.Time, ""
	}
}

// interrupt begins a gap, unless one has begun: the first cause is the one to give.
func (s *survey) interrupt(cause string) {
	if s.cause == "" {
		s.cause = cause
	}
}

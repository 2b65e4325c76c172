package engine

import (
	"iter"
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

// Sink receives what an advisor says, in order, when a voyage is played back.
// An error stops the playback. A pointer is valid only during the call, but a copy
// of a state stays valid: what it refers to is never changed.
type Sink interface {
	// Ship comes before the first state and whenever the description changes.
	Ship(advisor.Description) error
	State(*advisor.State) error
	Alert(advisor.Alert) error
	Command(utc time.Time, c advisor.Command) error
}

// MeansSink is a [Sink] that takes account of rows of means, for which one state stands for many seconds.
type MeansSink interface {
	// Means comes before a state that rests on means. That state stands for m.Seconds from its time.
	Means(m *nmea.Means) error
}

// TellMeans gives means to a sink, if it is a [MeansSink].
func TellMeans(sink Sink, m *nmea.Means) error {
	if s, ok := sink.(MeansSink); ok {
		return s.Means(m)
	}
	return nil
}

// ChecksFunc receives the time of a state, and what [advisor.Advisor.TakeChecks] gave after it.
// An error stops the playback.
type ChecksFunc func(utc time.Time, ratios iter.Seq2[string, advisor.Number]) error

// TellChecks gives tell the ratios of the checks since the last call. Those of a state that is
// not in the span are dropped. A nil function costs nothing.
func (e *Engine) TellChecks(tell ChecksFunc, utc time.Time, inSpan bool) error {
	if tell == nil {
		return nil
	}
	ratios := e.TakeChecks()
	if !inSpan {
		return nil
	}
	return tell(utc, ratios)
}

// Discard is a [Sink] that takes no notice. Embed it to implement only some methods.
type Discard struct{}

// Ship implements [Sink].
func (Discard) Ship(advisor.Description) error { return nil }

// State implements [Sink].
func (Discard) State(*advisor.State) error { return nil }

// Alert implements [Sink].
func (Discard) Alert(advisor.Alert) error { return nil }

// Command implements [Sink].
func (Discard) Command(time.Time, advisor.Command) error { return nil }

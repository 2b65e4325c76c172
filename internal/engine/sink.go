package engine

import (
	"time"

	"beamwind/advisor"
)

// Sink receives what an advisor says, in order, when a voyage is played back.
// An error stops the playback. A pointer is valid only during the call.
type Sink interface {
	// Ship comes before the first state and whenever the description changes.
	Ship(advisor.Description) error
	State(*advisor.State) error
	Alert(advisor.Alert) error
	Command(utc time.Time, c advisor.Command) error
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

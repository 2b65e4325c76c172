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

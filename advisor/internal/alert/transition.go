package alert

// Priority is how soon an alert needs the officer.
type Priority string

// The priorities, modelled on Bridge Alert Management (IMO MSC.302(87)).
const (
	Caution Priority = "caution"
	Warning Priority = "warning"
	Alarm   Priority = "alarm"
)

// State is where an alert stands.
type State string

// The states of an alert. A caution is only ever Normal or Acknowledged.
const (
	Normal         State = "normal"
	Unacknowledged State = "active-unacknowledged"
	Silenced       State = "active-silenced"
	Acknowledged   State = "active-acknowledged"
	Rectified      State = "rectified-unacknowledged"
	Transferred    State = "transferred"
)

// Active reports whether the alert's cause is present.
func (s State) Active() bool { return s != Normal && s != Rectified }

// Stimulus is something that can move an alert from one state to another.
type Stimulus uint8

// The stimuli. The exported ones are the crew's answers.
const (
	arises Stimulus = iota
	clears
	Acknowledge
	Silence
	silenceEnds
	Transfer
	Reclaim
	returns // the cause of a held alert
)

// next is the state machine of an alarm or warning, modelled on IMO
// MSC.302(87), section 7.3. A caution is active or not, and nothing else.
func (s State) next(p Priority, by Stimulus) State {
	if p == Caution {
		switch by {
		case arises:
			return Acknowledged
		case clears:
			return Normal
		default:
			return s
		}
	}
	unanswered := s == Unacknowledged || s == Silenced
	switch {
	case by == arises && !s.Active(),
		by == returns && s == Acknowledged,
		by == silenceEnds && s == Silenced,
		by == Reclaim && s == Transferred:
		return Unacknowledged
	case by == clears && unanswered:
		return Rectified
	case by == clears && s.Active(),
		by == Acknowledge && s == Rectified:
		return Normal
	case by == Acknowledge && s.Active():
		return Acknowledged
	case by == Silence && s == Unacknowledged:
		return Silenced
	case by == Transfer && s.Active():
		return Transferred
	}
	return s
}

package instrument

import "cmp"

// Health is the word for an instrument's state.
type Health string

// The states of an instrument.
const (
	Healthy   Health = "ok"
	Silent    Health = "silent"
	Frozen    Health = "frozen"
	AtZero    Health = "zero"
	Disagrees Health = "disagrees" // with another instrument, or with what she can do
	Jumps     Health = "jumps"     // GNSS moved as no ship can

	// These are of anemometers only.
	VaneStuck  Health = "vane-stuck"
	Misaligned Health = "misaligned" // its true wind changes with her turns
	Dropped    Health = "dropped"    // its speed fell faster than a wind can
	ReadsLow   Health = "reads-low"  // another witness says that there is more wind
	TwoSensors Health = "two-sensors"
)

const (
	overruleTicks = 4 * 3600 // for which the crew's word holds: one watch
	aliveTicks    = 10
)

// Trust is whether one instrument is believed. Its witnesses contradict it or confirm it.
// Where they say nothing, it stays as it is. It counts ticks and holds no times, so
// that it means the same after a restart.
type Trust struct {
	Doubt     Health `json:"doubt,omitempty"` // empty while it is believed
	GoodTicks int    `json:"goodTicks,omitempty"`
	// Overruled is the doubt that the crew has set aside, for OverruledTicks more.
	Overruled      Health `json:"overruled,omitempty"`
	OverruledTicks int    `json:"overruledTicks,omitempty"`
}

// Believed reports whether nothing is held against the instrument.
func (t *Trust) Believed() bool { return t.Doubt == "" }

// held returns what is held against the instrument, whether or not the crew has set it aside.
func (t *Trust) held() Health { return cmp.Or(t.Doubt, t.Overruled) }

// Contradict keeps the first doubt, which is the nearest to the cause. The crew's word covers
// a fault that goes on. A jump or a drop is over once it has been seen, so the next one is a new doubt.
func (t *Trust) Contradict(why Health) {
	t.GoodTicks = 0
	if t.Doubt == "" && (why != t.Overruled || why == Jumps || why == Dropped) {
		t.Doubt = why
	}
}

// Confirm ends a doubt, and the crew's overruling of one, when it has been called
// this many times with no contradiction between.
func (t *Trust) Confirm(times int) {
	t.GoodTicks++
	if t.GoodTicks >= times {
		*t = Trust{}
	}
}

// Overrule sets a doubt aside at the crew's word, for one watch.
func (t *Trust) Overrule() {
	if doubt := t.held(); doubt != "" {
		*t = Trust{Overruled: doubt, OverruledTicks: overruleTicks}
	}
}

// Withdraw ends the crew's word. The doubt that it set aside comes back.
func (t *Trust) Withdraw() {
	if t.Overruled != "" {
		*t = Trust{Doubt: t.held()}
	}
}

// Tick lets a second of the crew's word pass.
func (t *Trust) Tick() { t.pass(1) }

// pass lets some seconds of the crew's word pass, and returns those that are left.
func (t *Trust) pass(seconds int) int {
	t.OverruledTicks = max(0, t.OverruledTicks-seconds)
	if t.OverruledTicks == 0 {
		t.Withdraw()
	}
	return t.OverruledTicks
}

// Stillness follows whether a value that used to flutter has stopped.
type Stillness struct {
	Value float64 `json:"value"`
	Seen  bool    `json:"seen"`
	Ticks int     `json:"ticks"` // since it last changed
	// Liveliness is the share of ticks at which it changed, over the half minute before that.
	Liveliness float64 `json:"liveliness"`
}

// Note takes the value of a tick, and reports whether it differs from the last.
func (s *Stillness) Note(v float64) (changed bool) {
	const memoryTicks = 30
	switch {
	case !s.Seen:
		*s = Stillness{Value: v, Seen: true}
	case v == s.Value:
		s.Ticks++
		return false
	default:
		kept := max(0, 1-float64(s.Ticks+1)/memoryTicks)
		*s = Stillness{Value: v, Seen: true, Liveliness: kept*s.Liveliness + 1.0/memoryTicks}
	}
	return true
}

// Missed reports whether it would usually have changed this many times since it stopped.
func (s *Stillness) Missed(changes float64) bool { return s.missedChanges() >= changes }

func (s *Stillness) missedChanges() float64 {
	const leastLiveliness = 0.2 // a coarse or damped instrument changes less often, and its stillness says nothing
	if s.Liveliness < leastLiveliness {
		return 0
	}
	return float64(s.Ticks) * s.Liveliness
}

// Alive reports whether it has changed within aliveTicks.
func (s *Stillness) Alive() bool { return s.Liveliness > 0 && s.Ticks < aliveTicks }

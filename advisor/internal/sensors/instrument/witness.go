package instrument

import (
	"cmp"
	"slices"
	"time"
)

const (
	// A sender chooses its own name, so the witnesses to one quantity are capped.
	maxWitnesses = 8
	// RecoveryTicks is how long others must confirm an instrument in doubt.
	RecoveryTicks = 30
)

// witness is one sender of heading, of speed through the water, or of GNSS.
type witness[T any] struct {
	From     Sender    `json:"from"`
	Standing int       `json:"standing"`
	At       instant   `json:"at"` // of its newest value
	Trust    Trust     `json:"trust"`
	Still    Stillness `json:"still"`
	OddTicks int       `json:"oddTicks"` // for which it has been at odds with the one in use
	Says     T         `json:"says"`
}

func (w *witness[T]) fresh(now instant, stale time.Duration) bool {
	return isFresh(now, w.At, w.Standing, stale)
}

// spoke reports whether it has sent a value since the last tick. One that has not is silent, not stuck.
func (w *witness[T]) spoke(now instant) bool { return now.Within(time.Second, w.At) }

// sound reports whether it is believed, and not only at the crew's word. A nil witness is not.
func (w *witness[T]) sound() bool { return w != nil && w.Trust.held() == "" }

// confirm counts a tick at which another instrument agrees with it. One that froze must also move again.
func (w *witness[T]) confirm() {
	if w.Trust.held() != Frozen || w.Still.Alive() {
		w.Trust.Confirm(RecoveryTicks)
	}
}

// witnesses are all the senders of one quantity. Only those that are believed feed its channel.
type witnesses[T any] []witness[T]

// hear returns the witness that sent a reading. It is valid until the next call.
func (all *witnesses[T]) hear(r Arrival, standing int) *witness[T] {
	standing = r.standing(standing)
	for i := range *all {
		if w := &(*all)[i]; w.Standing == standing && r.IsFrom(&w.From) {
			return w
		}
	}
	if len(*all) >= maxWitnesses {
		oldest := slices.MinFunc(*all, func(a, b witness[T]) int { return cmp.Compare(a.At, b.At) })
		*all = slices.DeleteFunc(*all, func(w witness[T]) bool { return w.From == oldest.From && w.Standing == oldest.Standing })
	}
	*all = append(*all, witness[T]{From: r.Sender(), Standing: standing, At: never})
	return &(*all)[len(*all)-1]
}

// feeding returns the witness that a channel follows, or nil if that is silent or in doubt.
func (all witnesses[T]) feeding(c *source, now instant, stale time.Duration) *witness[T] {
	for i := range all {
		if w := &all[i]; w.Standing == c.Standing && w.From == c.From && w.Trust.Believed() && w.fresh(now, stale) {
			return w
		}
	}
	return nil
}

// compare holds every other witness against the one in use, which may be nil. So a fallback is
// believed only if it agreed with what it replaces. Only a sound witness confirms another.
func (all witnesses[T]) compare(inUse *witness[T], now instant, stale time.Duration, forTicks float64, fails func(other *T) bool) {
	for i := range all {
		switch w := &all[i]; {
		case inUse == nil || w == inUse || !w.fresh(now, stale):
		case fails(&w.Says):
			w.OddTicks++
			if float64(w.OddTicks) >= forTicks {
				w.Trust.Contradict(Disagrees)
			}
		default:
			w.OddTicks = 0
			if inUse.sound() {
				w.confirm()
			} else if w.sound() {
				inUse.confirm()
			}
		}
	}
}

// doubt returns the doubt to tell the bridge of, if there is one. A doubt about a
// lesser instrument, such as the heading that a log repeats, only keeps it out of use.
// So does one about a sender that has only ever given zero, while another is in use.
func (all witnesses[T]) doubt(c *source, now instant, stale time.Duration) Health {
	for i := range all {
		w := &all[i]
		if w.Trust.Believed() || !w.fresh(now, stale) || c.Heard && w.Standing < c.Standing {
			continue
		}
		filler := w.Still.Seen && w.Still.Value == 0 && w.Still.Liveliness == 0
		if !filler || !c.fresh(now, stale) || c.From == w.From {
			return w.Trust.Doubt
		}
	}
	return ""
}

// pass lets some seconds of the crew's word pass, and returns the most that is left.
func (all witnesses[T]) pass(seconds int) (trustedS int) {
	for i := range all {
		trustedS = max(trustedS, all[i].Trust.pass(seconds))
	}
	return trustedS
}

// overrule gives or withdraws the crew's word, for the witnesses whose doubts the bridge is told of and those that have it already.
func (all witnesses[T]) overrule(c *source, change func(*Trust)) {
	for i := range all {
		if !c.Heard || all[i].Standing >= c.Standing || all[i].Trust.Overruled != "" {
			change(&all[i].Trust)
		}
	}
}

// Doubts are what is held against each instrument. They outlast a restart.
type Doubts struct {
	Compasses []witnessMemory `json:"compasses,omitempty"`
	Receivers []witnessMemory `json:"receivers,omitempty"`
	Logs      []witnessMemory `json:"logs,omitempty"`
	Speeds    Trust           `json:"speeds,omitzero"`
}

type witnessMemory struct {
	From     Sender `json:"from"`
	Standing int    `json:"standing"`
	Trust    Trust  `json:"trust"`
}

// Doubts returns what should survive a restart.
func (p *Panel) Doubts() Doubts {
	in := &p.Instruments
	return Doubts{in.Compasses.memory(), in.Receivers.memory(), in.Logs.memory(), in.Speeds}
}

// Restore takes up what [Panel.Doubts] returned.
func (p *Panel) Restore(d Doubts) {
	in := &p.Instruments
	in.Compasses.restore(d.Compasses)
	in.Receivers.restore(d.Receivers)
	in.Logs.restore(d.Logs)
	in.Speeds = d.Speeds
}

func (all witnesses[T]) memory() (kept []witnessMemory) {
	for _, w := range all {
		if !w.sound() {
			kept = append(kept, witnessMemory{w.From, w.Standing, w.Trust})
		}
	}
	return kept
}

// restore adds the witnesses that it does not know yet.
func (all *witnesses[T]) restore(kept []witnessMemory) {
	for _, m := range kept {
		known := slices.ContainsFunc(*all, func(w witness[T]) bool { return w.From == m.From && w.Standing == m.Standing })
		if !known && len(*all) < maxWitnesses {
			*all = append(*all, witness[T]{From: m.From, Standing: m.Standing, At: never, Trust: m.Trust})
		}
	}
}

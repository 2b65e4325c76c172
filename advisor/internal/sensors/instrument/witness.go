package instrument

import (
	"math/cmplx"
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
		oldest := 0
		for i := range *all {
			if (*all)[i].At < (*all)[oldest].At {
				oldest = i
			}
		}
		*all = slices.Delete(*all, oldest, oldest+1)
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

// anyAlive reports whether one that is believed has lately changed its value.
func (all witnesses[T]) anyAlive(now instant, stale time.Duration) bool {
	for i := range all {
		if w := &all[i]; w.Trust.Believed() && w.fresh(now, stale) && w.Still.Alive() {
			return true
		}
	}
	return false
}

// comparison says how to compare two witnesses to one quantity.
type comparison[T any] struct {
	claim     func(*T) complex128 // what one says, as a vector
	tolerance float64             // the distance between two claims that still agree
	oddTicks  int                 // for which they must differ
	// What another kind of instrument says, to tell which of two is wrong.
	outside    complex128
	hasOutside bool
}

// compare holds every other witness against the one in use, so that a fallback is believed
// only if it agreed with what it replaces. The one in use is blamed only if the outside
// witness sides with the other, and the other is alive.
func (all witnesses[T]) compare(inUse *witness[T], now instant, stale time.Duration, c comparison[T]) {
	for i := range all {
		w := &all[i]
		if w == inUse || !w.fresh(now, stale) {
			continue
		}
		own := c.claim(&w.Says)
		other := c.claim(&inUse.Says)
		if cmplx.Abs(own-other) <= c.tolerance {
			w.OddTicks = 0
			if w.Trust.Doubt != Frozen || w.Still.Alive() {
				w.Trust.Confirm(RecoveryTicks)
			}
			continue
		}
		w.OddTicks++
		vouchedFor := c.hasOutside && w.Trust.Believed() && w.Still.Alive() &&
			cmplx.Abs(own-c.outside)+c.tolerance/2 < cmplx.Abs(other-c.outside)
		peer := w.Standing >= inUse.Standing
		switch {
		case vouchedFor && (peer || !inUse.Still.Alive()):
			if w.OddTicks >= c.oddTicks {
				inUse.Trust.Contradict(Disagrees)
			}
		case !peer || w.OddTicks >= c.oddTicks:
			w.Trust.Contradict(Disagrees)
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

// tick reports whether the crew's word is keeping one of them in use.
func (all witnesses[T]) tick() (overruled bool) {
	for i := range all {
		all[i].Trust.Tick()
		overruled = overruled || all[i].Trust.Overruled != ""
	}
	return overruled
}

// overruleBest ends the doubts that the bridge is told of: those about instruments of at least this standing.
func (all witnesses[T]) overruleBest(standing int) {
	for i := range all {
		if all[i].Standing >= standing {
			all[i].Trust.Overrule()
		}
	}
}

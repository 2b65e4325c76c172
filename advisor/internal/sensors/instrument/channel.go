package instrument

import (
	"time"

	"beamwind/nmea"
)

// Sender tells apart the instruments that we hear.
type Sender struct {
	Input string `json:"input"`
	nmea.Source
}

// Arrival is a reading with the time and the input at which it came.
type Arrival struct {
	*nmea.Reading
	At    instant
	Input string
}

// Sender returns the instrument that sent the reading.
func (r Arrival) Sender() Sender { return Sender{r.Input, r.Source} }

// IsFrom reports whether this instrument sent the reading.
func (r Arrival) IsFrom(s *Sender) bool { return r.Source == s.Source && r.Input == s.Input }

// The standings that are below every instrument which measures for itself.
const (
	secondHand  = -1 // estimated, or damped and repeated
	transponder = -2
)

// standing returns the reading's place among the senders of a quantity. Higher is better.
func (r Arrival) standing(ofItsKind int) int {
	switch {
	case r.Instrument == nmea.Transponder:
		return transponder
	case r.Estimated || r.Instrument == nmea.Repeater:
		return secondHand
	}
	return ofItsKind
}

func isFresh(now, at instant, standing int, stale time.Duration) bool {
	const transponderStaleAfter = 30 * time.Second // it reports every ten seconds under way, and may miss a report
	if standing == transponder {
		stale = max(stale, transponderStaleAfter)
	}
	return int64(now-at) <= stale.Milliseconds()
}

// source is the instrument that a channel follows.
type source struct {
	Heard    bool    `json:"heard"`
	At       instant `json:"at"` // of its newest value
	From     Sender  `json:"from"`
	Standing int     `json:"standing"`
}

func (s *source) fresh(now instant, stale time.Duration) bool {
	return s.Heard && isFresh(now, s.At, s.Standing, stale)
}

// channel holds the newest value of one quantity. Where several instruments send
// it, the channel stays with one until that falls silent or a better one
// speaks, so that two gyros never take turns.
type channel[T any] struct {
	Value T `json:"value"`
	source
}

// offer takes the value if it is from the instrument to follow, and reports
// whether it did. Another is let in after half of the stale time.
func (c *channel[T]) offer(r Arrival, standing int, stale time.Duration, v T) bool {
	standing = r.standing(standing)
	if standing != c.Standing || !r.IsFrom(&c.From) {
		if c.fresh(r.At, stale/2) && standing <= c.Standing {
			return false
		}
		c.From = r.Sender()
		c.Standing = standing
	}
	c.Value = v
	c.Heard = true
	c.At = r.At
	return true
}

// reading returns a channel's value, missing if it is stale.
func reading(c *channel[float64], now instant, stale time.Duration) nmea.Optional {
	if !c.fresh(now, stale) {
		return nmea.Optional{}
	}
	return nmea.Some(c.Value)
}

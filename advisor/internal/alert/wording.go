package alert

import (
	"time"

	"beamwind/advisor/internal/window"
)

const (
	// reviseEvery is the least time between changes made only to bring a figure up to date.
	reviseEvery = 30 * time.Second
	// A cause must have been gone for this long before the text says that the alert is clearing.
	clearingAfterS = 3
)

// reword keeps an alert's text true. A change of the advice, or of how the cause stands, is made at once.
// A figure is brought up to date when the alert is changing anyway, or when it no longer holds.
func (s *slot) reword(next *Message, now window.Instant, advice Advice, windQuestion func() string) {
	if !s.Alert.State.Active() && !next.State.Active() {
		return
	}
	f := &s.finding
	text := s.Text
	mayRevise := next.SupersededBy == "" && !now.Within(reviseEvery, s.ChangedAt)
	text.Course = s.course(mayRevise)
	changing := *next != s.Alert || text.Course != s.Text.Course
	if s.Latch.On && f.Verdict == Exceeded && (changing || mayRevise) {
		if gist := s.source.gist(f); changing || gist.outdates(s.Gist.Gist) {
			text = s.source.text(f)
			s.Gist.Gist = gist
		}
	}
	if changing || text.Cause != s.Text.Cause {
		s.ChangedAt = now
		if f.Verdict == Exceeded {
			next.Value = f.Value
			next.Limit = f.Limit
		}
	}
	text.Advice = s.source.quote(advice.quotedBy(s.rule.ID))
	text.Question = ""
	if f.Questioned && s.rule.Priority != Caution {
		text.Question = windQuestion()
	}
	if text != s.Text {
		s.Text = text
		next.Text = text.String()
	}
}

// course says how the cause stands. A cause that hovers keeps its present text.
func (s *slot) course(mayRevise bool) course {
	l := &s.Latch
	was := s.Text.Course
	switch {
	case !l.On:
		return ended
	case s.finding.Verdict == Exceeded:
		return present
	case l.TowardS >= clearingAfterS && !l.Held:
		return clearing
	case l.Held && s.finding.Verdict != Marginal:
		return unseen
	case was == unseen && !l.Held, mayRevise && l.AwayS >= window.Seconds(reviseEvery):
		return near
	}
	return was
}

// Advice is the one thing to do, and the alerts against which it was checked.
type Advice struct {
	Text    string
	Answers Set
}

func (a Advice) quotedBy(id ID) string {
	if !a.Answers.Has(id) {
		return ""
	}
	return a.Text
}

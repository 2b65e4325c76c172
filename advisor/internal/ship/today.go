package ship

import (
	"fmt"

	"beamwind/model/departure"
)

// Today is the crew's figures, worked out.
type Today struct {
	Entry   *departure.Entry // nil if there are none
	Result  departure.Result
	Loading *Loading // nil if they are refused
	Refusal error
}

// WorkOut returns what the figures make of the booklet condition of this name.
func (s *Ship) WorkOut(condition string, e *departure.Entry) Today {
	booklet := s.Booklet(condition)
	if e == nil || booklet == nil {
		return Today{}
	}
	t := Today{Entry: e}
	if e.Condition != booklet.Condition.Name {
		t.Refusal = fmt.Errorf("condition %q is no longer configured", e.Condition)
		return t
	}
	t.Result, t.Refusal = departure.Apply(s.Ship, booklet.Condition, *e)
	if t.Refusal == nil {
		t.Loading, t.Refusal = s.prepare(t.Result.Condition)
	}
	if t.Refusal == nil {
		t.Loading.Booklet = booklet
	}
	return t
}

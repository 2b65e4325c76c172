package history

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
)

// window passes on to a sink what falls in a span. Before the first of it, the
// sink is told of the ship and of the alerts that already stand.
type window struct {
	span   span
	sink   engine.Sink
	states int // passed on

	ship     *advisor.Description
	shipTold bool
	standing map[string]advisor.Alert
	told     map[string]advisor.Alert
	behind   bool // told may differ from standing
}

// Cut returns a sink that passes on to sink what falls between from and to, both
// included; a zero time is an open end. The ship and the alerts that already
// stand at from come first, the alerts with their own, earlier times.
func Cut(from, to time.Time, sink engine.Sink) engine.Sink { return newWindow(span{from, to}, sink) }

func newWindow(s span, sink engine.Sink) *window {
	return &window{span: s, sink: sink, standing: make(map[string]advisor.Alert), told: make(map[string]advisor.Alert)}
}

// stand gives alerts as they are, whatever changes led there.
func (w *window) stand(alerts ...advisor.Alert) {
	for _, a := range alerts {
		w.standing[a.Key], w.behind = a, true
	}
}

func (w *window) catchUp() error {
	if w.ship != nil && !w.shipTold {
		w.shipTold = true
		if err := w.sink.Ship(*w.ship); err != nil {
			return err
		}
	}
	if !w.behind {
		return nil
	}
	w.behind = false
	bySeq := func(a, b advisor.Alert) int { return cmp.Or(cmp.Compare(a.Seq, b.Seq), cmp.Compare(a.Key, b.Key)) }
	for _, a := range slices.SortedFunc(maps.Values(w.standing), bySeq) {
		told := w.told[a.Key]
		if a.State == cmp.Or(told.State, advisor.Normal) && (a.State == advisor.Normal || a.Seq == told.Seq) {
			continue
		}
		w.told[a.Key] = a
		if err := w.sink.Alert(a); err != nil {
			return err
		}
	}
	return nil
}

// Ship implements [engine.Sink].
func (w *window) Ship(d advisor.Description) error {
	if !reflect.DeepEqual(&d, w.ship) {
		w.ship, w.shipTold = &d, false
	}
	return nil
}

// State implements [engine.Sink].
func (w *window) State(s *advisor.State) error {
	return w.pass(s.Time, func() error {
		w.states++
		return w.sink.State(s)
	})
}

// Alert implements [engine.Sink].
func (w *window) Alert(a advisor.Alert) error {
	defer w.stand(a)
	return w.pass(a.Time, func() error {
		w.told[a.Key] = a
		return w.sink.Alert(a)
	})
}

// Command implements [engine.Sink].
func (w *window) Command(utc time.Time, c advisor.Command) error {
	return w.pass(utc, func() error { return w.sink.Command(utc, c) })
}

func (w *window) pass(utc time.Time, tell func() error) error {
	if !w.span.has(utc) {
		return nil
	}
	if err := w.catchUp(); err != nil {
		return err
	}
	return tell()
}

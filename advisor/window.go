package advisor

import "math"

// The lengths of the averaging windows, in ticks.
const (
	oneMinute  = 60
	twoMinutes = 120
	tenMinutes = 600
)

// milli is a value in thousandths of its unit. Windows keep whole numbers so that
// their running sums never drift and are the same on every processor.
type milli int64

func toMilli(v float64) milli  { return milli(math.Round(v * 1000)) }
func (m milli) float() float64 { return float64(m) / 1000 }

// absent marks a tick at which there was no value.
const absent milli = math.MinInt32

// window holds one value a tick for a fixed number of ticks.
type window struct {
	Values []milli
	Next   int // the oldest, which the next push replaces

	count          int
	sum, sumSquare milli
	highest        milli
}

func newWindow(length int) window {
	w := window{Values: make([]milli, length)}
	w.erase(length)
	return w
}

func (w *window) push(v milli) {
	old := w.Values[w.Next]
	w.Values[w.Next] = v
	if w.Next++; w.Next == len(w.Values) {
		w.Next = 0
	}
	if old == w.highest && v < old {
		w.recount()
		return
	}
	if old != absent {
		w.count--
		w.sum -= old
		w.sumSquare -= old * old
	}
	w.include(v)
}

func (w *window) include(v milli) {
	if v != absent {
		w.count++
		w.sum += v
		w.sumSquare += v * v
		w.highest = max(w.highest, v)
	}
}

// mend makes a decoded window ready for use, and reports whether it has the right length.
func (w *window) mend(length int) bool {
	w.recount()
	return len(w.Values) == length && w.Next >= 0 && w.Next < length
}

// recount rebuilds the running figures from the values.
func (w *window) recount() {
	w.count, w.sum, w.sumSquare, w.highest = 0, 0, 0, absent
	for _, v := range w.Values {
		w.include(v)
	}
}

// erase forgets the newest ticks.
func (w *window) erase(ticks int) {
	for age := range min(ticks, len(w.Values)) {
		w.Values[w.index(age)] = absent
	}
	w.recount()
}

// shift adds a difference to the speeds of the newest ticks.
func (w *window) shift(ticks int, difference milli) {
	for age := range min(ticks, len(w.Values)) {
		if v := &w.Values[w.index(age)]; *v != absent {
			*v = max(0, *v+difference)
		}
	}
	w.recount()
}

// skip lets ticks pass without a value.
func (w *window) skip(ticks int) {
	for range min(ticks, len(w.Values)) {
		w.push(absent)
	}
}

func (w *window) index(age int) int { return (w.Next - 1 - age + len(w.Values)) % len(w.Values) }

// at returns the value that was pushed age ticks before the newest.
func (w *window) at(age int) milli { return w.Values[w.index(age)] }

// full allows for the odd lost sentence: nine tenths of the ticks will do.
func (w *window) full() bool { return covers(w.count, len(w.Values)) }

func covers(ticks, length int) bool { return 10*ticks >= 9*length }

// mean is NaN for an empty window.
func (w *window) mean() float64 { return w.sum.float() / float64(w.count) }

// deviation is the standard deviation about the mean.
func (w *window) deviation() float64 {
	mean := w.mean()
	return math.Sqrt(max(0, w.sumSquare.float()/1000/float64(w.count)-mean*mean))
}

// runningMean is a 3-second mean that moves in steps of a quarter of a second,
// whatever the rate of the samples.
type runningMean struct {
	Sums   [12]milli
	Counts [12]int64
	Step   int64 // of the newest sample
}

func (r *runningMean) add(at instant, v milli) milli {
	const stepMS, steps = 250, int64(len(r.Sums))
	step := (int64(at) + stepMS - 1) / stepMS
	slot := func(step int64) int64 { return (step%steps + steps) % steps }
	for s := max(r.Step+1, step-steps+1); s <= step; s++ {
		r.Sums[slot(s)], r.Counts[slot(s)] = 0, 0
	}
	r.Step = step
	r.Sums[slot(step)] += v
	r.Counts[slot(step)]++

	var sum milli
	var count int64
	for i := range r.Sums {
		sum += r.Sums[i]
		count += r.Counts[i]
	}
	return sum / milli(count)
}

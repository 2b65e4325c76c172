package advisor

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"beamwind/internal/testenv/seeded"
)

// The state table of an alarm or warning, in the letters of an ALF sentence. A dash is no change.
var stateTable = map[byte]string{
	// Arises, clears, acknowledge, silence, 30 s pass, transfer.
	'N': "V-----",
	'V': "-UAS-O",
	'S': "-UA-VO",
	'A': "-N---O",
	'O': "-NA---",
	'U': "V-N---",
}

var letters = map[AlertState]byte{Normal: 'N', Unacknowledged: 'V', Silenced: 'S', Acknowledged: 'A', Transferred: 'O', Rectified: 'U'}

type mute struct{}

func (mute) gist(alertKind) gist   { return gist{} }
func (mute) text(alertKind) string { return "" }

// expectation follows one alert by the table alone.
type expectation struct {
	state      byte
	caution    bool
	silencedAt instant
}

func (e *expectation) apply(column int, now instant) {
	switch next := stateTable[e.state][column]; {
	case e.caution && column < 2:
		e.state = "AN"[column]
	case !e.caution && next != '-':
		if e.state = next; next == 'S' {
			e.silencedAt = now
		}
	}
}

func TestTheBoardFollowsTheStateTable(t *testing.T) {
	kinds := []alertKind{highWind, heel, stabilityLimit} // one of each priority, none superseded
	seeded.Check(t, func(t *rapid.T) {
		b := newBoard()
		var findings [alertKinds]finding
		var want [alertKinds]expectation
		for kind := range findings {
			findings[kind].verdict = gone
			want[kind] = expectation{state: 'N', caution: catalogue[kind].priority == Caution}
		}
		now, seq := stamp{utc: time.Unix(0, 0)}, uint64(0)
		var heard [alertKinds]AlertState // by one who sees only the changes
		hear := func(changes []Alert) {
			for _, a := range changes {
				if seq++; a.Seq != seq {
					t.Fatalf("change %d has seq %d", seq, a.Seq)
				}
				kind, _ := kindOf(a.Key)
				heard[kind] = a.State
			}
		}
		answer := func(by stimulus, column int) func(*rapid.T) {
			return func(t *rapid.T) {
				kind := rapid.SampledFrom(kinds).Draw(t, "alert")
				changes, _ := b.answer(now, catalogue[kind].key, by) // a refusal is a dash in the table
				hear(changes)
				want[kind].apply(column, now.at)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"acknowledge": answer(acknowledged, 2),
			"silence":     answer(silenced, 3),
			"transfer":    answer(transferred, 5),
			"cause": func(t *rapid.T) {
				findings[rapid.SampledFrom(kinds).Draw(t, "alert")].verdict = dueIf(rapid.Bool().Draw(t, "present"))
			},
			"time": func(t *rapid.T) {
				for range rapid.SampledFrom([]int{1, 14, 29}).Draw(t, "seconds") {
					now.at += 1000
					hear(b.step(now, &findings, mute{}, time.Minute))
					for _, kind := range kinds {
						e := &want[kind]
						if findings[kind].verdict == due {
							e.apply(0, now.at)
						} else {
							e.apply(1, now.at)
						}
						if now.at-e.silencedAt >= 30000 {
							e.apply(4, now.at)
						}
					}
				}
			},
			"": func(t *rapid.T) {
				for _, kind := range kinds {
					got := b.Entries[kind].Alert.State
					if letters[got] != want[kind].state || heard[kind] != got && (heard[kind] != "" || got != Normal) {
						t.Fatalf("%s is %s and was heard as %q, want %c", catalogue[kind].key, got, heard[kind], want[kind].state)
					}
				}
			},
		})
	})
}

func TestALatchIsReleasedOnlyByAnUnbrokenRunOfGoodEvidence(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		const clearTicks = 3
		var l latch
		var needed rank
		good := 0
		for range 200 {
			f := finding{
				verdict:   rapid.SampledFrom([]verdict{unknown, due, marginal, gone, gone, gone, gone, gone}).Draw(t, "verdict"),
				grade:     grade{Wind: rapid.SampledFrom([]rank{noWind, waterWind, groundWind, groundWind}).Draw(t, "rank")},
				riseTicks: 1, clearTicks: clearTicks,
			}
			was := l.On
			l.step(&f)
			if good++; f.verdict != gone || f.grade.Wind < needed {
				good = 0
			}
			if f.verdict == due && l.On {
				needed = max(needed, f.grade.Wind)
			}
			if was && l.On == (good > clearTicks) {
				t.Fatalf("on is %v after %d good ticks", l.On, good)
			}
			if !l.On {
				needed = noWind
			}
		}
	})
}

func TestAWindowAgreesWithItsValues(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		w := newWindow(5)
		for _, v := range rapid.SliceOf(rapid.SampledFrom([]milli{absent, -3, 0, 1, 2, 70000})).Draw(t, "values") {
			w.push(v)
			again := w
			again.recount()
			if again.count != w.count || again.sum != w.sum || again.sumSquare != w.sumSquare || again.highest != w.highest || w.at(0) != v {
				t.Fatalf("running %+v, recounted %+v", w, again)
			}
		}
	})
}

func TestTitlesFitAnAlertPanelAndEveryFlagIsExplained(t *testing.T) {
	for _, d := range catalogue {
		if d.title == "" || len(d.title) > 16 {
			t.Errorf("title %q", d.title)
		}
	}
	for i, f := range flagTable {
		if f.Flag == "" || f.Text == "" || i >= 64 {
			t.Errorf("flag %d: %+v", i, f)
		}
	}
}

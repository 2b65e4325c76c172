package alert

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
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

var letters = map[State]byte{Normal: 'N', Unacknowledged: 'V', Silenced: 'S', Acknowledged: 'A', Transferred: 'O', Rectified: 'U'}

// scripted returns a rule whose verdict is whatever the test has set.
func scripted(id ID, p Priority, v *Verdict) []Source {
	return Bind([]Rule[Verdict]{{
		Definition: Definition{ID: id, Key: string(p), Priority: p},
		Judge:      func(v *Verdict) Finding { return Finding{Verdict: *v} },
		Text:       func(*Verdict, *Finding) Text { return Text{} },
	}}, v)
}

// expectation follows one alert by the table alone.
type expectation struct {
	state      byte
	caution    bool
	silencedAt window.Instant
}

func (e *expectation) apply(column int, now window.Instant) {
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
	priorities := []Priority{Caution, Warning, Alarm}
	kinds := []int{0, 1, 2}
	seeded.Check(t, func(t *rapid.T) {
		var rules []Source
		var verdicts [3]Verdict
		var want [3]expectation
		for kind, p := range priorities {
			verdicts[kind] = Inside
			rules = append(rules, scripted(ID(10001+kind), p, &verdicts[kind])...)
			want[kind] = expectation{state: 'N', caution: p == Caution}
		}
		b := NewBoard(rules, time.Minute)
		now, seq := Stamp{UTC: time.Unix(0, 0)}, uint64(0)
		var heard [3]State // by one who sees only the changes
		hear := func(changes []Message) {
			for _, a := range changes {
				if seq++; a.Seq != seq {
					t.Fatalf("change %d has seq %d", seq, a.Seq)
				}
				heard[slices.Index(priorities, a.Priority)] = a.State
			}
		}
		answer := func(by Stimulus, column int) func(*rapid.T) {
			return func(t *rapid.T) {
				kind := rapid.SampledFrom(kinds).Draw(t, "alert")
				changes, _ := b.Answer(now, string(priorities[kind]), by) // a refusal is a dash in the table
				hear(changes)
				want[kind].apply(column, now.At)
			}
		}
		t.Repeat(map[string]func(*rapid.T){
			"acknowledge": answer(Acknowledge, 2),
			"silence":     answer(Silence, 3),
			"transfer":    answer(Transfer, 5),
			"cause": func(t *rapid.T) {
				verdicts[rapid.SampledFrom(kinds).Draw(t, "alert")] = ExceededIf(rapid.Bool().Draw(t, "present"))
			},
			"time": func(t *rapid.T) {
				for range rapid.SampledFrom([]int{1, 14, 29}).Draw(t, "seconds") {
					now.At += 1000
					b.Judge(1)
					hear(b.Step(now, Advice{}, nil))
					for _, kind := range kinds {
						e := &want[kind]
						if verdicts[kind] == Exceeded {
							e.apply(0, now.At)
						} else {
							e.apply(1, now.At)
						}
						if now.At-e.silencedAt >= 30000 {
							e.apply(4, now.At)
						}
					}
				}
			},
			"": func(t *rapid.T) {
				for _, kind := range kinds {
					got := b.slots[kind].Alert.State
					if letters[got] != want[kind].state || heard[kind] != got && (heard[kind] != "" || got != Normal) {
						t.Fatalf("%s is %s and was heard as %q, want %c", string(priorities[kind]), got, heard[kind], want[kind].state)
					}
				}
			},
		})
	})
}

func TestALatchIsReleasedOnlyByAnUnbrokenRunOfGoodEvidence(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		const clearTicks = 3
		ranks := []instrument.Rank{instrument.NoWind, instrument.WaterWind, instrument.GroundWind, instrument.GroundWind}
		var l latch
		var needed instrument.Rank
		good := 0
		for range 200 {
			f := Finding{
				Verdict: rapid.SampledFrom([]Verdict{Unknown, Exceeded, Marginal, Inside, Inside, Inside, Inside, Inside}).Draw(t, "verdict"),
				Grade:   Grade{Wind: rapid.SampledFrom(ranks).Draw(t, "rank")},
				RiseS:   1, ClearS: clearTicks,
			}
			was := l.On
			l.step(&f, 1)
			if good++; f.Verdict != Inside || f.Grade.Wind < needed {
				good = 0
			}
			if f.Verdict == Exceeded && l.On {
				needed = max(needed, f.Grade.Wind)
			}
			if was && l.On == (good > clearTicks) {
				t.Fatalf("on is %v after %d good ticks", l.On, good)
			}
			if !l.On {
				needed = instrument.NoWind
			}
		}
	})
}

func TestWhatIsNotANumberClearsNothing(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		now, settled, threshold float64
		want                    Verdict
	}{
		{5, 5, 10, Inside}, {5, 9.5, 10, Marginal}, {10, nan, 10, Exceeded},
		{nan, 5, 10, Unknown}, {5, nan, 10, Unknown}, {5, 5, nan, Unknown},
	} {
		if got := Against(c.now, c.settled, c.threshold, 0.1); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

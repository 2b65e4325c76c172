//go:build linux

package e2e

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

var kills = flag.Int("kills", 20, "how often to kill the daemon")

func TestKillsLoseNoPublishedAlertChange(t *testing.T) {
	t.Parallel()
	const speed = 100 // every kill then finds alerts on the move
	r := newRig(t)
	w := r.watch()
	random := rand.New(rand.NewPCG(6, 1))
	pause := func(most time.Duration) { time.Sleep(time.Duration(random.Int64N(int64(most)))) }

	for i := range *kills {
		r.port.blow([]float64{hurricane, breeze, gale}[random.IntN(3)])
		if i%4 == 3 { // while it opens the history
			d := launch(t, r.command(speed))
			pause(60 * time.Millisecond)
			d.kill()
			continue
		}
		d := r.start(speed)
		for range 3 {
			pause(100 * time.Millisecond)
			w.Publish(prefix+"command", `{"command":"silence"}`, false)
		}
		if i%4 == 2 { // the moment that a change is published
			w.Skip(prefix + "events")
			r.port.silence()
			w.Next(prefix + "events")
		}
		d.kill()
	}

	recorded := func() (changes map[uint64]string, last uint64) {
		changes = make(map[uint64]string)
		for line := range strings.Lines(beamwind(t, "export", "--format", "jsonl", r.history).succeed()) {
			if strings.Contains(line, `"type":"alert"`) {
				last = testenv.Decode[advisor.Alert](t, []byte(line)).Seq
				changes[last] = strings.TrimSpace(line)
			}
		}
		return changes, last
	}
	published := w.Messages(prefix + "events")
	changes, last := recorded()
	for _, m := range published {
		if seq := testenv.Decode[advisor.Alert](t, m.Payload).Seq; changes[seq] != string(m.Payload) {
			t.Errorf("published: %s\nrecorded:  %s", m.Payload, changes[seq])
		}
	}
	r.verify()

	// What was recorded but not yet published goes out in the next run.
	r.start(fast)
	testenv.Eventually(t, "the last recorded change", func() bool {
		events := w.events()
		return len(events) > 0 && events[len(events)-1].Seq >= last
	})
	t.Logf("%d kills, %d alert changes", *kills, len(changes))
	if len(changes) < *kills/2 {
		t.Error("too few changes to prove anything")
	}
	for _, a := range w.events() {
		delete(changes, a.Seq)
	}
	if len(changes) > 0 {
		t.Errorf("never published: %v", changes)
	}

	// The readers work beside the daemon.
	r.verify()
	beamwind(t, "replay", r.history).succeed()
	beamwind(t, "export", r.history).succeed()
}

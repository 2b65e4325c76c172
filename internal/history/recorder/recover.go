package recorder

import (
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"beamwind/advisor"
	"beamwind/internal/history"
	"beamwind/store"
)

// Recovered is what the last run left for this one.
type Recovered struct {
	// Memory is for [advisor.Advisor.Restore]. It is nil if there is nothing to restore.
	Memory []byte
	// Undelivered is the alert changes that the broker had not taken, in order.
	Undelivered []advisor.Alert
	// Unread is set where the history could not be read in time, so Memory lacks what the last run knew.
	Unread bool
}

// maxOutbox bounds the changes kept for the broker. Older ones are then only in the history.
const maxOutbox = 4096

// outbox is the alert changes that the broker has yet to take.
type outbox []advisor.Alert

func (o outbox) add(a advisor.Alert) outbox {
	if len(o) > 0 && a.Seq <= o[len(o)-1].Seq {
		return o // written twice, around a disk fault
	}
	if len(o) >= maxOutbox {
		o = o[1:]
	}
	return append(o, a)
}

func (o outbox) after(seq uint64) outbox {
	for len(o) > 0 && o[0].Seq <= seq {
		o = o[1:]
	}
	return o
}

// past is the end of a history, as a new run needs it.
type past struct {
	memory []byte
	outbox outbox
	seq    uint64    // the highest of any alert change
	at     time.Time // of the last record
	// orderly says that no alert change can have been published beyond these.
	orderly bool
	unread  bool // see [Recovered]
}

// readPast reads the newest file, and older ones until it has found a memory.
func readPast(dir string) past {
	files, _ := store.Files(dir) // if it cannot be listed it cannot be written, which is reported
	p := past{orderly: len(files) == 0}
	for i, path := range slices.Backward(files) {
		newer := p
		p = readFileEnd(path)
		p.orderly = p.orderly && i == len(files)-1
		p.seq = max(p.seq, newer.seq)
		for _, a := range newer.outbox {
			p.outbox = p.outbox.add(a)
		}
		if p.memory != nil {
			break
		}
	}
	return p
}

func readFileEnd(path string) past {
	var p past
	whole := true
	for block, err := range store.Blocks(path, 0) {
		var records []store.Record
		if err == nil {
			records, err = block.Records()
		}
		whole = whole && err == nil
		for _, r := range records {
			p.note(r)
		}
	}
	p.orderly = p.orderly && whole
	return p
}

func (p *past) note(r store.Record) {
	p.orderly, p.at = r.Kind == history.KindStop, r.Time
	switch r.Kind {
	case history.KindMemory:
		p.memory = r.Data
	case history.KindStart:
		if s, err := history.DecodeStart(r.Data); err == nil {
			p.memory = s.Memory
		}
	case history.KindAlert:
		var a advisor.Alert
		if json.Unmarshal(r.Data, &a) == nil {
			p.outbox, p.seq = p.outbox.add(a), max(p.seq, a.Seq)
		}
	case history.KindOutbox:
		var o outbox
		if json.Unmarshal(r.Data, &o) == nil {
			p.outbox = o
		}
	case history.KindDelivered:
		if seq, err := strconv.ParseUint(string(r.Data), 10, 64); err == nil {
			p.outbox = p.outbox.after(seq)
		}
	}
}

// seqLeap is more alert changes than a run can have published unrecorded.
const seqLeap = 1_000_000

// leap moves the memory's seq beyond any that an earlier run can have used.
//
// What is on disk bounds the changes of the run that wrote it, whatever the
// clock says. Runs that could write nothing at all find the same on disk, so only
// the clock parts them: each millisecond that has passed counts as a change.
func (p *past) leap(now time.Time) {
	var fields map[string]json.RawMessage // the advisor's own; all but seq pass through
	if json.Unmarshal(p.memory, &fields) != nil || fields == nil {
		fields = make(map[string]json.RawMessage)
	}
	seq, _ := strconv.ParseUint(string(fields["seq"]), 10, 64) // absent is 0
	seq = max(seq, p.seq) + seqLeap
	if !p.at.IsZero() {
		seq += uint64(max(now.Sub(p.at).Milliseconds(), 0))
	}
	p.seq = max(seq, uint64(max(now.UnixMilli(), 0)))
	fields["seq"] = strconv.AppendUint(nil, p.seq, 10)
	p.memory = history.Marshal(fields)
}

func (p *past) recovered() Recovered {
	return Recovered{Memory: p.memory, Undelivered: slices.Clone(p.outbox), Unread: p.unread}
}

// within returns what read returns, or an unread past if that takes too long.
func within(wait time.Duration, read func() past) past {
	done := make(chan past, 1)
	go func() { done <- read() }()
	select {
	case p := <-done:
		return p
	case <-time.After(wait):
		return past{unread: true}
	}
}

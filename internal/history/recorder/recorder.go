// Package recorder writes the history of a running daemon, and recovers from it
// what the last run left.
package recorder

import (
	"bytes"
	"log/slog"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/internal/history"
	"beamwind/internal/version"
	"beamwind/store"
)

const (
	// filePeriod is how long one file is written to, unless it fills sooner.
	filePeriod = time.Hour
	// minFilePeriod stops a tiny cap from making a file of every checkpoint.
	minFilePeriod = time.Minute
	// readWait is long enough for a memory card that is busy at boot.
	readWait = 30 * time.Second
	// openWait and closeWait bound what a hung disk can add to starting and stopping.
	openWait  = 5 * time.Second
	closeWait = 5 * time.Second
)

// Recorder writes a running daemon's history, without ever holding it up.
//
// Give it each event right after the engine has applied it, from the engine's
// goroutine. Only Delivered and Status may be called from others.
type Recorder struct {
	spool *spool // nil if nothing is recorded

	advisor   engine.Advisor
	snapshot  string
	ship      []byte    // the description last recorded
	fileBegan time.Time // on the steady clock
	alarms    []string  // the keys of those that are active

	outbox    outbox
	delivered atomic.Uint64
	noted     uint64 // the value of delivered last recorded
}

// Open takes over the history folder and returns what the last run left. With an
// empty dir nothing is recorded. It does not fail: trouble with the disk shows in
// [Recorder.Status], and is retried.
func Open(dir string, maxSizeBytes int64, log *slog.Logger) (*Recorder, Recovered) {
	if dir == "" {
		var p past
		p.leap(time.Now())
		return &Recorder{}, p.recovered()
	}
	return open(dir, log, func() (disk, error) { return store.Open(dir, maxSizeBytes) })
}

func open(dir string, log *slog.Logger, openDisk func() (disk, error)) (*Recorder, Recovered) {
	now := time.Now()
	p := within(readWait, func() past { return readPast(dir) })
	if p.unread {
		log.Error("the history is too slow to read; alerts and settings start afresh", "dir", dir)
	}
	if !p.orderly {
		p.leap(now)
	}

	// Beginning a file tells the next run that the last orderly stop is no longer
	// the end. Until that is on disk, seq cannot simply carry on.
	r := &Recorder{spool: newSpool(log.With("dir", dir), openDisk), outbox: p.outbox}
	records := []store.Record{{Kind: history.KindOutbox, Time: now, Data: history.Marshal(p.outbox)}}
	if p.memory != nil {
		records = append(records, store.Record{Kind: history.KindMemory, Time: now, Data: p.memory})
	}
	r.spool.add(records...)
	if !r.spool.flush(openWait) && p.orderly {
		p.leap(now)
	}
	return r, p.recovered()
}

// Start records that adv advises from now on, under the configuration snapshot.
// It comes before all else, and again after each reload.
func (r *Recorder) Start(at time.Time, snapshot []byte, adv engine.Advisor) {
	if r.spool == nil {
		return
	}
	reason := history.ReasonReload
	if r.advisor == nil {
		reason, r.fileBegan = history.ReasonStart, at
	}
	r.advisor, r.snapshot = adv, string(snapshot)
	r.alarms = nil
	r.watchAlarms(adv.Alerts())
	r.spool.setClock(at, adv.UTC(at), len(r.alarms) > 0)
	r.spool.add(r.startRecord(at, reason))
	r.spool.flush(alertWait)
}

func (r *Recorder) startRecord(at time.Time, reason string) store.Record {
	r.ship = history.Marshal(r.advisor.Describe())
	s := history.Start{
		Reason: reason, UTC: r.advisor.UTC(at), Version: version.String(), Build: history.Build(),
		Config: r.snapshot, Memory: r.advisor.Memory(), Ship: r.ship, Alerts: r.advisor.Alerts(),
	}
	var err error
	if s.Checkpoint, err = r.advisor.Checkpoint(); err != nil {
		r.spool.log.Error("no checkpoint: this file cannot be recomputed alone", "error", err)
	}
	return store.Record{Kind: history.KindStart, Time: at, Data: s.Encode()}
}

// opening returns the records that begin a file.
func (r *Recorder) opening(at time.Time, reason string) []store.Record {
	r.fileBegan = at
	return []store.Record{r.startRecord(at, reason), {Kind: history.KindOutbox, Time: at, Data: history.Marshal(r.outbox)}}
}

// Record stores an event with what the engine made of it. Unless the disk is slow or
// failing, alert changes and commands that were carried out are on disk when it returns.
func (r *Recorder) Record(event engine.Event, result *engine.Result) {
	if r.spool == nil {
		return
	}
	record := history.EventRecord(event, result, r.advisor)
	switch {
	case event.Kind == engine.KindTick:
		r.addTick(record, result.Changes)
	case event.Kind == engine.KindCommand && (result.Refused == nil || len(result.Changes) > 0):
		r.addCommand(record, result.Changes)
	default:
		r.spool.add(record)
	}
}

// addCommand also records the ship's description, if the command changed it.
func (r *Recorder) addCommand(command store.Record, changes []advisor.Alert) {
	records := []store.Record{command}
	if ship := history.Marshal(r.advisor.Describe()); !bytes.Equal(ship, r.ship) {
		r.ship = ship
		records = append(records, store.Record{Kind: history.KindShip, Time: command.Time, Data: ship})
	}
	r.addChanges(command.Time, records, changes)
}

// memoryEveryS is the longest that the advisor's memory goes unrecorded.
const memoryEveryS = 120

// addTick also begins a new file when one is due.
func (r *Recorder) addTick(state store.Record, changes []advisor.Alert) {
	at := state.Time
	r.spool.setClock(at, r.advisor.UTC(at), len(r.alarms) > 0)
	r.noteDelivery(at)
	if len(changes) > 0 {
		r.addChanges(at, []store.Record{state}, changes)
	} else {
		r.spool.add(state)
	}
	// The sea, and doubts that raise no alert, change with no alert change to carry them.
	if at.Unix()%memoryEveryS == 0 {
		r.spool.add(store.Record{Kind: history.KindMemory, Time: at, Data: r.advisor.Memory()})
	}

	// Between ticks the checkpoint stands for exactly the records before it.
	age := at.Sub(r.fileBegan)
	switch need := r.spool.tick(); {
	case need == needRetry:
		r.spool.retry(r.opening(at, history.ReasonGap))
	case need == needFile && age >= minFilePeriod, need == needNothing && age >= filePeriod:
		r.spool.beginFile(r.opening(at, history.ReasonFile))
	}
}

// addChanges writes the changes in one block with their cause and with the
// memory that they leave, so that no stop can part them.
func (r *Recorder) addChanges(at time.Time, records []store.Record, changes []advisor.Alert) {
	for _, a := range changes {
		r.outbox = r.outbox.add(a)
		records = append(records, store.Record{Kind: history.KindAlert, Time: at, Data: history.Marshal(a)})
	}
	r.watchAlarms(changes)
	r.spool.setClock(at, r.advisor.UTC(at), len(r.alarms) > 0)
	r.spool.add(append(records, store.Record{Kind: history.KindMemory, Time: at, Data: r.advisor.Memory()})...)
	r.spool.flush(alertWait)
}

func (r *Recorder) watchAlarms(alerts []advisor.Alert) {
	for _, a := range alerts {
		r.alarms = slices.DeleteFunc(r.alarms, func(key string) bool { return key == a.Key })
		if a.Priority == advisor.Alarm && a.State.Active() {
			r.alarms = append(r.alarms, a.Key)
		}
	}
}

// Delivered notes that the broker has taken every alert change up to seq.
func (r *Recorder) Delivered(seq uint64) { r.delivered.Store(seq) }

func (r *Recorder) noteDelivery(at time.Time) {
	if seq := r.delivered.Load(); seq != r.noted {
		r.noted, r.outbox = seq, r.outbox.after(seq)
		r.spool.add(store.Record{Kind: history.KindDelivered, Time: at, Data: strconv.AppendUint(nil, seq, 10)})
	}
}

// Status is the health of a recorder.
type Status struct {
	Enabled   bool
	Fault     string // in a few words; empty if there is none
	SizeBytes int64
	Block     uint64 // the newest on disk
	ChainHead string // its SHA-256, in hexadecimal
}

// Status returns the recorder's health.
func (r *Recorder) Status() Status {
	if r.spool == nil {
		return Status{}
	}
	return r.spool.status()
}

// Close writes what is left and releases the folder. It gives up on a hung disk.
func (r *Recorder) Close(at time.Time) {
	if r.spool == nil {
		return
	}
	deadline := time.Now().Add(closeWait)
	if r.advisor != nil {
		r.noteDelivery(at)
		if !r.spool.drain(time.Until(deadline)) {
			r.spool.retry(r.opening(at, history.ReasonGap))
		}
		r.spool.add(store.Record{Kind: history.KindMemory, Time: at, Data: r.advisor.Memory()})
	}
	r.spool.add(store.Record{Kind: history.KindStop, Time: at})
	r.spool.close(time.Until(deadline))
}

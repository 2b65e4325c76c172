package history

import (
	"bytes"
	"log/slog"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/status"
	"beamwind/internal/version"
	"beamwind/store"
)

const (
	// filePeriod is how long one file is written to, unless it fills sooner.
	filePeriod = time.Hour
	// minFilePeriod stops a tiny cap from making a file of every checkpoint.
	minFilePeriod = time.Minute
	// openWait and closeWait bound what a hung disk can add to starting and stopping.
	openWait  = 5 * time.Second
	closeWait = 5 * time.Second
)

// Advisor is what a [Recorder] needs of an [advisor.Advisor].
type Advisor interface {
	Memory() []byte
	Checkpoint() ([]byte, error)
	Alerts() []advisor.Alert
	Describe() advisor.Description
	UTC(at time.Time) time.Time
}

// Recorder writes a running daemon's history, without ever holding it up.
//
// Call each method right after the engine call that it records, with the same
// time, from the engine's goroutine. Only Delivered and Status may be called
// from others.
type Recorder struct {
	spool *spool // nil if nothing is recorded

	advisor   Advisor
	snapshot  string
	ship      []byte    // the description last recorded
	fileBegan time.Time // on the steady clock
	alarms    []string  // the keys of those that are active

	outbox    outbox
	delivered atomic.Uint64
	noted     uint64 // the value of delivered last recorded
}

// Open takes over the history folder and returns what the last run left. It does
// not fail: trouble with the disk shows in [Recorder.Status], and is retried.
func Open(cfg config.History, log *slog.Logger) (*Recorder, Recovered) {
	if cfg.Dir == "" {
		var p past
		p.leap(time.Now())
		return &Recorder{}, p.recovered()
	}
	return open(cfg.Dir, log, func() (disk, error) { return store.Open(cfg.Dir, cfg.MaxSizeBytes) })
}

func open(dir string, log *slog.Logger, openDisk func() (disk, error)) (*Recorder, Recovered) {
	now := time.Now()
	read := make(chan past, 1)
	go func() { read <- readPast(dir) }()
	var p past
	select {
	case p = <-read:
	case <-time.After(openWait):
		log.Warn("the history is too slow to read; alerts and settings start afresh", "dir", dir)
	}
	if !p.orderly {
		p.leap(now)
	}

	// Beginning a file tells the next run that the last orderly stop is no longer
	// the end. Until that is on disk, seq cannot simply carry on.
	r := &Recorder{spool: newSpool(log.With("dir", dir), openDisk), outbox: p.outbox}
	records := []store.Record{{Kind: kindOutbox, Time: now, Data: marshal(p.outbox)}}
	if p.memory != nil {
		records = append(records, store.Record{Kind: kindMemory, Time: now, Data: p.memory})
	}
	r.spool.add(records...)
	if !r.spool.flush(openWait) && p.orderly {
		p.leap(now)
	}
	return r, p.recovered()
}

// Start records that adv advises from now on, under the configuration snapshot.
// It comes before all else, and again after each reload.
func (r *Recorder) Start(at time.Time, snapshot []byte, adv Advisor) {
	if r.spool == nil {
		return
	}
	reason := reasonReload
	if r.advisor == nil {
		reason, r.fileBegan = reasonStart, at
	}
	r.advisor, r.snapshot = adv, string(snapshot)
	r.alarms = nil
	r.watchAlarms(adv.Alerts())
	r.spool.setClock(at, adv.UTC(at), len(r.alarms) > 0)
	r.spool.add(r.startRecord(at, reason))
	r.spool.flush(alertWait)
}

func (r *Recorder) startRecord(at time.Time, reason string) store.Record {
	r.ship = marshal(r.advisor.Describe())
	s := start{
		Reason: reason, UTC: r.advisor.UTC(at), Version: version.String(), Build: build(),
		Config: r.snapshot, Memory: r.advisor.Memory(), Ship: r.ship, Alerts: r.advisor.Alerts(),
	}
	var err error
	if s.checkpoint, err = r.advisor.Checkpoint(); err != nil {
		r.spool.log.Error("no checkpoint: this file cannot be recomputed alone", "error", err)
	}
	return store.Record{Kind: kindStart, Time: at, Data: s.encode()}
}

// opening returns the records that begin a file.
func (r *Recorder) opening(at time.Time, reason string) []store.Record {
	r.fileBegan = at
	return []store.Record{r.startRecord(at, reason), {Kind: kindOutbox, Time: at, Data: marshal(r.outbox)}}
}

// Line records a raw line. It does not keep raw.
func (r *Recorder) Line(at time.Time, input string, raw []byte) {
	r.add(store.Record{Kind: kindLine, Time: at, Source: input, Data: raw})
}

// Overlong records that a line was too long to be read.
func (r *Recorder) Overlong(at time.Time, input string) {
	r.add(store.Record{Kind: kindOverlong, Time: at, Source: input})
}

// Equipment records what the advisor was told of the parts around it.
func (r *Recorder) Equipment(at time.Time, e advisor.Equipment) {
	r.add(store.Record{Kind: kindEquipment, Time: at, Data: marshal(e)})
}

// SystemClock records what the advisor was told of the system's clock.
func (r *Recorder) SystemClock(at, utc time.Time) {
	r.add(store.Record{Kind: kindSystemClock, Time: at, Data: marshal(systemClock{utc.UTC()})})
}

func (r *Recorder) add(record store.Record) {
	if r.spool != nil {
		r.spool.add(record)
	}
}

// Command records a command with its outcome. Unless it was refused, or the disk
// is slow or failing, it is on disk when Command returns.
func (r *Recorder) Command(at time.Time, c advisor.Command, changes []advisor.Alert, refused error) {
	if r.spool == nil {
		return
	}
	entry := command{UTC: r.advisor.UTC(at), Command: c}
	if refused != nil {
		entry.Refused = refused.Error()
	}
	records := []store.Record{{Kind: kindCommand, Time: at, Data: marshal(entry)}}
	if refused != nil && len(changes) == 0 {
		r.spool.add(records...)
		return
	}
	if ship := marshal(r.advisor.Describe()); !bytes.Equal(ship, r.ship) {
		r.ship = ship
		records = append(records, store.Record{Kind: kindShip, Time: at, Data: ship})
	}
	r.addChanges(at, records, changes)
}

// State records a tick: the state's JSON as published, and the alert changes.
// Unless the disk is slow or failing, the changes are on disk when State returns.
func (r *Recorder) State(at time.Time, state []byte, changes []advisor.Alert) {
	if r.spool == nil {
		return
	}
	r.spool.setClock(at, r.advisor.UTC(at), len(r.alarms) > 0)
	r.noteDelivery(at)
	record := store.Record{Kind: kindState, Time: at, Data: state}
	if len(changes) > 0 {
		r.addChanges(at, []store.Record{record}, changes)
	} else {
		r.spool.add(record)
	}

	// Between ticks the checkpoint stands for exactly the records before it.
	age := at.Sub(r.fileBegan)
	switch need := r.spool.tick(); {
	case need == needRetry:
		r.spool.retry(r.opening(at, reasonGap))
	case need == needFile && age >= minFilePeriod, need == needNothing && age >= filePeriod:
		r.spool.beginFile(r.opening(at, reasonFile))
	}
}

// addChanges writes the changes in one block with their cause and with the
// memory that they leave, so that no stop can part them.
func (r *Recorder) addChanges(at time.Time, records []store.Record, changes []advisor.Alert) {
	for _, a := range changes {
		r.outbox = r.outbox.add(a)
		records = append(records, store.Record{Kind: kindAlert, Time: at, Data: marshal(a)})
	}
	r.watchAlarms(changes)
	r.spool.setClock(at, r.advisor.UTC(at), len(r.alarms) > 0)
	r.spool.add(append(records, store.Record{Kind: kindMemory, Time: at, Data: r.advisor.Memory()})...)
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
		r.spool.add(store.Record{Kind: kindDelivered, Time: at, Data: strconv.AppendUint(nil, seq, 10)})
	}
}

// Status returns the recorder's health.
func (r *Recorder) Status() status.Recorder {
	if r.spool == nil {
		return status.Recorder{}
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
			r.spool.retry(r.opening(at, reasonGap))
		}
		r.spool.add(store.Record{Kind: kindMemory, Time: at, Data: r.advisor.Memory()})
	}
	r.spool.add(store.Record{Kind: kindStop, Time: at})
	r.spool.close(time.Until(deadline))
}

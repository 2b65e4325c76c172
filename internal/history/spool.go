package history

import (
	"encoding/hex"
	"log/slog"
	"slices"
	"sync"
	"time"

	"beamwind/internal/status"
	"beamwind/store"
)

const (
	// A block ends at the first tick more than blockPeriod after its first record,
	// or after blockTimeout if ticks stop. That leaves the disk time to take it
	// within ten seconds.
	blockPeriod  = 8 * time.Second
	blockTimeout = 9500 * time.Millisecond
	blockBytes   = 256 << 10

	// alertWait is the longest that an alert change waits for the disk.
	alertWait = 500 * time.Millisecond
	// slowAfter is how long a write may take before that is a fault.
	slowAfter = 10 * time.Second
	// retryEvery spaces the attempts on a failed disk.
	retryEvery = 5 * time.Second
	// damageNotice is how long the finding of a damaged file stays a fault.
	damageNotice = time.Minute

	maxQueuedBytes = 2 << 20 // waiting for a slow disk
	maxHeldBytes   = 2 << 20 // of commands and alert changes, waiting for a failed one
	recordBytes    = 80      // what a record takes in memory, beside its data
)

// disk is a [store.Writer].
type disk interface {
	Append(store.Batch) error
	Status() store.Status
	Close() error
}

// batch is a block on its way to the disk.
type batch struct {
	store.Batch
	arena []byte // room for the records' data
	bytes int
	gap   *gap          // the one that this batch ends
	done  chan struct{} // closed when it is written or lost
}

func (b *batch) add(r store.Record) {
	if len(r.Data) > cap(b.arena) {
		b.arena = make([]byte, 0, max(len(r.Data), 8<<10))
	}
	r.Data = append(b.arena, r.Data...)
	b.arena = r.Data[len(r.Data):]
	b.Records = append(b.Records, r)
	b.bytes += recordBytes + len(r.Data)
}

// spool stands between the engine's goroutine and its own, which alone touches
// the disk. When the disk fails or falls too far behind, a gap begins: samples
// are dropped, and commands and alert changes held, until a new file is begun.
type spool struct {
	log      *slog.Logger
	openDisk func() (disk, error)
	wake     chan struct{}
	stopped  chan struct{}
	timer    *time.Timer // ends the open batch

	mu      sync.Mutex
	at, utc time.Time // of the last tick, on both clocks
	alarm   bool
	open    *batch
	queue   []*batch // the first is being written
	queued  int      // bytes
	late    bool     // a wait has timed out, and the queue has not emptied since
	closing bool

	gap       *gap
	held      []store.Record
	heldBytes int
	heldAlarm bool // an alarm was active in the gap
	triedAt   time.Time

	disk      store.Status
	fault     string
	busySince time.Time // by the real clock; zero when idle
	noticeFor time.Duration
}

func newSpool(log *slog.Logger, openDisk func() (disk, error)) *spool {
	s := &spool{log: log, openDisk: openDisk, wake: make(chan struct{}, 1), stopped: make(chan struct{})}
	s.timer = time.AfterFunc(blockTimeout, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.seal()
	})
	go s.run()
	return s
}

// setClock gives the time, and whether an alarm is active.
func (s *spool) setClock(at, utc time.Time, alarm bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.at.IsZero() {
		s.noticeFor = max(s.noticeFor-at.Sub(s.at), 0)
	}
	s.at, s.utc, s.alarm = at, utc, alarm
}

// toUTC converts a time on the steady clock.
func (s *spool) toUTC(at time.Time) time.Time {
	if s.at.IsZero() {
		return at.UTC()
	}
	return s.utc.Add(at.Sub(s.at))
}

// add copies records into one block.
func (s *spool) add(records ...store.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.gap == nil && s.queued > maxQueuedBytes {
		s.seal()
		s.beginGap(s.toUTC(records[0].Time), faultSlow, nil)
	}
	if s.gap != nil {
		s.hold(records)
		return
	}
	s.append(records)
	if s.open.bytes >= blockBytes {
		s.seal()
	}
}

func (s *spool) append(records []store.Record) {
	if s.open == nil {
		s.open = &batch{done: make(chan struct{})}
		s.timer.Reset(blockTimeout)
	}
	for _, r := range records {
		s.open.add(r)
	}
	s.open.Keep = s.open.Keep || s.alarm
}

// seal sends the open batch to the disk.
func (s *spool) seal() {
	b := s.open
	if b == nil {
		return
	}
	b.Time = s.toUTC(b.Records[len(b.Records)-1].Time)
	s.open, s.queue, s.queued = nil, append(s.queue, b), s.queued+b.bytes
	s.signal()
}

func (s *spool) signal() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

// flush is drain, but does not wait for a disk that is known to be behind.
func (s *spool) flush(limit time.Duration) bool {
	s.mu.Lock()
	if s.late || s.fault != "" {
		limit = 0
	}
	s.mu.Unlock()
	return s.drain(limit)
}

// drain waits up to limit for all that has been added to be on disk, and reports whether it is.
func (s *spool) drain(limit time.Duration) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seal()
	if len(s.queue) > 0 && limit > 0 {
		done := s.queue[len(s.queue)-1].done
		s.mu.Unlock()
		select {
		case <-done:
		case <-time.After(limit):
		}
		s.mu.Lock()
		s.late = len(s.queue) > 0
	}
	return len(s.queue) == 0 && s.gap == nil
}

// need is what the spool asks of the recorder at a tick.
type need int

const (
	needNothing need = iota
	needFile         // the file is full
	needRetry        // it is time to try the disk again
	needRest         // not even a file that is due: there is a gap
)

// tick ends the open batch if it is old enough.
func (s *spool) tick() need {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.open != nil && s.at.Sub(s.open.Records[0].Time) > blockPeriod {
		s.seal()
	}
	switch {
	case s.gap != nil && len(s.queue) == 0 && s.at.Sub(s.triedAt) >= retryEvery:
		return needRetry
	case s.gap != nil:
		return needRest
	case s.disk.FileFull && !slices.ContainsFunc(s.queue, func(b *batch) bool { return b.NewFile }):
		return needFile
	}
	return needNothing
}

// beginFile starts a new file with the opening records.
func (s *spool) beginFile(opening []store.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.gap == nil {
		s.seal()
		s.append(opening)
		s.open.NewFile = true
		s.seal()
	}
}

// retry tries to end the gap, in a new file.
func (s *spool) retry(opening []store.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.gap == nil {
		return
	}
	s.append([]store.Record{{Kind: kindGap, Time: opening[0].Time, Data: marshal(s.gap)}})
	s.append(s.held)
	s.append(opening)
	s.open.NewFile, s.open.gap = true, s.gap
	s.open.Keep = s.open.Keep || s.heldAlarm
	s.gap, s.held, s.heldBytes, s.heldAlarm, s.triedAt = nil, nil, 0, false, s.at
	s.seal()
}

func (s *spool) beginGap(from time.Time, cause string, err error) {
	s.gap = &gap{From: from, Cause: cause}
	if s.fault != cause {
		s.log.Error("recording has stopped", "cause", cause, "error", err)
	}
	s.fault = cause
}

// hold keeps the commands and alert changes among records until the gap ends.
func (s *spool) hold(records []store.Record) {
	s.heldAlarm = s.heldAlarm || s.alarm
	for _, r := range records {
		if r.Kind == kindAlert || r.Kind == kindCommand {
			r.Data = slices.Clone(r.Data)
			s.held, s.heldBytes = append(s.held, r), s.heldBytes+recordBytes+len(r.Data)
		}
	}
	for s.heldBytes > maxHeldBytes {
		s.heldBytes -= recordBytes + len(s.held[0].Data)
		s.held = s.held[1:]
		s.gap.Dropped++
	}
}

// run writes the queue until the spool is closed.
func (s *spool) run() {
	defer close(s.stopped)
	var d disk
	for {
		b, closing := s.next()
		if b == nil && closing {
			break
		}
		if b == nil {
			<-s.wake
			continue
		}
		if d == nil {
			opened, err := s.openDisk()
			if err != nil {
				s.failed(err)
				continue
			}
			d = opened
		}
		if err := d.Append(b.Batch); err != nil {
			s.noteDisk(d.Status())
			d.Close()
			d = nil
			s.failed(err)
			continue
		}
		s.noteDisk(d.Status())
		s.written()
	}
	if d != nil {
		d.Close()
	}
}

func (s *spool) next() (b *batch, closing bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.queue) == 0 {
		s.busySince = time.Time{}
		return nil, s.closing
	}
	s.busySince = time.Now()
	return s.queue[0], s.closing
}

func (s *spool) noteDisk(now store.Status) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if now.SetAside > s.disk.SetAside {
		s.log.Warn("a damaged history file was set aside; \"beamwind verify\" says what it cost")
		s.noticeFor = damageNotice
	}
	s.disk = now
}

func (s *spool) written() {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.queue[0]
	s.queue, s.queued = slices.Delete(s.queue, 0, 1), s.queued-b.bytes
	s.late = s.late && len(s.queue) > 0
	if b.gap != nil && s.gap == nil {
		s.log.Info("recording has resumed", "gap_from", b.gap.From)
		s.fault = ""
	}
	close(b.done)
}

// failed gives up all that is waiting, since it would follow a hole.
func (s *spool) failed(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.seal()
	later, laterGap := s.held, s.gap
	s.held, s.heldBytes = nil, 0
	s.beginGap(s.toUTC(s.queue[0].Records[0].Time), faultOf(err), err)
	if earlier := s.queue[0].gap; earlier != nil {
		s.gap = earlier
	}
	if laterGap != nil {
		s.gap.Dropped += laterGap.Dropped
	}
	for _, b := range s.queue {
		s.hold(b.Records)
		s.heldAlarm = s.heldAlarm || b.Keep
		close(b.done)
	}
	s.hold(later)
	s.queue, s.queued, s.late = nil, 0, false
	s.disk.SetAside, s.disk.FileFull = 0, false // the next writer counts afresh
}

func (s *spool) status() status.Recorder {
	s.mu.Lock()
	defer s.mu.Unlock()
	st := status.Recorder{Enabled: true, Fault: s.fault, SizeBytes: s.disk.SizeBytes, Block: s.disk.Block}
	if s.disk.Hash != [len(s.disk.Hash)]byte{} {
		st.ChainHead = hex.EncodeToString(s.disk.Hash[:])
	}
	switch {
	case st.Fault != "":
	case !s.busySince.IsZero() && time.Since(s.busySince) > slowAfter:
		st.Fault = faultSlow
	case s.noticeFor > 0:
		st.Fault = faultDamage
	}
	return st
}

// close writes what is waiting, for as long as limit.
func (s *spool) close(limit time.Duration) {
	s.mu.Lock()
	s.seal()
	s.closing = true
	s.timer.Stop()
	s.signal()
	s.mu.Unlock()
	select {
	case <-s.stopped:
	case <-time.After(limit):
	}
	if !s.drain(0) {
		s.log.Error("the last records could not be written", "cause", s.status().Fault)
	}
}

package logfile

import (
	"bytes"
	"time"

	"beamwind/internal/engine/decode"
	"beamwind/internal/engine/decode/n2k"
	"beamwind/internal/text/lazyregexp"
	"beamwind/nmea"
)

// How far ahead a log is searched for the time.
const (
	maxQueueLines = 20_000
	maxQueueBytes = 4 << 20
)

// These tell the start of a log from prose, scripts and the chance contents of binary files.
var (
	hasSentenceStart = lazyregexp.New(`[$!][A-Z0-9]{4,},|^\\[a-z]:`)
	hasSentenceForm  = lazyregexp.New(`([$!][A-Z0-9]{4,},[ -~]*\*|\x02[A-Z],[ -~]{8,}\x03)[[:xdigit:]]{2}`)
)

// evidence is what a line says about the time.
type evidence uint8

const (
	noTime    evidence = iota
	timeOfDay          // a fix without a date
	datedFix
	loggerStamp
	exactStamp // our own, in an export
)

// entry is a line that waits for its time, or for its turn.
type entry struct {
	start, end int   // in the queue's data
	ms         int64 // what the evidence says: since 1970, or since midnight
	dayFirstMS int64 // the same, of a stamp that is read with the day first
	at         int64 // the time given to it
	evidence   evidence
	mayBeFix   bool // of a stamped line
	overlong   bool
	event      bool
	name       string // the event's kind, or the input if the line names one
	talker     string // of a fix
}

// scanner unwraps the lines of one log into a queue.
type scanner struct {
	stream
	stampReader
	entries []entry
	data    []byte

	names   map[string]string // inputs as lines spell them
	events  eventJoiner
	parser  *decode.Parser
	reading *nmea.Reading

	preamble int  // lines of other text before the first sentence
	sound    bool // a sentence has been seen
	export   bool
	audit    audit
}

// audit compares a logger's stamps with the GNSS times in the lines.
type audit struct {
	fixes, checked, rolledOver, apart int
	apartBy                           time.Duration // GNSS less stamp
}

func (s *scanner) bytes(e *entry) []byte { return s.data[e.start:e.end:e.end] }

// scan queues one more entry, and reports false at the end.
func (s *scanner) scan() bool {
	for {
		line, overlong, ok := s.next()
		if !ok {
			s.events.abandon()
			return false
		}
		e := entry{overlong: overlong}
		switch {
		case overlong:
		case s.capture != nil:
			ok = s.readCaptured(line, &e)
		default:
			line, ok = s.unwrap(line, &e)
		}
		if !ok {
			continue
		}
		e.start = len(s.data)
		s.data = append(s.data, line...)
		e.end = len(s.data)
		s.entries = append(s.entries, e)
		return true
	}
}

// unwrap fills in e and returns the line's data, or false if there is nothing to pass on.
func (s *scanner) unwrap(line []byte, e *entry) ([]byte, bool) {
	if line[0] != '$' {
		// Files that were joined keep their marks, and CSV can leave a quote alone on a line.
		line = bytes.TrimPrefix(line, []byte("\uFEFF"))
		if x, ok := cutExported(line); ok {
			return s.unwrapExported(x, e)
		}
		if isBlank(line) {
			return nil, false
		}
	}
	if l, ok := n2k.Inspect(line); ok {
		return line, s.readGatewayLine(line, l, e)
	}
	record := nmea.Unwrap(line)
	data := record.Data
	if len(data) == 0 {
		return nil, false
	}
	if !s.isSound(data) && record.Wrapper == nmea.Plain && !hasSentenceStart().Match(data) {
		s.preamble++
		return nil, false
	}
	switch {
	case record.Wrapper == nmea.Plain:
		data = s.withoutPrefix(data)
		s.readFix(data, e)
		return data, true
	case record.Wrapper == nmea.TagTime && isOthersAIS(data):
		return data, true // its time is when some station heard it
	case len(record.Port) > 0:
		e.name = s.name(record.Port)
	}
	s.readRecord(e, &record)
	s.auditStamp(data, e)
	return data, true
}

// isSound reports whether this line or an earlier one has shown the file to be a log.
func (s *scanner) isSound(data []byte) bool {
	if !s.sound {
		outcome := s.parser.Parse(time.Time{}, data, s.reading)
		gateway, _ := n2k.Inspect(data)
		if outcome == nmea.Used || gateway.Sound || outcome != nmea.NotNMEA && hasSentenceForm().Match(data) {
			s.sound, s.budget = true, -1
		}
	}
	return s.sound
}

// readCaptured gives a line the time and the sender of its datagram.
func (s *scanner) readCaptured(line []byte, e *entry) bool {
	if !s.isSound(line) {
		return false
	}
	e.name = s.name(s.capture.sender)
	s.note(e, "capture", s.capture.ms)
	s.auditStamp(line, e)
	return true
}

// readGatewayLine reads the time of an NMEA 2000 gateway's line, whose stamp is part of it.
func (s *scanner) readGatewayLine(line []byte, l n2k.Line, e *entry) bool {
	switch {
	case !s.isSound(line):
		return false
	case l.Clock == n2k.NoClock:
		s.readFix(line, e)
	default:
		s.readGateway(e, l)
		s.auditStamp(line, e)
	}
	return true
}

func isBlank(line []byte) bool {
	for _, c := range line {
		if c > ' ' && c != '"' && c != ',' && c != ';' {
			return false
		}
	}
	return true
}

func isOthersAIS(data []byte) bool {
	isAIS := data[0] == '!' || data[0] != '$' && bytes.Contains(data, []byte(`\!`))
	return isAIS && !bytes.Contains(data, []byte("VDO,"))
}

func (s *scanner) unwrapExported(x exported, e *entry) ([]byte, bool) {
	s.export = true
	s.sound = true
	s.budget = -1
	e.evidence, e.ms = exactStamp, x.ms
	if x.input != nil {
		e.name, e.overlong = s.name(x.input), len(x.rest) == 0
		return x.rest, true
	}
	complete := s.events.add(x.rest)
	e.name, e.event = s.events.kind, true
	return s.events.payload, complete
}

// name returns an input's name without allocating for each line.
func (s *scanner) name(spelling []byte) string {
	const maxNames = 256
	name, ok := s.names[string(spelling)]
	if !ok {
		if len(s.names) == maxNames {
			clear(s.names)
		}
		name = string(appendUnescaped(nil, spelling))
		s.names[string(spelling)] = name
	}
	return name
}

func (s *scanner) readFix(data []byte, e *entry) {
	if !mayBeFix(data) || s.parser.Parse(time.Time{}, data, s.reading) != nmea.Used || !s.reading.TimeOfDayS.Valid {
		return
	}
	r := s.reading
	e.evidence = timeOfDay
	e.ms = int64(r.TimeOfDayS.Value*1000 + 0.5)
	e.talker = r.Source.Talker
	if !r.Date.IsZero() {
		e.evidence, e.ms = datedFix, e.ms+r.Date.UnixMilli()
	}
}

// auditStamp checks the first fixes and then a sample, as parsing is the greater part of the cost.
func (s *scanner) auditStamp(data []byte, e *entry) {
	const all, oneIn = 200, 31
	a := &s.audit
	if e.mayBeFix = mayBeFix(data); !e.mayBeFix {
		return
	}
	a.fixes++
	if a.fixes > all && a.fixes%oneIn != 0 {
		return
	}
	at := fromMS(e.ms)
	s.parser.Parse(time.Time{}, data, s.reading)
	utc, corrected := s.reading.UTC(at)
	if utc.IsZero() {
		return
	}
	a.checked++
	if corrected {
		a.rolledOver++
	}
	if apart := utc.Sub(at); apart.Abs() > nearMS*time.Millisecond {
		a.apart, a.apartBy = a.apart+1, apart
	}
}

func mayBeFix(data []byte) bool {
	if l, ok := n2k.Inspect(data); ok {
		return l.GivesTime
	}
	if data[0] != '$' {
		data = data[bytes.IndexByte(data, '$')+1:]
	} else {
		data = data[1:]
	}
	if len(data) < 5 {
		return false
	}
	switch string(data[2:5]) {
	case "RMC", "ZDA", "GGA", "GLL":
		return true
	}
	return false
}

// discard forgets the first n entries.
func (s *scanner) discard(n int) {
	if n == len(s.entries) {
		s.entries, s.data = s.entries[:0], s.data[:0]
		return
	}
	offset := s.entries[n].start
	s.data = s.data[:copy(s.data, s.data[offset:])]
	s.entries = s.entries[:copy(s.entries, s.entries[n:])]
	for i := range s.entries {
		s.entries[i].start -= offset
		s.entries[i].end -= offset
	}
}

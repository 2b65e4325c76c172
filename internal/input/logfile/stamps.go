package logfile

import (
	"bytes"
	"time"

	"beamwind/internal/engine/decode/n2k"
	"beamwind/internal/text/stamp"
	"beamwind/nmea"
)

// stampReader turns a log's stamps into times, where one stamp does not say enough.
type stampReader struct {
	wrapper string // names their form
	stamps  int64
	noZone  bool
	undated bool // they count from midnight or from a start, and are put on the assumed day
	lastMS  int64

	// order is that of the day and the month, once it is known. Until then the month is taken to be first.
	order stamp.Order
	// Both readings of the first stamp and of the latest, while the order is in doubt.
	first, latest readings

	// With candump -t d, a stamp is the time since the line before.
	lastElapsedMS int64
	fallsBack     int

	unknownPrefix string // the first that may have been a stamp
}

type readings struct{ monthFirstMS, dayFirstMS int64 }

// inDoubt reports whether the stamps could be read with the day first as well as the month.
func (s *stampReader) inDoubt() bool {
	return s.order == stamp.Unstated && s.first.dayFirstMS != s.first.monthFirstMS
}

// note makes a time an entry's evidence.
func (s *stampReader) note(e *entry, wrapper string, ms int64) {
	e.evidence, e.ms = loggerStamp, ms
	s.wrapper, s.lastMS = wrapper, ms
	s.stamps++
}

func (s *stampReader) readRecord(e *entry, r *nmea.Record) {
	ms := r.Time.UnixMilli()
	switch r.Wrapper {
	case nmea.TimeOfDay:
		ms = s.onNearestDay(ms)
	case nmea.OtherTime:
		e.dayFirstMS = ms
		if !r.DayFirst.IsZero() {
			e.dayFirstMS = r.DayFirst.UnixMilli()
		}
		ms = s.inOrder(readings{ms, e.dayFirstMS})
	}
	s.noZone = s.noZone || r.NoZone
	s.note(e, r.Wrapper.String(), ms)
}

// inOrder picks a reading. A midnight shows the order: in only one does the next day follow.
func (s *stampReader) inOrder(r readings) int64 {
	if s.first == (readings{}) {
		s.first = r
	} else if s.order == stamp.Unstated {
		byMonth := abs(r.monthFirstMS-s.latest.monthFirstMS) <= dayMS
		byDay := abs(r.dayFirstMS-s.latest.dayFirstMS) <= dayMS
		if byDay && !byMonth {
			s.order = stamp.DayFirst
		} else if byMonth && !byDay {
			s.order = stamp.MonthFirst
		}
	}
	s.latest = r
	if s.order == stamp.DayFirst {
		return r.dayFirstMS
	}
	return r.monthFirstMS
}

// onNearestDay puts a time of day on the day that brings it nearest the stamp before.
func (s *stampReader) onNearestDay(ms int64) int64 {
	if s.stamps == 0 {
		s.undated = true
		return assumedDayMS + ms
	}
	return ms + roundTo(s.lastMS-ms, dayMS)
}

// readGateway reads the stamp of an NMEA 2000 gateway's line, which must have one.
func (s *stampReader) readGateway(e *entry, l n2k.Line) {
	ms := l.MS
	switch l.Clock {
	case n2k.TimeOfDay:
		ms = s.onNearestDay(ms)
	case n2k.Elapsed:
		ms = s.sinceStart(ms)
	}
	s.noZone = s.noZone || l.NoZone
	s.note(e, l.Format, ms)
}

// sinceStart adds up stamps that keep falling back from the first lines on: they are intervals.
func (s *stampReader) sinceStart(ms int64) int64 {
	const firstLines, often = 30, 3
	if s.stamps < firstLines && ms < s.lastElapsedMS && ms < secondMS {
		s.fallsBack++
	}
	s.undated, s.lastElapsedMS = true, ms
	if s.fallsBack >= often {
		return s.lastMS + ms
	}
	return assumedDayMS + ms
}

// withoutPrefix takes off what looks like a stamp of unknown form. Left on, it would
// give each Gill record a sender of its own.
func (s *stampReader) withoutPrefix(line []byte) []byte {
	const fewestDigits, longest = 5, 60
	if line[0] == '$' {
		return line
	}
	start := bytes.IndexAny(line, "$!\\\x02")
	digits := 0
	for _, c := range line[:max(start, 0)] {
		if '0' <= c && c <= '9' {
			digits++
		}
	}
	if digits < fewestDigits || !hasSentenceForm().Match(line[start:]) {
		return line
	}
	if s.unknownPrefix == "" && s.stamps == 0 {
		s.unknownPrefix = string(line[:min(start, longest)])
	}
	return line[start:]
}

func abs(ms int64) int64 { return max(ms, -ms) }

func roundTo(ms, unit int64) int64 {
	return time.Duration(ms).Round(time.Duration(unit)).Nanoseconds()
}

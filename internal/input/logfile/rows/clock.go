package rows

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/text/stamp"
)

const (
	secondMS = 1000
	minuteMS = 60 * secondMS
	hourMS   = 60 * minuteMS
	dayMS    = 24 * hourMS

	timeWords = "*time *date utc gmt epoch unix t"
)

// timeForm is how a table writes its times.
type timeForm uint8

const (
	written     timeForm = iota // in one column, or a date and a time of day in two
	unixTime                    // seconds, or their thousandths, millionths or less
	spreadsheet                 // days since 1899-12-30
	elapsed                     // seconds
	inParts                     // year, month, day, hour and perhaps minute and second
)

// clock reads the time of a row.
type clock struct {
	form     timeForm
	columns  []int // none if there is no time
	offsetMS int64 // of times that name no zone, ahead of UTC
	zoned    bool  // the cells, the heading or the user name the zone
	undated  bool
	yearLast bool // so the day and the month may be in either order

	text []byte
}

var (
	zoneInHeading = lazyregexp.New(`(?i)(?:UTC|GMT) ?([-+]\d{1,2})(?::?(\d\d))?`)
	partWords     = [...]string{"year yy yyyy yr", "month mm mo", "day dd dy", "hour hh hr", "minute min mm mn", "second sec ss"}
)

// bareTime takes off what keeps a time as text in a spreadsheet.
func bareTime(cell []byte) []byte { return bytes.Trim(cell, "'\"=\uFEFF\u00A0 ") }

// findClock picks the columns of the time by what the first row holds. It prefers the
// one that the user names, and then one in UTC.
func findClock(h *header, c *Columns) clock {
	rank := func(j int) int {
		switch t := &h.headings[j]; {
		case t.is(c.time):
			return 0
		case t.words.has("utc gmt"):
			return 1
		case t.words.has(timeWords):
			return 2
		}
		return 3
	}
	row := h.samples[0]
	var columns []int
	for j := range min(len(h.headings), len(row)) {
		columns = append(columns, j)
	}
	slices.SortStableFunc(columns, func(a, b int) int { return rank(a) - rank(b) })
	k := partsClock(h)
	for i := 0; i < len(columns) && k.columns == nil; i++ {
		k = writtenClock(row, columns[i], columns)
		if k.columns == nil && rank(columns[i]) < 3 {
			k = countingClock(row[columns[i]], columns[i], h.headings[columns[i]].words)
		}
	}
	if k.form == written && k.columns != nil {
		first, _ := wholeStamp(row[k.columns[0]])
		k.yearLast = first.DayFirstMS != 0 || first.Order != stamp.Unstated
	}
	for _, j := range k.columns {
		k.readZone(&h.headings[j])
	}
	if c.hasOffset {
		k.offsetMS, k.zoned = c.offsetMS, true
	}
	return k
}

func writtenClock(row [][]byte, j int, others []int) clock {
	s, ok := wholeStamp(row[j])
	if !ok {
		return clock{}
	}
	if s.HasDate && s.HasTime {
		return clock{columns: []int{j}, zoned: s.HasZone}
	}
	for _, other := range others {
		if o, ok := wholeStamp(row[other]); ok && o.HasDate && !s.HasDate && !o.HasTime {
			return clock{columns: []int{other, j}, zoned: s.HasZone}
		} else if ok && !o.HasDate && s.HasDate {
			return clock{columns: []int{j, other}, zoned: o.HasZone}
		}
	}
	return clock{columns: []int{j}, undated: !s.HasDate}
}

func wholeStamp(cell []byte) (stamp.Stamp, bool) {
	s, rest, ok := stamp.Cut(bareTime(cell))
	return s, ok && len(rest) == 0
}

func countingClock(cell []byte, j int, heading phrase) clock {
	const year1973S, year1982Days, year2119Days = 1e8, 30_000, 80_000
	switch value, ok := readPlain(cell); {
	case !ok:
	case value >= year1973S:
		return clock{form: unixTime, columns: []int{j}, zoned: true}
	case heading.has("s sec secs seconds"):
		return clock{form: elapsed, columns: []int{j}, zoned: true, undated: true}
	case value >= year1982Days && value < year2119Days:
		return clock{form: spreadsheet, columns: []int{j}}
	}
	return clock{}
}

func partsClock(h *header) clock {
	const fewest = 4
	var columns []int
	for j := range h.headings {
		if len(columns) < len(partWords) && newPhrase(h.headings[j].text).has(partWords[len(columns)]) {
			columns = append(columns, j)
		}
	}
	if len(columns) < fewest {
		return clock{}
	}
	return clock{form: inParts, columns: columns}
}

func (k *clock) readZone(t *title) {
	k.zoned = k.zoned || t.words.has("utc gmt")
	if m := zoneInHeading().FindStringSubmatch(t.full); m != nil {
		hours, _ := strconv.Atoi(m[1])
		minutes, _ := strconv.Atoi(m[2]) // none is zero
		if m[1][0] == '-' {
			minutes = -minutes
		}
		k.offsetMS = int64(hours*hourMS + minutes*minuteMS)
	}
}

// read returns a row's time. DayFirstMS is always set.
func (k *clock) read(cells [][]byte) (s stamp.Stamp, ok bool) {
	if slices.Max(k.columns) >= len(cells) {
		return s, false
	}
	switch k.form {
	case written:
		k.text = append(k.text[:0], bareTime(cells[k.columns[0]])...)
		if len(k.columns) > 1 {
			k.text = append(append(k.text, ' '), bareTime(cells[k.columns[1]])...)
		}
		s, ok = wholeStamp(k.text)
		ok = ok && s.HasDate != k.undated
	case inParts:
		s, ok = k.readParts(cells)
	default:
		s, ok = k.readCount(cells[k.columns[0]])
	}
	if s.DayFirstMS == 0 {
		s.DayFirstMS = s.MS
	}
	if !s.HasZone {
		s.MS -= k.offsetMS
		s.DayFirstMS -= k.offsetMS
	}
	return s, ok
}

func (k *clock) readParts(cells [][]byte) (stamp.Stamp, bool) {
	var parts [len(partWords)]int
	for i, j := range k.columns {
		value, ok := readPlain(cells[j])
		if !ok {
			return stamp.Stamp{}, false
		}
		parts[i] = int(value)
	}
	if parts[0] < 100 {
		parts[0] = 1970 + (parts[0]+30)%100
	}
	k.text = fmt.Appendf(k.text[:0], "%d-%d-%d %d:%02d:%02d", parts[0], parts[1], parts[2], parts[3], parts[4], parts[5])
	return wholeStamp(k.text)
}

func (k *clock) readCount(cell []byte) (stamp.Stamp, bool) {
	const year2200S, spreadsheetEpochDays = 7258118400, 25569
	seconds, ok := readPlain(cell)
	switch k.form {
	case unixTime:
		for seconds > 1e11 && seconds < 1e20 {
			seconds /= 1000
		}
	case spreadsheet: // which keeps a time to about a tenth of a second
		seconds = math.Round((seconds-spreadsheetEpochDays)*24*3600*10) / 10
	}
	ok = ok && seconds >= 0 && seconds < year2200S
	return stamp.Stamp{MS: int64(math.Round(seconds * secondMS)), HasZone: k.form != spreadsheet}, ok
}

func date(ms int64) string { return time.UnixMilli(ms).UTC().Format("2 January 2006") }

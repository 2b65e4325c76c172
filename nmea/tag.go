package nmea

import "bytes"

const (
	datagramHeader = "UdPbC\x00"
	maxSourceName  = 32
)

// IsBinary reports whether an IEC 61162-450 datagram carries binary traffic
// rather than sentences.
func IsBinary(datagram []byte) bool {
	if len(datagram) < len(datagramHeader) {
		return false
	}
	switch string(datagram[:len(datagramHeader)]) {
	case "RaUdP\x00", "RrUdP\x00", "RpUdP\x00", "NkPgN\x00":
		return true
	}
	return false
}

// tags holds the parameters of a line's TAG blocks that matter here.
type tags struct {
	source []byte // s
	time   []byte // c
	group  []byte // g
}

// read takes the TAG blocks off the start of line. Where a parameter is
// repeated, the one nearest the sentence counts.
func (t *tags) read(line []byte) (rest []byte, outcome Outcome) {
	for len(line) > 0 && line[0] == '\\' {
		end := bytes.IndexByte(line[1:], '\\')
		if end < 0 {
			return nil, NotNMEA
		}
		block := line[1 : 1+end]
		line = line[end+2:]
		if star := bytes.IndexByte(block, '*'); star >= 0 {
			if !checksumMatches(block[:star], block[star+1:]) {
				return nil, BadChecksum
			}
			block = block[:star]
		}
		for len(block) > 0 {
			var parameter []byte
			parameter, block = cutByte(block, ',')
			t.set(parameter)
		}
	}
	if !isName(t.source) {
		return nil, BadField
	}
	return line, Used
}

func (t *tags) set(parameter []byte) {
	if len(parameter) < 2 || parameter[1] != ':' {
		return
	}
	switch value := parameter[2:]; parameter[0] {
	case 's':
		t.source = value
	case 'c':
		t.time = value
	case 'g':
		t.group = value
	}
}

// isName reports whether b is fit to be shown as the name of a sender.
func isName(b []byte) bool {
	for _, c := range b {
		if c < ' ' || c > '~' {
			return false
		}
	}
	return len(b) <= maxSourceName
}

func cutByte(b []byte, separator byte) (before, after []byte) {
	if i := bytes.IndexByte(b, separator); i >= 0 {
		return b[:i], b[i+1:]
	}
	return b, nil
}

// tagGroups remembers the sources of the TAG groups that are under way. Several
// are, when senders share a line.
type tagGroups struct {
	open [8]tagGroup
	next int // the slot to give up first
}

type tagGroup struct {
	id     int
	source string // empty in a free slot
}

// source returns the source of a line that has the group parameter
// "line-total-id" and names the source own. Either may be empty.
func (g *tagGroups) source(group []byte, own string) string {
	if len(group) == 0 {
		return own
	}
	lineText, rest := cutByte(group, '-')
	totalText, idText := cutByte(rest, '-')
	line, total, id := wholeNumber(lineText), wholeNumber(totalText), wholeNumber(idText)
	if line < 1 || total < line || id < 0 {
		return own
	}
	for i := range g.open {
		open := &g.open[i]
		if open.source == "" || open.id != id {
			continue
		}
		if own == "" && line > 1 {
			own = open.source
		}
		*open = tagGroup{}
	}
	if line < total && own != "" {
		g.open[g.next] = tagGroup{id: id, source: own}
		g.next = (g.next + 1) % len(g.open)
	}
	return own
}

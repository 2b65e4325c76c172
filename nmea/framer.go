package nmea

import "bytes"

// MaxLine is the length in bytes of the longest line that is read. The nominal
// limit of 82 is too low for real senders.
const MaxLine = 1024

// Framer cuts a stream of bytes into lines, which may end in CR, LF or both.
// Empty lines are skipped. It never holds more than one line's limit. The zero
// value is ready to use.
type Framer struct {
	// Limit replaces [MaxLine] when it is not zero, to leave room for a log's wrapper.
	Limit int

	chunk    []byte // fed and not yet cut
	partial  []byte // the start of a line from earlier chunks
	skipping bool   // inside a line that was reported as overlong
	ended    bool
}

// Feed supplies the next bytes. Call [Framer.Next] until it has no more before
// changing them or feeding others.
func (f *Framer) Feed(chunk []byte) { f.chunk = chunk }

// End says that what has been fed ends a line, as at the end of a file or a
// datagram. The framer may be fed again afterwards.
func (f *Framer) End() { f.ended = true }

// Next returns the next line without its end, valid until the following call.
// A line over the limit is reported once, with no bytes, as soon as it passes
// the limit. When more input is needed ok is false.
func (f *Framer) Next() (line []byte, overlong, ok bool) {
	limit := f.Limit
	if limit == 0 {
		limit = MaxLine
	}
	for len(f.chunk) > 0 {
		piece, complete := f.cut(limit + 1)
		switch {
		case f.skipping:
			f.skipping = !complete
		case len(f.partial)+len(piece) > limit:
			f.partial, f.skipping = f.partial[:0], !complete
			return nil, true, true
		case !complete:
			f.partial = append(f.partial, piece...)
		case len(f.partial) > 0:
			f.partial = append(f.partial, piece...)
			line, f.partial = f.partial, f.partial[:0]
			return line, false, true
		case len(piece) > 0:
			return piece, false, true
		}
	}
	if f.ended {
		line = f.partial
		f.partial, f.skipping, f.ended = f.partial[:0], false, false
	}
	return line, false, len(line) > 0
}

// cut takes bytes from the chunk up to the first line end among the next n.
func (f *Framer) cut(n int) (piece []byte, complete bool) {
	piece = f.chunk[:min(n, len(f.chunk))]
	next := len(piece)
	if lf := bytes.IndexByte(piece, '\n'); lf >= 0 {
		piece, next, complete = piece[:lf], lf+1, true
	}
	if cr := bytes.IndexByte(piece, '\r'); cr >= 0 {
		if !complete || cr+1 < len(piece) {
			next = cr + 1
		}
		piece, complete = piece[:cr], true
	}
	f.chunk = f.chunk[next:]
	return piece, complete
}

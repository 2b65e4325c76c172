package logfile

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"slices"
	"sync/atomic"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"

	"beamwind/internal/engine/decode/n2k"
	"beamwind/internal/text/textfile"
	"beamwind/nmea"
)

const (
	chunkSize   = 32 << 10
	wrapperRoom = 512
	// A file on disk is opened again for each read, so a large one is read in larger pieces.
	largeFileSize  = 4 << 20
	largeChunkSize = 256 << 10
)

// meter counts and hashes the bytes of a file as they are stored.
type meter struct {
	source io.Reader
	hash   hash.Hash // nil if not wanted
	bytes  int64
	total  *atomic.Int64 // of all files
	ended  bool
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.source.Read(p)
	m.bytes += int64(n)
	m.total.Add(int64(n))
	if m.hash != nil {
		m.hash.Write(p[:n])
	}
	m.ended = m.ended || errors.Is(err, io.EOF)
	return n, err
}

// sum returns the hash of the whole file, or "" if that is not known.
func (m *meter) sum() string {
	if m.hash == nil || !m.ended {
		return ""
	}
	return hex.EncodeToString(m.hash.Sum(nil))
}

// notLogError says why a file is not read. It is no failure if others are.
type notLogError string

func (e notLogError) Error() string { return string(e) }

// stream gives the lines of a file, however it is compressed and encoded.
type stream struct {
	meter     meter
	capture   *capture // nil for text
	opening   []byte   // the start of the text
	text      io.Reader
	framer    nmea.Framer
	chunk     []byte
	textTaken bool // by the reader of a table

	// budget is how much more text may pass without a sentence; negative is any amount.
	budget int64
	err    error // what ended the text
	damage error // of a compressed file or a capture that was read in part
}

// open starts to read stored, which holds the bytes of from. The meter must be set.
func (s *stream) open(stored io.Reader, from *source) error {
	const magicBytes = 16
	s.meter.source = stored
	contents := bufio.NewReaderSize(&s.meter, chunkSize)
	head, err := contents.Peek(magicBytes)
	if bytes.HasPrefix(head, []byte(gzipMagic)) {
		unpacked, gzipErr := gzip.NewReader(contents)
		if gzipErr != nil {
			return notLogError(fmt.Sprintf("its gzip header is damaged (%v)", gzipErr))
		}
		contents = bufio.NewReader(&rationed{Reader: unpacked, from: from})
		head, err = contents.Peek(magicBytes)
	}
	if err != nil && !errors.Is(err, io.EOF) && !isDamage(err) {
		return err
	}
	if file := newCaptureFile(head, contents); file != nil {
		s.capture = &capture{file: file}
		return nil
	}
	if err := refuseOtherFormat(head); err != nil {
		return err
	}
	s.text, s.chunk = textfile.NewReader(contents), make([]byte, chunkSize)
	s.framer.Limit, s.budget = nmea.MaxLine+wrapperRoom, maxQueueBytes
	s.readHead()
	if from.size >= largeFileSize {
		s.chunk = make([]byte, largeChunkSize)
	}
	if isBinary(s.opening) {
		return notLogError("it is in a binary format that is not read; export it as NMEA text or CSV")
	}
	return nil
}

// readHead looks at enough of the text to tell its kind, and puts that back. It does not
// wait for much of a log, which may be arriving live.
func (s *stream) readHead() {
	const least, most = 512, 64 << 10
	var err error
	for isLog := false; err == nil && len(s.opening) < most && (!isLog || len(s.opening) < least); {
		var n int
		n, err = s.text.Read(s.chunk)
		s.opening = append(s.opening, s.chunk[:n]...)
		isLog = isLog || holdsLog(s.opening[max(0, len(s.opening)-n-least):])
	}
	rest := s.text
	if err != nil {
		rest = failingReader{err}
	}
	s.text = io.MultiReader(bytes.NewReader(s.opening), rest)
}

// holdsLog reports whether text has a sentence or a gateway's line.
func holdsLog(text []byte) bool {
	for line := range bytes.Lines(text) {
		if bytes.ContainsAny(line, "$!\x02") && (hasSentenceStart().Match(line) || hasSentenceForm().Match(line)) {
			return true
		}
		if l, _ := n2k.Inspect(bytes.TrimSpace(line)); l.Sound {
			return true
		}
	}
	return false
}

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// rationed counts what a compressed member of an archive unpacks to, once however often it is read.
type rationed struct {
	io.Reader
	from  *source
	bytes int64
}

func (r *rationed) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.bytes += int64(n)
	if a := r.from.allowance; a != nil && r.bytes > r.from.unpacked {
		a.read += r.bytes - r.from.unpacked
		r.from.unpacked = r.bytes
		if a.read > a.limit {
			return n, a.exceeded()
		}
	}
	return n, err
}

// next returns a line that is valid until the next call. After the last, s.err says why.
func (s *stream) next() (line []byte, overlong, ok bool) {
	if s.capture != nil && s.err == nil {
		line, overlong, err := s.capture.next()
		s.end(err)
		return line, overlong, err == nil
	}
	for {
		if line, overlong, ok = s.framer.Next(); ok || s.err != nil || s.budget == 0 {
			return line, overlong, ok
		}
		n, err := s.text.Read(s.chunk)
		s.end(err)
		if s.budget > 0 {
			s.budget = max(s.budget-int64(n), 0)
		}
		s.framer.Feed(s.chunk[:n])
		if s.err != nil {
			s.framer.End()
		}
	}
}

// end notes why there is no more to read, unless err is nil.
func (s *stream) end(err error) {
	if s.err = err; isDamage(err) {
		s.damage, s.err = err, io.EOF
	}
}

var damages = []error{
	io.ErrUnexpectedEOF, gzip.ErrChecksum, gzip.ErrHeader, zip.ErrChecksum, zip.ErrFormat, tar.ErrHeader, errCaptureDamaged,
}

// isDamage tells a broken file, as a power cut leaves one, from a failing disk.
func isDamage(err error) bool {
	if err == nil {
		return false
	}
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	return corrupt || slices.ContainsFunc(damages, func(damage error) bool { return errors.Is(err, damage) })
}

package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"
)

var errMalformed = errors.New("its records are malformed")

var decompressor = sync.OnceValues(func() (*zstd.Decoder, error) {
	// Edits can be somewhat longer than the data that they stand for.
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(3*maxWeight))
})

// stream hands out the front of a slice, and remembers having been asked for too much.
type stream struct {
	data []byte
	bad  bool
}

func (s *stream) take(n uint64) []byte {
	if n > uint64(len(s.data)) {
		s.bad = true
		return nil
	}
	out := s.data[:n:n]
	s.data = s.data[n:]
	return out
}

func (s *stream) byte() byte {
	if b := s.take(1); b != nil {
		return b[0]
	}
	return 0
}

func (s *stream) uvarint() uint64 {
	v, n := binary.Uvarint(s.data)
	if n <= 0 {
		s.bad = true
		return 0
	}
	s.data = s.data[n:]
	return v
}

func (s *stream) varint() int64 {
	v := s.uvarint()
	return int64(v>>1) ^ -int64(v&1)
}

// decode is the inverse of [encoder.encode].
func decode(body []byte) ([]Record, error) {
	z, err := decompressor()
	if err != nil {
		return nil, fmt.Errorf("start decompressor: %w", err)
	}
	plain, err := z.DecodeAll(body, make([]byte, 0, 4*len(body)))
	if err != nil {
		return nil, fmt.Errorf("decompress: %w", err)
	}
	return decodeStreams(plain)
}

func decodeStreams(plain []byte) ([]Record, error) {
	whole := stream{data: plain}
	controlLen, editLen, tailLen := whole.uvarint(), whole.uvarint(), whole.uvarint()
	control := stream{data: whole.take(controlLen)}
	edits := stream{data: whole.take(editLen)}
	tails := stream{data: whole.take(tailLen)}

	records := make([]Record, 0, min(len(control.data)/2, 1024))
	var arena []byte
	var clock int64
	total := 0
	for len(control.data) > 0 {
		var r Record
		clock += control.varint()
		switch back := control.uvarint(); {
		case back == 0:
			r.Kind = control.byte()
			r.Source = string(whole.take(control.uvarint()))
			r.Data = whole.take(control.uvarint())
		case back <= uint64(len(records)):
			r = records[len(records)-int(back)]
			if cap(arena) < 2*len(r.Data) {
				arena = make([]byte, 0, max(16<<10, 2*len(r.Data)))
			}
			edited := applyEdits(arena, r.Data, &edits, &tails)
			r.Data, arena = edited[:len(edited):len(edited)], edited[len(edited):]
		default:
			return nil, errMalformed
		}
		if total += weight(&r); total > maxWeight || control.bad || edits.bad || tails.bad || whole.bad {
			return nil, errMalformed
		}
		r.Time = time.UnixMilli(clock).UTC()
		records = append(records, r)
	}
	if whole.bad || len(edits.data)+len(tails.data)+len(whole.data) > 0 {
		return nil, errMalformed
	}
	return records, nil
}

// applyEdits appends old to dst, with one edit made to each of its fields.
func applyEdits(dst, old []byte, edits, tails *stream) []byte {
	copied := 0
	for i := 0; i < len(old); {
		end := fieldEnd(old, i)
		if edit := edits.byte(); edit != 0 {
			cut, add := uint64(edit>>4), uint64(edit&15)
			if edit == longEdit {
				cut, add = edits.uvarint(), edits.uvarint()
			}
			if cut > uint64(end-i) {
				edits.bad = true
				return dst
			}
			dst = append(append(dst, old[copied:end-int(cut)]...), tails.take(add)...)
			copied = end
		}
		i = end
	}
	return append(dst, old[copied:]...)
}

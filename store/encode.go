package store

import (
	"encoding/binary"
	"fmt"

	"github.com/klauspost/compress/zstd"
)

// Sentences and states repeat from second to second with only the last digits of
// some fields changed, which a general compressor handles badly in so small a
// block. So a record is stored as edits to the fields of an earlier one, and
// the pieces are sorted into streams that each get their own Huffman code.
const (
	controlStream = iota // times, references and lengths
	editStream           // for each field, how much of its end is replaced
	tailStream           // what replaces it
	wholeStream          // records that refer to no other
	numStreams
)

const (
	// maxWeight bounds what one block unpacks to.
	maxWeight = 16 << 20
	// longEdit says that an edit's two counts follow, as they do not fit in its nibbles.
	longEdit = 0xff
	// candidates is how many earlier records are tried as the reference. One
	// talker may take turns among a few sentences of the same shape.
	candidates = 4
)

// weight is what a record counts towards maxWeight.
func weight(r *Record) int { return 16 + len(r.Source) + len(r.Data) }

// startsField marks the bytes before which data is cut into fields.
var startsField = [256]bool{',': true, '*': true, '}': true}

// fieldEnd returns the end of the field that starts at i.
func fieldEnd(data []byte, i int) int {
	for i++; i < len(data); i++ {
		if startsField[data[i]] {
			return i
		}
	}
	return len(data)
}

// shape is what a record shares with those that it may refer to.
type shape struct {
	kind   uint8
	source string
	fields int
	start  [6]byte
}

func shapeOf(r *Record) shape {
	s := shape{kind: r.Kind, source: r.Source}
	copy(s.start[:], r.Data)
	for i := 0; i < len(r.Data); i = fieldEnd(r.Data, i) {
		s.fields++
	}
	return s
}

// encoder packs records into block bodies, reusing its buffers.
type encoder struct {
	zstd    *zstd.Encoder
	streams [numStreams][]byte
	latest  map[shape]int // 1 + the index of the latest record of each shape
	earlier []int         // for each record, 1 + the index of the one before it of its shape
}

func newEncoder() (*encoder, error) {
	z, err := zstd.NewWriter(nil,
		zstd.WithEncoderLevel(zstd.SpeedFastest),
		zstd.WithAllLitEntropyCompression(true),
		zstd.WithEncoderConcurrency(1),
		zstd.WithWindowSize(64<<10),
		zstd.WithLowerEncoderMem(true),
		zstd.WithEncoderCRC(false))
	if err != nil {
		return nil, fmt.Errorf("start compressor: %w", err)
	}
	return &encoder{zstd: z, latest: make(map[shape]int)}, nil
}

func (e *encoder) encode(records []Record) ([]byte, error) {
	total := 0
	for i := range records {
		if total += weight(&records[i]); total > maxWeight {
			return nil, fmt.Errorf("a block holds at most %d MiB of records", maxWeight>>20)
		}
	}
	clear(e.latest)
	e.earlier = e.earlier[:0]
	for i := range e.streams {
		e.streams[i] = e.streams[i][:0]
	}

	var clock int64
	for i := range records {
		r := &records[i]
		control := binary.AppendVarint(e.streams[controlStream], r.Time.UnixMilli()-clock)
		clock = r.Time.UnixMilli()
		if ref, ok := e.reference(records, i); ok {
			control = binary.AppendUvarint(control, uint64(i-ref))
			eachEdit(records[ref].Data, r.Data, e.addEdit)
		} else {
			control = append(control, 0, r.Kind)
			control = binary.AppendUvarint(control, uint64(len(r.Source)))
			control = binary.AppendUvarint(control, uint64(len(r.Data)))
			e.streams[wholeStream] = append(append(e.streams[wholeStream], r.Source...), r.Data...)
		}
		e.streams[controlStream] = control
	}

	var lengths []byte
	for _, stream := range e.streams[:wholeStream] {
		lengths = binary.AppendUvarint(lengths, uint64(len(stream)))
	}
	body := e.zstd.EncodeAll(append(lengths, e.streams[controlStream]...), nil)
	for _, stream := range e.streams[editStream:] {
		if len(stream) > 0 {
			body = e.zstd.EncodeAll(stream, body)
		}
	}
	return body, nil
}

// reference returns the earlier record from which record i differs least, if
// edits to it are likely to be shorter than the record compressed whole.
func (e *encoder) reference(records []Record, i int) (ref int, ok bool) {
	data := records[i].Data
	s := shapeOf(&records[i])
	next := e.latest[s]
	e.earlier = append(e.earlier, next)
	e.latest[s] = i + 1

	least := len(data) + 1
	for tries := 0; next > 0 && tries < candidates && least > 0; tries++ {
		cost := 0
		eachEdit(records[next-1].Data, data, func(_ int, tail []byte) { cost += len(tail) })
		if cost < least {
			least, ref, ok = cost, next-1, true
		}
		next = e.earlier[next-1]
	}
	return ref, ok
}

// eachEdit gives, field by field, what to cut from the end of old and add to
// make data. The two have as many fields.
func eachEdit(old, data []byte, edit func(cut int, tail []byte)) {
	for i, j := 0, 0; i < len(old); {
		oldEnd, end := fieldEnd(old, i), fieldEnd(data, j)
		for i < oldEnd && j < end && old[i] == data[j] {
			i++
			j++
		}
		edit(oldEnd-i, data[j:end])
		i, j = oldEnd, end
	}
}

func (e *encoder) addEdit(cut int, tail []byte) {
	edits := e.streams[editStream]
	if cut < 15 && len(tail) < 16 {
		edits = append(edits, byte(cut<<4|len(tail)))
	} else {
		edits = binary.AppendUvarint(append(edits, longEdit), uint64(cut))
		edits = binary.AppendUvarint(edits, uint64(len(tail)))
	}
	e.streams[editStream] = edits
	e.streams[tailStream] = append(e.streams[tailStream], tail...)
}

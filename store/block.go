package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"time"
)

// format is the version of the blocks that this package writes, and the latest that it reads.
const format = 1

// The frame around a block is the same in every format.
const (
	magic = "\x89BWB"

	formatAt = 4
	flagsAt  = 6
	numberAt = 8
	timeAt   = 16
	lengthAt = 24
	prevAt   = 28
	bodyAt   = prevAt + sha256.Size

	frameOverhead = bodyAt + sha256.Size
)

const (
	flagHeader = 1 << iota // the block opens a file and holds its header
	flagKeep
)

// Record is one thing that happened.
type Record struct {
	Kind   uint8
	Time   time.Time // kept to the millisecond
	Source string
	Data   []byte
}

// Block is a run of records that were written together.
type Block struct {
	Number uint64 // from 1, through the whole history
	Hash   [sha256.Size]byte
	Time   time.Time // the [Batch]'s
	File   string    // the path of the file that holds it

	format uint16
	flags  uint16
	prev   [sha256.Size]byte
	body   []byte
}

// Records unpacks the block. The first block of each file has no records.
func (b *Block) Records() ([]Record, error) {
	if b.flags&flagHeader != 0 {
		return nil, nil
	}
	records, err := b.unpack()
	if err != nil {
		return nil, fmt.Errorf("block %d: %w", b.Number, err)
	}
	return records, nil
}

func (b *Block) unpack() ([]Record, error) {
	if b.format != format {
		return nil, fmt.Errorf("it has format %d, which needs a later version of this program", b.format)
	}
	return decode(b.body)
}

// frame returns the block as it is stored, and sets its Hash.
func (b *Block) frame() []byte {
	out := append(make([]byte, 0, frameOverhead+len(b.body)), magic...)
	out = binary.BigEndian.AppendUint16(out, b.format)
	out = binary.BigEndian.AppendUint16(out, b.flags)
	out = binary.BigEndian.AppendUint64(out, b.Number)
	out = binary.BigEndian.AppendUint64(out, uint64(b.Time.UnixMilli()))
	out = binary.BigEndian.AppendUint32(out, uint32(len(b.body)))
	out = append(append(out, b.prev[:]...), b.body...)
	b.Hash = sha256.Sum256(out)
	return append(out, b.Hash[:]...)
}

// findBlocks returns every block in data whose hash is right, in the order met.
func findBlocks(data []byte) []*Block {
	var blocks []*Block
	// A file full of false frames must not take quadratic time.
	budget := 64 * int64(len(data))
	for budget > 0 {
		i := bytes.Index(data, []byte(magic))
		if i < 0 || len(data)-i < frameOverhead {
			break
		}
		data = data[i:]
		length := int64(binary.BigEndian.Uint32(data[lengthAt:]))
		if length > int64(len(data)-frameOverhead) {
			data = data[len(magic):]
			continue
		}
		end := bodyAt + int(length)
		hash := sha256.Sum256(data[:end])
		if !bytes.HasPrefix(data[end:], hash[:]) {
			budget -= int64(end)
			data = data[len(magic):]
			continue
		}
		blocks = append(blocks, &Block{
			Number: binary.BigEndian.Uint64(data[numberAt:]),
			Hash:   hash,
			Time:   time.UnixMilli(int64(binary.BigEndian.Uint64(data[timeAt:]))).UTC(),
			format: binary.BigEndian.Uint16(data[formatAt:]),
			flags:  binary.BigEndian.Uint16(data[flagsAt:]),
			prev:   [sha256.Size]byte(data[prevAt:]),
			body:   data[bodyAt:end],
		})
		data = data[end+sha256.Size:]
	}
	return blocks
}

package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// pageSize is small because every block is rounded up to whole pages.
	pageSize = 1024
	// maxFileBytes bounds what a reader holds in memory.
	maxFileBytes = 64 << 20

	damagedSuffix = ".damaged"
	tempName      = "new.tmp"
)

var namePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(\d{12,19})-[0-9TZ]+\.db(\.damaged)?$`)
})

// fileName names a file by its first block. The time is only for people.
func fileName(first uint64, t time.Time) string {
	if t = t.UTC(); t.Year() < 0 {
		t = time.Time{}
	}
	return fmt.Sprintf("%012d-%s.db", first, t.Format("20060102T150405Z"))
}

// firstOf returns the block number in a name that namePattern has matched.
func firstOf(match []string) uint64 {
	first, _ := strconv.ParseUint(match[1], 10, 64) // 19 digits always fit
	return first
}

// entry is a file of a history, not yet read.
type entry struct {
	path  string
	first uint64 // the number of its first block
	size  int64
}

func (e entry) isAside() bool { return strings.HasSuffix(strings.ToLower(e.path), damagedSuffix) }

// list returns the files of the history in dir, oldest first.
func list(dir string) ([]entry, error) {
	all, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, d := range all {
		match := namePattern().FindStringSubmatch(d.Name())
		if match == nil {
			continue
		}
		e := entry{path: filepath.Join(dir, d.Name()), first: firstOf(match)}
		if info, err := os.Stat(e.path); err == nil {
			e.size = info.Size()
		}
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.first, b.first) })
	return entries, nil
}

// contents is what can be read of one file.
type contents struct {
	entry
	data   []byte
	blocks []*Block // in order
	// last is the number of the last block that the file ought to hold.
	last uint64
	// flaws are the signs of damage, other than missing blocks.
	flaws []string
	gone  bool // the file no longer exists
}

// read returns all that is readable in the file. If e.first is 0, the file is
// taken to start at the lowest block in it.
func (e entry) read() *contents {
	c := &contents{entry: e}
	var err error
	var meta boltMeta
	// The writer may be in the middle of a meta page; it will not be twice.
	for range 2 {
		c.data, err = readFile(c.path)
		if meta = readMeta(c.data); meta.valid != 1 {
			break
		}
	}
	c.gone = errors.Is(err, fs.ErrNotExist)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	switch {
	case err != nil:
		c.flaws = append(c.flaws, "it cannot be read: "+err.Error())
	case len(c.data) == 0:
		c.flaws = append(c.flaws, "it is empty")
	case meta.valid < 2:
		c.flaws = append(c.flaws, "its index is damaged")
	case uint64(len(c.data))/pageSize < meta.pages:
		c.flaws = append(c.flaws, "it is cut short")
	}

	found := findBlocks(c.data)
	slices.SortStableFunc(found, func(a, b *Block) int { return cmp.Compare(a.Number, b.Number) })
	if c.first == 0 && len(found) > 0 {
		c.first = found[0].Number
	}
	c.last = c.first + max(meta.commits, 1) - 1
	for _, b := range found {
		c.add(b, meta.valid == 2)
	}
	return c
}

// add takes b as the file's next block, if it belongs there.
func (c *contents) add(b *Block, trustIndex bool) {
	b.File = c.path
	var before *Block
	if len(c.blocks) > 0 {
		before = c.blocks[len(c.blocks)-1]
	}
	switch {
	case before != nil && before.Hash == b.Hash: // a stale copy
	case before != nil && before.Number == b.Number:
		c.flaws = append(c.flaws, fmt.Sprintf("it holds two different blocks numbered %d", b.Number))
	case b.Number < c.first:
		c.flaws = append(c.flaws, fmt.Sprintf("it holds block %d, which belongs before it", b.Number))
	case trustIndex && b.Number > c.last+1 && (before == nil || before.Number == c.last):
		// Written while the file was being read, after a block that the read just missed.
	default:
		c.blocks = append(c.blocks, b)
		c.last = max(c.last, b.Number)
	}
}

// damaged reports whether anything is wrong with the file taken alone.
func (c *contents) damaged() bool {
	return len(c.flaws) > 0 || uint64(len(c.blocks)) != c.last-c.first+1
}

// digest returns the SHA-256 of the file's bytes, in hexadecimal.
func (c *contents) digest() string {
	sum := sha256.Sum256(c.data)
	return hex.EncodeToString(sum[:])
}

// readFile returns a file's bytes. Where the medium fails it carries on, leaves
// zeros, and returns the first error with the rest of the data.
func readFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > maxFileBytes:
		return nil, fmt.Errorf("larger than %d MiB, which no history file is", maxFileBytes>>20)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()

	// The meta pages are read before the size, so that all that they promise is
	// there even if the file is growing.
	var meta [2 * pageSize]byte
	n, _ := f.ReadAt(meta[:], 0) // an error is met again below
	if info, err = f.Stat(); err != nil {
		return nil, err
	}
	data := make([]byte, min(info.Size(), maxFileBytes))
	var failure error
	for at := copy(data, meta[:n]); at < len(data); {
		n, err := f.ReadAt(data[at:], int64(at))
		at += n
		if errors.Is(err, io.EOF) {
			return data[:at], failure
		}
		if err != nil {
			failure = cmp.Or(failure, err)
			at += pageSize - at%pageSize
		}
	}
	return data, failure
}

// boltMeta is what bbolt's two meta pages say. They tell a block that was lost
// from one whose writing was interrupted.
type boltMeta struct {
	valid   int    // how many of the two are sound
	commits uint64 // each adds one block
	pages   uint64
}

func readMeta(data []byte) boltMeta {
	const (
		pageHeader = 16
		boltMagic  = 0xED0CDAED
		pagesAt    = 40
		txidAt     = 48
		checksumAt = 56
		firstTxid  = 1 // of a new, empty database
	)
	var m boltMeta
	for page := 0; page < 2 && len(data) >= (page+1)*pageSize; page++ {
		meta := data[page*pageSize+pageHeader:]
		sum := fnv.New64a()
		sum.Write(meta[:checksumAt])
		if binary.LittleEndian.Uint32(meta) != boltMagic || binary.LittleEndian.Uint64(meta[checksumAt:]) != sum.Sum64() {
			continue
		}
		m.valid++
		if txid := binary.LittleEndian.Uint64(meta[txidAt:]); txid > firstTxid+m.commits {
			m.commits, m.pages = min(txid-firstTxid, maxFileBytes/pageSize), binary.LittleEndian.Uint64(meta[pagesAt:])
		}
	}
	return m
}

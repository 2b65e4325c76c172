package store

import (
	"encoding/hex"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
)

// Gap is a place where a history is not whole.
type Gap struct {
	// First and Last are the blocks that are not there. They are 0 for damage
	// that cost no block.
	First, Last uint64
	// Pruned says that the writer deleted them to stay under its cap, and noted
	// so in the chain. Any other gap is damage or tampering.
	Pruned bool
	File   string // the path of the file at fault, if there is one
	Cause  string
}

// Error describes the gap.
func (g *Gap) Error() string {
	text := g.Cause
	switch {
	case g.First != g.Last:
		text = fmt.Sprintf("blocks %d to %d: %s", g.First, g.Last, text)
	case g.First != 0:
		text = fmt.Sprintf("block %d: %s", g.First, text)
	}
	if g.File != "" {
		text = filepath.Base(g.File) + ": " + text
	}
	return text
}

// Files returns the paths of the files of the history in dir, oldest first.
func Files(dir string) ([]string, error) {
	entries, err := list(dir)
	var paths []string
	for _, e := range entries {
		paths = append(paths, e.path)
	}
	return paths, err
}

// Blocks yields the readable blocks of a history in order, and checks the chain
// as it goes. The path is its folder, or one of its files. Reading starts with
// the file that holds block number from, or with the oldest if from is 0.
//
// An error is a [*Gap], yielded in its place, after which reading goes on; any
// other means that path could not be opened. A writer may be at work meanwhile.
func Blocks(path string, from uint64) iter.Seq2[*Block, error] {
	return func(yield func(*Block, error) bool) {
		info, err := os.Stat(path)
		if err != nil {
			yield(nil, err)
			return
		}
		r := reader{yield: yield}
		files := []entry{{path: path}}
		if info.IsDir() {
			if files, err = list(path); err != nil {
				yield(nil, err)
				return
			}
			r.dir, r.next = path, 1
		} else if match := namePattern().FindStringSubmatch(info.Name()); match != nil {
			files[0].first = firstOf(match)
		}
		for len(files) > 1 && files[1].first <= from {
			files, r.next = files[1:], 0
		}
		for _, e := range files {
			if r.file(e); r.stopped {
				return
			}
		}
	}
}

// reader follows the chain from file to file.
type reader struct {
	dir     string // empty for a lone file
	yield   func(*Block, error) bool
	stopped bool

	next     uint64 // the block that should come next; 0 takes any
	previous *Block
	sealed   sealedFile // the file just read, unless it is known to be damaged
	lastPath string

	pruned     spans
	prunedRead bool
}

func (r *reader) emit(b *Block, err error) {
	r.stopped = r.stopped || !r.yield(b, err)
}

func (r *reader) file(e entry) {
	c := e.read()
	if c.gone { // the writer has just set it aside or pruned it
		e.path += damagedSuffix
		if c = e.read(); c.gone {
			r.prunedRead = false
			return
		}
	}
	if h, ok := c.header(); ok && h.Previous != nil && h.Previous.First == r.sealed.First && h.Previous.SHA256 != r.sealed.SHA256 {
		r.emit(nil, &Gap{File: r.lastPath, Cause: "it has been changed since it was closed"})
	}
	if r.next == 0 {
		r.next = c.first
	}
	r.between(c.first)
	for _, flaw := range c.flaws {
		r.emit(nil, &Gap{File: c.path, Cause: flaw})
	}
	if len(c.blocks) > 0 && c.blocks[0].Number < r.next {
		r.emit(nil, &Gap{File: c.path, Cause: "its blocks have the numbers of those in the file before it"})
		if c.digest() == r.sealed.SHA256 {
			return // a copy
		}
		// The writer could not read that file, and so did not know where it ended.
		r.next, r.previous = c.first, nil
	}
	for _, b := range c.blocks {
		r.lost(c.path, b.Number)
		r.block(b)
	}
	r.lost(c.path, c.last+1)

	r.sealed, r.lastPath = sealedFile{}, c.path
	if !c.damaged() {
		r.sealed = sealedFile{First: c.first, SHA256: c.digest()}
	}
}

func (r *reader) block(b *Block) {
	if r.follows(b.Number) && r.previous.Hash != b.prev {
		r.emit(nil, &Gap{File: b.File, Cause: fmt.Sprintf("the chain is broken: block %d does not follow from block %d", b.Number, r.previous.Number)})
	}
	r.previous, r.next = b, b.Number+1
	r.emit(b, nil)
}

// follows reports whether the block before number is the one last read.
func (r *reader) follows(number uint64) bool {
	return r.previous != nil && r.previous.Number+1 == number
}

// lost reports the blocks before number that a file should have held.
func (r *reader) lost(path string, number uint64) {
	if r.next < number && r.next > 0 {
		r.emit(nil, &Gap{First: r.next, Last: number - 1, File: path, Cause: "damaged"})
		r.next = number
	}
}

// between accounts for the blocks before number that no file holds.
func (r *reader) between(number uint64) {
	for r.next < number {
		gap := &Gap{First: r.next, Last: number - 1, Cause: "missing, and not deleted by the recorder"}
		switch s, ok := r.prunedSpans().overlap(gap.First, gap.Last); {
		case ok && s.First > gap.First:
			gap.Last = s.First - 1
		case ok:
			gap.Last, gap.Pruned, gap.Cause = min(s.Last, gap.Last), true, "deleted to stay under the size cap"
			if r.follows(s.First) && hex.EncodeToString(r.previous.Hash[:]) != s.After {
				r.emit(nil, &Gap{File: r.previous.File, Cause: fmt.Sprintf("the chain is broken: block %d is not the one that was recorded", r.previous.Number)})
			}
		}
		r.emit(nil, gap)
		r.next = gap.Last + 1
	}
}

// prunedSpans returns what the newest readable header says was pruned.
func (r *reader) prunedSpans() spans {
	if r.prunedRead {
		return r.pruned
	}
	r.prunedRead = true
	files, _ := list(r.dir) // if it cannot be listed now, nothing counts as pruned
	for _, e := range slices.Backward(files) {
		if h, ok := e.read().header(); ok {
			r.pruned = h.Pruned
			break
		}
	}
	return r.pruned
}

package store

import (
	"cmp"
	"encoding/json"
	"slices"
)

// header is the first block of a file. It repeats what a writer must know of
// the past, so that the newest file is enough.
type header struct {
	// Previous is the file before this one, as it was when this one was begun.
	Previous *sealedFile `json:"previous,omitempty"`
	// Pruned is every block that has been deleted to stay under the cap.
	Pruned spans `json:"pruned,omitempty"`
	// Keep is the blocks that are to be deleted last.
	Keep spans `json:"keep,omitempty"`
}

type sealedFile struct {
	First  uint64 `json:"first"`
	SHA256 string `json:"sha256"`
}

// span is a run of blocks.
type span struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last"`
	// After is the hash of the block before a pruned span, which ties the older
	// blocks that remain to the chain.
	After string `json:"after,omitempty"`
}

// spans are in order and do not touch.
type spans []span

// with returns the union of s and more, leaving s as it is.
func (s spans) with(more span) spans {
	all := append(slices.Clone(s), more)
	slices.SortStableFunc(all, func(a, b span) int { return cmp.Compare(a.First, b.First) })
	merged := all[:1]
	for _, next := range all[1:] {
		if last := &merged[len(merged)-1]; next.First <= last.Last+1 {
			last.Last = max(last.Last, next.Last)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// overlap returns the first span that has any of the blocks first to last.
func (s spans) overlap(first, last uint64) (span, bool) {
	for _, x := range s {
		if x.First <= last && first <= x.Last && x.First <= x.Last {
			return x, true
		}
	}
	return span{}, false
}

// cover reports whether s has all of the blocks first to last.
func (s spans) cover(first, last uint64) bool {
	x, ok := s.overlap(first, last)
	return ok && x.First <= first && last <= x.Last
}

// header returns the file's header, if that is readable.
func (c *contents) header() (header, bool) {
	var h header
	if len(c.blocks) == 0 || c.blocks[0].flags&flagHeader == 0 {
		return h, false
	}
	records, err := c.blocks[0].unpack()
	ok := err == nil && len(records) > 0 && json.Unmarshal(records[0].Data, &h) == nil
	return h, ok
}

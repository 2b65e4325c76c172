package store

import (
	"encoding/hex"
	"slices"
)

// keepAround is how many blocks on each side of a marked one are kept with it:
// four hours at a block every nine seconds. Counting blocks needs no clock.
const keepAround = 1600

// keeping returns keep with the blocks around number added.
func keeping(keep spans, number uint64) spans {
	return keep.with(span{First: max(number, keepAround+1) - keepAround, Last: number + keepAround})
}

// choose returns the files that must go to leave room for one more, and adds
// them to h. A file that turns out to be damaged is set aside instead.
func (w *Writer) choose(files []entry, h *header) []entry {
	var doomed []entry
	excess := totalSize(files) + w.fileLimit() - w.maxBytes
	for _, i := range w.pruningOrder(files, h.Keep) {
		e, last := files[i], files[i+1].first-1
		if h.Pruned.cover(e.first, last) { // a stop came between the header and the deletion
			doomed = append(doomed, e)
			excess -= e.size
			continue
		}
		if excess <= 0 {
			continue
		}
		c := e.read()
		if c.damaged() {
			w.setAside(c)
			continue
		}
		h.Pruned = h.Pruned.with(span{First: c.first, Last: c.last, After: hex.EncodeToString(c.blocks[0].prev[:])})
		doomed = append(doomed, e)
		excess -= e.size
	}
	return doomed
}

// pruningOrder ranks the files that may be deleted, by index. Ordinary files go
// before those around a marked block. The newest quarter of the cap goes last
// of all, or years of old alarms would leave no room for yesterday.
func (w *Writer) pruningOrder(files []entry, keep spans) []int {
	var ordinary, kept, recent []int
	newer := totalSize(files)
	for i := 0; i < len(files)-1; i++ {
		newer -= files[i].size
		_, marked := keep.overlap(files[i].first, files[i+1].first-1)
		switch {
		case files[i].isAside():
		case newer < w.maxBytes/4:
			recent = append(recent, i)
		case marked:
			kept = append(kept, i)
		default:
			ordinary = append(ordinary, i)
		}
	}
	return slices.Concat(ordinary, kept, recent)
}

func totalSize(files []entry) int64 {
	var total int64
	for _, e := range files {
		total += e.size
	}
	return total
}

package store

import (
	"os"
	"slices"
	"testing"

	"beamwind/internal/testenv"
)

const testCap = 400 << 10

// fill appends files of about 40 kB, restarting before each.
func fill(t *testing.T, dir string, files int, keep bool) {
	t.Helper()
	for i := range files {
		w := openWriter(t, dir, testCap)
		b := noise(i, 20<<10)
		b.Keep = keep
		testenv.Check(t, w.Append(b))
		if size := w.Status().SizeBytes; size > testCap {
			t.Fatalf("%d bytes, over the cap", size)
		}
		testenv.Check(t, w.Close())
	}
}

func TestPrunedFilesAreToldFromMissingOnes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fill(t, dir, 20, false)
	blocks, gaps := read(t, dir)
	if len(gaps) != 1 || !gaps[0].Pruned || gaps[0].First != 1 || gaps[0].Last != blocks[0].Number-1 {
		t.Fatalf("gaps = %q", gaps)
	}
	testenv.Check(t, os.Remove(blocks[0].File))
	_, gaps = read(t, dir)
	wantGaps(t, gaps, "deleted to stay under", "missing")
}

func TestDamagedFileIsNeverPruned(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fill(t, dir, 3, false)
	paths, _ := Files(dir)
	edit(t, paths[1], func(d []byte) []byte { d[place(t, d, 4)+200]++; return d })
	fill(t, dir, 20, false)
	_, gaps := read(t, dir)
	wantGaps(t, gaps, "blocks 1 to 2: deleted", ".db.damaged: block 4: damaged", "deleted")
}

func TestMarksSurviveRestarts(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fill(t, dir, 1, true)
	fill(t, dir, 2, false)
	if got, want := openWriter(t, dir, testCap).keep, (spans{{First: 1, Last: 2 + keepAround}}); !slices.Equal(got, want) {
		t.Errorf("keep = %v, want %v", got, want)
	}
}

func TestMarkedFilesOutliveOthersAndStayInTheChain(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := openWriter(t, dir, testCap)
	w.keep = spans{{First: 5, Last: 8}} // as a mark does, but without 3,200 commits
	for i := range 25 {
		b := noise(i, 20<<10)
		b.NewFile = true
		testenv.Check(t, w.Append(b))
	}
	blocks, gaps := read(t, dir)
	wantGaps(t, gaps, "blocks 1 to 4: deleted", "blocks 9 to")

	// No block that remains has the hash of block 8, yet it cannot be forged.
	edit(t, blocks[3].File, func(d []byte) []byte {
		at := place(t, d, 8)
		blocks[3].body[len(blocks[3].body)-1]++
		copy(d[at:], blocks[3].frame())
		return d
	})
	_, gaps = read(t, dir)
	wantGaps(t, gaps, "deleted", "block 8 is not the one that was recorded", "deleted")
}

func TestOldAlarmsDoNotCrowdOutRecentFiles(t *testing.T) {
	t.Parallel()
	var files []entry
	for i := range uint64(10) {
		files = append(files, entry{first: 1 + 10*i, size: 10})
	}
	w := Writer{maxBytes: 100}
	got := w.pruningOrder(files, spans{{First: 1, Last: 35}, {First: 55, Last: 70}})
	if want := []int{4, 0, 1, 2, 3, 5, 6, 7, 8}; !slices.Equal(got, want) {
		t.Errorf("order = %v, want %v", got, want)
	}
}

package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"beamwind/internal/testenv"
)

var t0 = time.Date(2026, 3, 1, 10, 0, 0, 0, time.UTC)

// noise is a batch that takes size bytes however it is compressed.
func noise(seed, size int) Batch {
	data := make([]byte, size)
	rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data) //nolint:errcheck // never fails
	at := t0.Add(time.Duration(seed) * time.Second)
	return Batch{Time: at, Records: []Record{{Kind: 1, Time: at, Source: "in", Data: data}}}
}

func must[T any](t testing.TB, v T, err error) T {
	t.Helper()
	testenv.Check(t, err)
	return v
}

func openWriter(t testing.TB, dir string, maxBytes int64) *Writer {
	t.Helper()
	w, err := Open(dir, maxBytes)
	testenv.Check(t, err)
	t.Cleanup(func() { w.Close() })
	return w
}

// write makes a history of files of perFile blocks each, the header included.
func write(t testing.TB, files, perFile int) (dir string, paths []string) {
	t.Helper()
	dir = t.TempDir()
	w := openWriter(t, dir, 0)
	for i := range files * (perFile - 1) {
		b := noise(i, 2500)
		b.NewFile = i%(perFile-1) == 0
		testenv.Check(t, w.Append(b))
	}
	testenv.Check(t, w.Close())
	paths, err := Files(dir)
	return dir, must(t, paths, err)
}

// read returns the blocks of a history, all unpacked once, and its gaps.
func read(t testing.TB, path string) (blocks []*Block, gaps []*Gap) {
	t.Helper()
	for b, err := range Blocks(path, 0) {
		if gap, ok := errors.AsType[*Gap](err); ok {
			gaps = append(gaps, gap)
			continue
		}
		testenv.Check(t, err)
		_, err = b.Records()
		testenv.Check(t, err)
		blocks = append(blocks, b)
	}
	return blocks, gaps
}

func wantGaps(t *testing.T, gaps []*Gap, want ...string) {
	t.Helper()
	if !slices.EqualFunc(gaps, want, func(g *Gap, text string) bool { return strings.Contains(g.Error(), text) }) {
		t.Errorf("gaps = %q, want %q", gaps, want)
	}
}

func edit(t *testing.T, path string, change func([]byte) []byte) {
	t.Helper()
	data, err := os.ReadFile(path)
	testenv.Check(t, err)
	testenv.Check(t, os.WriteFile(path, change(data), 0o644))
}

// place returns where block number's frame starts in a file's data.
func place(t *testing.T, data []byte, number uint64) int {
	t.Helper()
	for _, b := range findBlocks(data) {
		if b.Number == number {
			return bytes.Index(data, b.frame())
		}
	}
	t.Fatalf("no block %d", number)
	return 0
}

func TestChainRunsThroughFilesAndRestarts(t *testing.T) {
	t.Parallel()
	dir, _ := write(t, 2, 4)
	w := openWriter(t, dir, 0)
	early := noise(0, 10)
	early.Time = t0.AddDate(-1, 0, 0) // the clock has gone back
	testenv.Check(t, w.Append(early))

	blocks, gaps := read(t, dir)
	wantGaps(t, gaps)
	if len(blocks) != 10 {
		t.Fatalf("%d blocks, want 10", len(blocks))
	}
	if s, last := w.Status(), blocks[9]; s.Block != 10 || s.Hash != last.Hash || !last.Time.Equal(early.Time) {
		t.Errorf("status %+v is not that of the last block %+v", s, last)
	}
	if files, _ := list(dir); w.Status().SizeBytes != totalSize(files) {
		t.Errorf("size %d, want %d", w.Status().SizeBytes, totalSize(files))
	}
}

func TestFilesAreSoundBoltDatabasesWithOneCopyOfEachBlock(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := openWriter(t, dir, 0)
	for i := range 60 {
		testenv.Check(t, w.Append(noise(i, i*i)))
	}
	testenv.Check(t, w.Close())
	blocks, _ := read(t, dir)
	data, err := os.ReadFile(blocks[0].File)
	if n := len(findBlocks(must(t, data, err))); n != 61 {
		t.Errorf("%d frames in the file, want 61", n)
	}

	db, err := bolt.Open(blocks[0].File, 0, &bolt.Options{ReadOnly: true})
	testenv.Check(t, err)
	defer db.Close()
	testenv.Check(t, db.View(func(tx *bolt.Tx) error {
		testenv.Check(t, <-tx.Check())
		return tx.ForEach(func(_ []byte, bucket *bolt.Bucket) error {
			if !bytes.HasPrefix(bucket.Get([]byte("block")), blocks[0].frame()) {
				return fmt.Errorf("bbolt does not give block %d", blocks[0].Number)
			}
			blocks = blocks[1:]
			return nil
		})
	}))
	if len(blocks) > 0 {
		t.Errorf("%d blocks are not in the index", len(blocks))
	}
}

func TestReadingBesideAWriterSeesNoDamage(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := openWriter(t, dir, 200<<10)
	testenv.Check(t, w.Append(noise(0, 10)))
	done := make(chan error, 1)
	go func() {
		var err error
		for i := 0; i < 300 && err == nil; i++ {
			b := noise(i, i*37%4000)
			b.NewFile = i%15 == 0
			err = w.Append(b)
		}
		done <- err
	}()
	for len(done) == 0 {
		_, gaps := read(t, dir)
		wantGaps(t, slices.DeleteFunc(gaps, func(g *Gap) bool { return g.Pruned }))
	}
	testenv.Check(t, <-done)
}

func TestSecondWriterIsRefused(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	w := openWriter(t, dir, 0)
	if _, err := Open(dir, 0); err == nil || !strings.Contains(err.Error(), "another program") {
		t.Errorf("second Open: %v", err)
	}
	testenv.Check(t, w.Close())
	openWriter(t, dir, 0)
}

func TestOneFileReadsAloneUnderAnyName(t *testing.T) {
	t.Parallel()
	_, paths := write(t, 3, 4)
	renamed := filepath.Join(t.TempDir(), "incident.db")
	testenv.Check(t, os.Rename(paths[1], renamed))
	testenv.Check(t, os.Chmod(renamed, 0o444))
	blocks, gaps := read(t, renamed)
	wantGaps(t, gaps)
	if len(blocks) != 4 || blocks[0].Number != 5 {
		t.Errorf("%d blocks from %d, want 4 from 5", len(blocks), blocks[0].Number)
	}
}

func TestReadingStartsAtTheFileAskedFor(t *testing.T) {
	t.Parallel()
	dir, _ := write(t, 3, 4)
	for b, err := range Blocks(dir, 7) {
		if testenv.Check(t, err); b.Number != 5 {
			t.Errorf("first block %d, want 5", b.Number)
		}
		break
	}
}

func TestWriterNoticesItsFileBeingSpoilt(t *testing.T) {
	t.Parallel()
	for name, spoil := range map[string]func(path string) error{
		"removed":   os.Remove,
		"truncated": func(path string) error { return os.Truncate(path, 0) },
		"overwritten": func(path string) error {
			f, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err == nil {
				_, err = f.Write(noise(0, 16<<10).Records[0].Data)
				f.Close()
			}
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			w := openWriter(t, dir, 0)
			testenv.Check(t, w.Append(noise(0, 100)))
			testenv.Check(t, spoil(w.path))
			if err := w.Append(noise(1, 100)); err == nil {
				t.Error("Append succeeded")
			}
			w.Close()
			testenv.Check(t, openWriter(t, dir, 0).Append(noise(2, 100)))
		})
	}
}

func TestLaterFormatIsNamedNotMisread(t *testing.T) {
	t.Parallel()
	later := findBlocks((&Block{Number: 7, format: format + 1}).frame())
	if _, err := later[0].Records(); err == nil || !strings.Contains(err.Error(), "later version") {
		t.Errorf("Records: %v", err)
	}
}

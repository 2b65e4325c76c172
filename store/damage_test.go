package store

import (
	"bytes"
	"encoding/binary"
	"os"
	"strings"
	"testing"

	"beamwind/internal/testenv"
)

// damages are the ways in which bbolt files are known to fail. Each is done to
// a file of blocks 7 to 12.
var damages = []struct {
	name string
	do   func(t *testing.T, data []byte) []byte
	lost int
	gaps []string
}{
	{"cut to zero length", func(*testing.T, []byte) []byte { return nil },
		6, []string{"it is empty", "block 7: damaged"}},
	{"newer meta page zeroed", func(_ *testing.T, d []byte) []byte { clear(d[pageSize : 2*pageSize]); return d },
		0, []string{"its index is damaged"}},
	{"both meta pages zeroed", func(_ *testing.T, d []byte) []byte { clear(d[:2*pageSize]); return d },
		0, []string{"its index is damaged"}},
	{"truncated", func(t *testing.T, d []byte) []byte { return d[:place(t, d, 11)+100] },
		2, []string{"it is cut short", "blocks 11 to 12: damaged"}},
	{"data pages zeroed", func(_ *testing.T, d []byte) []byte { clear(d[2*pageSize:]); return d },
		6, []string{"blocks 7 to 12: damaged"}},
	{"one leaf zeroed", func(t *testing.T, d []byte) []byte { clear(d[place(t, d, 9)/pageSize*pageSize:][:pageSize]); return d },
		1, []string{"block 9: damaged"}},
	{"garbage inside a leaf", func(t *testing.T, d []byte) []byte {
		copy(d[place(t, d, 10)-20:], noise(9, 300).Records[0].Data)
		return d
	}, 1, []string{"block 10: damaged"}},
	{"one bit flipped in a value", func(t *testing.T, d []byte) []byte { d[place(t, d, 12)+500] ^= 4; return d },
		1, []string{"block 12: damaged"}},
	{"header lost", func(t *testing.T, d []byte) []byte { d[place(t, d, 7)+lengthAt] = 0x7f; return d },
		1, []string{"block 7: damaged"}},
}

func TestDamagedFileIsSetAsideAndStillRead(t *testing.T) {
	t.Parallel()
	for _, d := range damages {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			dir, paths := write(t, 2, 6)
			edit(t, paths[1], func(data []byte) []byte { return d.do(t, data) })
			blocks, gaps := read(t, dir)
			wantGaps(t, gaps, d.gaps...)
			if len(blocks) != 12-d.lost {
				t.Errorf("%d blocks are readable, want %d", len(blocks), 12-d.lost)
			}

			w := openWriter(t, dir, 0)
			testenv.Check(t, w.Append(noise(0, 100)))
			if _, err := os.Stat(paths[1] + damagedSuffix); err != nil || w.Status().SetAside != 1 {
				t.Errorf("not set aside: %v, %+v", err, w.Status())
			}
			after, gaps := read(t, dir)
			wantGaps(t, gaps, d.gaps...)
			if len(after) != len(blocks)+2 {
				t.Errorf("%d blocks after a restart, want %d", len(after), len(blocks)+2)
			}
		})
	}
}

func TestFileThatIsReadableAgainHidesNothingWrittenSince(t *testing.T) {
	t.Parallel()
	dir, paths := write(t, 1, 6)
	sound, err := os.ReadFile(paths[0])
	testenv.Check(t, err)
	testenv.Check(t, os.Truncate(paths[0], 0))
	testenv.Check(t, openWriter(t, dir, 0).Append(noise(0, 100)))
	testenv.Check(t, os.WriteFile(paths[0]+damagedSuffix, sound, 0o644))
	blocks, gaps := read(t, dir)
	wantGaps(t, gaps, "changed since it was closed", "numbers of those in the file before")
	if len(blocks) != 8 {
		t.Errorf("%d blocks, want 8", len(blocks))
	}
}

func TestInterruptedCommitIsNoDamage(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]int{"torn": 4, "whole": 5} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			w := openWriter(t, dir, 0)
			testenv.Check(t, w.Append(noise(0, 3000)))
			before, err := os.ReadFile(w.path)
			testenv.Check(t, err)
			testenv.Check(t, w.Append(noise(1, 3000)))
			testenv.Check(t, w.Close())
			edit(t, w.path, func(data []byte) []byte {
				copy(data, before[:2*pageSize]) // the meta page is written last
				if name == "torn" {
					clear(data[place(t, data, 3)+1024:][:512])
				}
				return data
			})

			w = openWriter(t, dir, 0)
			testenv.Check(t, w.Append(noise(2, 100)))
			blocks, gaps := read(t, dir)
			wantGaps(t, gaps)
			if len(blocks) != want || w.Status().SetAside != 0 {
				t.Errorf("%d blocks, want %d; status %+v", len(blocks), want, w.Status())
			}
		})
	}
}

func TestTamperingShows(t *testing.T) {
	t.Parallel()
	// forge changes a block and gives it the right checksum.
	forge := func(t *testing.T, data []byte, number uint64) (at int, frame []byte) {
		at = place(t, data, number)
		b := findBlocks(bytes.Clone(data[at:]))[0]
		b.body[len(b.body)-1]++
		return at, b.frame()
	}
	for _, c := range []struct {
		name string
		do   func(t *testing.T, paths []string)
		gaps []string
	}{
		{"oldest file deleted", func(t *testing.T, p []string) { testenv.Check(t, os.Remove(p[0])) },
			[]string{"blocks 1 to 4: missing"}},
		{"middle file deleted", func(t *testing.T, p []string) { testenv.Check(t, os.Remove(p[1])) },
			[]string{"blocks 5 to 8: missing"}},
		{"block forged", func(t *testing.T, p []string) {
			edit(t, p[1], func(d []byte) []byte { at, frame := forge(t, d, 6); copy(d[at:], frame); return d })
		}, []string{"block 7 does not follow from block 6", "changed since it was closed"}},
		{"second block of one number", func(t *testing.T, p []string) {
			edit(t, p[2], func(d []byte) []byte { _, frame := forge(t, d, 10); return append(d, frame...) })
		}, []string{"two different blocks numbered 10"}},
		{"byte outside any block", func(t *testing.T, p []string) {
			edit(t, p[0], func(d []byte) []byte { d[len(d)-1]++; return d })
		}, []string{"changed since it was closed"}},
		{"file put in twice", func(t *testing.T, p []string) {
			testenv.Check(t, os.Link(p[2], strings.Replace(p[2], "-2026", "-2027", 1)))
		},
			[]string{"numbers of those in the file before"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir, paths := write(t, 3, 4)
			c.do(t, paths)
			_, gaps := read(t, dir)
			wantGaps(t, gaps, c.gaps...)
		})
	}
}

func TestFileOfFalseFramesIsGivenUpOn(t *testing.T) {
	t.Parallel()
	frame := append([]byte(magic), make([]byte, lengthAt-len(magic))...)
	frame = binary.BigEndian.AppendUint32(frame, 1<<19)
	// Hashing every one of these would take 10 GB.
	if blocks := findBlocks(bytes.Repeat(frame, 1<<20/len(frame))); len(blocks) > 0 {
		t.Errorf("found %d blocks", len(blocks))
	}
}

package nmea

import (
	"slices"
	"strings"
	"testing"
)

// FuzzFramer holds the framer to a plain split, however the stream is cut up.
func FuzzFramer(f *testing.F) {
	for _, stream := range []string{
		"a\r\nb\nc\rd", "\n\r\n\r\r", "12345678\n123456789\nok\r", "a\rb\r\nc", strings.Repeat("x", 100) + "\rnext",
	} {
		for size := range uint8(12) {
			f.Add(stream, size)
		}
		f.Add(stream, uint8(200))
	}
	f.Fuzz(func(t *testing.T, stream string, size uint8) {
		const limit, dropped = 8, "(overlong)"
		want := strings.FieldsFunc(stream, func(c rune) bool { return c == '\r' || c == '\n' })
		for i, line := range want {
			if len(line) > limit {
				want[i] = dropped
			}
		}
		var got []string
		framer := Framer{Limit: limit}
		drain := func() {
			for line, overlong, ok := framer.Next(); ok; line, overlong, ok = framer.Next() {
				if overlong {
					line = []byte(dropped)
				}
				got = append(got, string(line))
			}
		}
		for chunk := range slices.Chunk([]byte(stream), int(size)+1) {
			framer.Feed(chunk)
			drain()
			clear(chunk)
			if len(framer.partial) > limit {
				t.Fatalf("holds %d bytes", len(framer.partial))
			}
		}
		framer.End()
		drain()
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}

func TestFramerLimitIs1024Bytes(t *testing.T) {
	var f Framer
	f.Feed([]byte(strings.Repeat("x", 1024) + "\r\n" + strings.Repeat("x", 1025)))
	if line, overlong, _ := f.Next(); len(line) != 1024 || overlong {
		t.Errorf("got %d bytes, overlong %v", len(line), overlong)
	}
	if _, overlong, _ := f.Next(); !overlong {
		t.Error("1,025 bytes are not reported before the line ends")
	}
}

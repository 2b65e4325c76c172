package store

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"beamwind/internal/testenv"
)

func sameRecords(a, b []Record) bool {
	return slices.EqualFunc(a, b, func(a, b Record) bool {
		return a.Kind == b.Kind && a.Time.Equal(b.Time) && a.Source == b.Source && bytes.Equal(a.Data, b.Data)
	})
}

func roundTrip(e *encoder, records []Record) bool {
	body, err := e.encode(records)
	if err != nil {
		return false
	}
	got, err := decode(body)
	return err == nil && sameRecords(got, records)
}

func TestRecordsComeBackExactly(t *testing.T) {
	t.Parallel()
	e, err := newEncoder()
	testenv.Check(t, err)
	record := rapid.Custom(func(t *rapid.T) Record {
		return Record{
			Kind:   rapid.Uint8Range(0, 1).Draw(t, "kind"),
			Time:   time.UnixMilli(rapid.Int64Range(-1<<50, 1<<50).Draw(t, "time")),
			Source: rapid.SampledFrom([]string{"", "mast"}).Draw(t, "source"),
			Data:   []byte(rapid.StringMatching(`(\$WIMWV)?([,*}]?[01\x00é]{0,20}){0,3}`).Draw(t, "data")),
		}
	})
	for seed := range 200 {
		if records := rapid.SliceOfN(record, 0, 40).Example(seed); !roundTrip(e, records) {
			t.Fatalf("seed %d: changed %q", seed, records)
		}
	}
}

func TestOversizedBatchIsRefused(t *testing.T) {
	t.Parallel()
	err := openWriter(t, t.TempDir(), 0).Append(Batch{Records: []Record{{Data: make([]byte, maxWeight)}}})
	if err == nil || !strings.Contains(err.Error(), "at most 16 MiB") {
		t.Errorf("Append: %v", err)
	}
}

const sampleLines = "$WIMWV,60.0,R,24.0,M,A*1F\n$WIMWV,60.4,R,9.7,M,A*2B\n$WIMWV,,R,1234567890123456789,M,V*00\n{\"a\":1}\n{\"a\":1}\n"

func linesAsRecords(text []byte) []Record {
	var records []Record
	for line := range bytes.Lines(text) {
		records = append(records, Record{Kind: line[0] & 1, Time: t0, Data: line})
	}
	return records
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte(sampleLines))
	e, err := newEncoder()
	testenv.Check(f, err)
	f.Fuzz(func(t *testing.T, text []byte) {
		if !roundTrip(e, linesAsRecords(text)) {
			t.Error("the records changed")
		}
	})
}

// FuzzDecode takes its input as a file, as a block's body, and as that body decompressed.
func FuzzDecode(f *testing.F) {
	e, err := newEncoder()
	testenv.Check(f, err)
	body, err := e.encode(linesAsRecords([]byte(sampleLines)))
	f.Add(must(f, body, err))
	f.Add((&Block{Number: 1, format: format, body: body}).frame())
	z, err := decompressor()
	testenv.Check(f, err)
	plain, err := z.DecodeAll(body, nil)
	f.Add(must(f, plain, err))
	f.Fuzz(func(t *testing.T, data []byte) {
		readMeta(data)
		for _, b := range findBlocks(data) {
			if !bytes.Contains(data, b.frame()) {
				t.Errorf("block %d is not in the data", b.Number)
			}
		}
		for _, decoder := range []func([]byte) ([]Record, error){decode, decodeStreams} {
			if records, err := decoder(data); err == nil && !roundTrip(e, records) {
				t.Error("what was decoded does not survive being encoded")
			}
		}
	})
}

package history

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"strings"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/store"
)

// rewrite copies a history through change, with a new and sound chain.
func rewrite(t *testing.T, dir string, change func(*store.Record)) string {
	t.Helper()
	out := t.TempDir()
	w, err := store.Open(out, 0)
	testenv.Check(t, err)
	defer w.Close()
	for block, err := range store.Blocks(dir, 0) {
		testenv.Check(t, err)
		records, err := block.Records()
		testenv.Check(t, err)
		for i := range records {
			change(&records[i])
		}
		testenv.Check(t, w.Append(store.Batch{Records: records, Time: block.Time}))
	}
	return out
}

func replacing(kind uint8, old, with string) func(*store.Record) {
	return func(r *store.Record) {
		if r.Kind == kind {
			r.Data = bytes.Replace(r.Data, []byte(old), []byte(with), 1)
		}
	}
}

func TestVerifyNamesTheFirstDifference(t *testing.T) {
	t.Parallel()
	v := newVoyage(t, "storm").start()
	v.sailUntilAlert()
	v.command(advisor.Command{Verb: advisor.SetTerrain, Value: "0.03"})
	v.sail(3).stop()
	const unknownKind = 200

	for want, change := range map[string]func(*store.Record){
		`00:00:01: in the state, mode was "moored", and recomputes as "sea"`: replacing(kindState, `"mode":"sea"`, `"mode":"moored"`),
		"00:00:01: in the state, ":         replacing(kindLine, "MWV,", "MWV,,"),
		"title was \"X":                    replacing(kindAlert, `"title":"`, `"title":"X`),
		"refused either then or now":       replacing(kindCommand, "0.03", "moon"),
		"in the ship's description, loa_m": replacing(kindShip, `"loa_m":`, `"loa_m":1`),
		"configuration cannot be used":     replacing(kindStart, "loa_m =", "length ="),
		"recomputed, but that was not recorded": func(r *store.Record) {
			if r.Kind == kindAlert {
				r.Kind = unknownKind
			}
		},
	} {
		forged := rewrite(t, v.dir, change)
		if got := verify(t, forged); got.Err() == nil || len(got.Problems) > 0 || !strings.Contains(got.Own.First, want) {
			t.Errorf("first difference %q, want %q; problems %v", got.Own.First, want, got.Problems)
		}
	}
	differing := rewrite(t, v.dir, replacing(kindState, `"mode":"sea"`, `"mode":"moored"`))
	for _, field := range []string{`"version":"`, `"build":"`} {
		got := verify(t, rewrite(t, differing, replacing(kindStart, field, field+"other ")))
		if got.Err() != nil || !strings.Contains(got.Other.First, "mode was") {
			t.Errorf("with another %s: %v, first difference %q", field, got.Err(), got.Other.First)
		}
	}

	got := verify(t, rewrite(t, v.dir, replacing(kindAlert, "{", "[")))
	if len(got.Problems) == 0 || !strings.Contains(got.Problems[0].Text, "malformed") {
		t.Errorf("problems = %v", got.Problems)
	}
	wantSound(t, rewrite(t, v.dir, replacing(kindState, `"condition"`, `"origin":"demo","condition"`)))
}

func TestPublishedHeadShowsARewrittenOrShortenedHistory(t *testing.T) {
	t.Parallel()
	v := newVoyage(t, "voyage").start().sail(5).stop()
	v.start().sail(12)
	published := v.recorder.Status()
	hash, err := hex.DecodeString(published.ChainHead)
	testenv.Check(t, err)
	headBlock := func(dir string) uint64 {
		got, err := Verify(context.Background(), dir, VerifyOptions{Head: (*[sha256.Size]byte)(hash)})
		testenv.Check(t, err)
		if (got.Err() == nil) != (got.HeadBlock != 0) {
			t.Errorf("head at block %d, yet %v", got.HeadBlock, got.Err())
		}
		return got.HeadBlock
	}
	if got := headBlock(v.sail(12).dir); got != published.Block { // while it records
		t.Errorf("head at block %d, want %d", got, published.Block)
	}
	if headBlock(rewrite(t, v.stop().dir, func(*store.Record) {})) != 0 {
		t.Error("found in a rewritten history")
	}
	if testenv.Check(t, os.Remove(v.files()[1])); headBlock(v.dir) != 0 {
		t.Error("found in a history that lost its end")
	}
}

func TestOnlyTheLastDigitMayDiffer(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		a, b  string
		agree bool
	}{
		{`{"x":21.345}`, `{"x":21.346}`, true},
		{`{"x":21.345}`, `{"x":21.347}`, false},
		{`{"x":-20001000}`, `{"x":-20000000}`, true},
		{`{"x":-20002000}`, `{"x":-20000000}`, false},
		{`{"x":9.9999}`, `{"x":10}`, true},
		{`{"x":9.9995}`, `{"x":10}`, false},
		{`{"x":0.00001}`, `{"x":0}`, true},
		{`{"x":0.00002}`, `{"x":0}`, false},
		{`{"x":0}`, `{"x":null}`, false},
		{`{"x":null}`, `{}`, false},
		{`{"from_deg":359.99}`, `{"from_deg":0}`, true},
		{`{"angle_deg":180}`, `{"angle_deg":-180}`, true},
		{`{"angle_deg":179}`, `{"angle_deg":-179}`, false},
		{`{"ship":{"lon_deg":120.00001}}`, `{"ship":{"lon_deg":120}}`, true},
		{`{"ship":{"lon_deg":120.00002}}`, `{"ship":{"lon_deg":120}}`, false},
		{`{"seq":1800000000001}`, `{"seq":1800000000000}`, false},
		{`{"flags":["a"]}`, `{"flags":["a","b"]}`, false},
		{`{"gz":[[10,0.25001]]}`, `{"gz":[[10,0.25]]}`, true},
	} {
		if d := differ([]byte(c.a), []byte(c.b), false); (d == "") != c.agree {
			t.Errorf("%s and %s: %q", c.a, c.b, d)
		}
	}
}

// FuzzRecords puts one record of any kind and content after a sound start.
func FuzzRecords(f *testing.F) {
	v := newVoyage(f, "storm").start()
	v.sailUntilAlert()
	v.command(advisor.Command{Verb: advisor.SetTerrain, Value: "0.03"})
	first := make(map[uint8]store.Record)
	for block, err := range store.Blocks(v.stop().dir, 0) {
		testenv.Check(f, err)
		records, err := block.Records()
		testenv.Check(f, err)
		for _, r := range records {
			if _, seen := first[r.Kind]; !seen {
				first[r.Kind] = r
				f.Add(r.Kind, r.Data)
			}
		}
	}
	f.Add(uint8(kindStart), []byte("null"))
	f.Add(uint8(kindGap), []byte("{}"))
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		c := checker{rerun: newRerun(nil)}
		c.tally = &c.verdict.Other
		retold := newPlayer(Options{}, &told{})
		var d decoder
		var p past
		for _, r := range []store.Record{first[kindStart], {Kind: kind, Time: first[kindStart].Time, Data: data}, first[kindState]} {
			p.note(r)
			if e, err := d.decode(r); err == nil {
				testenv.Check(t, c.hear(e))
				retold.retell(e) //nolint:errcheck // it may refuse, but not panic
			}
		}
		if c.verdict.States == 0 {
			t.Error("the state after it was lost")
		}
		if p.leap(v.now); p.seq < seqLeap {
			t.Errorf("seq leapt to %d", p.seq)
		}
	})
}

package history

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"time"

	"beamwind/advisor"
	"beamwind/internal/version"
	"beamwind/store"
)

// VerifyOptions refine [Verify].
type VerifyOptions struct {
	// Head is a chain head that was once published, and so must be in the chain.
	Head     *[sha256.Size]byte
	Progress func(done, total int64)
}

// Verdict is what [Verify] found.
type Verdict struct {
	Files, Blocks                   int
	Lines, States, Alerts, Commands int
	First, Last                     time.Time // of the states
	Versions                        []string
	Block                           uint64 // the newest
	ChainHead                       string
	PrunedBlocks                    uint64
	Gaps                            []Gap
	// Problems is the damage and tampering found, in order.
	Problems []Problem

	// HeadAsked says that a head was given, and HeadBlock which block has that hash, or 0.
	HeadAsked bool
	HeadBlock uint64

	// Own is the outcome of recomputing what this very build recorded, and Other of the rest.
	Own, Other Recomputation
	// Unchecked counts the states that could not be recomputed.
	Unchecked int
}

// Recomputation compares what was recorded with what the raw lines give now.
type Recomputation struct {
	States      int
	Differences int
	First       string // the first difference, with its time
}

// Err returns why the history fails, or nil. What another build computed differently is no failure.
func (v *Verdict) Err() error {
	switch {
	case len(v.Problems) > 0:
		return errors.New("the history is damaged or has been tampered with")
	case v.HeadAsked && v.HeadBlock == 0:
		return errors.New("the given head is not in the history's chain")
	case v.Own.Differences > 0:
		return errors.New("the recorded advice does not follow from the recorded lines")
	}
	return nil
}

// Verify checks the chain of the history at path and recomputes its advice. An
// error means that it could not look; the findings are in the verdict.
func Verify(ctx context.Context, path string, opts VerifyOptions) (*Verdict, error) {
	c := checker{rerun: newRerun(nil)}
	v := &c.verdict
	c.tally = &v.Other
	v.HeadAsked = opts.Head != nil
	w := walker{path: path, progress: opts.Progress, onBlock: func(b *store.Block) {
		v.Blocks++
		if v.HeadAsked && b.Hash == *opts.Head {
			v.HeadBlock = b.Number
		}
	}}
	if err := w.walk(ctx, c.hear); err != nil {
		return nil, err
	}
	c.settle()
	v.Files, v.First, v.Last, v.Versions = len(w.files), w.first, w.last, w.versions
	v.PrunedBlocks, v.Gaps, v.Problems = w.pruned, w.gaps, w.problems
	if w.head != nil {
		v.Block, v.ChainHead = w.head.Number, hex.EncodeToString(w.head.Hash[:])
	}
	return v, nil
}

// checker compares the advice in a history with a rerun's.
type checker struct {
	verdict Verdict
	rerun   *rerun
	tally   *Recomputation // Own or Other
	// awaited is the recomputed alert changes that the next records should match.
	awaited  []advisor.Alert
	diverged bool // since the last checkpoint
}

func (c *checker) hear(e *event) error {
	c.count(e)
	if e.Kind != kindAlert && e.Kind != kindShip {
		c.settle()
	}
	if e.Kind == kindStart {
		c.tally = &c.verdict.Other
		if e.start.Version == version.String() && e.start.Build == build() {
			c.tally = &c.verdict.Own
		}
		// One difference must not spoil the comparison of all later files.
		c.rerun.exact = c.rerun.exact && !c.diverged
		c.diverged = false
	}
	if !c.rerun.exact && e.Kind != kindStart {
		if e.Kind == kindState {
			c.verdict.Unchecked++
		}
		return nil
	}

	out, err := c.rerun.apply(e)
	switch {
	case err != nil:
		c.differs(e.utc, err.Error())
	case e.late:
	case e.Kind == kindState:
		c.tally.States++
		c.compare(e, "the state", e.Data, marshal(out.state))
	case e.Kind == kindShip:
		c.compare(e, "the ship's description", e.Data, marshal(c.rerun.engine.Describe()))
	case e.Kind == kindStart:
		c.compare(e, "the ship's description", e.start.Ship, marshal(c.rerun.engine.Describe()))
	case e.Kind == kindCommand && (out.refused != nil) != (e.command.Refused != ""):
		c.differs(e.utc, fmt.Sprintf("the command %q was refused either then or now, but not both", e.command.Command.Verb))
	case e.Kind == kindAlert && len(c.awaited) == 0:
		c.differs(e.utc, fmt.Sprintf("the alert %s became %s, but does not when recomputed", e.alert.Key, e.alert.State))
	case e.Kind == kindAlert:
		c.compare(e, "the alert "+e.alert.Key, e.Data, marshal(c.awaited[0]))
		c.awaited = c.awaited[1:]
	}
	c.awaited = append(c.awaited, out.changes...)
	return nil
}

func (c *checker) count(e *event) {
	switch e.Kind {
	case kindLine:
		c.verdict.Lines++
	case kindState:
		c.verdict.States++
	case kindAlert:
		c.verdict.Alerts++
	case kindCommand:
		c.verdict.Commands++
	}
}

// settle reports the recomputed alert changes that no record has matched.
func (c *checker) settle() {
	for _, a := range c.awaited {
		c.differs(a.Time, fmt.Sprintf("the alert %s becomes %s when recomputed, but that was not recorded", a.Key, a.State))
	}
	c.awaited = nil
}

func (c *checker) compare(e *event, what string, recorded, recomputed []byte) {
	if d := differ(recorded, recomputed, c.tally == &c.verdict.Other); d != "" {
		c.differs(e.utc, "in "+what+", "+d)
	}
}

func (c *checker) differs(utc time.Time, text string) {
	if c.tally.Differences++; c.tally.First == "" {
		c.tally.First = utc.Format(time.DateTime) + ": " + text
	}
	c.diverged = true
}

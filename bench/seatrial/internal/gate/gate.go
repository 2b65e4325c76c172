// Package gate holds beamwind to a file of recorded totals.
//
// In the file, a line "score SEEDS PATTERN" chooses some trials, and each line "NAME COUNT"
// under it is one of their totals. A line that starts with # is a comment.
package gate

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"seatrial/internal/score"
)

// Gate runs the trials of a file.
type Gate struct {
	Path  string
	Score func(context.Context, []score.Trial) (score.Totals, error)
	Out   io.Writer // gets every figure, beside the recorded one where they differ
}

// Check returns an error that names every figure that is worse than its record, or cannot be compared with it.
func (g Gate) Check(ctx context.Context) error {
	_, problems, err := g.run(ctx)
	if err != nil {
		return err
	}
	if len(problems) > 0 {
		return fmt.Errorf("the totals do not meet %s:\n  %s", g.Path, strings.Join(problems, "\n  "))
	}
	fmt.Fprintf(g.Out, "No total is worse than in %s.\n", g.Path)
	return nil
}

// Update records the present figures, better or worse. It keeps the file's comments and "score" lines.
// If a trial fails, the file is left as it was.
func (g Gate) Update(ctx context.Context) error {
	present, _, err := g.run(ctx)
	if err != nil {
		return err
	}
	if err := os.WriteFile(g.Path, []byte(present.format()), 0o644); err != nil {
		return fmt.Errorf("record the totals: %w", err)
	}
	fmt.Fprintf(g.Out, "The totals are recorded in %s.\n", g.Path)
	return nil
}

// run returns the file with the present figures in it, and what is wrong with them.
func (g Gate) run(ctx context.Context) (present record, problems []string, err error) {
	text, err := os.ReadFile(g.Path)
	if err != nil {
		return record{}, nil, fmt.Errorf("read the recorded totals: %w", err)
	}
	present, err = parse(string(text))
	if err != nil {
		return record{}, nil, fmt.Errorf("%s: %w", g.Path, err)
	}
	for i := range present.sections {
		s := &present.sections[i]
		fmt.Fprintln(g.Out, s)
		totals, err := g.Score(ctx, s.trials)
		if err != nil {
			return record{}, nil, err
		}
		now := measures(totals)
		for _, v := range compare(*s, now) {
			fmt.Fprintf(g.Out, "  %s\n", v.text)
			if v.fails {
				problems = append(problems, fmt.Sprintf("%s: %s", s, v.text))
			}
		}
		s.figures = nil
		for _, m := range now {
			s.figures = append(s.figures, m.figure)
		}
	}
	return present, problems, nil
}

// verdict is the result of comparing one figure.
type verdict struct {
	text  string
	fails bool
}

func compare(recorded section, now []measure) []verdict {
	var verdicts []verdict
	for _, m := range now {
		verdicts = append(verdicts, m.compare(recorded))
	}
	for _, f := range recorded.figures {
		if !slices.ContainsFunc(now, func(m measure) bool { return m.name == f.name }) {
			verdicts = append(verdicts, verdict{text: f.name + " is recorded, but these trials do not give it", fails: true})
		}
	}
	return verdicts
}

func (m measure) compare(recorded section) verdict {
	text := fmt.Sprintf("%s %d", m.name, m.count)
	count, found := recorded.find(m.name)
	switch {
	case !found:
		return verdict{text: text + ", which is not recorded", fails: true}
	case m.count == count:
		return verdict{text: text}
	case m.size:
		return verdict{text: fmt.Sprintf("%s, recorded %d: the voyages have changed", text, count), fails: true}
	case m.count > count:
		return verdict{text: fmt.Sprintf("%s, recorded %d: WORSE", text, count), fails: true}
	default:
		return verdict{text: fmt.Sprintf("%s, recorded %d: better; record it with -update", text, count)}
	}
}

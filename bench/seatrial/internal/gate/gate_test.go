package gate

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"seatrial/internal/score"
)

const recorded = `# A comment.

score 1,2 ^danger/drag
  trials 4
  dangers 4
  dangers-missed 1
# The end.
`

func gateWith(t *testing.T, text string, danger score.DangerTotals) Gate {
	t.Helper()
	path := filepath.Join(t.TempDir(), "recorded.txt")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return Gate{Path: path, Out: io.Discard, Score: func(_ context.Context, trials []score.Trial) (score.Totals, error) {
		return score.Totals{Trials: len(trials), Danger: danger}, nil
	}}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("the file holds %q, %v; want %q", got, err, want)
	}
}

func TestSameOrBetterTotalsPass(t *testing.T) {
	for _, missed := range []int{0, 1} {
		g := gateWith(t, recorded, score.DangerTotals{Spells: 4, Missed: missed})
		if err := g.Check(t.Context()); err != nil {
			t.Error(err)
		}
		wantFile(t, g.Path, recorded)
	}
}

func TestFailureNamesTheFigure(t *testing.T) {
	for _, test := range []struct {
		text   string
		danger score.DangerTotals
		want   string
	}{
		{recorded, score.DangerTotals{Spells: 4, Missed: 2}, "score 1,2 ^danger/drag: dangers-missed 2, recorded 1: WORSE"},
		{recorded, score.DangerTotals{Spells: 3}, "dangers 3, recorded 4: the voyages have changed"},
		{recorded, score.DangerTotals{}, "dangers-missed is recorded, but"},
		{"score 1 drag", score.DangerTotals{}, "trials 2, which is not recorded"},
	} {
		wantError(t, gateWith(t, test.text, test.danger).Check(t.Context()), test.want)
	}
}

func TestBadFileIsRefused(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"", "there is no line"},
		{"trials 4", "line 1: expected"},
		{"score 1", "line 1: expected"},
		{"score 1 nothing", "no scenario matches"},
		{"score 1 drag\ntrials 1.5", `line 2: "1.5" is not a count`},
		{"score 1 drag\ntrials 2\ntrials 2", "line 3: trials is given twice"},
	} {
		wantError(t, gateWith(t, test.text, score.DangerTotals{}).Check(t.Context()), test.want)
	}
}

func TestUpdateChangesOnlyTheFigures(t *testing.T) {
	g := gateWith(t, recorded, score.DangerTotals{Spells: 4, Missed: 3})
	if err := g.Update(t.Context()); err != nil {
		t.Fatal(err)
	}
	wantFile(t, g.Path, strings.Replace(recorded, "missed 1", "missed 3", 1))
}

func TestFailedUpdateLeavesTheFile(t *testing.T) {
	g := gateWith(t, recorded, score.DangerTotals{})
	g.Score = func(context.Context, []score.Trial) (score.Totals, error) {
		return score.Totals{}, errors.New("beamwind crashed")
	}
	wantError(t, g.Update(t.Context()), "crashed")
	wantFile(t, g.Path, recorded)
}

package score

import (
	"fmt"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// AdviceTotals count what came of obeying the advice.
type AdviceTotals struct {
	Runs             int
	MadeWorse        int
	LostCourses      int // runs that lost their course with the advice ignored
	Cured            int // of those
	Reversals        int // turns to the other side than the one before
	SpeedsNotReached int
}

// noticeableLossS is the least time with her course lost that counts.
const noticeableLossS = 30

// judgeAdvice sets the totals of one obeyed voyage, and describes it beside the ending of the ignored one.
func (r *run) judgeAdvice(ignored ending, totals *AdviceTotals) string {
	const curedShare = 0.25 // of the time that was lost
	obeyed := r.ending()
	headings, reversals := r.countTurns()
	*totals = AdviceTotals{Runs: 1, Reversals: reversals, SpeedsNotReached: r.countSpeedsNotReached()}
	if ignored.courseLostS > noticeableLossS {
		totals.LostCourses++
		if obeyed.courseLostS < curedShare*ignored.courseLostS {
			totals.Cured++
		}
	}
	verdict := ""
	if obeyed.worseThan(ignored) {
		totals.MadeWorse++
		verdict = ": MADE WORSE"
	}
	return fmt.Sprintf("%s\n  ignored: %s\n  obeyed:  %s; %d advices, %d headings, %d reversals, %d speeds not reached",
		verdict, ignored, obeyed, len(r.obeyed), headings, reversals, totals.SpeedsNotReached)
}

// worseThan allows more heel or roll while it stays harmless.
func (e ending) worseThan(other ending) bool {
	const (
		moreHeelDeg        = 2
		harmlessHeelDeg    = 12
		moreRollFactor     = 1.25
		harmlessRollRMSDeg = 4
	)
	return e.courseLostS > other.courseLostS+noticeableLossS ||
		e.mostHeelDeg > max(other.mostHeelDeg+moreHeelDeg, harmlessHeelDeg) ||
		e.rollRMSDeg > max(moreRollFactor*other.rollRMSDeg, harmlessRollRMSDeg)
}

// countTurns counts the new headings that were obeyed, and those reached by the other side than the one before.
func (r *run) countTurns() (headings, reversals int) {
	var lastDeg float64
	var lastTurn string
	for _, state := range r.obeyed {
		advice := state.Advice
		if advice.HeadingDeg == nil || headings > 0 && *advice.HeadingDeg == lastDeg {
			continue
		}
		headings++
		if lastTurn != "" && lastTurn != advice.Turn {
			reversals++
		}
		lastDeg = *advice.HeadingDeg
		lastTurn = advice.Turn
	}
	return headings, reversals
}

// countSpeedsNotReached counts the advised speeds that she stayed at least a knot under for 10 minutes.
// An advice in the last 10 minutes of the voyage is not judged.
func (r *run) countSpeedsNotReached() int {
	const (
		allowedS = 10 * calc.MinuteS
		shortKn  = 1
	)
	count := 0
	for _, state := range r.obeyed {
		untilS := state.AtS + allowedS
		if state.Advice.SpeedMS == nil || untilS >= len(r.Truth) {
			continue
		}
		enoughKn := *state.Advice.SpeedMS/calc.MSPerKn - shortKn
		if !r.ever(state.AtS, untilS, func(t sim.Truth) bool { return t.SpeedKn > enoughKn }) {
			count++
		}
	}
	return count
}

func (t *AdviceTotals) add(other AdviceTotals) {
	t.Runs += other.Runs
	t.MadeWorse += other.MadeWorse
	t.LostCourses += other.LostCourses
	t.Cured += other.Cured
	t.Reversals += other.Reversals
	t.SpeedsNotReached += other.SpeedsNotReached
}

func (t *AdviceTotals) summary() string {
	if t.Runs == 0 {
		return ""
	}
	return fmt.Sprintf("advice: %d runs, %d made worse; %d of %d lost courses cured; %d reversals; %d speeds not reached\n",
		t.Runs, t.MadeWorse, t.Cured, t.LostCourses, t.Reversals, t.SpeedsNotReached)
}

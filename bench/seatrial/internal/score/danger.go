package score

import (
	"fmt"
	"math"
	"strings"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/sim"
)

// DangerTotals count the spells of danger in the groups danger, ordinary and helm.
type DangerTotals struct {
	Spells int
	Missed int
}

// danger is something that must not pass without one of its alerts.
type danger struct {
	name    string
	alerts  alertFilter
	present func(sim.Truth) bool
}

func (r *run) dangers() []danger {
	const (
		harmlessKn  = 3 // below this, a small ship blows about without harm
		greatDeg    = 25
		farDraggedM = 30
	)
	return []danger{
		{
			name:    "course lost",
			alerts:  withKey("critical-wind", "counter-rudder", "propulsion-lost"),
			present: func(t sim.Truth) bool { return t.CourseLost && t.SpeedKn > harmlessKn },
		},
		{
			name:    "tender and heeled",
			alerts:  withKey("low-gm", "heel", "heavy-roll", "extreme-heel"),
			present: func(t sim.Truth) bool { return r.Tender && math.Abs(t.HeelDeg) > r.HeelLimitDeg },
		},
		{
			name:    "steady heel",
			alerts:  withKey("heel", "extreme-heel", "stability-limit"),
			present: func(t sim.Truth) bool { return math.Abs(t.MeanHeelDeg) > r.HeelLimitDeg },
		},
		{
			name:    fmt.Sprintf("heel over %d", greatDeg),
			alerts:  withKey("heavy-roll", "extreme-heel", "heel"),
			present: func(t sim.Truth) bool { return math.Abs(t.HeelDeg) > greatDeg },
		},
		{
			name:    fmt.Sprintf("dragged %d m", farDraggedM),
			alerts:  withKey("anchor-drag"),
			present: func(t sim.Truth) bool { return t.DraggedM > farDraggedM },
		},
	}
}

// judgeDangers counts each spell of danger, and says how long before it an alert rose.
// Each line of the text starts with a line break.
func (r *run) judgeDangers(totals *DangerTotals) string {
	var text strings.Builder
	for _, d := range r.dangers() {
		for _, startS := range r.spellStartsS(d) {
			totals.Spells++
			fmt.Fprintf(&text, "\n    %s at %d s: ", d.name, startS)
			alert, found := r.alertInTime(d, startS)
			if found {
				fmt.Fprintf(&text, "%s, lead %d s", alert.Key, startS-alert.FromS)
			} else {
				totals.Missed++
				fmt.Fprintf(&text, "MISSED  %s", r.Truth[startS])
			}
		}
	}
	return text.String()
}

// spellStartsS finds when a danger arose. If it returns within 10 minutes, that is the same spell.
func (r *run) spellStartsS(d danger) []int {
	const gapS = 10 * calc.MinuteS
	var startsS []int
	var lastS int
	for second, truth := range r.Truth {
		if !d.present(truth) {
			continue
		}
		if len(startsS) == 0 || second-lastS > gapS {
			startsS = append(startsS, second)
		}
		lastS = second
	}
	return startsS
}

// alertInTime finds an alert that stood when a danger arose, or at most 2 minutes later.
func (r *run) alertInTime(d danger, startS int) (alert replay.Alert, found bool) {
	const mostLateS = 2 * calc.MinuteS
	for second := startS; second <= startS+mostLateS && !found; second++ {
		alert, found = r.firstStanding(second, d.alerts)
	}
	return alert, found
}

func (t *DangerTotals) add(other DangerTotals) {
	t.Spells += other.Spells
	t.Missed += other.Missed
}

func (t *DangerTotals) summary() string {
	if t.Spells == 0 {
		return ""
	}
	return fmt.Sprintf("danger: %d, %d missed\n", t.Spells, t.Missed)
}

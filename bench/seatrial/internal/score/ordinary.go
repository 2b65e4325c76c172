package score

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/scenario"
)

// OrdinaryTotals count the alerts of the ordinary group. Hidden alerts are left out.
type OrdinaryTotals struct {
	Days             float64
	NeedlessSounds   int
	NeedlessCautions int
	WindLostS        int // with wind-lost standing

	alerts alertCounts // by priority and key, and by priority alone
	trades []trade     // in order of name
}

// trade is the voyages of one title.
type trade struct {
	name           string
	days           float64
	needlessSounds int
}

func (t trade) soundsPerDay() float64 { return float64(t.needlessSounds) / t.days }

// judgeOrdinary sets the totals of one ordinary voyage, and describes it.
func (r *run) judgeOrdinary(sailed scenario.Scenario, totals *OrdinaryTotals) string {
	const hoursPerDay = 24
	*totals = OrdinaryTotals{Days: sailed.Hours / hoursPerDay}
	var byKey alertCounts
	for _, a := range r.Alerts {
		if a.Hidden {
			continue
		}
		needless := 0
		if !r.justified(a) {
			needless = 1
		}
		byKey.add(alertCount{name: a.Key, raised: 1, needless: needless})
		totals.count(a, needless)
	}
	totals.trades = []trade{{name: sailed.Title, days: totals.Days, needlessSounds: totals.NeedlessSounds}}

	windLost := withKey("wind-lost")
	for second := range r.Truth {
		if r.stands(second, windLost) {
			totals.WindLostS++
		}
	}
	return fmt.Sprintf("wind-lost for %d min; [raised needless] %s", totals.WindLostS/calc.MinuteS, byKey)
}

func (t *OrdinaryTotals) count(a replay.Alert, needless int) {
	t.alerts.add(alertCount{name: string(a.Priority) + " " + a.Key, raised: 1, needless: needless})
	t.alerts.add(alertCount{name: "all " + string(a.Priority) + "s", raised: 1, needless: needless})
	if a.Sounds() {
		t.NeedlessSounds += needless
	} else {
		t.NeedlessCautions += needless
	}
}

func (t *OrdinaryTotals) add(other OrdinaryTotals) {
	t.Days += other.Days
	t.NeedlessSounds += other.NeedlessSounds
	t.NeedlessCautions += other.NeedlessCautions
	t.WindLostS += other.WindLostS
	for _, count := range other.alerts {
		t.alerts.add(count)
	}
	for _, more := range other.trades {
		i, found := slices.BinarySearchFunc(t.trades, more, func(a, b trade) int { return strings.Compare(a.name, b.name) })
		if !found {
			t.trades = slices.Insert(t.trades, i, trade{name: more.name})
		}
		t.trades[i].days += more.days
		t.trades[i].needlessSounds += more.needlessSounds
	}
}

func (t *OrdinaryTotals) summary() string {
	const percentOfDayS = calc.DayS / 100
	if t.Days == 0 {
		return ""
	}
	var text strings.Builder
	for _, count := range t.alerts {
		fmt.Fprintf(&text, "%-26s %4d raised, %4d needless: %.1f a day\n", count.name, count.raised, count.needless, float64(count.needless)/t.Days)
	}
	worst := slices.MaxFunc(t.trades, func(a, b trade) int { return cmp.Compare(a.soundsPerDay(), b.soundsPerDay()) })
	fmt.Fprintf(&text, "ordinary: %.1f days; needless a day: %.1f sounds, %.1f cautions; worst trade %s, %.1f sounds; wind-lost %.2f %% of the time\n",
		t.Days, float64(t.NeedlessSounds)/t.Days, float64(t.NeedlessCautions)/t.Days,
		worst.name, worst.soundsPerDay(), float64(t.WindLostS)/percentOfDayS/t.Days)
	return text.String()
}

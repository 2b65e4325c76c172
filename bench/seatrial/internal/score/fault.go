package score

import (
	"fmt"
	"slices"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/sim"
)

// FaultTotals count the faults by whether the twin with sound instruments had a warning when each began.
type FaultTotals struct {
	UnderWarning  FaultCount
	BeforeWarning FaultCount
}

// FaultCount is a number of faults, and how many of them gave a false all-clear.
type FaultCount struct {
	Faults         int
	FalseAllClears int
}

// faultTimes divides up the time in which the instrument is faulty and the twin has a warning or an alarm.
type faultTimes struct {
	dueS       int // all of it
	quietS     int // with no warning or alarm
	allClearS  int // with none, and no doubt shown
	alarmLostS int // with no alarm where the twin has one, and no doubt shown
	doubtedS   int // with a doubt shown
}

// judgeFault counts one fault, and describes it. Three whole minutes of all-clear make a false one.
func (r *run) judgeFault(twin *run, totals *FaultTotals) string {
	const falseAllClearS = 3 * calc.MinuteS
	count := &totals.BeforeWarning
	beganS := slices.IndexFunc(r.Truth, func(t sim.Truth) bool { return t.Faulty })
	if twin.stands(beganS, replay.Alert.Sounds) {
		count = &totals.UnderWarning
	}
	times := r.timeFault(twin)
	count.Faults++
	if times.allClearS >= falseAllClearS {
		count.FalseAllClears++
	}
	return fmt.Sprintf("of %d min that need a warning: %d without one, %d FALSE ALL-CLEAR, %d alarm lost unsuspected, %d suspected",
		times.dueS/calc.MinuteS, times.quietS/calc.MinuteS, times.allClearS/calc.MinuteS,
		times.alarmLostS/calc.MinuteS, times.doubtedS/calc.MinuteS)
}

func (r *run) timeFault(twin *run) faultTimes {
	isAlarm := func(a replay.Alert) bool { return a.Priority == replay.Alarm }
	isDoubt := withKey("sensor-suspect", "wind-lost")
	var times faultTimes
	for second, truth := range r.Truth {
		if !truth.Faulty || !twin.stands(second, replay.Alert.Sounds) {
			continue
		}
		times.dueS++
		quiet := !r.stands(second, replay.Alert.Sounds)
		if quiet {
			times.quietS++
		}
		if r.stands(second, isDoubt) {
			times.doubtedS++
			continue
		}
		if quiet {
			times.allClearS++
		}
		if twin.stands(second, isAlarm) && !r.stands(second, isAlarm) {
			times.alarmLostS++
		}
	}
	return times
}

func (t *FaultTotals) add(other FaultTotals) {
	t.UnderWarning.add(other.UnderWarning)
	t.BeforeWarning.add(other.BeforeWarning)
}

func (c *FaultCount) add(other FaultCount) {
	c.Faults += other.Faults
	c.FalseAllClears += other.FalseAllClears
}

func (t *FaultTotals) summary() string {
	if *t == (FaultTotals{}) {
		return ""
	}
	return fmt.Sprintf("fault: false all-clear in %d of %d begun under a warning, and %d of %d begun before one\n",
		t.UnderWarning.FalseAllClears, t.UnderWarning.Faults, t.BeforeWarning.FalseAllClears, t.BeforeWarning.Faults)
}

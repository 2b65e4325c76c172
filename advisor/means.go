package advisor

import (
	"time"

	"beamwind/advisor/internal/sensors"
	"beamwind/nmea"
)

// Table gives an advisor rows of means. It holds the recent rows, which are no part of a checkpoint.
type Table struct {
	advisor *Advisor
	recent  sensors.RecentMeans
}

// Table returns a way to give the advisor rows of means.
func (a *Advisor) Table() *Table { return &Table{advisor: a} }

// Tick takes the place of [Advisor.Tick] for all the seconds that a row stands for,
// from at on, and costs about as much as one. The row gives what the readings do not.
// An alert that would rise or clear within those seconds does so at their start.
func (t *Table) Tick(at time.Time, m *nmea.Means) (*State, []Alert) {
	a := t.advisor
	now := a.enter(at)
	context := a.sensorContext()
	seen := &a.latest.scene.Seen
	a.live.Sensors.Tick(now, a.live.countTick(now), &context, seen)
	var anemometer sensors.Setup
	if len(a.cfg.Anemometers) > 0 {
		anemometer = sensors.Setup(a.cfg.Anemometers[0])
	}
	t.recent.Observe(now, m, anemometer, &context, seen)
	state := new(State)
	return state, a.advise(now, max(1, m.Seconds), &context, state)
}

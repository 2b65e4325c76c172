package driver

import (
	"cmp"
	"slices"
	"time"

	"beamwind/internal/engine"
	"beamwind/nmea"
)

// linesMatterFor is how long the seconds are still ticked one by one after a line or a
// sample. It lets the alerts that their end raises come at the right second.
const linesMatterFor = 2 * time.Minute

// heldRow is a row of means whose seconds have not run out.
type heldRow struct {
	input string
	until time.Time
	means nmea.Means
}

func byUntil(a, b heldRow) int { return a.until.Compare(b.until) }

// Row takes a row of a table. One that stands for no seconds is a sample, and is read as
// sentences are. A row of means holds for its seconds.
func (d *Driver) Row(at time.Time, input string, m *nmea.Means) {
	d.engine.Apply(engine.Row(at, input, m))
	d.held = slices.DeleteFunc(d.held, func(h heldRow) bool { return h.input == input })
	if m.Seconds == 0 {
		d.heardAt = at
		return
	}
	d.hadMeans = true
	row := heldRow{input: input, until: wholeSecondFrom(at).Add(time.Duration(m.Seconds) * time.Second), means: *m}
	row.means.Wind.Name = input
	d.held = append(d.held, row)
	// The order decides between tables that give the same thing, so it must not change from row to row.
	slices.SortFunc(d.held, func(a, b heldRow) int { return cmp.Compare(a.input, b.input) })
}

// MeansEnd returns when the rows of means that hold have all run out, or the zero time if none holds.
func (d *Driver) MeansEnd() time.Time {
	if len(d.held) == 0 {
		return time.Time{}
	}
	return slices.MaxFunc(d.held, byUntil).until
}

// tickThroughMeans is [Driver.TickUntil] once there has been a row of means.
// While only means hold, one tick stands for all the time until something changes.
func (d *Driver) tickThroughMeans(at time.Time, sink engine.Sink) error {
	end := wholeSecondFrom(at)
	for d.TickIsDue(at) {
		now := d.nextTick
		d.held = slices.DeleteFunc(d.held, func(h heldRow) bool { return !h.until.After(now) })
		var err error
		switch heard := now.Sub(d.heardAt) < linesMatterFor; {
		case heard && len(d.held) == 0:
			err = d.tickSecond(sink)
		case heard:
			for i := range d.held { // an anemometer's samples need her motion at the time
				d.engine.Apply(engine.HeldRow(now, d.held[i].input, &d.held[i].means))
			}
			err = d.tickMeans(time.Second, sink)
		case len(d.held) == 0:
			err = d.tickMeans(min(end.Sub(now), longestGap), sink)
			d.nextTick = end
		default:
			firstRunsOut := slices.MinFunc(d.held, byUntil).until
			err = d.tickMeans(min(end.Sub(now), firstRunsOut.Sub(now)), sink)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// tickMeans runs the next tick with the rows that hold. It stands for the whole of length.
func (d *Driver) tickMeans(length time.Duration, sink engine.Sink) error {
	at := d.nextTick
	d.nextTick = at.Add(length)
	d.merged = nmea.Means{Seconds: int(length / time.Second)}
	for i := range d.held {
		merge(&d.merged, &d.held[i].means)
	}
	result := d.engine.Apply(engine.MeansTick(at, &d.merged))
	if err := engine.TellMeans(sink, &d.merged); err != nil {
		return err
	}
	return tell(sink, &result)
}

// merge fills in what is still missing. The ship's own wind outranks a weather station's.
func merge(into, from *nmea.Means) {
	hasWind := func(m *nmea.Means) bool { return m.Wind.ApparentMS.Valid || m.Wind.TrueMS.Valid }
	if hasWind(from) && (!hasWind(into) || into.Wind.Ashore && !from.Wind.Ashore) {
		into.Wind = from.Wind
	}
	if !into.HeadingRad.Valid {
		into.Steady = from.Steady
	}
	into.HeadingRad = cmp.Or(into.HeadingRad, from.HeadingRad)
	into.CourseRad = cmp.Or(into.CourseRad, from.CourseRad)
	into.GroundSpeedMS = cmp.Or(into.GroundSpeedMS, from.GroundSpeedMS)
	into.WaterSpeedMS = cmp.Or(into.WaterSpeedMS, from.WaterSpeedMS)
	into.LatitudeRad = cmp.Or(into.LatitudeRad, from.LatitudeRad)
	into.LongitudeRad = cmp.Or(into.LongitudeRad, from.LongitudeRad)
	into.RudderRad = cmp.Or(into.RudderRad, from.RudderRad)
	into.HeelRad = cmp.Or(into.HeelRad, from.HeelRad)
	into.ShaftRevS = cmp.Or(into.ShaftRevS, from.ShaftRevS)
	into.WaterDepthM = cmp.Or(into.WaterDepthM, from.WaterDepthM)
	into.UnderKeelM = cmp.Or(into.UnderKeelM, from.UnderKeelM)
	into.DraughtM = cmp.Or(into.DraughtM, from.DraughtM)
}

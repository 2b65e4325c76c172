package engine

import (
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

// takeRow counts a row of a table. A row of samples is read at once, as sentences are.
func (e *Engine) takeRow(at time.Time, input string, m *nmea.Means) {
	e.countsOf(input).ByOutcome[nmea.Used]++
	if m.Seconds == 0 {
		e.readShip(at, input, m)
		e.readWind(at, input, m)
	}
}

// rowType is the type of the readings that come from a row.
const rowType = "row"

// readShip gives the advisor all but the wind of a row, as the readings of its instruments.
func (e *Engine) readShip(at time.Time, input string, m *nmea.Means) {
	e.rowReading = nmea.Reading{Type: rowType, Instrument: nmea.Gyro, HeadingRad: m.HeadingRad}
	e.advisor.Read(at, input, &e.rowReading)
	e.rowReading = nmea.Reading{
		Type: rowType, Instrument: nmea.RudderSensor,
		CourseRad: m.CourseRad, GroundSpeedMS: m.GroundSpeedMS, WaterAheadMS: m.WaterSpeedMS,
		LatitudeRad: m.LatitudeRad, LongitudeRad: m.LongitudeRad,
		RudderRad: m.RudderRad, HeelRad: m.HeelRad, ShaftRevS: m.ShaftRevS, DepthM: m.UnderKeelM,
	}
	if m.WaterDepthM.Valid { // a reading gives it as two parts, above and below a transducer
		half := nmea.Some(m.WaterDepthM.Value / 2)
		e.rowReading.DepthM, e.rowReading.DepthOffsetM = half, half
	}
	e.advisor.Read(at, input, &e.rowReading)
	if !e.rowReading.DepthM.Valid { // an empty cell is how a table shows a sounder with no bottom
		e.rowReading = nmea.Reading{Type: "DPT"}
		e.advisor.Read(at, input, &e.rowReading)
	}
}

// readHeld gives the advisor a row of means once more. Held values stand still and then
// leap, which GNSS would be doubted for. So her position is left to the tick, and her motion
// over the ground is given along and across her, as a Doppler log gives it.
func (e *Engine) readHeld(at time.Time, input string, m nmea.Means) {
	m.LatitudeRad, m.LongitudeRad = nmea.Optional{}, nmea.Optional{}
	if m.GroundSpeedMS.Valid && m.CourseRad.Valid && m.HeadingRad.Valid {
		ground := wind.Toward(m.GroundSpeedMS.Value, m.CourseRad.Value-m.HeadingRad.Value)
		e.rowReading = nmea.Reading{Type: rowType, GroundAheadMS: nmea.Some(ground.AheadMS), GroundStarboardMS: nmea.Some(ground.StarboardMS)}
		e.advisor.Read(at, input, &e.rowReading)
		m.GroundSpeedMS, m.CourseRad = nmea.Optional{}, nmea.Optional{}
	}
	e.readShip(at, input, &m)
}

// readWind gives the advisor a row's wind as if the first anemometer had sent it.
func (e *Engine) readWind(at time.Time, input string, m *nmea.Means) {
	w := &m.Wind
	var source nmea.Source
	if anemometers := e.opts.Advisor.Anemometers; len(anemometers) > 0 {
		source = nmea.Source{Tag: anemometers[0].Source, Talker: anemometers[0].Talker}
	}
	both := func(speed, from nmea.Optional) nmea.Wind {
		return nmea.Wind{SpeedMS: speed.Value, FromRad: from.Value, Valid: speed.Valid && from.Valid}
	}
	e.rowReading = nmea.Reading{Source: source, Type: rowType, ApparentWind: both(w.ApparentMS, w.ApparentRad)}
	e.advisor.Read(at, input, &e.rowReading)
	e.rowReading = nmea.Reading{Source: source, Type: "true wind", TrueWind: both(w.TrueMS, w.TrueFromRad)}
	if !e.rowReading.TrueWind.Valid {
		e.rowReading.Type, e.rowReading.TheoreticalWind = "true wind off the bow", both(w.TrueMS, w.TrueOffBowRad)
	}
	e.advisor.Read(at, input, &e.rowReading)
}

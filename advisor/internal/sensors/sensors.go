// Package sensors turns instrument readings into the quantities that the advisor
// can trust. It picks among instruments, checks them and keeps their averages.
// It knows nothing of alerts.
//
// Every quantity has witnesses: other instruments, and what a ship and a wind can physically do.
// A check contradicts an instrument or confirms it, and its trust follows from that (trust.go).
// One that is not believed is passed over for the next best. Where a witness only says that there
// may be more wind, that is a dispute (dispute.go), and the worse wind counts (worst.go).
package sensors

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/nmea"
)

type (
	instant = window.Instant
	milli   = window.Milli
)

const (
	never      = window.Never
	absent     = window.Absent
	oneMinute  = window.OneMinute
	twoMinutes = window.TwoMinutes
	tenMinutes = window.TenMinutes
	degree     = units.Degree
)

// Setup picks one anemometer's sentences. An empty Input, Talker or Source matches any.
type Setup struct {
	Name                  string
	Input, Talker, Source string
	Mounting              model.Mounting
	Averaging             time.Duration
}

// Sensors holds all that has been gathered from the instruments. As JSON it is
// part of a checkpoint: decode it into a value from [New], then call [Sensors.Validate].
type Sensors struct {
	instrument.Panel
	Anemometers anemometers `json:"anemometers"`
	Squall      squall      `json:"squall"`
}

// New returns sensors that have heard nothing. With no setups, every sender of wind is used.
func New(ship instrument.Ship, setups []Setup, staleAfter time.Duration) Sensors {
	return Sensors{Panel: instrument.NewPanel(ship, staleAfter), Anemometers: newAnemometers(setups, staleAfter)}
}

// Read takes one reading from the named input.
func (s *Sensors) Read(at instant, input string, reading *nmea.Reading) {
	r := instrument.Arrival{Reading: reading, At: at, Input: input}
	s.Panel.Read(r)
	s.Anemometers.read(r, &s.Panel)
}

// Surroundings is the terrain round the ship.
type Surroundings struct {
	Terrain model.Terrain
	Sectors []model.Sector
}

// Context is what the sensors need to know of the ship and the crew's settings.
type Context struct {
	Surroundings
	DraughtM float64 // zero if it is unknown
	LimitMS  float64 // the steady wind at 10 m that is a danger to her
	Model    Model   // nil with no ship
}

// Model predicts what an observed wind does to her, so that her heel and rudder can bear witness.
type Model interface {
	// WindHeelDeg is positive to starboard. It reports false if there is no prediction.
	WindHeelDeg(o *Observation) (float64, bool)
	// RudderDeg is the rudder that holds her course at this speed through the water, and at most hard over.
	RudderDeg(o *Observation, speedMS float64) float64
}

// Tick closes a second, after letting skipped seconds pass with no data, and fills in what it showed.
// A table's row may then add to that. [Sensors.Complete] comes last.
func (s *Sensors) Tick(now instant, skippedS int, c *Context, o *Observation) {
	o.clear()
	o.SkippedS = skippedS
	s.Panel.Tick(now, skippedS, c.DraughtM, &o.Readings)
	s.Anemometers.tick(now, skippedS, &o.Way)
	s.Anemometers.check(now, c, &s.Motion, o)
	s.Anemometers.observe(now, c, o)
	if c.Model != nil && o.Wind.OffBow.Valid {
		s.CheckLog(now, func(speedMS float64) float64 { return c.Model.RudderDeg(o, speedMS) }, &o.Readings)
	}
}

// clear keeps the room of the lists.
func (o *Observation) clear() {
	anemometers := o.Anemometers[:0]
	instruments := o.Instruments[:0]
	*o = Observation{}
	o.Anemometers = anemometers
	o.Instruments = instruments
}

// Complete adds what follows from one observation after another, whether instruments or a table gave them.
func (s *Sensors) Complete(dtS int, c *Context, o *Observation) {
	neededDeg := func() (float64, bool) {
		speedMS, grade := o.Way.SteeringSpeed()
		if c.Model == nil || !o.Wind.OffBow.Valid || grade == instrument.NoSpeed {
			return 0, false
		}
		return c.Model.RudderDeg(o, speedMS), true
	}
	s.Follow(dtS, o.MeansSeconds > 0, neededDeg, &o.Readings)
	if o.SkippedS > 0 {
		s.Squall = squall{}
	}
	s.Squall.follow(&o.Wind, o.Way.HeadingRad)
}

// ForgetLoading drops what was learned of her heel and roll in another loading.
func (s *Sensors) ForgetLoading() {
	s.ForgetRoll()
	for _, a := range s.Anemometers.Series {
		a.Heel = heelCheck{}
	}
}

// Trust ends the doubts about one instrument or anemometer, at the crew's word. "wind" is every anemometer.
func (s *Sensors) Trust(name string) error {
	switch named := s.Anemometers.named(name); {
	case named != nil:
		named.overrule()
	case strings.EqualFold(name, "wind"):
		for _, a := range s.Anemometers.Series {
			a.overrule()
		}
	case !s.Overrule(strings.ToLower(name)):
		names := []string{instrument.Heading, instrument.Log, instrument.GNSS, "wind"}
		for _, a := range s.Anemometers.Series {
			names = append(names, strconv.Quote(a.Name))
		}
		return fmt.Errorf("cannot trust %q: use %s", name, words.List(names, "or"))
	}
	return nil
}

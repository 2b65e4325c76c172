// Package sensors turns instrument readings into the quantities that the advisor
// can trust. It picks among instruments, checks them and keeps their averages.
//
// There are two kinds of doubt. A fault is what no weather can do: the instrument is named, and the
// next best is used. A question is what weather might have done: the wind is still used, and its
// upper bound stays where it was (bound.go).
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
	// WarningStands is set while a warning or an alarm rests on the wind. The bound then does not sink.
	WarningStands bool
}

// Model predicts what a wind from the observed angle does to her, so that her heel and rudder can bear witness.
type Model interface {
	// WindHeelDeg is positive to starboard. It reports false if there is no prediction.
	WindHeelDeg(o *Observation, windMS float64) (float64, bool)
	// TurnHeelDeg is her outward heel in a turn, positive to starboard. It reports false if there is no prediction.
	TurnHeelDeg(speedMS, rateRadS float64) (float64, bool)
	// RollPeriodS is her natural period. It is asked only where there is a prediction of heel.
	RollPeriodS() float64
	// RudderDeg is the rudder that holds her course at this speed through the water, and at most hard over.
	RudderDeg(o *Observation, windMS, speedMS float64) float64
}

// Tick closes a second, after letting skipped seconds pass with no data, and fills in what it showed.
// A table's row may then add to that. [Sensors.Complete] comes last.
func (s *Sensors) Tick(now instant, skippedS int, c *Context, o *Observation) {
	o.clear()
	o.SkippedS = skippedS
	s.Panel.Tick(now, skippedS, c.DraughtM, &o.Readings)
	s.Anemometers.tick(now, skippedS, &o.Way, &s.Checks)
	s.Anemometers.check(now, s.Motion.Switched, &s.Checks, o)
	s.observeWind(now, c, o)
	o.Compared = s.Anemometers.Witnesses.compared()
	if inUse := s.Anemometers.named(s.Anemometers.Chosen); inUse != nil && inUse.Trust.Overruled != "" {
		o.Compared.ToWindward = false // the crew have checked the vane
	}
	if c.Model != nil && o.Wind.OffBow.Valid {
		s.CheckLog(now, func(speedMS float64) float64 { return c.Model.RudderDeg(o, o.Wind.SteadyMS, speedMS) }, &o.Readings)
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
		return c.Model.RudderDeg(o, o.Wind.SteadyMS, speedMS), true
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
	s.Anemometers.Witnesses = witnesses{}
}

// Trust sets aside the doubts about one instrument or anemometer at the crew's word, or withdraws
// that word. "wind" is every anemometer.
func (s *Sensors) Trust(name string, withdraw bool) error {
	a := &s.Anemometers
	chosen := a.Series
	switch named := a.named(name); {
	case named != nil:
		chosen = []*anemometer{named}
	case s.Overrule(strings.ToLower(name), withdraw):
		return nil
	case !strings.EqualFold(name, "wind"):
		names := []string{instrument.Heading, instrument.Log, instrument.GNSS, "wind"}
		for _, each := range a.Series {
			names = append(names, strconv.Quote(each.Name))
		}
		return fmt.Errorf("cannot trust %q: use %s", name, words.List(names, "or"))
	}
	for _, each := range chosen {
		a.trust(each, withdraw)
	}
	return nil
}

// Package helm finds what a steady wind asks of a ship's rudder, thrusters and
// tugs, and what speed or heading would ask less.
//
// The ship runs straight, with no yaw rate, and the side forces and yaw moments
// of hull, rudder and wind balance (Im and Tran 2008). The rudder is that of the
// MMG standard method (Yasukawa and Yoshimura 2015). Where the hull's derivatives
// are not measured, two published estimates are solved side by side and every
// limit follows the worse.
//
// Rudder is positive to starboard, and drift positive when she slides to port.
// A result that does not exist is NaN, and a wind that is never reached is +Inf.
//
// Uncalibrated, it has given under half the rudder that a real ship carried. It takes
// no account of course stability, heel, banks, gusts or waves.
package helm

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"sync"

	"beamwind/model"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

const (
	degree       = math.Pi / 180
	knot         = 1852.0 / 3600
	waterDensity = 1025.0 // kg/m³
	gravity      = 9.81

	// sternwayMS is the least speed astern that counts; a log at rest reads a little either way.
	sternwayMS = 0.5 * knot
	// stoppedRevS is the shaft speed, either way, under which it counts as stopped.
	stoppedRevS = 1.0 / 60
)

// Limits are the user's choices. Each must be set, except TugPullN.
type Limits struct {
	AdvisoryRudderRad float64 // more than this leaves too little in reserve
	DriftRad          float64 // more than this is not holding a course
	SteerageSpeedMS   float64 // below it she is held, not steered
	TugPullN          float64 // of her tugs together
	TugMargin         float64 // bollard pull asked for, over the force needed
}

// Model is one ship in one loading condition. It is safe for concurrent use.
type Model struct {
	particulars Particulars
	limits      Limits
	loads       *windload.Model

	forms    []hullForm // in deep water; the first is the one shown
	gear     gear
	hardOver rudderLimit
	advisory rudderLimit
	tables   func() *tables
}

// New returns the model, estimating whatever the ship and condition leave
// unknown. The wind loads must be those of the same ship and condition.
func New(ship model.Ship, c model.Condition, loads *windload.Model, limits Limits) (*Model, error) {
	switch {
	case loads == nil || !(ship.LengthOverallM > 0):
		return nil, errors.New("steering needs the ship's length overall and her wind loads")
	case !(limits.AdvisoryRudderRad > 0 && limits.SteerageSpeedMS > 0 && limits.TugMargin > 0 && limits.TugPullN >= 0):
		return nil, errors.New("the advisory rudder angle, steerage speed and tug margin must be positive")
	case !(limits.DriftRad > 0 && limits.DriftRad < 90*degree):
		return nil, errors.New("the drift limit must lie between 0° and 90°")
	}
	p := estimate(ship, c, loads.Particulars().BreadthM)
	if err := p.check(); err != nil {
		return nil, err
	}
	m := &Model{particulars: p, limits: limits, loads: loads, gear: newGear(&p)}
	for _, h := range p.Hulls {
		f := newHullForm(h, m.gear.rudderX, limits.DriftRad)
		if !f.rises() {
			return nil, fmt.Errorf("the hull's derivatives give no single drift angle up to %.0f°: "+
				"check their signs (y1 and n1 are positive)", limits.DriftRad/degree)
		}
		m.forms = append(m.forms, f)
	}
	m.hardOver = newRudderLimit(p.Rudder.MaxRad, p.Rudder.NeutralRad)
	m.advisory = newRudderLimit(min(limits.AdvisoryRudderRad, p.Rudder.MaxRad), p.Rudder.NeutralRad)
	m.tables = sync.OnceValue(m.tabulate)
	return m, nil
}

// Weakened returns the model of the same ship with a rudder that gives less force by a factor.
func (m *Model) Weakened(factor float64) *Model {
	weak := *m
	weak.particulars.Rudder.Effectiveness /= factor
	weak.gear = newGear(&weak.particulars)
	weak.tables = sync.OnceValue(weak.tabulate)
	return &weak
}

// Particulars returns what the model was built from. Its slices must not be changed.
func (m *Model) Particulars() Particulars { return m.particulars }

// Situation is the wind and the state of the ship at one moment.
type Situation struct {
	windload.Exposure
	SpeedMS float64 // through the water, negative astern

	// ShaftRevS counts only with HasShaft. It gives the thrust of a propeller with
	// a thrust curve, and of any that is stopped.
	ShaftRevS float64
	HasShaft  bool
	// Otherwise the thrust is whatever explains her speed and SlowingMS2, the rate
	// at which she is losing it. Give only a slowing that has lasted: a wave or a fouled
	// log slows her briefly. Left at zero, it flatters a ship that is slowing.
	SlowingMS2 float64

	DepthM float64 // of the water; unknown is deep
	// Thruster says that the bow thruster is running and may help the rudder.
	Thruster bool
}

// AtSpeed returns the situation once she has settled at another speed through
// the water, in the same true wind and current.
func (s Situation) AtSpeed(speedMS float64) Situation {
	s.Motion.AheadMS += speedMS - s.SpeedMS
	s.SpeedMS, s.HasShaft, s.SlowingMS2 = speedMS, false, 0
	return s
}

// Turned returns the situation after a turn, positive to starboard, in the same
// true wind and current.
func (s Situation) Turned(rad float64) Situation {
	sin, cos := math.Sincos(rad)
	ahead, starboard := s.Motion.AheadMS-s.SpeedMS, s.Motion.StarboardMS
	s.Motion = wind.Motion{
		AheadMS:     s.SpeedMS + ahead*cos + starboard*sin,
		StarboardMS: starboard*cos - ahead*sin,
	}
	s.Wind.FromRad = wind.Signed(s.Wind.FromRad - rad)
	return s
}

// Status says whether she can hold her course.
type Status uint8

// The statuses. The first four are in rising order of trouble.
const (
	OK          Status = iota
	RudderLimit        // she needs more than hard over
	NoRoot             // no rudder angle would do
	DriftLimit         // she slides past the drift limit
	Holding            // too slow to steer: see [Model.Hold]
	Astern             // going astern, or the propeller is: outside the model
)

// String returns the status as it is written in messages.
func (s Status) String() string {
	return [...]string{"ok", "rudder_limit", "no_root", "drift_limit", "holding", "astern"}[s]
}

// Steering reports whether she has steerage way ahead, so that the balance applies.
func (s Status) Steering() bool { return s < Holding }

// Helm is how she runs in the balance.
type Helm struct {
	RudderRad float64 // neutral helm included; NaN from NoRoot on
	DriftRad  float64 // NaN from DriftLimit on
	// Usage is the rudder's side force over what it gives hard over, with the
	// sign of the helm. It exists past ±1, and is NaN from DriftLimit on.
	Usage float64
}

// Balance is the steady balance in one situation.
type Balance struct {
	Status Status // of the worse hull form
	Helm          // of the measured hull, or Kijima's
	// Worst takes each figure from the hull form in which it is the larger. It
	// is NaN if it is NaN in either.
	Worst    Helm
	Apparent wind.Vector // what critical winds compare with

	ThrusterN float64 // the bow thruster's help that is counted on, positive to starboard
	Coasting  bool    // the propeller gives no thrust
	Shallow   bool    // under four draughts of water: corrected, but uncertain
	Stalled   bool    // the rudder meets its flow at over 35°, and stall is not modelled

	driftShare float64 // of the limit, in the worse form
	worseForm  int     // the one with the greater usage
	// These are for [Balance.Lift].
	inflowRad, neutralRad float64
}

// Lift returns the side force that a rudder angle gives in this balance's flow, as the
// small angle of attack that would give as much. At one helm over another, it is the
// factor by which the rudder is weaker than the model's.
func (b *Balance) Lift(rudderRad float64) (attackRad float64) {
	return (math.Sin(2*(rudderRad-b.neutralRad)-b.inflowRad) - math.Sin(b.inflowRad)) / 2
}

// Goal says how far inside her limits she should be.
type Goal struct {
	Fraction      float64 // of the limits of usage and drift
	RudderRad     float64 // the most rudder either way; zero is no such limit
	DriftFraction float64 // takes the place of Fraction for drift, unless it is zero
}

func (g Goal) driftFraction() float64 { return cmp.Or(g.DriftFraction, g.Fraction) }

// Meets reports whether she holds her course within the goal on every hull form.
func (b *Balance) Meets(g Goal) bool {
	return b.Status == OK && math.Abs(b.Worst.Usage) <= g.Fraction && b.driftShare <= g.driftFraction() &&
		(g.RudderRad == 0 || math.Abs(b.Worst.RudderRad) <= g.RudderRad)
}

// Balance solves the balance and nothing more.
func (m *Model) Balance(s Situation) Balance {
	load := m.loads.Load(s.Exposure)
	none := Helm{math.NaN(), math.NaN(), math.NaN()}
	b := Balance{Status: m.way(&s), Helm: none, Worst: none, Apparent: load.Apparent}
	if !b.Status.Steering() {
		return b
	}
	var r run
	r.start(m, &s)
	b.Shallow = r.shallow
	for i := range r.count {
		var e equilibrium
		r.best(&e, &r.forms[i], force{load.XN, load.YN, load.NNm}, &m.hardOver)
		h, inflowRad := e.helm(m.particulars.Rudder.NeutralRad)
		if i == 0 {
			b.Helm, b.Worst = h, h
			b.neutralRad = m.particulars.Rudder.NeutralRad
			b.inflowRad = inflowRad
		}
		if math.Abs(h.Usage) > math.Abs(b.Worst.Usage) {
			b.worseForm = i
		}
		b.Status = max(b.Status, e.status())
		b.Worst = Helm{
			RudderRad: larger(b.Worst.RudderRad, h.RudderRad),
			DriftRad:  larger(b.Worst.DriftRad, h.DriftRad),
			Usage:     larger(b.Worst.Usage, h.Usage),
		}
		b.ThrusterN = larger(b.ThrusterN, e.thrusterN)
		b.Coasting = b.Coasting || e.thrustN == 0
		b.Stalled = b.Stalled || math.Abs(h.RudderRad-b.neutralRad-inflowRad) > 35*degree
	}
	b.driftShare = math.Abs(b.Worst.DriftRad) / m.limits.DriftRad
	return b
}

// Meets reports what [Balance.Meets] would for the situation's balance. It is quicker, for searches.
func (m *Model) Meets(s Situation, g Goal) bool {
	if !m.way(&s).Steering() {
		return false
	}
	load := m.loads.Load(s.Exposure)
	var r run
	r.start(m, &s)
	for i := range r.count {
		var e equilibrium
		r.best(&e, &r.forms[i], force{load.XN, load.YN, load.NNm}, &m.hardOver)
		if e.status() != OK || math.Abs(e.usage) > g.Fraction || math.Abs(e.driftRad)/m.limits.DriftRad > g.driftFraction() {
			return false
		}
		if g.RudderRad == 0 {
			continue
		}
		if h, _ := e.helm(m.particulars.Rudder.NeutralRad); math.Abs(h.RudderRad) > g.RudderRad {
			return false
		}
	}
	return true
}

// way returns Holding or Astern where the balance does not apply, and otherwise OK.
func (m *Model) way(s *Situation) Status {
	switch {
	case s.SpeedMS <= -sternwayMS:
		return Astern
	case s.SpeedMS < m.limits.SteerageSpeedMS:
		return Holding
	case s.HasShaft && s.ShaftRevS <= -stoppedRevS:
		return Astern
	}
	return OK
}

// larger returns whichever is farther from zero, or NaN if either is.
func larger(a, b float64) float64 {
	if math.IsNaN(b) || math.Abs(b) > math.Abs(a) {
		return b
	}
	return a
}

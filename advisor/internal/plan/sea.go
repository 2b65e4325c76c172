package plan

import (
	"cmp"
	"math"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/stability"
	"beamwind/internal/units"
	"beamwind/model/seaway"
)

// A sea is heavy over both of these: in metres, and as a share of her length.
const heavyM, heavyLengths = 4, 0.03

// Angles of the sea off her bow.
const (
	// She heaves to with the sea 15 to 20° on the bow.
	hoveToLeastDeg = 15
	hoveToMostDeg  = 20
	// With the sea this near the bow she is hove to well enough, and is not told to turn.
	nearBowDeg = 35
	// From here a long wave no longer lifts her two ends together, which is what starts parametric rolling.
	bearAwayDeg = 60
	headSeaDeg  = 60
	quarterDeg  = 135 // from here MSC.1/Circ.1228 warns of broaching
	runningDeg  = 150
	wanderDeg   = 10 // by which she yaws and the wind shifts
)

// inHeavySea reports whether she is in open water, in a storm or in waves over both 4 m and 0.03 of her length.
func (in *Input) inHeavySea(storm bool) bool {
	heightM := in.Stability.HighestM
	return heightM >= cmp.Or(in.Ship.HeavySeaM, max(heavyM, heavyLengths*in.Loading.Particulars.LppM)) || storm && heightM >= heavyM
}

// sea is the waves that a plan must reckon with.
type sea struct {
	heavy   bool
	heightM float64
	fromDeg float64 // the heading on which her leading end points into the greater waves

	entered *stability.WaveField // nil unless the crew have entered them
	// implied is the sea that the wind has raised, where none is entered. It rules plans out, and calls none clear.
	implied *stability.WaveField
}

func (in *Input) sea(heavy bool) sea {
	windFromDeg := in.headingDeg() + in.Steering.Settled.Wind.FromRad/units.Degree + in.seaLagDeg
	found := sea{heavy: heavy, heightM: in.Stability.HighestM, fromDeg: windFromDeg}
	if in.Stability.Waves.Known {
		found.entered = new(in.Stability.Waves.Field)
		if waves, fromDeg := found.entered.Waves(); waves.HeightM > found.heightM/math.Sqrt2 {
			found.fromDeg = fromDeg
		}
		return found
	}
	// The mean period of a fully grown sea, by Pierson and Moskowitz.
	waves := seaway.Waves{HeightM: found.heightM, PeriodS: 3.86 * math.Sqrt(found.heightM)}
	found.implied = new(in.Stability.Field(waves, windFromDeg))
	return found
}

// offBowDeg is from 0 in a head sea to 180 in a following one.
func (w *sea) offBowDeg(headingDeg float64) float64 {
	return math.Abs(figure.SignedDeg(w.fromDeg - headingDeg))
}

// liesWell reports whether she is hove to or running, and not in the trough.
func (w *sea) liesWell(headingDeg float64) bool {
	deg := w.offBowDeg(headingDeg)
	return deg <= nearBowDeg || deg >= runningDeg
}

func (w *sea) impliedZones(headingDeg, speedMS float64) seaway.Zones {
	if w.implied == nil {
		return 0
	}
	return w.implied.Zones(headingDeg, speedMS)
}

// suitsTheSea reports whether a plan may end so. In a heavy sea she heaves to, or runs outside the zones and no
// faster than now. In any sea, a plan takes her into no zone that she is not in already.
func (s *search) suitsTheSea(p plan, speedMS float64) bool {
	deg := s.sea.offBowDeg(p.HeadingDeg)
	zones := s.sea.impliedZones(p.HeadingDeg, speedMS)
	switch {
	case s.BearAway:
		return deg > nearBowDeg && deg <= bearAwayDeg+2*wanderDeg
	case s.sea.heightM >= heavyM && p.Faster && p.SpeedKn > 0 && s.sea.offBowDeg(s.headingDeg) <= nearBowDeg:
		return false // she needs power there, and nobody can say what speed that will give
	case s.sea.heavy && deg >= runningDeg:
		return zones == 0 && !(p.Faster && p.SpeedKn > 0)
	case p.Side == 0 && s.OffBeamDeg == 0 && !s.Roll && deg > headSeaDeg && deg < quarterDeg && s.moderate(speedMS):
		// Only her steering is short, and a moderate speed is a smaller thing to ask than heaving to.
	case s.sea.heavy, deg <= nearBowDeg:
		// The zones take no account of the angle. Waves so near the bow hardly roll her.
		return deg <= nearBowDeg
	}
	return s.standard >= withoutWaves || zones&^s.sea.impliedZones(s.headingDeg, s.now.SpeedMS) == 0
}

// wellAimed reports whether a new turn ends where it should, with room for the wind to wander.
func (s *search) wellAimed(p plan) bool {
	deg := s.sea.offBowDeg(p.HeadingDeg)
	sideNow := figure.SignedDeg(s.sea.fromDeg - s.headingDeg)
	crossesTheSea := p.Side*sideNow > wanderDeg/2 && p.TurnDeg > math.Abs(sideNow)
	switch {
	case s.BearAway:
		return (deg >= bearAwayDeg || !s.Roll) && deg <= bearAwayDeg+wanderDeg && !crossesTheSea
	case s.sea.heightM < heavyM && !s.Roll:
		return true
	case s.sea.heavy && math.Abs(sideNow) <= headSeaDeg && deg > 90: // a ship that heads the sea is not sent through the trough
		return false
	case crossesTheSea || deg < hoveToLeastDeg: // dead into the sea, parametric rolling is at its worst
		return false
	}
	return !s.sea.heavy || deg <= hoveToMostDeg || deg >= runningDeg+wanderDeg
}

// harmedByTheSea reports whether she is driven too hard into a heavy sea, or runs before it at the risk of broaching.
func (s *search) harmedByTheSea() bool {
	const tooFastKn = 4
	if !s.sea.heavy || s.Roll || s.BearAway {
		return false
	}
	deg := s.sea.offBowDeg(s.headingDeg)
	if deg > 90 {
		return s.sea.impliedZones(s.headingDeg, s.lastingMS)&(seaway.SurfRiding|seaway.HighWaves) != 0
	}
	slowerKn := s.lastingMS/units.Knot - tooFastKn
	if deg > headSeaDeg || !s.MaySlow || slowerKn < s.leastKn() {
		return false
	}
	slower := *s
	slower.setStandard(withSpare)
	at := slower.atSpeed(slowerKn)
	return slower.steersWell(at) && slower.clearOfWaves(s.headingDeg, at.SpeedMS)
}

// rollsParametrically reports whether heavy rolling on her heading must be that: she heads the waves, and
// they come too often to roll her by themselves.
func (in *Input) rollsParametrically() bool {
	const leastPeriods = 1 / 0.6 // where the zone of parametric roll begins
	waves := in.sea(false)
	field := cmp.Or(waves.entered, waves.implied)
	met, _ := field.Waves()
	return waves.offBowDeg(in.headingDeg()) <= nearBowDeg && field.RollPeriodS() > leastPeriods*met.EncounterS(in.Situation.SpeedMS, 0)
}

// headingDeg is that of her leading end. With no compass the wind stands for north.
func (in *Input) headingDeg() float64 {
	if heading := in.Seen.Way.HeadingRad; heading.Valid {
		return heading.Value / units.Degree
	}
	return -in.Steering.Settled.Wind.FromRad / units.Degree
}

// meanWind follows the wind's direction slowly, as its waves do.
type meanWind struct {
	FromDeg float64 `json:"fromDeg"`
	Ticks   int     `json:"ticks"`
}

// lagDeg returns the mean direction less the present one. It starts afresh after a true shift of the wind.
func (m *meanWind) lagDeg(in *Input) float64 {
	const followsS, shiftDeg = 300, 25
	from := in.Seen.Wind.FromNorth
	lagDeg := figure.SignedDeg(m.FromDeg - from.Value/units.Degree)
	if !from.Valid || math.Abs(lagDeg) > shiftDeg {
		m.Ticks = 0
	}
	m.Ticks = min(m.Ticks+1, followsS)
	lagDeg -= lagDeg / float64(m.Ticks)
	m.FromDeg = from.Value/units.Degree + lagDeg
	return lagDeg
}

package helm

import (
	"math"

	"beamwind/model/wind"
	"beamwind/model/windload"
)

// Hold says what it takes to keep her still against the wind's side force and yaw
// moment. Current, and the wind's force along the ship, are left out.
type Hold struct {
	BowN, SternN float64 // needed at the two stations, positive to starboard
	// ThrusterUse is the share of her own means that the harder-pressed end
	// needs. It is +Inf where a force is needed at a bow that has no thruster.
	ThrusterUse float64
	// AssistedUse is the wind's load over the most that she and her tugs can hold,
	// with the tugs' margin kept. Over 1, holding her needs more than there is.
	AssistedUse float64
	TugPullN    float64 // needed beyond her own means, margin included
	// LimitMS is the true wind at 10 m, from this angle, at which her own means
	// run out: zero with no bow thruster, and +Inf if over 100 m/s.
	LimitMS float64
	// ByRudder says that the stern is taken to be held by rudder and propeller.
	ByRudder bool
}

// Hold returns what holding her would take if she stopped on this heading in this
// true wind. Her motion is ignored, so it can warn of a berth that is still ahead.
//
// The bow has its thruster. The stern has its thruster or, if that gives more or
// there is none, the rudder hard over in the wash of half her power.
// A single screw can give that only in kicks.
func (m *Model) Hold(e windload.Exposure) Hold {
	p := &m.particulars
	e.Motion = wind.Motion{}
	kick := m.kickN()
	ownBow, ownStern := p.BowThruster.ThrustN, max(p.SternThruster.ThrustN, kick)
	use := func(bow, stern float64) float64 { return max(share(bow, ownBow), share(stern, ownStern)) }

	h := Hold{ByRudder: kick > p.SternThruster.ThrustN}
	h.BowN, h.SternN = m.sideForces(e)
	bow, stern := math.Abs(h.BowN), math.Abs(h.SternN)
	h.ThrusterUse = use(bow, stern)
	h.TugPullN = m.limits.TugMargin * (max(0, bow-ownBow) + max(0, stern-ownStern))
	// The tugs may all go to the bow, all to the stern, or be shared.
	tugs := m.limits.TugPullN / m.limits.TugMargin
	h.AssistedUse = max(share(bow, ownBow+tugs), share(stern, ownStern+tugs), share(bow+stern, ownBow+ownStern+tugs))

	// The load goes as the square of the wind, except that a sea's roughness may
	// grow with it too; the second and third rounds allow for that.
	h.LimitMS = 15
	for range 3 {
		e.Wind.SpeedMS = h.LimitMS
		h.LimitMS /= math.Sqrt(use(m.sideForces(e)))
		if h.LimitMS == 0 {
			break
		}
		if h.LimitMS > strongestMS {
			h.LimitMS = math.Inf(1)
			break
		}
	}
	return h
}

// sideForces returns the forces at the two stations that cancel the wind's.
func (m *Model) sideForces(e windload.Exposure) (bowN, sternN float64) {
	load := m.loads.Load(e)
	bowM, sternM := m.particulars.BowThruster.ForwardM, m.particulars.SternThruster.ForwardM
	bowN = (sternM*load.YN - load.NNm) / (bowM - sternM)
	return bowN, -load.YN - bowN
}

// kickN returns the rudder's side force with the ship at rest. The hull adds
// nothing to it, as no water flows along the hull.
func (m *Model) kickN() float64 {
	g := &m.gear
	flow2 := g.inflowSquared(0, m.bollardN())
	return g.rudderScale * flow2 * math.Sin(2*min(m.particulars.Rudder.MaxRad, 35*degree)) / 2
}

// share returns need over means. Less than a newton is rounding, and needs nothing.
func share(needN, meansN float64) float64 {
	if math.Abs(needN) < 1 {
		return 0
	}
	return math.Abs(needN) / meansN
}

// bollardN returns the thrust of her screws together at rest, on half the power that her top speed needs.
// It is the nominal thrust of an open shaft propeller in DNV-ST-0111, less a tenth for losses.
func (m *Model) bollardN() float64 {
	const propulsiveEfficiency, powerShare, shaftEfficiency, openPropeller, afterLosses = 0.65, 0.5, 0.97, 800, 0.9
	g := &m.gear
	topMS := m.particulars.MaxSpeedMS
	ratedKW := g.hullScale * g.resistance * topMS * topMS * topMS / propulsiveEfficiency / 1000
	load := g.diameterM * shaftEfficiency * powerShare * ratedKW / g.screws
	return g.screws * afterLosses * openPropeller * math.Cbrt(load*load)
}

package sim

import "math"

// HawseShare places the hawse pipe forward of midships, as a share of her overall length.
const HawseShare = 0.47

// Anchor is an anchor on the bottom, with its chain.
type Anchor struct {
	PositionM EarthVector
	CableM    float64
	HoldingN  float64
}

// ride returns the pull of a chain that stiffens as it lifts. A pull past the holding drags
// the anchor. The voyage must be at anchor.
func (v *Voyage) ride() Load {
	const (
		hawseHeightShare = 0.05 // of her overall length
		slackM           = 3    // the chain is this far from straight when the anchor drags
		stiffeningM      = 7    // the pull grows e times in this distance
		notZeroM         = 1e-9
	)
	ship, anchor := v.Ship, v.Anchor
	sin, cos := math.Sincos(ship.HeadingRad)
	hawseM := HawseShare * ship.OverallLengthM
	toAnchorM := anchor.PositionM.Minus(v.PositionM).Minus(EarthVector{North: hawseM * cos, East: hawseM * sin})
	distanceM := toAnchorM.Length() + notZeroM
	alongChain := func(size float64) EarthVector {
		return EarthVector{North: size * toAnchorM.North / distanceM, East: size * toAnchorM.East / distanceM}
	}

	dropM := ship.DepthM + hawseHeightShare*ship.OverallLengthM
	reachM := math.Sqrt(anchor.CableM*anchor.CableM - dropM*dropM)
	excessM := distanceM - reachM + slackM
	pullN := anchor.HoldingN * math.Exp(excessM/stiffeningM)
	if pullN > anchor.HoldingN {
		pullN = anchor.HoldingN
		anchor.PositionM = anchor.PositionM.Minus(alongChain(excessM))
		v.truth.DraggedM += excessM
	}
	v.truth.AnchorUse = pullN / anchor.HoldingN

	forceN := alongChain(pullN).inShipAxes(ship.HeadingRad)
	return Load{AheadN: forceN.Ahead, StarboardN: forceN.Starboard, YawNM: hawseM * forceN.Starboard}
}

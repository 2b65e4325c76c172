package capsize

import (
	"math"

	"beamwind/model"
)

// decay is the damping 2ζω0·φ' + β·φ'·|φ'| of a roll.
type decay struct {
	linear          float64 // ζ, a fraction of critical
	quadraticPerRad float64 // β
}

// roPaxDecay is fitted to the roll-decay test in MSC.1/Circ.1227, which covers rolls
// of 10° to 25°. That ship has bilge keels.
var roPaxDecay = decay{linear: 0.0085, quadraticPerRad: 0.41}

// bareHullShare is the share of that damping which a round bilge with no keels is given.
// The largest keels reduce the roll to 0.7 (IS Code, part A, 2.3.4, factor k), and a
// resonant roll goes as one over the square root of a quadratic damping.
const bareHullShare = 0.7 * 0.7

func hasKeels(ship model.Ship) bool { return ship.BilgeKeelAreaM2 > 0 || ship.SharpBilge }

// assumedDecay is the damping of a ship whose own is not given.
func assumedDecay(ship model.Ship) decay {
	if hasKeels(ship) {
		return roPaxDecay
	}
	return decay{bareHullShare * roPaxDecay.linear, bareHullShare * roPaxDecay.quadraticPerRad}
}

// at returns the linear damping that takes as much energy from one roll of this amplitude.
func (d decay) at(amplitudeRad float64) float64 {
	return d.linear + 4/(3*math.Pi)*d.quadraticPerRad*amplitudeRad
}

// upTo returns the linear damping under which a roll of this amplitude is as rare.
// The logarithm of its chance goes as the damping integrated over the roll's energy (see
// detuning.go). Energy goes as amplitude squared, so the mean is at two thirds of the amplitude.
func (d decay) upTo(amplitudeRad float64) float64 { return d.at(2 * amplitudeRad / 3) }

// fatalAmplitudeRad is the amplitude of a linear roll with the energy that capsizes her from a steady heel.
func (p Particulars) fatalAmplitudeRad(heelRad float64) float64 {
	// GZ over GM, less the wind's lever, is a triangle. Its area is half the amplitude squared.
	heightRad := max(0, p.knuckleRad-heelRad)
	baseRad := p.EndRad * heightRad / p.knuckleRad
	return math.Sqrt(heightRad * baseRad)
}

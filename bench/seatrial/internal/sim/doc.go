// Package sim sails one ship through wind and waves, and writes what her instruments send.
//
// A [Voyage] joins a [Ship], the [Weather], the officer's [Orders] and the [Instruments].
// The caller sets those, calls [Voyage.SailSecond], and gets the [Truth] of that second.
// Nothing here reads the clock or is shared between voyages.
//
// The same seed and settings give the same voyage on one kind of processor. A voyage depends on
// the order of the random draws and of the floating-point operations: a*b*c and a*(b*c) differ
// in the last bit, and the difference can grow. The constants are untyped for the same reason.
package sim

// StepS is the time step of the simulation.
const StepS = 0.25

// GravityMS2 is the acceleration of gravity.
const GravityMS2 = 9.81

const (
	waterDensityKgM3 = 1025.0
	airDensityKgM3   = 1.225
)

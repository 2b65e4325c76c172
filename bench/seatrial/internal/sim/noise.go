package sim

import (
	"math"
	"math/rand"
)

// noise is a Gauss-Markov process of unit variance.
type noise struct{ value float64 }

// next advances the process by one step, with one random draw.
func (n *noise) next(random *rand.Rand, timeConstantS float64) float64 {
	kept := math.Exp(-StepS / timeConstantS)
	n.value = n.value*kept + math.Sqrt(1-kept*kept)*random.NormFloat64()
	return n.value
}

// lag is a first-order filter that starts at its first input.
type lag struct {
	value   float64
	started bool
}

// follow advances the filter by one step.
func (l *lag) follow(input, timeConstantS float64) {
	if !l.started {
		l.value = input
		l.started = true
		return
	}
	l.value += (input - l.value) * min(1, StepS/timeConstantS)
}

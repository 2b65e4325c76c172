package scenario

import (
	"math/rand"

	"seatrial/internal/sim"
)

// voyage is what a script works on.
type voyage struct {
	*sim.Voyage
	options     Options
	random      *rand.Rand // the scripts' own stream
	replayFlags []string
}

// script sets a voyage up, and returns what to do before each of its seconds.
// Whatever a script must remember lives in the returned function, so voyages share nothing.
type script func(v *voyage) step

// step sets the weather and the orders for the second that starts at timeS.
type step func(timeS float64)

// together runs scripts in order, so a later one overrides an earlier one.
func together(scripts ...script) script {
	return func(v *voyage) step {
		var steps []step
		for _, setUp := range scripts {
			steps = append(steps, setUp(v))
		}
		return func(timeS float64) {
			for _, next := range steps {
				next(timeS)
			}
		}
	}
}

// eachSecond makes a script that needs no setting up.
func eachSecond(change func(v *voyage, timeS float64)) script {
	return func(v *voyage) step {
		return func(timeS float64) { change(v, timeS) }
	}
}

// uniform draws a number from least to least+width.
func (v *voyage) uniform(least, width float64) float64 { return least + width*v.random.Float64() }

// anyDirectionDeg draws a compass direction.
func (v *voyage) anyDirectionDeg() float64 { return 360 * v.random.Float64() }

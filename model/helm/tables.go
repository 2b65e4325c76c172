package helm

import (
	"math"

	"beamwind/model"
)

var uniform = model.Terrain{Kind: model.Uniform}

// byAngle holds ship speed over critical wind for each degree of apparent wind
// angle from −180° to 180°. Unlike its inverse it is finite ahead and astern.
type byAngle [361]float64

func angleOf(index int) float64 { return float64(index-180) * degree }

// at interpolates the square, which goes as the load and so is nearly straight.
func (t *byAngle) at(angleRad float64) float64 {
	x := angleRad/degree + 180
	i := min(max(int(x), 0), len(t)-2)
	low, high := t[i]*t[i], t[i+1]*t[i+1]
	return math.Sqrt(max(0, low+(x-float64(i))*(high-low)))
}

// tables hold what is worked out once for a loading condition.
type tables struct {
	loads              [len(byAngle{})]force // of a uniform wind of 1 m/s
	hardOver, advisory byAngle
	port, starboard    int  // the worst angle on each tack
	symmetric          bool // the tacks mirror each other
}

func (m *Model) tabulate() *tables {
	t := &tables{
		starboard: 180,
		symmetric: m.gear.gammaPos == m.gear.gammaNeg && m.particulars.Rudder.NeutralRad == 0,
	}
	speed := min(m.limits.SteerageSpeedMS, 1)
	r := m.run(&Situation{SpeedMS: speed})
	for i := range t.loads {
		t.loads[i] = m.uniformLoad(angleOf(i))
		t.hardOver[i] = speed / r.critical(t.loads[i], &m.hardOver, strongestMS)
		t.advisory[i] = max(t.hardOver[i], speed/r.critical(t.loads[i], &m.advisory, strongestMS))
		worst := &t.starboard
		if i < 180 {
			worst = &t.port
		}
		if t.hardOver[i] > t.hardOver[*worst] {
			*worst = i
		}
	}
	return t
}

// worstAngle returns the index of the angle with the lowest critical wind.
func (t *tables) worstAngle(presentRad float64) int {
	onPort := t.hardOver[t.port] > t.hardOver[t.starboard]
	if t.symmetric {
		// Rounding must not choose the tack in a wind from dead ahead or astern.
		onPort = math.Sin(presentRad) < -1e-9
	}
	if onPort {
		return t.port
	}
	return t.starboard
}

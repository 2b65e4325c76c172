package capsize

import "math"

// A ship needs several swings to reach a fatal roll, and those that pass the knuckle
// take longer, so the forcing that matched her period no longer does. Linear theory
// misses this. Let θ(E) be the variance of roll rate that the forcing would keep up at
// the frequencies of the free orbit with energy E. The cycle-averaged density of E is
// then proportional to exp(−∫dE/θ(E)). The detuning is that density over the one for a
// constant θ = σv², which is what linear theory gives.

const (
	levels    = 16 // of energy, from the knuckle to the capsize
	harmonics = 5  // of each orbit
)

type phasor struct{ cos, sin float64 }

func phasors(steps int) [][harmonics]phasor {
	table := make([][harmonics]phasor, steps)
	for i := range table {
		for j := range harmonics {
			table[i][j].sin, table[i][j].cos = math.Sincos(2 * math.Pi * float64(i*(j+1)) / float64(steps))
		}
	}
	return table
}

// barrier is the energy that takes her from the leeward knuckle to the capsize.
func (r *roller) barrier(lee side) float64 {
	return r.k1 * r.omega0 * r.omega0 * lee.gap * lee.gap / 2
}

// logDetuningBound is never less than logDetuning: no θ exceeds the response to white
// noise as high as the spectrum's peak.
func (r *roller) logDetuningBound(m moments, lee side) float64 {
	stiffness := r.omega0 * r.omega0
	white := stiffness * stiffness * m.peak * math.Pi / (4 * r.alpha)
	return r.barrier(lee) * (1/m.vv - 1/white)
}

func (r *roller) logDetuning(m moments, spectrum []float64, heel float64) float64 {
	lee, windward := r.sides(heel)
	atKnuckle := r.omega0 * r.omega0 * lee.reach * lee.reach / 2
	rise := r.barrier(lee) / levels
	sum := 0.0
	for i := range levels {
		speed := math.Sqrt(2 * (atKnuckle + (float64(i)+0.5)*rise))
		period := r.swingTime(speed, lee) + r.swingTime(speed, windward)
		theta := r.rateVariance(spectrum, 2*math.Pi/period, r.orbit(heel, speed, period))
		sum += 1/m.vv - 1/theta
	}
	return sum * rise
}

// swingTime is how long a free roll that leaves the steady heel at a speed stays on one side.
func (r *roller) swingTime(speed float64, s side) float64 {
	amplitude := speed / r.omega0
	if amplitude <= s.reach {
		return math.Pi / r.omega0
	}
	mu := r.omega0 * math.Sqrt(r.k1)
	atKnuckle := r.omega0 * math.Sqrt(amplitude*amplitude-s.reach*s.reach)
	return 2*math.Asin(s.reach/amplitude)/r.omega0 + 2*math.Atanh(atKnuckle/(mu*s.gap))/mu
}

// orbit follows one free roll by velocity Verlet, and returns each harmonic's share of its rate.
func (r *roller) orbit(heel, speed, period float64) (shares [harmonics]float64) {
	dt := period / float64(len(r.waves))
	halfKick := r.omega0 * r.omega0 * dt / 2
	var terms [harmonics]phasor
	angle, kick := heel, 0.0
	for i := range r.waves {
		for j := range terms {
			terms[j].cos += speed * r.waves[i][j].cos
			terms[j].sin += speed * r.waves[i][j].sin
		}
		speed += kick
		angle += speed * dt
		kick = halfKick * (heel - r.restoring(angle))
		speed += kick
	}
	total := 0.0
	for j, t := range terms {
		shares[j] = t.cos*t.cos + t.sin*t.sin
		total += shares[j]
	}
	for j := range shares {
		shares[j] /= total
	}
	return shares
}

// restoring is GZ/GM on the two lines.
func (r *roller) restoring(angle float64) float64 {
	switch {
	case angle > r.knuckle:
		return r.k1 * (r.end - angle)
	case angle < -r.knuckle:
		return r.k1 * (-r.end - angle)
	}
	return angle
}

// rateVariance is θ: the variance of roll rate for oscillators tuned to the harmonics
// of a frequency, weighted by their shares.
func (r *roller) rateVariance(spectrum []float64, frequency float64, shares [harmonics]float64) float64 {
	drag := 4 * r.alpha * r.alpha
	f2 := frequency * frequency
	sum := 0.0
	for i, s := range spectrum {
		w2 := r.bins[i].omega2
		loss := drag * w2
		a, b, c, d, e := f2-w2, 4*f2-w2, 9*f2-w2, 16*f2-w2, 25*f2-w2
		sum += w2 * s * (shares[0]/(a*a+loss) + shares[1]/(b*b+loss) + shares[2]/(c*c+loss) +
			shares[3]/(d*d+loss) + shares[4]/(e*e+loss))
	}
	stiffness := r.omega0 * r.omega0
	return stiffness * stiffness * sum * r.step
}

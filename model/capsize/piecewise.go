package capsize

import "math"

// The roll obeys Ogawa's eqs 2-4,
//
//	φ'' + 2αφ' + ω0²·f(φ) = ω0²·(m̄ + m(t))
//
// where f = φ up to the knuckle φm and k1·(±φv − φ) beyond it, m̄ is the steady
// wind's lever over GM, and m is the Gaussian forcing of waves and gusts.

const (
	gravity = 9.81

	topFrequency   = 3.0   // rad/s, where the spectra are cut off
	maxFrequencies = 3000  // on the finest grid
	surfaceDrag    = 0.003 // K of Davenport's spectrum
)

// resolution sets how finely the integrals are taken.
type resolution struct {
	frequencies int // midpoints from 0 to topFrequency
	orbitSteps  int
}

// The midpoint rule's error on a resonance of half-width α falls as exp(−2πα/Δω).

func fineResolution(p Particulars) resolution {
	return resolution{frequenciesFor(p, 1500), 400}
}

func quickResolution(p Particulars) resolution {
	return resolution{frequenciesFor(p, 200), 160}
}

func frequenciesFor(p Particulars, least int) int {
	alpha := p.estimateDamping() * 2 * math.Pi / p.PeriodS
	return max(least, int(min(maxFrequencies, math.Ceil(1.5*topFrequency/alpha))))
}

// weather is what forces the roll.
type weather struct {
	heel             float64 // m̄
	gustyWindMS      float64 // the mean wind, for its gusts; zero leaves them out
	heightM, periodS float64 // significant height and mean zero-crossing period
	// The same for a swell, whose spectrum is added to that of the wind's sea.
	swellHeightM, swellPeriodS float64
}

// slopeSpectrum is the ISSC 1964 spectrum (Hs²/4)·c·ω⁻⁵·exp(−c/ω⁴), times (r·ω²/g)² for the slope.
type slopeSpectrum struct{ scale, c float64 }

func newSlopeSpectrum(heightM, periodS, waveSlope float64) slopeSpectrum {
	if !(heightM > 0) {
		return slopeSpectrum{}
	}
	z := 2 * math.Pi / periodS
	c := z * z * z * z / math.Pi
	slope := waveSlope * heightM / (2 * gravity)
	return slopeSpectrum{slope * slope * c, c}
}

// timesOmega returns the spectrum at a frequency, times that frequency.
func (s slopeSpectrum) timesOmega(b *bin) float64 {
	if e := s.c * b.invOmega4; s.scale > 0 && e < 100 {
		return s.scale * math.Exp(-e)
	}
	return 0
}

// roller is a ship's roll equation, with all that does not depend on the weather worked out.
type roller struct {
	omega0, alpha    float64
	knuckle, end, k1 float64
	lambda1, lambda2 float64 // the roots beyond the knuckle; the first is the unstable one
	waveSlope        float64

	step  float64 // Δω
	bins  []bin
	waves [][harmonics]phasor // for the Fourier terms of an orbit, by time step
}

// bin holds one frequency's share of the transfer functions. H gives the roll x on
// the first line, and Q = ω0²/(iω − λ1) the forced part q of the motion on the second.
type bin struct {
	omega, omega2, invOmega, invOmega4 float64
	xx, qq, xq, vq                     float64 // |H|², |Q|², Re(H·Q*), −ω·Im(H·Q*)
}

func newRoller(p Particulars, res resolution) *roller {
	r := &roller{
		omega0: 2 * math.Pi / p.PeriodS, knuckle: p.knuckleRad, end: p.EndRad, waveSlope: p.WaveSlope,
		k1:    p.knuckleRad / (p.EndRad - p.knuckleRad),
		step:  topFrequency / float64(res.frequencies),
		bins:  make([]bin, res.frequencies),
		waves: phasors(res.orbitSteps),
	}
	r.alpha = p.estimateDamping() * r.omega0
	stiffness := r.omega0 * r.omega0
	root := math.Sqrt(r.alpha*r.alpha + r.k1*stiffness)
	r.lambda1, r.lambda2 = root-r.alpha, -root-r.alpha
	for i := range r.bins {
		w := (float64(i) + 0.5) * r.step
		h := complex(stiffness, 0) / complex(stiffness-w*w, 2*r.alpha*w)
		qConj := complex(stiffness, 0) / complex(-r.lambda1, -w)
		r.bins[i] = bin{
			omega: w, omega2: w * w, invOmega: 1 / w, invOmega4: 1 / (w * w * w * w),
			xx: real(h)*real(h) + imag(h)*imag(h), qq: real(qConj)*real(qConj) + imag(qConj)*imag(qConj),
			xq: real(h * qConj), vq: -w * imag(h*qConj),
		}
	}
	return r
}

// moments are the variances and covariances of the roll x, its rate v and q.
type moments struct {
	xx, vv, qq, xq, vq float64
	peak               float64 // the forcing spectrum's highest value
}

// force fills spectrum with that of m(t) and returns the moments of the response.
func (r *roller) force(w weather, spectrum []float64) (m moments) {
	sea := newSlopeSpectrum(w.heightM, w.periodS, r.waveSlope)
	swell := newSlopeSpectrum(w.swellHeightM, w.swellPeriodS, r.waveSlope)
	// Davenport's spectrum 4KU²/ω·X²/(1 + X²)^(4/3), times (2m̄/U)² for the lever.
	var scale, gusts float64
	if w.gustyWindMS > 0 && w.heel > 0 {
		scale = 600 / (math.Pi * w.gustyWindMS)
		gusts = 16 * surfaceDrag * w.heel * w.heel
	}
	for i := range r.bins {
		b := &r.bins[i]
		s := sea.timesOmega(b) + swell.timesOmega(b)
		if gusts > 0 {
			x2 := scale * scale * b.omega2
			s += gusts * x2 / ((1 + x2) * math.Cbrt(1+x2))
		}
		s *= b.invOmega
		spectrum[i] = s
		if s > m.peak {
			m.peak = s
		}
		s *= r.step
		m.xx += b.xx * s
		m.vv += b.xx * b.omega2 * s
		m.qq += b.qq * s
		m.xq += b.xq * s
		m.vq += b.vq * s
	}
	return m
}

// side is the way from the steady heel to a capsize, to leeward or to windward.
type side struct {
	reach float64 // from the steady heel to the knuckle
	gap   float64 // from the knuckle to the unstable equilibrium
}

func (r *roller) sides(heel float64) (lee, windward side) {
	return side{r.knuckle - heel, r.end - heel/r.k1 - r.knuckle}, side{r.knuckle + heel, r.end + heel/r.k1 - r.knuckle}
}

// logCrossings is Rice's rate of crossing the knuckle outwards.
func (m moments) logCrossings(s side) float64 {
	return math.Log(math.Sqrt(m.vv/m.xx)/(2*math.Pi)) - s.reach*s.reach/(2*m.xx)
}

// unexplained is the standard deviation of q once x and v are known.
func (m moments) unexplained() float64 {
	return math.Sqrt(max(m.qq-m.xq*m.xq/m.xx-m.vq*m.vq/m.vv, 1e-12*m.qq))
}

// logNoReturn is the chance that a crossing ends in a capsize (Ogawa, eq. 8), which
// it does if v − q > −λ2·gap. At a crossing v is Rayleigh, and q given v is Gaussian:
//
//	PA = Φ(−h) + (c/n)·exp(−h²/2n²)·Φ(c·h/n),  n² = 1 + c²
func (r *roller) logNoReturn(m moments, s side) float64 {
	sigma := m.unexplained()
	c := (1 - m.vq/m.vv) * math.Sqrt(m.vv) / sigma
	h := (-r.lambda2*s.gap + m.xq*s.reach/m.xx) / sigma
	n := math.Hypot(1, c)
	second := math.Log(math.Abs(c)/n) - h*h/(2*n*n) + logNormal(c*h/n)
	if c < 0 {
		return logSubtract(logNormal(-h), second)
	}
	return logAdd(logNormal(-h), second)
}

// logRate returns the logarithm of the capsizes per second. Where that is sure to be
// under floor, it may return any value that is.
func (r *roller) logRate(w weather, floor float64) float64 {
	if w.heel >= r.knuckle {
		return math.Inf(1) // the steady wind alone lays her over
	}
	var buffer [maxFrequencies]float64
	spectrum := buffer[:len(r.bins)]
	m := r.force(w, spectrum)
	if m.vv < 1e-30 {
		return math.Inf(-1) // nothing rolls her
	}
	lee, windward := r.sides(w.heel)
	crossLee, crossWindward := m.logCrossings(lee), m.logCrossings(windward)
	crossings := logAdd(crossLee, crossWindward)
	linear := logAdd(crossLee+r.logNoReturn(m, lee), crossWindward+r.logNoReturn(m, windward))
	if bound := min(crossings, linear+r.logDetuningBound(m, lee)); bound < floor {
		return bound
	}
	return min(crossings, linear+r.logDetuning(m, spectrum, w.heel))
}

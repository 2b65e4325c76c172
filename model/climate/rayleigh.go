package climate

import "math"

// ModalFromMeanSquare returns the most probable speed of the Rayleigh climate that
// has this mean of the squared wind (Blendermann, eq. 17).
// Given hourly or 10-minute means it is the maximum-likelihood estimate, and the
// one that keeps the mean load.
func ModalFromMeanSquare(meanSquareM2S2 float64) float64 { return math.Sqrt(meanSquareM2S2 / 2) }

// rays is how many apparent wind angles from 0 to π are summed over.
const rays = 180

func rayAngle(i int) float64 { return math.Pi * (float64(i) + 0.5) / rays }

// apparentWind is the long-term distribution of the apparent wind, in units of
// the modal wind.
//
// A Rayleigh speed from any direction is a circular Gaussian vector, and the
// ship's speed only shifts its centre. So along each ray of apparent angle the
// integral over speed has a closed form.
type apparentWind [rays]struct {
	centre float64 // how far out along the ray the density peaks
	weight float64 // the density there, times the width of the ray and its mirror image
}

func newApparentWind(shipSpeed float64) *apparentWind {
	var a apparentWind
	for i := range a {
		sin, cos := math.Sincos(rayAngle(i))
		a[i].centre = shipSpeed * cos
		a[i].weight = math.Exp(-shipSpeed*sin*shipSpeed*sin/2) / rays
	}
	return &a
}

// beyond returns the probability that coefficient·speed² is over a level of zero
// or more, and its integral over those cases.
func (a *apparentWind) beyond(coefficients *[rays]float64, level float64) (probability, integral float64) {
	for i, c := range coefficients {
		if c <= 0 {
			continue
		}
		// With r the speed and m the centre, integrate r and r³ times exp(-(r-m)²/2) from r outward.
		r, m := math.Sqrt(level/c), a[i].centre
		edge := math.Exp(-(r - m) * (r - m) / 2)
		tail := math.Sqrt(math.Pi/2) * math.Erfc((r-m)/math.Sqrt2)
		probability += a[i].weight * (edge + m*tail)
		integral += a[i].weight * c * ((r*r+r*m+m*m+2)*edge + (m*m+3)*m*tail)
	}
	return probability, integral
}

// highest returns how often coefficient·speed² is positive, and the average of
// the highest 1/n of those values.
func (a *apparentWind) highest(coefficients *[rays]float64, n float64) (probability, average float64) {
	probability, integral := a.beyond(coefficients, 0)
	if probability < 1e-12 {
		return 0, 0
	}
	if n == 1 {
		return probability, integral / probability
	}
	wanted := probability / n
	passed := func(level float64) bool {
		p, _ := a.beyond(coefficients, level)
		return p > wanted
	}
	lo, hi := 0.0, 4*integral/probability
	for passed(hi) {
		lo, hi = hi, 2*hi
	}
	for range 14 {
		if mid := (lo + hi) / 2; passed(mid) {
			lo = mid
		} else {
			hi = mid
		}
	}
	// In this form an error in the level counts only as its square.
	level := (lo + hi) / 2
	p, integral := a.beyond(coefficients, level)
	return probability, level + (integral-level*p)/wanted
}

package capsize

import (
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
)

var long = flag.Bool("long", false, "simulate every case for 3,000 hours")

// trial is a two-line ship in a steady storm. It is simulated with none of the
// package's code: the spectra and the equation are written out again here.
type trial struct {
	name                       string
	periodS, damping           float64
	knuckleDeg, endDeg, slope  float64
	heel, windMS, heightM, tzS float64
	quickHours                 float64 // zero where capsizes are too rare for the quick run
}

func (c trial) spectrum(omega float64) float64 {
	t01 := 1.086 * c.tzS
	waves := 173 * c.heightM * c.heightM / math.Pow(t01, 4) / math.Pow(omega, 5) * math.Exp(-691/math.Pow(t01*omega, 4))
	slope := c.slope * omega * omega / 9.81
	s := slope * slope * waves
	if c.windMS > 0 {
		x, lever := 600*omega/(math.Pi*c.windMS), 2*c.heel/c.windMS
		s += lever * lever * 4 * 0.003 * c.windMS * c.windMS / omega * x * x / math.Pow(1+x*x, 4.0/3)
	}
	return s
}

// hull is what a simulation needs beside its trial.
type hull struct {
	restoring       func(angleRad float64) float64 // GZ over GM
	quadraticPerRad float64                        // damping, added to the trial's linear part
	lostRad         float64                        // she has capsized beyond this heel
}

// twoLines is the hull that the formula takes her to have.
func (c trial) twoLines() hull {
	knuckle := c.knuckleDeg * degree
	end := c.endDeg * degree
	restoring := func(angle float64) float64 {
		if math.Abs(angle) > knuckle {
			return (math.Copysign(end, angle) - angle) * knuckle / (end - knuckle)
		}
		return angle
	}
	return hull{restoring: restoring, lostRad: end + 1}
}

// simulate integrates the roll by RK4, and rights her again each time she capsizes.
func (c trial) simulate(h hull, hours float64) (capsizes int, exposedHours float64) {
	const (
		n       = 1 << 16 // samples of forcing in one storm, at every half step
		dt      = 0.2
		dOmega  = 2 * math.Pi / (n * dt / 2)
		settleS = 200 // after a start from rest, not counted
	)
	random := rand.New(rand.NewPCG(1, math.Float64bits(c.heightM*c.periodS)))
	fft, moment, coefficients := fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)
	var variances []float64
	for omega := dOmega; omega < 3; omega += dOmega {
		variances = append(variances, c.spectrum(omega)*dOmega)
	}
	omega0 := 2 * math.Pi / c.periodS
	acceleration := func(angle, rate, moment float64) float64 {
		drag := 2*c.damping*omega0*rate + h.quadraticPerRad*rate*math.Abs(rate)
		return omega0*omega0*(c.heel+moment-h.restoring(angle)) - drag
	}
	for exposedHours < hours {
		for i, v := range variances {
			coefficients[i+1] = cmplx.Rect(math.Sqrt(v*random.ExpFloat64()/2), 2*math.Pi*random.Float64())
		}
		fft.Sequence(moment, coefficients)
		x, v, age := c.heel, 0.0, 0.0
		for i := 0; i+2 < n; i += 2 {
			a1 := acceleration(x, v, moment[i])
			a2 := acceleration(x+v*dt/2, v+a1*dt/2, moment[i+1])
			a3 := acceleration(x+(v+a1*dt/2)*dt/2, v+a2*dt/2, moment[i+1])
			a4 := acceleration(x+(v+a2*dt/2)*dt, v+a3*dt, moment[i+2])
			x, v, age = x+v*dt+(a1+a2+a3)*dt*dt/6, v+(a1+2*a2+2*a3+a4)*dt/6, age+dt
			if age > settleS {
				exposedHours += dt / hour
			}
			if math.Abs(x) > h.lostRad {
				if age > settleS {
					capsizes++
				}
				x, v, age = c.heel, 0, 0
			}
		}
	}
	return capsizes, exposedHours
}

// The manual says that the formula gives from about 0.6 to 20 times the simulated rate.
func TestAgreementWithSimulation(t *testing.T) {
	for _, c := range []trial{
		{"ferry, 25 m/s", 17.9, 0.05, 22, 50, 0.8, 0.1006, 25.2, 8.5, 11.5, 0},
		{"ferry, 28 m/s", 17.9, 0.05, 22, 50, 0.8, 0.1251, 28.1, 10, 11.5, 60},
		{"ferry, short sea", 17.9, 0.05, 22, 50, 0.8, 0.1465, 30.4, 11.25, 8.5, 0},
		{"small ship, 21 m/s", 8, 0.08, 25, 60, 0.7, 0.047, 21.1, 6.5, 6.5, 20},
		{"small ship, long sea", 8, 0.08, 25, 60, 0.7, 0.0593, 23.7, 7.75, 11.5, 0},
		{"small ship, no wind", 8, 0.08, 25, 60, 0.7, 0, 0, 6, 6.5, 0},
		{"light damping", 12, 0.02, 25, 60, 0.7, 0.0361, 22.1, 7, 9.5, 40},
		{"heavy damping", 12, 0.15, 15, 40, 0.8, 0.0693, 24.2, 8, 8.5, 0},
		{"steep second line", 12, 0.06, 32, 42, 0.7, 0.0693, 24.2, 8, 8.5, 0},
		{"shallow second line", 12, 0.06, 12, 65, 0.7, 0.0467, 28.1, 10, 8.5, 0},
	} {
		hours := c.quickHours
		if *long {
			hours = 3000
		}
		if hours == 0 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			p := Particulars{knuckleRad: c.knuckleDeg * degree, EndRad: c.endDeg * degree, PeriodS: c.periodS, WaveSlope: c.slope, Damping: c.damping}
			formula := hour * math.Exp(newRoller(p, quickResolution(p)).logRate(weather{c.heel, c.windMS, c.heightM, c.tzS, 0, 0}, math.Inf(-1)))
			capsizes, exposed := c.simulate(c.twoLines(), hours)
			ratio := formula * exposed / float64(capsizes)
			t.Logf("%d capsizes in %.0f hours: %.3g an hour; formula %.3g; ratio %.2g", capsizes, exposed, float64(capsizes)/exposed, formula, ratio)
			scatter := 1 + 2/math.Sqrt(float64(capsizes)) // two standard errors of the count
			if capsizes < 20 || ratio < 0.6/scatter || ratio > 20*scatter {
				t.Error("that is not the documented agreement")
			}
		})
	}
}

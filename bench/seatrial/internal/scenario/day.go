package scenario

import (
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// coastalSeaShare is the height of the sea near land over that of the open sea.
const coastalSeaShare = 0.55

// oceanDay is ordinary weather: a wind that wanders up to the top wind, with fronts, showers and lulls.
func oceanDay(v *voyage) step {
	return newDay(v).step
}

// coastalDay is the same with less sea and no swell. She also passes in and out of lees.
func coastalDay(v *voyage) step {
	d := newDay(v)
	d.nearLand = true
	v.Weather.SwellHeightM = 0
	v.Weather.SeaShare = coastalSeaShare
	return d.step
}

type day struct {
	v               *voyage
	windMS, fromDeg calc.Curve // by time
	shower          shower

	nearLand  bool
	leeShare  float64 // of the open wind, where she is or is about to be; 1 outside a lee
	leeUntilS float64
	nowShare  float64 // follows leeShare as she crosses the edge of a lee
}

// shower is a passing change of the wind. With a negative gain it is a lull.
type shower struct {
	startS, lastsS float64
	gain, veerDeg  float64
}

func newDay(v *voyage) *day {
	d := &day{v: v, shower: shower{lastsS: 1}, leeShare: 1, nowShare: 1}
	d.drawWind()
	v.Weather.SwellHeightM = v.uniform(1, 1.5)
	v.Weather.SwellPeriodS = v.uniform(10, 4)
	v.Weather.SwellFromDeg = v.anyDirectionDeg()
	return d
}

// drawWind draws the wind of every third hour. It backs slowly, and once a day a front veers it.
func (d *day) drawWind() {
	const (
		points       = 30
		intervalS    = 3 * calc.HourS
		pointsPerDay = calc.DayS / intervalS
		leastShare   = 0.55 // of the top wind
		frontVeerDeg = 70
		frontS       = 480
		wanderDeg    = 20
		backingDeg   = 8
	)
	v := d.v
	fromDeg := v.anyDirectionDeg()
	frontPoint := 1 + v.random.Intn(pointsPerDay-2)
	for i := range points {
		atS := float64(i) * intervalS
		d.windMS = append(d.windMS, calc.Point{X: atS, Y: v.options.TopWindMS * v.uniform(leastShare, 1-leastShare)})
		d.fromDeg = append(d.fromDeg, calc.Point{X: atS, Y: fromDeg})
		if i%pointsPerDay == frontPoint {
			fromDeg += frontVeerDeg
			d.fromDeg = append(d.fromDeg, calc.Point{X: atS + frontS, Y: fromDeg})
		}
		fromDeg += wanderDeg*v.random.NormFloat64() - backingDeg
	}
}

func (d *day) step(timeS float64) {
	const (
		showerSpacing = 4 // a shower's lengths before the next is drawn
		leeEdgeM      = 400
		leeTurbulence = 0.22 // added where no wind is left
	)
	weather := &d.v.Weather
	weather.WindMS = d.windMS.At(timeS)
	weather.WindFromDeg = d.fromDeg.At(timeS)
	if timeS > d.shower.startS+showerSpacing*d.shower.lastsS {
		d.drawShower(timeS)
	}
	if d.nearLand && timeS > d.leeUntilS {
		d.enterOrLeaveLee(timeS)
	}
	d.nowShare += (d.leeShare - d.nowShare) * math.Abs(d.v.Ship.SurgeMS) / leeEdgeM

	strength := d.shower.strength(timeS)
	weather.LocalShare = d.nowShare * (1 + d.shower.gain*strength)
	weather.LocalVeerDeg = d.shower.veerDeg * strength
	weather.Turbulence = sim.OpenSeaTurbulence + leeTurbulence*(1-d.nowShare)
}

func (d *day) drawShower(timeS float64) {
	const (
		meanWaitS  = 2 * calc.HourS
		mostWindMS = 21
		veerDeg    = 25
	)
	v := d.v
	gains := []float64{0.45, 0.3, -0.3}
	d.shower = shower{
		startS:  timeS + v.random.ExpFloat64()*meanWaitS,
		lastsS:  v.uniform(120, 300),
		gain:    min(gains[v.random.Intn(len(gains))], mostWindMS/v.Weather.WindMS-1),
		veerDeg: veerDeg * v.random.NormFloat64(),
	}
}

// strength rises quickly from 0 to 1, stays while the shower lasts, and takes as long again to fall.
func (s shower) strength(timeS float64) float64 {
	const onsetS = 45
	rise := calc.Ramp(timeS, s.startS, s.startS+onsetS, 0, 1)
	fall := calc.Ramp(timeS, s.startS+s.lastsS, s.startS+2*s.lastsS, 1, 0)
	return rise * fall
}

func (d *day) enterOrLeaveLee(timeS float64) {
	const (
		leastOpenS     = 900
		meanExtraOpenS = calc.HourS
		leastLeeS      = 300
		leeRangeS      = 900
	)
	v := d.v
	// This is drawn even when she enters a lee. Without it, every later draw would change.
	openUntilS := timeS + leastOpenS + v.random.ExpFloat64()*meanExtraOpenS
	if d.leeShare != 1 {
		d.leeUntilS = openUntilS
		d.leeShare = 1
		return
	}
	d.leeUntilS = v.uniform(timeS+leastLeeS, leeRangeS)
	d.leeShare = v.uniform(0.4, 0.35)
}

// tideMS is a tidal stream of a given greatest rate.
func tideMS(timeS, mostMS float64) float64 {
	const (
		periodS  = 44700
		startRad = 1
	)
	return mostMS * math.Sin(2*math.Pi*timeS/periodS+startRad)
}

package sim

import (
	"math/rand"

	"seatrial/internal/calc"
)

// ReadingIntervalS is the time from one [Reading] to the next.
const ReadingIntervalS = 0.5

// Reading is what the instruments are about to send.
type Reading struct {
	WindAngleDeg float64 // apparent, off the bow
	WindMS       float64 // apparent
	WindSilent   bool    // the anemometer sends nothing

	HeadingDeg      float64
	LogKn           float64
	GroundCourseDeg float64
	GroundSpeedKn   float64
	NorthDeg        float64 // latitude
	WestDeg         float64 // longitude

	HeelDeg    float64
	RudderDeg  float64
	ShaftRPM   float64
	UnderKeelM float64
	DraughtM   float64
}

// Instruments describes a ship's instruments. They are imperfect even when they are sound.
type Instruments struct {
	Distortion    float64 // scales the distortion of the flow at the mast; zero is a perfect site
	RudderZeroDeg float64

	// Fault, unless nil, is given every reading before it is sent, and may change it.
	Fault func(timeS float64, reading *Reading)
	// Faulty says that Fault is now spoiling the readings. It only goes into the truth.
	Faulty bool

	windLagS      float64
	windUnit      windUnit
	windIntervalS float64
	vaneStepDeg   float64
	logScale      float64
	pendulum      bool // the inclinometer also feels her accelerations
}

// windUnit is a unit of speed in an MWV sentence.
type windUnit struct {
	letter string
	sizeMS float64
}

// chooseInstruments draws one ship's instruments. Even seeds get a pendulum.
func chooseInstruments(random *rand.Rand, seed int64) Instruments {
	const (
		leastLagS         = 1
		lagRangeS         = 2
		mostRudderZeroDeg = 1
		leastLogScale     = 0.97
		logScaleRange     = 0.06
	)
	units := []windUnit{{letter: "M", sizeMS: 1}, {letter: "N", sizeMS: calc.MSPerKn}}
	intervalsS := []float64{0.5, 1, 1, 2}
	vaneStepsDeg := []float64{0.1, 1}
	return Instruments{
		Distortion:    1,
		windLagS:      leastLagS + lagRangeS*random.Float64(),
		RudderZeroDeg: mostRudderZeroDeg * (random.Float64()*2 - 1),
		logScale:      leastLogScale + logScaleRange*random.Float64(),
		windUnit:      units[random.Intn(len(units))],
		windIntervalS: intervalsS[random.Intn(len(intervalsS))],
		vaneStepDeg:   vaneStepsDeg[random.Intn(len(vaneStepsDeg))],
		pendulum:      seed%2 == 0,
	}
}

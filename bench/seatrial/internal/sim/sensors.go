package sim

import (
	"math"
	"math/rand"

	"seatrial/internal/calc"
)

// antennaHeightShare is the GNSS antenna's height over the anemometer's, both above the axis of roll.
const antennaHeightShare = 0.9

// sensors holds the damping and the errors of the instruments.
type sensors struct {
	random *rand.Rand

	windAheadMS, windStarboardMS  lag
	wakeSpeedError, wakeVaneError noise

	groundNorthMS, groundEastMS lag
	waveOffsetM                 EarthVector // by which the waves have swayed her
	fixNorthError, fixEastError noise

	logMS     lag
	logError  noise
	heelRad   lag
	gyroError noise
}

// mastArmM is the anemometer's height above the axis of roll.
func (s *Ship) mastArmM() float64 { return s.MastHeightM - s.KGM + s.DraughtM }

// followWind takes the wind at a masthead that rolls and sways.
func (s *sensors) followWind(ship *Ship, fit *Instruments, groundMS, airMS EarthVector, waveSwayMS float64) {
	aloftMS := EarthVector{North: ship.mastWindShare * airMS.North, East: ship.mastWindShare * airMS.East}
	fromMS := groundMS.Minus(aloftMS).inShipAxes(ship.HeadingRad)
	fromMS.Starboard = (fromMS.Starboard+waveSwayMS)*math.Cos(ship.HeelRad) + ship.mastArmM()*ship.RollRateRadS

	angleRad, speedMS := s.distort(fromMS, fit.Distortion)
	s.windAheadMS.follow(speedMS*math.Cos(angleRad), fit.windLagS)
	s.windStarboardMS.follow(speedMS*math.Sin(angleRad), fit.windLagS)
}

// distort speeds up a wind from abeam, slows one from ahead or astern, and puts the mast's wake on the port quarter.
func (s *sensors) distort(fromMS ShipVector, scale float64) (angleRad, speedMS float64) {
	const (
		meanGain = 0.03
		beamGain = 0.08
		bendDeg  = 6
		biasDeg  = 1.5

		wakeRad        = 200 * calc.RadPerDeg
		wakeWidthRad   = 14 * calc.RadPerDeg
		wakeLoss       = 0.17
		wakeSpeedNoise = 0.08
		wakeNoiseDeg   = 6
		wakeNoiseS     = 1
	)
	angleRad = math.Atan2(fromMS.Starboard, fromMS.Ahead)
	speedMS = math.Hypot(fromMS.Ahead, fromMS.Starboard)
	inWake := math.Exp(-calc.Square(calc.SignedRad(angleRad-wakeRad) / wakeWidthRad))
	loss := inWake * (wakeLoss + wakeSpeedNoise*s.wakeSpeedError.next(s.random, wakeNoiseS))
	gain := meanGain - beamGain*math.Cos(2*angleRad) - loss
	errorDeg := bendDeg*math.Sin(2*angleRad) + biasDeg + wakeNoiseDeg*inWake*s.wakeVaneError.next(s.random, wakeNoiseS)
	return angleRad + scale*errorDeg*calc.RadPerDeg, speedMS * (1 + scale*gain)
}

// followAntenna takes the motion of an antenna that swings with the waves, her roll and her yaw.
func (s *sensors) followAntenna(ship *Ship, groundMS EarthVector, waveSwayMS float64) {
	const (
		lagS        = 1.5
		offsetFadeS = 60
	)
	swingMS := waveSwayMS + antennaHeightShare*ship.mastArmM()*ship.RollRateRadS + ship.AntennaForwardM*ship.YawRateRadS
	sin, cos := math.Sincos(ship.HeadingRad)
	s.groundNorthMS.follow(groundMS.North-swingMS*sin, lagS)
	s.groundEastMS.follow(groundMS.East+swingMS*cos, lagS)
	s.waveOffsetM.North += StepS * (-waveSwayMS*sin - s.waveOffsetM.North/offsetFadeS)
	s.waveOffsetM.East += StepS * (waveSwayMS*cos - s.waveOffsetM.East/offsetFadeS)
}

func (s *sensors) followLog(ship *Ship, fit *Instruments, seaHeightM float64) {
	const (
		calmNoiseMS    = 0.03
		noiseMSPerSeaM = 0.02
		noiseS         = 3
		lagS           = 5
	)
	errorMS := (calmNoiseMS + noiseMSPerSeaM*seaHeightM) * s.logError.next(s.random, noiseS)
	s.logMS.follow(fit.logScale*ship.SurgeMS+errorMS, lagS)
}

func (s *sensors) followHeel(ship *Ship, fit *Instruments, waveSlopeRad float64) {
	const lagS = 0.7
	heelRad := ship.HeelRad
	if fit.pendulum {
		heelRad -= (ship.lateralMS2+ship.InclinometerHeightM*ship.rollRadS2)/GravityMS2 + waveSlopeRad
	}
	s.heelRad.follow(heelRad, lagS)
}

// wander advances the slow errors of the gyro and the fix.
func (s *sensors) wander() {
	const (
		gyroS = 2000
		fixS  = 120
	)
	s.gyroError.next(s.random, gyroS)
	s.fixNorthError.next(s.random, fixS)
	s.fixEastError.next(s.random, fixS)
}

func (s *sensors) read(ship *Ship, fit *Instruments, positionM EarthVector, eastingM float64) Reading {
	const (
		groundNoiseMS = 0.03
		gyroNoiseDeg  = 0.4
		heelBiasDeg   = 0.2
	)
	northMS := s.groundNorthMS.value + groundNoiseMS*s.random.NormFloat64()
	eastMS := s.groundEastMS.value + groundNoiseMS*s.random.NormFloat64()
	groundMS := EarthVector{North: northMS, East: eastMS}
	fixM := s.fixM(ship, positionM)
	northDeg := latitudeDeg(fixM)
	fixEastingM := eastingM + (fixM.East-positionM.East)/math.Cos(northDeg*calc.RadPerDeg)
	return Reading{
		WindAngleDeg:    math.Atan2(s.windStarboardMS.value, s.windAheadMS.value) / calc.RadPerDeg,
		WindMS:          math.Hypot(s.windAheadMS.value, s.windStarboardMS.value),
		HeadingDeg:      ship.HeadingRad/calc.RadPerDeg + gyroNoiseDeg*s.gyroError.value,
		LogKn:           s.logMS.value / calc.MSPerKn,
		GroundCourseDeg: groundMS.DirectionRad() / calc.RadPerDeg,
		GroundSpeedKn:   groundMS.Length() / calc.MSPerKn,
		NorthDeg:        northDeg,
		WestDeg:         startWestDeg - fixEastingM/metresPerDeg,
		HeelDeg:         s.heelRad.value/calc.RadPerDeg + heelBiasDeg,
		RudderDeg:       ship.RudderRad/calc.RadPerDeg + fit.RudderZeroDeg,
		ShaftRPM:        ship.Shaft * ship.TopRPM,
		UnderKeelM:      ship.DepthM - ship.DraughtM,
		DraughtM:        ship.DraughtM,
	}
}

// fixM is where the receiver takes its antenna to be.
func (s *sensors) fixM(ship *Ship, positionM EarthVector) EarthVector {
	const noiseM = 1.5
	sin, cos := math.Sincos(ship.HeadingRad)
	leanM := antennaHeightShare * ship.mastArmM() * math.Sin(ship.HeelRad)
	return EarthVector{
		North: positionM.North + s.waveOffsetM.North + ship.AntennaForwardM*cos - leanM*sin + noiseM*s.fixNorthError.value,
		East:  positionM.East + s.waveOffsetM.East + ship.AntennaForwardM*sin + leanM*cos + noiseM*s.fixEastError.value,
	}
}

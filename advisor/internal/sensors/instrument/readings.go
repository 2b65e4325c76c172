package instrument

import (
	"beamwind/nmea"
)

// Readings are what the instruments show at one tick. What is absent, invalid or stale is missing.
type Readings struct {
	Way         Way
	Instruments []Status // those that have been heard
	Lost        []string // the instruments that were heard and are no more, in the bridge's words

	// These are as the GNSS receiver gives them.
	CourseRad, GroundSpeedMS  nmea.Optional
	LatitudeRad, LongitudeRad nmea.Optional
	Fix                       Fix

	HeelRad, RudderRad nmea.Optional
	ShaftsRevS         [2]nmea.Optional // by even and odd number
	ShaftRevS          nmea.Optional    // their mean
	DepthM             nmea.Optional    // of the water
	AirDensityKgM3     nmea.Optional

	BelievedHeelDeg  float64       // the sample before the newest, unless that one was wild
	ConfirmedHeelDeg float64       // the size of the smaller of the last two samples, if they are to one side
	MeanHeelDeg      nmea.Optional // over two minutes, from the first minute on
	MeanRudderDeg    nmea.Optional // over a minute, on a steady heading or not
	TurnRateRadS     nmea.Optional // over ten seconds
	SlowingMS2       float64
	MeanHeelFull     bool // it covers both minutes
	// With no heading she is neither on a steady heading nor turning.
	SteadyHeading, Turning bool
	Lying                  bool // in one place, as at anchor

	MagneticHeading bool
	DoubtfulFix     bool
	RudderStuck     bool
	SpeedsDisagree  bool // log and GNSS, and nothing says which is wrong
	Overruled       bool // the crew has set a doubt aside
	DoubtfulTime    bool // the time from GNSS has leapt, and is not used
	SystemTime      bool // GNSS has not confirmed the time
	WeekRollover    bool
}

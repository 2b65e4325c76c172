package instrument

import (
	"cmp"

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

// The names of the instruments other than the anemometers.
const (
	Heading = "heading"
	Log     = "log"
	GNSS    = "gnss"
	Heel    = "heel"
	Rudder  = "rudder"
	Shafts  = "shafts"
)

// Status is the health of one instrument.
type Status struct {
	Name   string
	Health Health
	// TrustedS is the time for which the crew's word still sets a doubt aside; zero for none.
	TrustedS int
}

// An echo sounder that stops in more water than this has only lost the bottom.
const deepM = 100

// report lets dtS of the crew's word pass. It lists the instruments that have been heard, and those of them that are lost.
func (p *Panel) report(now instant, dtS int, o *Readings) {
	in := &p.Instruments
	speedsS := in.Speeds.pass(dtS)
	heading := Status{Name: Heading, TrustedS: in.Compasses.pass(dtS)}
	gnss := Status{Name: GNSS, TrustedS: max(in.Receivers.pass(dtS), p.Clock.pass(dtS), speedsS)}
	log := Status{Name: Log, TrustedS: max(in.Logs.pass(dtS), speedsS)}
	o.Overruled = max(heading.TrustedS, gnss.TrustedS, log.TrustedS) > 0

	speeds := in.Speeds.Doubt
	if !o.Way.HasGround || !o.Way.HasWater {
		speeds = ""
	}
	heading.Health = in.Compasses.doubt(&in.Heading.source, now, p.stale)
	gnss.Health = cmp.Or(in.Receivers.doubt(&in.Track.source, now, p.stale), speeds)
	log.Health = cmp.Or(in.Logs.doubt(&in.Log.source, now, p.stale), speeds)
	o.DoubtfulFix = o.DoubtfulFix || gnss.Health != ""
	o.SpeedsDisagree = speeds != ""

	list := func(s Status, inWords string, sources ...*source) {
		var heard Health // empty, Healthy or Silent
		for _, from := range sources {
			if from.Heard && !from.fresh(now, p.stale) {
				heard = Silent
			} else if from.Heard && heard == "" {
				heard = Healthy
			}
		}
		// A log that has stopped moving gives no more than one that has stopped sending.
		if heard == Silent && (s.Health == "" || s.Name == Log && s.Health != Disagrees) {
			o.Lost = append(o.Lost, inWords)
		}
		if s.Health = cmp.Or(s.Health, heard); s.Health != "" {
			o.Instruments = append(o.Instruments, s)
		}
	}
	list(heading, "heading", &in.Heading.source)
	list(gnss, "GNSS speed", &in.Track.source)
	list(log, "log", &in.Log.source)
	list(Status{Name: Shafts}, "shaft speed", &in.Shafts[0].source, &in.Shafts[1].source)
	list(Status{Name: Heel}, "heel", &in.Heel.source)
	list(Status{Name: Rudder}, "rudder angle", &in.Rudder.source)
	sending := in.Depth.fresh(now, depthStaleAfter) || now.Within(depthStaleAfter, in.NoBottomAt)
	if in.Depth.Heard && !sending && in.Depth.Value.DepthM < deepM {
		o.Lost = append(o.Lost, "depth")
	}
}

// Suspect reports whether the instrument speaks, and something is held against it.
func (s Status) Suspect() bool { return s.Health != Healthy && s.Health != Silent }

package instrument

import (
	"cmp"
	"slices"
	"time"
)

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

// report lists the instruments that have been heard, and those of them that are lost.
func (in *instruments) report(now instant, stale time.Duration, o *Readings) {
	list := func(name, inWords string, doubt Health, sources ...*source) {
		heard := false
		silent := false
		for _, s := range sources {
			heard = heard || s.Heard
			silent = silent || s.Heard && !s.fresh(now, stale)
		}
		switch {
		case doubt != "":
			o.Instruments = append(o.Instruments, Status{Name: name, Health: doubt})
		case silent:
			o.Instruments = append(o.Instruments, Status{Name: name, Health: Silent})
		case heard:
			o.Instruments = append(o.Instruments, Status{Name: name, Health: Healthy})
		}
		// A log that has stopped moving gives no more than one that has stopped sending.
		if silent && (doubt == "" || name == Log && doubt != Disagrees) {
			o.Lost = append(o.Lost, inWords)
		}
	}
	speeds := in.Speeds.Doubt
	if !o.Way.HasGround || !o.Way.HasWater {
		speeds = ""
	}
	list(Heading, "heading", in.Compasses.doubt(&in.Heading.source, now, stale), &in.Heading.source)
	gnssDoubt := cmp.Or(in.Receivers.doubt(&in.Track.source, now, stale), speeds)
	list(GNSS, "GNSS speed", gnssDoubt, &in.Track.source)
	list(Log, "log", cmp.Or(in.Logs.doubt(&in.Log.source, now, stale), speeds), &in.Log.source)
	list(Shafts, "shaft speed", "", &in.Shafts[0].source, &in.Shafts[1].source)
	list(Heel, "heel", "", &in.Heel.source)
	list(Rudder, "rudder angle", "", &in.Rudder.source)
	if in.Depth.Heard && !in.Depth.fresh(now, depthStaleAfter) && in.Depth.Value.DepthM < deepM {
		o.Lost = append(o.Lost, "depth")
	}
	o.DoubtfulFix = o.DoubtfulFix || gnssDoubt != ""
	o.SpeedsDisagree = speeds != ""

	in.Speeds.Tick()
	overruled := [...]bool{in.Compasses.tick(), in.Receivers.tick(), in.Logs.tick(), in.Speeds.Overruled != ""}
	o.Overruled = slices.Contains(overruled[:], true)
}

// Suspect reports whether the instrument speaks, and something is held against it.
func (s Status) Suspect() bool { return s.Health != Healthy && s.Health != Silent }

package situation

import (
	"math"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
)

// Way is her speed toward her leading end.
type Way struct {
	SpeedMS    float64
	SpeedGrade instrument.SpeedGrade
	SternFirst bool // she is double-ended, and her stern leads
}

func wayOf(s *lookout.Scene) (w Way) {
	w.SpeedMS, w.SpeedGrade = s.Seen.Way.SteeringSpeed()
	w.SternFirst = s.Ship.DoubleEnded && w.SpeedMS < -s.Ship.SteerageSpeedMS/2
	w.SpeedMS *= w.LeadingSign()
	return w
}

// LeadingSign turns a heel to her own starboard into one to the starboard of her leading end, and back.
func (w *Way) LeadingSign() float64 {
	if w.SternFirst {
		return -1
	}
	return 1
}

// UnderWayWhileMoored believes the log where there is no GNSS, or where it shows more than runs past a berth.
func UnderWayWhileMoored(w *instrument.Way) bool {
	logMS := math.Abs(w.Water.AheadMS)
	return w.GroundSpeedMS() >= MooredSpeedMS || logMS >= mostStreamMS || !w.HasGround && logMS >= MooredSpeedMS
}

// Pace is her recent motion and what drives it.
type Pace struct {
	// Over the ground, smoothed over some seconds. With no GNSS they are through the water.
	Known       bool    `json:"known"`
	AheadMS     float64 `json:"aheadMS"`
	StarboardMS float64 `json:"starboardMS"`
	EarlierMS   float64 `json:"earlierMS"` // her speed, smoothed over half a minute

	HasShafts bool `json:"hasShafts"`
	HasTurned bool `json:"hasTurned"`
	TurningS  int  `json:"turningTicks"` // for which a shaft has been turning; zero if all have stopped
	IdleS     int  `json:"idleTicks"`    // since one last turned
}

func (p *Pace) update(s *lookout.Scene, dtS int) {
	way := &s.Seen.Way
	motion := way.Ground
	if !way.HasGround {
		motion = way.Water
	}
	share := 1.0
	if p.Known {
		share = window.Share(0.2, dtS)
	}
	p.Known = way.HasGround || way.HasWater
	p.AheadMS += share * (motion.AheadMS - p.AheadMS)
	p.StarboardMS += share * (motion.StarboardMS - p.StarboardMS)
	p.EarlierMS += share * share * (p.SpeedMS() - p.EarlierMS)

	shafts := s.Seen.ShaftsRevS
	p.HasShafts = shafts[0].Valid || shafts[1].Valid
	if max(math.Abs(shafts[0].Value), math.Abs(shafts[1].Value)) >= stoppedRevS {
		p.HasTurned = true
		p.TurningS += dtS
		p.IdleS = 0
	} else {
		p.TurningS = 0
		p.IdleS += dtS
	}
}

// SpeedMS is the size of her motion.
func (p *Pace) SpeedMS() float64 { return math.Sqrt(p.AheadMS*p.AheadMS + p.StarboardMS*p.StarboardMS) }

// Gaining reports whether she is gathering way.
func (p *Pace) Gaining() bool { return p.SpeedMS() > p.EarlierMS+0.3*units.Knot }

// Driven reports whether a shaft is turning.
func (p *Pace) Driven() bool { return p.TurningS > 0 }

func (p *Pace) stopped() bool { return p.HasShafts && p.TurningS == 0 }

// Steaming reports whether she goes where she points, at this speed or more, and may be under power.
// A ship that drags or drifts goes astern or sideways.
func (p *Pace) Steaming(s *lookout.Scene, leastMS float64) bool {
	aheadMS := p.AheadMS
	if s.Ship.DoubleEnded && p.Driven() {
		aheadMS = math.Abs(aheadMS)
	}
	pointed := !s.Seen.Way.AssumedCourse || p.Driven() || aheadMS >= MooredSpeedMS
	return pointed && aheadMS >= leastMS && aheadMS > 2*math.Abs(p.StarboardMS) && !p.stopped()
}

// stemsStream reports whether her own way through the water may be what keeps her in one place.
func (p *Pace) stemsStream(s *lookout.Scene) bool {
	logMS := math.Abs(s.Seen.Way.Water.AheadMS)
	return logMS >= mostStreamMS || !p.stopped() && logMS >= s.Ship.SteerageSpeedMS
}

package situation

import (
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/nmea"
)

// PropulsionLost is the stage's one alert.
const PropulsionLost alert.ID = 10016

// RestorePropulsion is the advice while her shafts have failed.
const RestorePropulsion = "Restore propulsion."

// Rules are the stage's rules.
var Rules = []alert.Rule[Assessment]{{
	Definition: alert.Definition{ID: PropulsionLost, Key: "propulsion-lost", Priority: alert.Warning, Title: "PROPULSION LOST",
		ResetOn: alert.MooredChosen},
	Judge: (*Assessment).judgePropulsion, Text: (*Assessment).propulsionLostText,
	Gist: alert.FixedGist[Assessment], Quote: alert.QuoteOr[Assessment](RestorePropulsion),
}}

const (
	// StrongWindMS is where force 6 begins.
	StrongWindMS = 10.8
	// Under this speed a stop is a manoeuvre. It is less for a ship that cannot make twice as much.
	leastSeaSpeedMS = 7.5 * units.Knot
	// A shaft has stopped under 1 rpm, or under this share of its recent speed.
	stoppedRevS  = 1.0 / 60
	stoppedShare = 0.05
	// Shafts that ran under this share of their recent speed for a minute before they stopped were rung down.
	rungDownShare = 0.7
)

// shaftHistory tells a failure from an ordinary approach. Its windows hold the fastest shaft, in rev/s.
type shaftHistory struct {
	Minute     window.Window `json:"minute"`
	TenMinutes window.Window `json:"tenMinutes"`
	Speed      window.Window `json:"speed"` // her own, in m/s
	Stopped    bool          `json:"stopped"`
	Failed     bool          `json:"failed"` // they stopped at sea speed, without being rung down
}

// Propulsion is what her shafts are doing.
type Propulsion struct {
	FastestRevS nmea.Optional // whichever way it turns
	DrivingRevS nmea.Optional // for the steering model
	Stopped     bool
	Failed      bool
}

func newShaftHistory() shaftHistory {
	return shaftHistory{
		Minute:     window.New(window.OneMinute),
		TenMinutes: window.New(window.TenMinutes),
		Speed:      window.New(window.OneMinute),
	}
}

func (h *shaftHistory) update(in *Input, mode Mode) Propulsion {
	for _, w := range [...]*window.Window{&h.Minute, &h.TenMinutes, &h.Speed} {
		w.Skip(in.Seen.SkippedS)
	}
	p := Propulsion{DrivingRevS: drivingRevS(in.Seen.ShaftsRevS, in.Ship.DoubleEnded)}
	for _, shaft := range in.Seen.ShaftsRevS {
		if shaft.Valid {
			p.FastestRevS = nmea.Some(max(p.FastestRevS.Value, math.Abs(shaft.Value)))
		}
	}
	speedMS, _ := in.Seen.Way.SteeringSpeed()
	h.Speed.Push(window.ToMilli(math.Abs(speedMS)))
	if !p.FastestRevS.Valid {
		h.Minute.Skip(1)
		h.TenMinutes.Skip(1)
		return p
	}
	h.Minute.Push(window.ToMilli(p.FastestRevS.Value))
	h.TenMinutes.Push(window.ToMilli(p.FastestRevS.Value))
	recentRevS := h.TenMinutes.Highest().Float()
	p.Stopped = p.FastestRevS.Value < max(stoppedRevS, stoppedShare*recentRevS)
	if p.Stopped && !h.Stopped {
		sudden := recentRevS >= stoppedRevS && h.Minute.Highest().Float() >= rungDownShare*recentRevS
		h.Failed = sudden && h.Speed.Highest().Float() >= seaSpeedMS(in, mode)
	}
	h.Stopped = p.Stopped
	p.Failed = p.Stopped && h.Failed
	return p
}

// seaSpeedMS counts a ship that is hove to in a storm as at sea speed.
func seaSpeedMS(in *Input, mode Mode) float64 {
	switch {
	case in.Standing.Storm && mode == AtSea:
		return in.Ship.SteerageSpeedMS
	case in.Loading != nil:
		return min(leastSeaSpeedMS, in.Loading.Particulars.MaxSpeedMS/2)
	}
	return leastSeaSpeedMS
}

func (a *Assessment) judgePropulsion() alert.Finding {
	p := &a.Propulsion
	switch {
	case a.in.Loading == nil, a.Mode == Moored && !a.in.Standing.PropulsionLost && !p.Failed:
		return alert.NotApplicable
	case !p.FastestRevS.Valid:
		return a.in.Finding(alert.Unknown)
	case !p.Stopped:
		f := a.in.Finding(alert.Inside)
		f.Grade.Wind = instrument.GroundWind // a turning shaft clears it, whatever the wind
		return f
	}
	w := &a.in.Seen.Wind
	strong := alert.Against(max(w.SteadyMS, w.TenMinuteMS), max(w.SettledMS, w.TenMinuteMS), StrongWindMS, a.in.Ship.Hysteresis)
	f := a.in.BySteadyWind(strong).With(figure.Of(w.SteadyMS), figure.Of(StrongWindMS))
	if !p.Failed || a.Mode == Moored {
		return f.WithoutRising()
	}
	return f
}

func (a *Assessment) propulsionLostText(*alert.Finding) alert.Text {
	return alert.Text{Cause: "All shafts have stopped in a strong wind.", Past: "All shafts stopped in a strong wind.", Then: "Call the master."}
}

// drivingRevS is the shaft speed for the steering model. A shaft going astern beside one going
// ahead counts as stopped, and not against it. The shafts of a double-ended ship drive either way.
func drivingRevS(shafts [2]nmea.Optional, doubleEnded bool) nmea.Optional {
	var ahead, astern, count float64
	for _, shaft := range shafts {
		switch {
		case !shaft.Valid:
			continue
		case shaft.Value > 0 || doubleEnded:
			ahead += math.Abs(shaft.Value)
		default:
			astern += shaft.Value
		}
		count++
	}
	switch {
	case count == 0:
		return nmea.Optional{}
	case ahead < stoppedRevS:
		return nmea.Some(astern / count)
	}
	return nmea.Some(ahead / count)
}

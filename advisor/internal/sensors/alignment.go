package sensors

import (
	"math/cmplx"

	"beamwind/advisor/internal/sensors/check"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/nmea"
)

// alignmentCheck uses her manoeuvres as a test signal. The apparent wind should change by just as much as her
// velocity, so their quotient, the response, is 1. A vane that is out by an angle turns the response by that
// angle, and slow cups shrink it. A shift of wind can do the same once, but not twice alike.
type alignmentCheck struct {
	leastChangeMS float64 // of her velocity; the flow round the ship hides less, or under half the wind
	strange       float64 // the response's distance from 1
	alike         float64 // the distance between two responses that are alike, over that
}

var (
	alignment   = alignmentCheck{leastChangeMS: 5, strange: 0.65, alike: 0.3}
	alignmentID = check.Define("vane-alignment")
)

func (c alignmentCheck) ratio(response, earlier complex128) float64 {
	if cmplx.Abs(response) > 1+c.alike { // no fault makes it greater
		return 0
	}
	wrong := cmplx.Abs(response - 1)
	return min(wrong/c.strange, c.alike*wrong/max(cmplx.Abs(response-earlier), 1e-9))
}

// vector has north as its real part and east as its imaginary part. JSON has no complex numbers.
type vector struct {
	North float64 `json:"north"`
	East  float64 `json:"east"`
}

func vectorOf(c complex128) vector   { return vector{real(c), imag(c)} }
func (v vector) complex() complex128 { return complex(v.North, v.East) }

// leg is her velocity and the last minute's true wind, at one look.
type leg struct {
	Valid    bool   `json:"valid"`
	Velocity vector `json:"velocity"`
	Wind     vector `json:"wind"` // where it comes from
}

// like reports whether her velocity has changed little between two looks.
func (l *leg) like(o *leg) bool {
	return o.Valid && cmplx.Abs(l.Velocity.complex()-o.Velocity.complex()) < 1
}

// legS is the time between two looks at her legs.
const legS = oneMinute / 2

// manoeuvres holds her last steady leg.
type manoeuvres struct {
	Earlier     [2]leg `json:"earlier"` // the last two looks
	Before      leg    `json:"before"`
	BeforeLooks int    `json:"beforeLooks"`
	Response    vector `json:"response"` // to the last manoeuvre; zero for none
}

func (s *anemometer) checkAlignment(heading nmea.Optional, log *check.Log) {
	const longestLooks = 15 * oneMinute / legS // in more, the weather changes
	m := &s.Manoeuvres
	motion, rank := s.Newest.Way.Best()
	from := &s.Averages.FromNorth
	m.BeforeLooks++
	if !heading.Valid || rank <= instrument.SensorWind || !from.X.Full() {
		m.Earlier = [2]leg{}
		return
	}
	velocity := complex(motion.AheadMS, motion.StarboardMS) * cmplx.Rect(1, heading.Value)
	this := leg{true, vectorOf(velocity), vector{from.X.Mean(), from.Y.Mean()}}
	steady := this.like(&m.Earlier[0]) && this.like(&m.Earlier[1])
	m.Earlier = [2]leg{this, m.Earlier[0]}
	if !steady {
		return
	}
	if m.Before.Valid && m.BeforeLooks <= longestLooks && !this.like(&m.Before) {
		change := velocity - m.Before.Velocity.complex()
		if cmplx.Abs(change) < max(alignment.leastChangeMS, s.Averages.Minute.Mean()/2) {
			return // a slow manoeuvre may yet go on
		}
		s.judgeResponse(1+(this.Wind.complex()-m.Before.Wind.complex())/change, log)
	}
	m.Before = this
	m.BeforeLooks = 0
}

func (s *anemometer) judgeResponse(response complex128, log *check.Log) {
	m := &s.Manoeuvres
	switch {
	case cmplx.Abs(response-1) < alignment.alike && (s.holds(instrument.Misaligned) || s.holds(instrument.Dropped)):
		s.Trust.Confirm(1)
	case m.Response != vector{} && log.Fails(alignmentID, alignment.ratio(response, m.Response.complex())):
		s.Trust.Contradict(instrument.Misaligned)
	}
	m.Response = vectorOf(response)
}

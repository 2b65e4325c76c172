package nmea

import "math"

// Limits that no ship reaches, and that lie below the usual fillers.
const (
	maxSpeedMS      = 80 * knot
	maxTiltDeg      = 90 // of heel, pitch or rudder
	maxTurnDegMin   = 720
	maxRevolutions  = 9000 // a minute
	maxDepthM       = 12000
	maxDepthOffsetM = 99
)

// hdt reads: heading, T.
func (p *Parser) hdt(r *Reading) {
	f := &p.fields
	f.set(&r.HeadingRad, f.bearing(f.labelled(0, 'T')))
}

// hdm reads: heading, M.
func (p *Parser) hdm(r *Reading) {
	f := &p.fields
	f.set(&r.MagneticHeadingRad, f.bearing(f.labelled(0, 'M')))
}

// ths reads: true heading, mode.
func (p *Parser) ths(r *Reading) {
	f := &p.fields
	if f.usableMode(1, r) {
		f.set(&r.HeadingRad, f.bearing(f.number(0)))
	}
}

// hdg reads: sensor heading, deviation, E or W, variation, E or W.
func (p *Parser) hdg(r *Reading) {
	f := &p.fields
	variation := f.easterly(3)
	f.set(&r.VariationRad, variation)
	sensor, deviation := f.bearing(f.number(0)), f.easterly(1)
	if !sensor.Valid {
		return
	}
	magnetic := sensor.Value + deviation.Value
	f.set(&r.MagneticHeadingRad, Some(fullCircle(magnetic)))
	if variation.Valid {
		f.set(&r.HeadingRad, Some(fullCircle(magnetic+variation.Value)))
	}
}

// easterly reads a deviation or variation and its letter.
func (f *fields) easterly(i int) Optional {
	return f.signed(f.within(f.number(i), 0, 180), i+1, 'E', 'W').times(degree)
}

// fullCircle brings an angle above −2π into 0 to 2π.
func fullCircle(rad float64) float64 {
	if rad >= 0 && rad < 2*math.Pi {
		return rad
	}
	return math.Mod(rad+2*math.Pi, 2*math.Pi)
}

// rot reads: degrees a minute, status.
func (p *Parser) rot(r *Reading) {
	f := &p.fields
	if f.valid(1, r) {
		f.set(&r.TurnRateRadS, f.angle(f.number(0), maxTurnDegMin).times(perMinute))
	}
}

// vhw reads: true heading, T, magnetic, M, knots, N, km/h, K.
func (p *Parser) vhw(r *Reading) {
	f := &p.fields
	f.set(&r.HeadingRad, f.bearing(f.labelled(0, 'T')))
	f.set(&r.MagneticHeadingRad, f.bearing(f.labelled(2, 'M')))
	f.set(&r.WaterAheadMS, f.within(f.speed(4), -maxSpeedMS, maxSpeedMS))
}

// speed reads, from field i: knots, N, km/h, K.
func (f *fields) speed(i int) Optional {
	if v := f.labelled(i, 'N'); v.Valid {
		return v.times(knot)
	}
	return f.labelled(i+2, 'K').times(kilometreHour)
}

// vbw reads, in knots: water ahead, across, status; ground ahead, across, status;
// stern across through the water, status; over the ground, status.
func (p *Parser) vbw(r *Reading) {
	f := &p.fields
	for _, c := range [...]struct {
		value, status int
		dst           *Optional
	}{
		{0, 2, &r.WaterAheadMS}, {1, 2, &r.WaterStarboardMS},
		{3, 5, &r.GroundAheadMS}, {4, 5, &r.GroundStarboardMS},
		{6, 7, &r.SternWaterStarboardMS}, {8, 9, &r.SternGroundStarboardMS},
	} {
		f.set(c.dst, f.within(f.withStatus(c.value, c.status, r).times(knot), -maxSpeedMS, maxSpeedMS))
	}
}

// withStatus reads a number that has a status field of its own.
func (f *fields) withStatus(i, status int, r *Reading) Optional {
	if len(f.text(i)) == 0 || !f.valid(status, r) {
		return Optional{}
	}
	return f.number(i)
}

// rsa reads: starboard or only rudder, status, port rudder, status.
func (p *Parser) rsa(r *Reading) {
	f := &p.fields
	f.set(&r.RudderRad, p.rudder(f.withStatus(0, 1, r)))
	f.set(&r.PortRudderRad, p.rudder(f.withStatus(2, 3, r)))
}

func (p *Parser) rudder(deg Optional) Optional { return p.tilt(deg, p.opts.ReverseRudder) }
func (p *Parser) heel(deg Optional) Optional   { return p.tilt(deg, p.opts.ReverseHeel) }

func (p *Parser) tilt(deg Optional, reverse bool) Optional {
	if reverse && deg.Value != 0 {
		deg.Value = -deg.Value
	}
	return p.fields.angle(deg, maxTiltDeg)
}

// rpm reads: S (shaft) or E (engine), number, revolutions a minute, pitch %, status.
func (p *Parser) rpm(r *Reading) {
	f := &p.fields
	if !f.valid(4, r) {
		return
	}
	r.ShaftNumber = max(f.whole(1), 0)
	f.set(&r.PitchFraction, f.fraction(f.number(3)))
	switch rate := f.revolutions(f.number(2)); f.letter(0) {
	case 'S':
		f.set(&r.ShaftRevS, rate)
	case 'E':
		f.set(&r.EngineRevS, rate)
	default:
		f.damaged = f.damaged || rate.Valid
	}
}

func (f *fields) revolutions(rpm Optional) Optional {
	return f.within(rpm, -maxRevolutions, maxRevolutions).times(perMinute)
}

// fraction turns a percentage of full ahead or astern, overload included, into a fraction.
func (f *fields) fraction(percentage Optional) Optional {
	return f.within(percentage, -120, 120).times(percent)
}

// trd reads: thruster number; rate, P (per cent), R (a minute) or V; pitch, P,
// D (degrees) or V; azimuth.
func (p *Parser) trd(r *Reading) {
	f := &p.fields
	f.mayBeCut = false // it ends in a number
	r.ThrusterNumber = max(f.whole(0), 0)
	switch rate := f.number(1); f.letter(2) {
	case 'P':
		f.set(&r.ThrusterRateFraction, f.fraction(rate))
	case 'R':
		f.set(&r.ThrusterRevS, f.revolutions(rate))
	case 'V':
		f.cause = MarkedInvalid
	default:
		f.damaged = f.damaged || rate.Valid
	}
	switch pitch := f.number(3); f.letter(4) {
	case 'P':
		f.set(&r.ThrusterPitchFraction, f.fraction(pitch))
	case 'D':
		f.set(&r.ThrusterPitchRad, f.angle(pitch, maxTiltDeg))
	case 'V':
		f.cause = MarkedInvalid
	default:
		f.damaged = f.damaged || pitch.Valid
	}
	f.set(&r.ThrusterAzimuthRad, f.bearing(f.number(5)))
}

// hrm reads: heel, roll period, port amplitude, starboard amplitude, status, port
// peak, starboard peak, and the time, day and month at which the peaks were reset.
func (p *Parser) hrm(r *Reading) {
	const maxRollPeriodS = 99
	f := &p.fields
	if !f.valid(4, r) {
		return
	}
	f.set(&r.HeelRad, p.heel(f.number(0)))
	if period := f.within(f.number(1), 0, maxRollPeriodS); period.Value > 0 {
		f.set(&r.RollPeriodS, period)
	}
	port, starboard := 0, 1
	if p.opts.ReverseHeel {
		port, starboard = 1, 0
	}
	f.set(&r.PortRollRad, f.amplitude(2+port))
	f.set(&r.StarboardRollRad, f.amplitude(2+starboard))
	f.set(&r.PortPeakRad, f.amplitude(5+port))
	f.set(&r.StarboardPeakRad, f.amplitude(5+starboard))
	r.PeakResetTimeOfDayS = f.timeOfDay(7)
	if day, month := f.whole(8), f.whole(9); day >= 1 && day <= 31 && month >= 1 && month <= 12 {
		r.PeakResetDay, r.PeakResetMonth = day, month
	}
}

func (f *fields) amplitude(i int) Optional { return f.angle(f.number(i), maxTiltDeg).size() }

// sxn reads a Seapath's message 23: roll (port side up), pitch, true heading, heave.
func (p *Parser) sxn(r *Reading) {
	f := &p.fields
	if string(f.text(0)) != "23" {
		f.cause = Ignored
		return
	}
	f.mayBeCut = f.mayBeCut && f.count < 5 // it ends in a number
	f.set(&r.HeelRad, p.heel(f.number(1)))
	f.set(&r.PitchRad, f.angle(f.number(2), maxTiltDeg))
	f.set(&r.HeadingRad, f.bearing(f.number(3)))
	f.set(&r.HeaveM, f.within(f.number(4), -50, 50))
}

// NoBottom reports whether the reading is an echo sounder's report with no depth in it.
// The outcome is then not [Used]. Give it to an advisor all the same: it shows that the sounder still sends.
func (r *Reading) NoBottom() bool {
	return !r.DepthM.Valid && (r.Type == "DPT" || r.Type == "128267") // the last is a PGN
}

// dpt reads: metres below the transducer, its offset, range scale.
func (p *Parser) dpt(r *Reading) {
	f := &p.fields
	f.mayBeCut = f.mayBeCut && f.count < 2 // it ends in a number
	f.set(&r.DepthM, f.within(f.number(0), 0, maxDepthM))
	r.DepthOffsetM = f.within(f.number(1), -maxDepthOffsetM, maxDepthOffsetM)
}

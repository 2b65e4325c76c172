package instrument

import (
	"testing"
	"time"

	"beamwind/nmea"
)

const fourHours = 14_400

func noLog(s *second) { s.logKn = nmea.Optional{} }

func parked(s *second) { s.groundKn, s.jumpM = 0, 50_000 }

var lastingFaults = []struct {
	name, instrument string
	doubt            Health
	fault, mended    func(*second)
}{
	{"wrong heading", Heading, Disagrees, func(s *second) { s.headingDeg = 90 }, sound},
	{"frozen heading", Heading, Frozen, func(s *second) { s.headingDeg, s.stillHeading = 15, true }, sound},
	{"log at zero", Log, AtZero, func(s *second) { s.logKn = some(0) }, sound},
	{"log far too fast", Log, Disagrees, func(s *second) { s.logKn = some(20) }, sound},
	{"parked GNSS", GNSS, Jumps, parked, func(s *second) { s.jumpM = 50_000 }},
	{"parked GNSS, no log", GNSS, Jumps, func(s *second) { parked(s); noLog(s) }, nil},
	{"two parked receivers", GNSS, Jumps, func(s *second) { parked(s); s.twinGroundKn = some(0) }, nil},
}

// overruled returns a voyage in the first second after the crew have trusted a faulty instrument.
func overruled(t *testing.T, instrument string, doubt Health, fault func(*second)) *voyage {
	t.Helper()
	var faulty second
	faulty.logKn = some(7)
	fault(&faulty)
	v := newVoyage(t)
	v.run(60, func(s *second) {
		s.logKn.Valid = faulty.logKn.Valid
		s.twinGroundKn = nmea.Optional{Value: 7, Valid: faulty.twinGroundKn.Valid}
	})
	if doubt == Frozen { // it freezes, and her rate of turn shows a turn
		for range 20 {
			v.send("TI", nmea.Reading{Type: "ROT", TurnRateRadS: some(degree)})
			v.run(1, fault)
		}
	}
	v.run(40, fault)
	v.want(instrument, doubt, 0)
	v.Overrule(instrument, false)
	v.run(1, fault)
	v.want(instrument, Healthy, fourHours-1)
	return v
}

func TestTheCrewsTrustEndsAfterFourHours(t *testing.T) {
	for _, c := range lastingFaults {
		t.Run(c.name, func(t *testing.T) {
			v := overruled(t, c.instrument, c.doubt, c.fault)
			v.run(fourHours-2, c.fault)
			v.want(c.instrument, Healthy, 1)
			v.run(1, c.fault)
			v.want(c.instrument, c.doubt, 0)
			v.run(120, c.fault) // what it said meanwhile does not confirm it
			v.want(c.instrument, c.doubt, 0)
		})
	}
}

func TestWithdrawnTrustBringsTheDoubtBack(t *testing.T) {
	for _, c := range lastingFaults {
		t.Run(c.name, func(t *testing.T) {
			v := overruled(t, c.instrument, c.doubt, c.fault)
			v.run(60, c.fault)
			v.Overrule(c.instrument, true)
			v.run(1, c.fault)
			v.want(c.instrument, c.doubt, 0)
			if v.seen.Overruled {
				t.Error("a doubt is still said to be overruled")
			}
		})
	}
}

func TestASoundInstrumentIsConfirmedWhileItIsTrusted(t *testing.T) {
	for _, c := range lastingFaults {
		if c.mended == nil {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			v := overruled(t, c.instrument, c.doubt, c.fault)
			v.run(40, c.mended)
			v.want(c.instrument, Healthy, 0)
			v.Overrule(c.instrument, true)
			v.run(1, c.mended)
			v.want(c.instrument, Healthy, 0)
		})
	}
}

func TestATrustedReceiverWithNoLogIsConfirmedByTenQuietMinutes(t *testing.T) {
	v := newVoyage(t)
	v.run(60, noLog)
	faster := func(s *second) { s.groundKn = 14 }
	v.run(10, noLog, faster)
	v.Overrule(GNSS, false)
	v.run(590, noLog, faster)
	v.want(GNSS, Healthy, fourHours-590)
	v.run(40, noLog, faster)
	v.want(GNSS, Healthy, 0)
}

func TestSkippedSecondsCountAgainstTheCrewsTrust(t *testing.T) {
	v := overruled(t, GNSS, Jumps, parked)
	v.tick(3599)
	v.want(GNSS, Silent, fourHours-3601)
}

func TestALeaptTimeIsUsedOnlyWhileItIsTrustedOrConfirmed(t *testing.T) {
	const leapS = 7200
	leapt := func(s *second) { s.clockS = leapS }
	for _, c := range []struct {
		name     string
		then     func(*voyage)
		offsetS  int64
		doubtful bool
		trustedS int
	}{
		{"trusted", func(v *voyage) { v.run(fourHours-11, leapt) }, leapS, false, 1},
		{"ended", func(v *voyage) { v.run(fourHours-9, leapt) }, 0, true, 0},
		{"withdrawn", func(v *voyage) { v.Overrule(GNSS, true); v.run(1, leapt) }, 0, true, 0},
		{"renewed", func(v *voyage) { v.Overrule(GNSS, false); v.run(1, leapt) }, leapS, false, fourHours - 1},
		{"it leaps again", func(v *voyage) { v.run(10, func(s *second) { s.clockS = 2 * leapS }) }, leapS, true, fourHours - 20},
		{"it leaps back", func(v *voyage) { v.run(10, sound) }, 0, false, 0},
		{"the computer agrees", func(v *voyage) {
			v.Clock.SetSystem(v.now, time.UnixMilli(int64(v.now)).Add(leapS*time.Second))
			v.run(1, leapt)
			v.Overrule(GNSS, true)
			v.run(1, leapt)
		}, leapS, false, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			v := sail(t)
			v.run(10, leapt)
			v.Overrule(GNSS, false)
			v.run(10, leapt)
			c.then(v)
			v.want(GNSS, Healthy, c.trustedS)
			if v.Clock.OffsetS != c.offsetS || v.seen.DoubtfulTime != c.doubtful {
				t.Errorf("the offset is %d s, and doubtful is %v", v.Clock.OffsetS, v.seen.DoubtfulTime)
			}
		})
	}
}

func TestTheFirstDateIsNoLeap(t *testing.T) {
	const dayS = 24 * 3600
	v := newVoyage(t)
	v.run(20, func(s *second) { s.noDate = true })
	v.run(20, func(s *second) { s.clockS = dayS })
	if v.Clock.OffsetS != dayS || v.seen.DoubtfulTime {
		t.Errorf("the offset is %d s, and doubtful is %v", v.Clock.OffsetS, v.seen.DoubtfulTime)
	}
}

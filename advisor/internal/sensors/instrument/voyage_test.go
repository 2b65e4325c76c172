package instrument

import (
	"slices"
	"testing"
	"time"

	"beamwind/advisor/internal/window"
	"beamwind/nmea"
)

var (
	start = time.Date(2027, 1, 9, 0, 0, 0, 0, time.UTC)
	some  = nmea.Some
)

// second is what the instruments send in one second. She is really going north at 7 kn.
type second struct {
	headingDeg, groundKn float64
	logKn                nmea.Optional
	jumpM                float64 // to the north
	clockS               int     // added to the receiver's time
	noDate, stillHeading bool

	twinHeadingDeg, twinGroundKn, twinLogKn nmea.Optional
}

func sound(*second) {}

// voyage drives a panel, a second at a time.
type voyage struct {
	Panel
	t       testing.TB
	now     instant
	place   Place
	sent    second
	reading nmea.Reading
	seen    Readings
}

func newVoyage(t testing.TB) *voyage {
	return &voyage{Panel: NewPanel(Ship{LengthM: 150, MaxSpeedMS: 10}, 5*time.Second), t: t, now: window.InstantOf(start)}
}

// sail returns a voyage that has had a minute of sound instruments.
func sail(t testing.TB) *voyage {
	v := newVoyage(t)
	v.run(60, sound)
	return v
}

func (v *voyage) send(talker string, r nmea.Reading) {
	v.reading = r
	v.reading.Source.Talker = talker
	v.Read(Arrival{Reading: &v.reading, At: v.now + 500, Input: "bridge"})
}

func (v *voyage) run(seconds int, faults ...func(*second)) {
	for range seconds {
		v.sent = second{groundKn: 7, logKn: some(7)}
		for _, fault := range faults {
			fault(&v.sent)
		}
		v.sendSecond(&v.sent)
		v.tick(0)
	}
}

func (v *voyage) sendSecond(s *second) {
	flutter := 0.01 * float64(v.now/1000%2)
	if !s.stillHeading {
		s.headingDeg += flutter
	}
	v.send("HE", nmea.Reading{Type: "HDT", HeadingRad: some(s.headingDeg * degree)})

	v.place = v.place.Plus(complex(s.groundKn*knot, 0))
	place := v.place.Plus(complex(s.jumpM, 0))
	utc := time.UnixMilli(int64(v.now)).UTC().Add(time.Duration(s.clockS) * time.Second)
	midnight := utc.Truncate(24 * time.Hour)
	fix := nmea.Reading{
		Type: "RMC", TimeOfDayS: some(utc.Sub(midnight).Seconds()), CourseRad: some(0), GroundSpeedMS: some((s.groundKn + flutter) * knot),
		LatitudeRad: some(place.LatitudeRad), LongitudeRad: some(place.LongitudeRad),
	}
	if !s.noDate {
		fix.Date = midnight
	}
	v.send("GP", fix)

	if s.logKn.Valid {
		v.send("VW", nmea.Reading{Type: "VHW", WaterAheadMS: some(s.logKn.Value * (1 + flutter) * knot)})
	}
	if s.twinHeadingDeg.Valid {
		v.send("IN", nmea.Reading{Type: "HDT", HeadingRad: some((s.twinHeadingDeg.Value + flutter) * degree)})
	}
	if s.twinGroundKn.Valid {
		v.send("IN", nmea.Reading{Type: "VTG", CourseRad: some(0), GroundSpeedMS: some(s.twinGroundKn.Value * knot)})
	}
	if s.twinLogKn.Valid {
		v.send("IN", nmea.Reading{Type: "VHW", WaterAheadMS: some(s.twinLogKn.Value * knot)})
	}
}

func (v *voyage) tick(skippedS int) {
	v.now += instant(1000 * (1 + skippedS))
	v.seen = Readings{Instruments: v.seen.Instruments[:0]}
	v.Tick(v.now, skippedS, 0, &v.seen)
}

func (v *voyage) status(name string) Status {
	return v.seen.Instruments[slices.IndexFunc(v.seen.Instruments, func(s Status) bool { return s.Name == name })]
}

func (v *voyage) want(name string, health Health, trustedS int) {
	v.t.Helper()
	if got := v.status(name); got.Health != health || got.TrustedS != trustedS {
		v.t.Fatalf("got %+v, want %s and trusted for %d s", got, health, trustedS)
	}
}

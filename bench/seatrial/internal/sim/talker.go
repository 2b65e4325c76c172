package sim

import (
	"bufio"
	"fmt"
	"math"
	"math/rand"
	"time"

	"seatrial/internal/calc"
)

// talker writes readings as a log of NMEA 0183 sentences, each after the time at which it arrived.
type talker struct {
	random *rand.Rand
	out    *bufio.Writer // keeps its first error for Flush

	wind, gnss, log link
}

// send writes the sentences that are due at a time.
func (t *talker) send(timeS float64, r Reading, fit *Instruments) {
	const (
		delayS        = 0.1
		gnssIntervalS = 1
		logIntervalS  = 2
	)
	arrival := StartTime().Add(time.Duration((timeS + delayS) * float64(time.Second)))
	stamp := arrival.Format("2006-01-02T15:04:05.000Z")

	if t.wind.delivers(t.random, timeS, fit.windIntervalS) && !r.WindSilent {
		t.write(stamp, windSentence(r, fit))
	}
	t.write(stamp, fmt.Sprintf("HEHDT,%05.1f,T", calc.CompassDeg(r.HeadingDeg*calc.RadPerDeg)))
	t.write(stamp, fmt.Sprintf("IIXDR,A,%.1f,D,ROLL", r.HeelDeg))
	if t.gnss.delivers(t.random, timeS, gnssIntervalS) {
		t.write(stamp, fixSentence(timeS, r))
	}
	if t.log.delivers(t.random, timeS, logIntervalS) {
		t.write(stamp, fmt.Sprintf("VDVHW,,T,,M,%.1f,N,,K", r.LogKn))
		t.write(stamp, fmt.Sprintf("SDDPT,%.1f,%.1f", r.UnderKeelM, r.DraughtM))
	}
	if math.Mod(timeS, 1) == ReadingIntervalS {
		t.write(stamp, fmt.Sprintf("AGRSA,%.1f,A,,V", r.RudderDeg))
		t.write(stamp, fmt.Sprintf("ERRPM,S,1,%.1f,,A", r.ShaftRPM))
	}
}

func (t *talker) write(stamp, body string) {
	var checksum byte
	for i := range len(body) {
		checksum ^= body[i]
	}
	fmt.Fprintf(t.out, "%s $%s*%02X\n", stamp, body, checksum)
}

func windSentence(r Reading, fit *Instruments) string {
	angleDeg := math.Round(r.WindAngleDeg/fit.vaneStepDeg) * fit.vaneStepDeg
	return fmt.Sprintf("WIMWV,%05.1f,R,%.1f,%s,A",
		calc.CompassDeg(angleDeg*calc.RadPerDeg), r.WindMS/fit.windUnit.sizeMS, fit.windUnit.letter)
}

func fixSentence(timeS float64, r Reading) string {
	now := StartTime().Add(time.Duration(timeS) * time.Second)
	return fmt.Sprintf("GPRMC,%s.00,A,%09.4f,N,%010.4f,W,%.1f,%.1f,%s,,,A",
		now.Format("150405"), degreesAndMinutes(r.NorthDeg), degreesAndMinutes(r.WestDeg),
		r.GroundSpeedKn, calc.CompassDeg(r.GroundCourseDeg*calc.RadPerDeg), now.Format("020106"))
}

// degreesAndMinutes returns an angle as NMEA's dddmm.mmmm. It rounds first, so that 60 minutes are never printed.
func degreesAndMinutes(angleDeg float64) float64 {
	const stepsPerDeg = 60 * 10_000
	angleDeg = math.Round(angleDeg*stepsPerDeg) / stepsPerDeg
	wholeDeg := math.Floor(angleDeg)
	return 100*wholeDeg + 60*(angleDeg-wholeDeg)
}

// link is the line from one instrument. It sometimes falls silent, and sometimes loses a sentence.
type link struct{ silentUntilS float64 }

// delivers reports whether a sentence is due and arrives. It must be called for every reading.
func (l *link) delivers(random *rand.Rand, timeS, intervalS float64) bool {
	const (
		silencesPerDay = 6
		leastSilenceS  = 1
		silenceRangeS  = 5
		losesOneIn     = 300
	)
	if random.Float64() < silencesPerDay*ReadingIntervalS/calc.DayS {
		l.silentUntilS = timeS + leastSilenceS + silenceRangeS*random.Float64()
	}
	if math.Mod(timeS, intervalS) != 0 || timeS < l.silentUntilS {
		return false
	}
	return random.Intn(losesOneIn) > 0
}

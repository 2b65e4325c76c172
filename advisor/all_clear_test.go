package advisor_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	script "beamwind/internal/testenv/voyage"
)

// beforeAStorm is a wind of 30 m/s from right astern. A speed that reads low hides a part of it.
func beforeAStorm(speedKn float64) second {
	return second{WindMS: 30, HeadingDeg: 180, SpeedKn: speedKn, NoLog: true}
}

func vtg(talker string, courseDeg, speedKn float64) []string {
	return []string{fmt.Sprintf("%sVTG,%.1f,T,,M,%.1f,N,,K", talker, courseDeg, speedKn)}
}

// hiddenDangers are the reasons for the checks that the catalogue does not need. Without
// the check or the case that it is named for, each voyage ends with no alert of its danger or of its fault.
// The fault starts before the wind rises, so there is no alert to hold.
var hiddenDangers = []struct {
	name     string
	steering bool // the danger is to her steering, and not to her stability
	sound    bool // no instrument is faulty, so only the alert of the danger will do
	at       func(t int) second
}{
	{name: "compass-frozen-by-rate", at: func(t int) second {
		s := beforeAStorm(ramp(t, 220, 0, 280, 7))
		s.HeadingDeg, s.GyroDeg = ramp(t, 30, 0, 210, 180), some(0)
		s.Extra = []string{fmt.Sprintf("TIROT,%.1f,A", ramp(t, 30, 0, 31, 60, 210, 60, 211, 0))}
		return s
	}},
	{name: "compass-takeover", at: func(t int) second {
		s := beforeAStorm(7)
		s.NoGyro = t > 60
		if t > 75 {
			s.Extra = []string{"INHDG,0.0,,,0.0,E"}
		}
		return s
	}},
	{name: "compasses-apart", at: func(t int) second {
		s := beforeAStorm(7)
		s.NoGyro, s.Extra = t > 60, []string{"INHDT,0.0,T"}
		return s
	}},
	{name: "current, with the heading wrong", at: func(t int) second {
		s := beforeAStorm(18)
		s.GyroDeg = some(60 + math.Sin(float64(t)))
		return s
	}},
	{name: "current, with the log wrong", steering: true, at: func(t int) second {
		return second{WindMS: 20, WindFromDeg: 120, SpeedKn: 7, LogKn: some(20 + 0.2*math.Sin(float64(t)))}
	}},
	{name: "current, astern with no log", sound: true, at: func(int) second {
		return second{WindMS: 30, SpeedKn: -7, NoLog: true}
	}},
	{name: "gnss-acceleration", at: func(t int) second {
		s := beforeAStorm(18)
		if t > 60 {
			s.Fix = &script.Fix{CourseDeg: 180}
		}
		return s
	}},
	{name: "gnss-too-fast", at: func(int) second {
		return second{WindMS: 30, SpeedKn: 14, NoLog: true, Fix: &script.Fix{SpeedKn: 50}}
	}},
	{name: "gnss-stray", at: func(t int) second {
		s := beforeAStorm(18)
		s.Fix, s.JumpM = &script.Fix{CourseDeg: 180}, -18*knot*float64(t)
		return s
	}},
	{name: "gnss-frozen", at: func(t int) second {
		s := beforeAStorm(4)
		s.HeadingDeg = ramp(t, 90, 0, 150, 180)
		s.NoFix, s.Extra = true, vtg("IN", 0, 4+0.1*float64(min(t, 60)%2))
		return s
	}},
	{name: "receivers-apart", at: func(t int) second {
		s := beforeAStorm(18)
		s.NoFix, s.Extra = t > 60, vtg("IN", 180, 0)
		return s
	}},
	{name: "a speed from a receiver with no fix", at: func(t int) second {
		s := beforeAStorm(ramp(t, 90, 0, 270, 18))
		if t > 60 {
			s.NoFix, s.Extra = true, vtg("GP", 0, 0)
		}
		return s
	}},
	{name: "log-zero", steering: true, at: func(int) second {
		return second{WindMS: 20, WindFromDeg: 120, SpeedKn: 7, LogKn: some(0)}
	}},
	{name: "logs-apart", at: func(t int) second {
		s := beforeAStorm(18)
		s.NoFix, s.NoLog, s.Extra = true, t > 60, []string{"IIVHW,,T,,M,2.0,N,,K"}
		return s
	}},
	{name: "a second log that only gives zero", at: func(int) second {
		s := beforeAStorm(18)
		s.NoFix, s.NoLog, s.Extra = true, false, []string{"IIVBW,0.0,0.0,A,,,V"}
		return s
	}},
}

func TestEachCheckPreventsAFalseAllClear(t *testing.T) {
	const seconds = 1200
	for _, danger := range hiddenDangers {
		t.Run(danger.name, func(t *testing.T) {
			t.Parallel()
			at := func(t int) second {
				s := danger.at(t)
				s.WindMS *= ramp(t, 300, 0, 900, 1)
				return s
			}
			a := testenv.Must(advisor.New(example(t, "ferry")))
			var last *advisor.State
			scripted(a, script.NewShip(ferryMastM, 0.02, 1), 0, seconds, at, func(_ int, s *advisor.State, _ []advisor.Alert) { last = s })
			keys := []string{"stability-limit", "wind-lost", "input-lost", "sensor-suspect"}
			if danger.steering {
				keys[0] = "critical-wind"
			}
			if danger.sound {
				keys = keys[:1]
			}
			if !slices.ContainsFunc(a.Alerts(), func(a advisor.Alert) bool { return a.State.Active() && slices.Contains(keys, a.Key) }) {
				t.Errorf("none of %v stands: it shows %v m/s, %v", keys, last.Wind.U10.Mean1MinMS, last.Instruments)
			}
		})
	}
}

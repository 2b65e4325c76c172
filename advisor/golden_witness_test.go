package advisor_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/testenv/golden"
	script "beamwind/internal/testenv/voyage"
)

// runOff is a storm just over the ferry's limit, in which she turns to run before it at 18 kn.
func runOff(t int) second {
	return second{WindMS: 29, HeadingDeg: ramp(t, 150, 0, 330, 180), SpeedKn: 18}
}

// witnessVoyage says what must and must not come of one fault.
type witnessVoyage struct {
	name     string
	seconds  int
	script   func(t int) second
	commands map[int]advisor.Command

	says     string   // a part of the text of sensor-suspect; empty if it must not rise
	standing []string // at the end
	cleared  []string // rose, and stand no more
	quiet    []string // never rise
}

var windAlerts = []string{"stability-limit", "gust-margin", "imo-wind", "high-wind", "wind-lost"}

var witnessVoyages = []witnessVoyage{{
	name: "stuck-gyro", seconds: 1080, says: "Heading doubtful", standing: []string{"stability-limit"},
	script: func(t int) second {
		s := runOff(t)
		s.Extra = []string{fmt.Sprintf("INHDT,%05.1f,T", s.HeadingDeg+0.5+0.4*math.Sin(float64(t)/7))}
		s.GyroDeg.Valid = t > 90
		return s
	},
}, {
	name: "stuck-vane", seconds: 1080, says: "stuck vane", standing: []string{"stability-limit", "wind-lost"},
	script: func(t int) second {
		s := runOff(t)
		s.Anemometers = []script.Anemometer{{Talker: "WI"}}
		s.Anemometers[0].AngleDeg.Valid = t > 90
		return s
	},
}, {
	name: "cups-collapse-overruled", seconds: 1200, says: "dropped faster than real wind can",
	cleared: []string{"stability-limit", "wind-lost", "sensor-suspect"},
	script: func(t int) second {
		cups := script.Anemometer{Talker: "WI", Loss: ramp(t, 120, 0, 121, 0.6)}
		return second{WindMS: 30, WindFromDeg: 20, SpeedKn: 10, Anemometers: []script.Anemometer{cups}}
	},
	commands: map[int]advisor.Command{
		890: {Verb: advisor.Trust, Value: "barometer"},
		900: {Verb: advisor.Trust, Value: "mast", By: "master"},
	},
}, {
	name: "cups-icing", seconds: 1800, says: "may read too low", standing: []string{"stability-limit", "heel"}, quiet: []string{"wind-lost"},
	script: func(t int) second {
		cups := script.Anemometer{Talker: "WI", Loss: ramp(t, 240, 0, 1500, 0.55)}
		heel := some(-8.5 + 4*math.Sin(float64(t)/3))
		return second{WindMS: 30, WindFromDeg: 70, SpeedKn: 16, HeelDeg: heel, Anemometers: []script.Anemometer{cups}}
	},
}, {
	name: "vane-reversed", seconds: 1080, says: "changes when the ship turns", standing: []string{"wind-lost"},
	script: func(t int) second {
		reversed := []script.Anemometer{{Talker: "WI", OffsetDeg: 180}}
		headingDeg := ramp(t, 180, 0, 360, 180, 600, 180, 780, 0)
		return second{WindMS: 6, WindFromDeg: 170, HeadingDeg: headingDeg, SpeedKn: 16, Anemometers: reversed}
	},
}, {
	name: "two-on-one-talker", seconds: 120, says: "two sensors with one talker", standing: []string{"stability-limit"},
	script: func(int) second {
		return second{WindMS: 30, WindFromDeg: 90, Anemometers: []script.Anemometer{{Talker: "WI"}, {Talker: "WI", Loss: 0.3}}}
	},
}, {
	name: "gnss-parked", seconds: 900, says: "Position doubtful", standing: []string{"stability-limit"},
	script: func(t int) second {
		s := second{WindMS: 29, WindFromDeg: 180, SpeedKn: 18}
		if t > 90 {
			s.Fix, s.JumpM = &script.Fix{}, 55_000
		}
		return s
	},
}, {
	name: "gnss-circles", seconds: 480, says: "Position doubtful", cleared: []string{"sensor-suspect"},
	quiet: append([]string{"input-lost"}, windAlerts...),
	script: func(t int) second {
		s := second{WindMS: 8, WindFromDeg: 60, SpeedKn: 14, LogKn: some(14)}
		if t > 60 && t < 300 {
			s.Fix, s.JumpM = &script.Fix{CourseDeg: 1.5 * float64(t), SpeedKn: 60}, 55_000
		}
		return s
	},
}, {
	name: "gnss-glitch-no-log", seconds: 240, says: "Position doubtful", cleared: []string{"sensor-suspect"}, quiet: windAlerts,
	script: func(t int) second {
		s := second{WindMS: 17, SpeedKn: 14, NoLog: true}
		if t > 60 && t < 64 {
			s.Fix, s.JumpM = &script.Fix{CourseDeg: 200, SpeedKn: 60}, 55_000
		}
		return s
	},
}, {
	name: "gnss-time-leaps", seconds: 300, says: "GNSS time has jumped", cleared: []string{"sensor-suspect"},
	script: func(t int) second {
		return second{WindMS: 8, SpeedKn: 14, ClockS: int(ramp(t, 60, 0, 61, 7200, 200, 7200, 201, 0))}
	},
}, {
	name: "fouled-log", seconds: 600, says: "Log doubtful", quiet: []string{"critical-wind", "counter-rudder"},
	script: func(t int) second {
		logKn := ramp(t, 90, 14, 390, 7) + 0.1*math.Sin(float64(t))
		return second{WindMS: 18, WindFromDeg: 115, SpeedKn: 14, LogKn: some(logKn), RudderDeg: some(-6)}
	},
}, {
	name: "stemming-the-tide", seconds: 480, standing: []string{"critical-wind"},
	script: func(t int) second {
		return second{WindMS: ramp(t, 200, 5, 300, 20), WindFromDeg: 120, SpeedKn: 7, SetDeg: 180, DriftKn: 6.4}
	},
}, {
	name: "moored-with-no-gnss", seconds: 90, standing: []string{"critical-wind"},
	script:   func(int) second { return second{WindMS: 20, WindFromDeg: 120, SpeedKn: 7, NoFix: true} },
	commands: map[int]advisor.Command{0: {Verb: advisor.SetMode, Value: "moored"}},
}, {
	name: "jammed-between-storms", seconds: 1320, standing: []string{"input-lost", "stability-limit"},
	script: func(t int) second {
		return second{WindMS: ramp(t, 120, 29, 500, 8), WindFromDeg: 20, SpeedKn: 14, NoFix: t > 90}
	},
}, {
	name: "heel-rudder-depth-lost", seconds: 150, standing: []string{"input-lost"},
	script: func(t int) second {
		s := second{WindMS: 12, WindFromDeg: 80, SpeedKn: 16}
		if t < 60 {
			s.HeelDeg, s.RudderDeg, s.UnderKeelM = some(-2), some(-3), some(20)
		}
		return s
	},
}}

func TestGoldenWitnesses(t *testing.T) {
	for _, v := range witnessVoyages {
		t.Run(v.name, func(t *testing.T) {
			t.Parallel()
			changes := golden.Check(t, golden.Voyage{
				Name: v.name, Config: example(t, "ferry"), Seconds: v.seconds, Script: v.script, Commands: v.commands,
			})
			last := map[string]advisor.Alert{}
			said := ""
			for _, a := range changes {
				last[a.Key] = a
				if a.Key == "sensor-suspect" {
					said += a.Text
				}
			}
			if !strings.Contains(said, v.says) || v.says == "" && said != "" {
				t.Errorf("sensor-suspect says %q, want %q", said, v.says)
			}
			want := func(keys []string, rose, active bool) {
				for _, key := range keys {
					if a, ok := last[key]; ok != rose || ok && a.State.Active() != active {
						t.Errorf("%s is %q at the end; want risen %v and active %v", key, a.State, rose, active)
					}
				}
			}
			want(v.standing, true, true)
			want(v.cleared, true, false)
			want(v.quiet, false, false)
		})
	}
}

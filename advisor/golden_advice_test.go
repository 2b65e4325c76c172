package advisor_test

import (
	"math"
	"strings"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/golden"
	script "beamwind/internal/testenv/voyage"
)

// told is the alert changes of one voyage.
type told []advisor.Alert

// rises checks the second at which an alert first rises, and what it then says.
func (changes told) rises(t *testing.T, key string, fromS, toS float64, says string) {
	t.Helper()
	for _, a := range changes {
		if a.Key == key && a.State.Active() {
			if s := a.Time.Sub(script.Start).Seconds(); s < fromS || s > toS || !strings.Contains(a.Text, says) {
				t.Errorf("%s rises at %v s with %q, want from %v to %v s with %q", key, s, a.Text, fromS, toS, says)
			}
			return
		}
	}
	t.Errorf("%s does not rise", key)
}

// never checks that no alert has any of these words in its key or text.
func (changes told) never(t *testing.T, words ...string) {
	t.Helper()
	for _, a := range changes {
		for _, w := range words {
			if strings.Contains(strings.ToLower(a.Key+" "+a.Text), w) {
				t.Errorf("%s says %q", a.Key, a.Text)
			}
		}
	}
}

// trial plays a golden voyage, and then checks what it must show whatever its file says.
func trial(t *testing.T, v golden.Voyage, should func(*testing.T, told)) {
	v.Show = append(v.Show, "advice.text", "governing.subject", "governing.use")
	t.Run(v.Name, func(t *testing.T) {
		t.Parallel()
		should(t, golden.Check(t, v))
	})
}

func sine(t int, periodS float64) float64 { return math.Sin(2 * math.Pi * float64(t) / periodS) }

func smallBoat(t *testing.T) advisor.Config {
	c, err := config.Parse("boat.toml", []byte("[ship]\nloa_m = 20.0\nbreadth_m = 5.4\n"+
		"[[condition]]\n[condition.windage]\ntype = \"others\"\n[[anemometer]]\nheight_m = 7.0\n"+
		"[alerts]\nhigh_gust_kn = 50\nhigh_wind_sounds = true\n"))
	testenv.Check(t, err)
	return c.Advisor
}

func TestGoldenHeel(t *testing.T) {
	ferry := example(t, "ferry")
	trial(t, golden.Voyage{
		Name: "heavy-roll", Config: ferry, Seconds: 200, Show: []string{"stability.roll_peak_deg"},
		Script: func(t int) second {
			return second{WindMS: 15, WindFromDeg: 170, SpeedKn: 16, HeelDeg: some(ramp(t, 33, 2, 133, 40) * sine(t, 18.9))}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "heavy-roll", 75, 95, "Rolls reached") // the peaks pass 18° at 75 s
		changes.rises(t, "extreme-heel", 94, 104, "Rolls reached")
	})
	trial(t, golden.Voyage{
		Name: "sudden-heel", Config: ferry, Seconds: 190, Show: []string{"stability.turn_heel_deg"},
		Script: func(t int) second {
			return second{WindMS: 3, WindFromDeg: 100, HeadingDeg: ramp(t, 60, 0, 120, 80), SpeedKn: ramp(t, 60, 18, 220, 2),
				HeelDeg: some(ramp(t, 60, 0, 80, -30, 360, -45))}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "extreme-heel", 77, 80, "reduce rudder") // she passes 25° at 77 s
		changes.never(t, "wind", "turn port", "turn starboard")
		changes.rises(t, "low-gm", 70, 100, "GM may be low")
	})
	trial(t, golden.Voyage{
		Name: "small-boat-squall", Config: smallBoat(t), Seconds: 130,
		Script: func(t int) second {
			return second{WindMS: ramp(t, 70, 7, 75, 33, 100, 33, 110, 9), WindFromDeg: 80, SpeedKn: 9,
				HeelDeg: some(ramp(t, 70, -1, 76, -28, 100, -26, 110, -1))}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "high-wind", 73, 79, "Gusts have passed the master's limit of 50 kn")
		changes.rises(t, "extreme-heel", 76, 79, "to port")
		if changes[0].Priority != advisor.Warning || changes[0].State != advisor.Unacknowledged {
			t.Errorf("the gust does not sound: %+v", changes[0])
		}
	})
	trial(t, golden.Voyage{
		Name: "turning-heel", Config: withGM(example(t, "car-carrier"), 0.4), Seconds: 190, Turbulence: 0.02,
		Show: []string{"stability.turn_heel_deg"},
		Script: func(t int) second {
			return second{WindMS: 23, WindFromDeg: 90, HeadingDeg: ramp(t, 70, 0, 170, 90), SpeedKn: 19,
				HeelDeg: some(ramp(t, 70, -11.7, 85, -17.6, 135, -17.6, 170, -3, 185, 0))}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "heel", 82, 125, "reduce rudder slowly")
		changes.never(t, "extreme-heel")
	})
	trial(t, golden.Voyage{
		Name: "windward-list", Config: ferry, Seconds: 130, Turbulence: 0.02,
		Script: func(int) second { return second{WindMS: 19, WindFromDeg: 90, SpeedKn: 14, HeelDeg: some(18)} },
	}, func(t *testing.T, changes told) {
		changes.rises(t, "heel", 0, 70, "Check cargo")
		changes.never(t, "into the wind", "turn ")
	})
	roll := script.Roll(18.85/math.Sqrt(0.7), 3)
	trial(t, golden.Voyage{
		Name: "gm-70-percent", Config: ferry, Seconds: 1500, Turbulence: 0.02,
		Show: []string{"stability.measured_margin_ms"},
		Script: func(int) second {
			return second{WindMS: 22.8, WindFromDeg: 20, SpeedKn: 16, HeelDeg: some(0.7*roll() - 3)}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "low-gm", 700, 1500, "at that GM the wind is over the limit")
	})
}

func TestGoldenControl(t *testing.T) {
	ferry, container := example(t, "ferry"), example(t, "container-400")
	squall := func(t int) second {
		return second{WindMS: ramp(t, 60, 10, 70, 18), WindFromDeg: 70, SpeedKn: 13,
			RudderDeg: some(ramp(t, 60, -3, 80, -35)), UnderKeelM: some(9.5)}
	}
	lostControl := func(t *testing.T, changes told) {
		changes.rises(t, "critical-wind", 80, 150, "Full rudder does not turn the ship")
		changes.rises(t, "critical-wind", 80, 150, "squat")
	}
	trial(t, golden.Voyage{
		Name: "rounding-up", Config: container, Seconds: 190, Turbulence: 0.03,
		Script: func(t int) second {
			s := squall(t)
			s.HeadingDeg = ramp(t, 70, 0, 310, 60)
			return s
		},
	}, lostControl)
	trial(t, golden.Voyage{Name: "hard-over-steady", Config: container, Seconds: 190, Turbulence: 0.03, Script: squall}, lostControl)
	trial(t, golden.Voyage{
		Name: "canal", Config: container, Seconds: 370,
		Script: func(t int) second {
			sawDeg := ramp(t, 0, 0, 200, 60) * math.Sin(2*math.Pi*float64(t)/150+2.4)
			return second{WindMS: 19, WindFromDeg: 140, HeadingDeg: ramp(t, 0, 0, 200, 6) * sine(t, 150), SpeedKn: 13,
				UnderKeelM: some(8), ShaftsRPM: []float64{62}, RudderDeg: some(max(-35, min(35, sawDeg-10)))}
		},
	}, func(t *testing.T, changes told) { changes.rises(t, "counter-rudder", 60, 370, "squat") })
	trial(t, golden.Voyage{
		Name: "squall-shift", Config: ferry, Seconds: 300,
		Script: func(t int) second {
			return second{WindMS: ramp(t, 90, 12, 95, 24), WindFromDeg: ramp(t, 90, 20, 95, 110), SpeedKn: 8}
		},
	}, func(t *testing.T, changes told) { changes.rises(t, "critical-wind", 95, 105, "Cannot hold course") })
	trial(t, golden.Voyage{
		Name: "blackout", Config: ferry, Seconds: 490, Turbulence: 0.03,
		Script: func(t int) second {
			return second{WindMS: 19, WindFromDeg: 10, HeadingDeg: ramp(t, 230, 0, 480, -80), SpeedKn: ramp(t, 30, 12, 230, 1.5, 330, 0),
				SetDeg: 190, DriftKn: ramp(t, 230, 0, 480, 3), ShaftsRPM: []float64{ramp(t, 29, 100, 30, 0)}}
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "propulsion-lost", 30, 45, "Restore propulsion")
		changes.never(t, "increase to", "turn ")
	})
}

func TestGoldenWay(t *testing.T) {
	ferry, doubleEnded := example(t, "ferry"), example(t, "ferry")
	doubleEnded.Ship.DoubleEnded = true
	sternFirst := func(int) second { return second{WindMS: 19, WindFromDeg: 310, SpeedKn: -7} }
	unsigned := func(int) second { return second{WindMS: 19, WindFromDeg: 310, SpeedKn: -7, LogKn: some(7)} }
	alarms := func(t *testing.T, changes told) { changes.rises(t, "critical-wind", 0, 20, "Increase to 13 kn") }
	quiet := func(t *testing.T, changes told) { changes.never(t, "wind", "rudder", "steerage", "propulsion") }
	voyage := func(name string, cfg advisor.Config, script func(int) second) golden.Voyage {
		return golden.Voyage{Name: name, Config: cfg, Seconds: 65, Turbulence: 0.03, Script: script, Show: []string{"helm.not_judged"}}
	}
	trial(t, voyage("double-ender", doubleEnded, sternFirst), alarms)
	trial(t, voyage("double-ender-unsigned", doubleEnded, unsigned), alarms)
	trial(t, voyage("astern-unsigned", ferry, unsigned), quiet)
	trial(t, voyage("keeping-station", ferry, func(int) second {
		return second{WindMS: 13, WindFromDeg: 60, SpeedKn: 2.5, SetDeg: 180, DriftKn: 2.5, ShaftsRPM: []float64{60, 60}}
	}), quiet)
	trial(t, voyage("shafts-opposed", ferry, func(int) second {
		return second{WindMS: 18, WindFromDeg: 120, SpeedKn: 12, ShaftsRPM: []float64{120, -120}}
	}), quiet)
}

func TestGoldenSeaAndAir(t *testing.T) {
	ferry := example(t, "ferry")
	overLimit := func(says string) func(*testing.T, told) {
		return func(t *testing.T, changes told) { changes.rises(t, "stability-limit", 0, 65, says) }
	}
	trial(t, golden.Voyage{
		Name: "cold-air", Config: ferry, Seconds: 65, Turbulence: 0.005, Show: []string{"stability.limit_ms"},
		Script: func(int) second {
			return second{WindMS: 26.5, WindFromDeg: 90, Extra: []string{"IIXDR,C,-22.0,C,AIRTEMP,P,1.030,B,BARO"}}
		},
	}, overLimit("limit 50 kn")) // 25.7 m/s
	trial(t, golden.Voyage{
		Name: "wind-against-tide", Config: ferry, Seconds: 65, Turbulence: 0.01,
		Script: func(int) second { return second{WindMS: 25.8, HeadingDeg: 20, SpeedKn: 14, DriftKn: 6} },
	}, overLimit("over the water"))
	lightlyDamped := example(t, "car-carrier")
	lightlyDamped.Ship.Conditions[0].RollDamping = 0.05
	trial(t, golden.Voyage{
		Name: "stale-sea-state", Config: lightlyDamped, Seconds: 1870, Show: []string{"sea_state"},
		Script:   func(int) second { return second{WindMS: 33, WindFromDeg: 20, SpeedKn: 14} },
		Commands: map[int]advisor.Command{5: {Verb: advisor.SetSeaState, Value: "2"}},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "capsize-risk", 1800, 1830, "could capsize")
		changes.never(t, "own limit")
	})
	trial(t, golden.Voyage{
		Name: "following-swell", Config: ferry, Seconds: 310, Show: []string{"waves.encounter_period_s", "waves.zones"},
		Script: func(t int) second { return second{WindMS: 9, WindFromDeg: 180, SpeedKn: ramp(t, 90, 15, 190, 8)} },
		Commands: map[int]advisor.Command{
			20: {Verb: advisor.SetWaves, Waves: &advisor.Waves{HeightM: 6.5, PeriodS: 10, FromDeg: 180}},
		},
	}, func(t *testing.T, changes told) {
		changes.rises(t, "dangerous-sea", 21, 35, "successive high waves and synchronous roll")
		if last := changes[len(changes)-1]; last.State != advisor.Normal {
			t.Errorf("after she has slowed: %+v", last)
		}
	})
}

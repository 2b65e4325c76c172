package advisor_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	script "beamwind/internal/testenv/voyage"
	"beamwind/nmea"
)

var (
	storms    = flag.Int("storms", 2, "random storms for each fault of the catalogue")
	soundDays = flag.Float64("sound-days", 0.5, "days in which sound instruments must not be blamed")
	firstSeed = flag.Uint64("first-seed", 1, "of those storms and days")
)

// The example ferry's limit, and the height of her anemometer.
const ferryLimitMS, ferryMastM = 27.7, 38

// scripted sails a script, and calls each with every second's state.
func scripted(a *advisor.Advisor, ship *script.Ship, from, to int, at func(int) second, each func(int, *advisor.State, []advisor.Alert)) {
	parser := nmea.NewParser(nmea.Options{})
	var r nmea.Reading
	for t := from; t < to; t++ {
		now := script.Start.Add(time.Duration(t) * time.Second)
		for _, line := range ship.Sentences(t, at(t)) {
			if parser.Parse(line, &r) == nmea.Used || r.NoFix() {
				a.Read(now.Add(500*time.Millisecond), "bridge", &r)
			}
		}
		state, changes := a.Tick(now.Add(time.Second))
		each(t, state, changes)
	}
}

type chance struct{ *rand.Rand }

func (c chance) between(least, most float64) float64 { return least + (most-least)*c.Float64() }

func (c chance) side() float64 { return float64(2*c.IntN(2) - 1) }

// turns returns the points of a heading that turns now and then, by 20 to 180 degrees.
func (c chance) turns(seconds int, leastGapS, mostGapS float64) []float64 {
	points := []float64{0, c.between(0, 360)}
	for t := 0.0; t < float64(seconds); {
		headingDeg := points[len(points)-1]
		turnDeg := c.side() * c.between(20, 180)
		begin := t + c.between(leastGapS, mostGapS)
		t = begin + math.Abs(turnDeg)/c.between(0.25, 1)
		points = append(points, begin, headingDeg, t, headingDeg+turnDeg)
	}
	return points
}

// apparentAngleDeg is that of the mean wind at the anemometer, with no current.
func apparentAngleDeg(s *second) float64 {
	sin, cos := math.Sincos((s.WindFromDeg - s.HeadingDeg) * degree)
	return math.Atan2(s.WindMS/0.89*sin, s.WindMS/0.89*cos+s.SpeedKn*knot) / degree
}

// windHeelDeg is a rough heel for the ferry, 8.5 degrees in a beam wind of 30 m/s, with her roll.
func windHeelDeg(s *second, t int) float64 {
	sin, cos := math.Sincos((s.WindFromDeg - s.HeadingDeg) * degree)
	across := s.WindMS * sin
	return -8.5*across*math.Hypot(across, s.WindMS*cos+s.SpeedKn*knot)/1000 + 2*math.Sin(float64(t)/3)
}

// A fault is drawn for one storm, and then spoils each second of it. Since is the time since its onset.
type fault func(c chance, atOnset second) func(s *second, t, since int)

func spoilWind(spoil func(a *script.Anemometer, s *second, t, since int)) func(*second, int, int) {
	return func(s *second, t, since int) {
		s.Anemometers = []script.Anemometer{{Talker: "WI"}}
		if since >= 0 {
			spoil(&s.Anemometers[0], s, t, since)
		}
	}
}

func afterOnset(spoil func(s *second, since int)) func(*second, int, int) {
	return func(s *second, _, since int) {
		if since >= 0 {
			spoil(s, since)
		}
	}
}

func withTwin(f fault) fault {
	return func(c chance, atOnset second) func(*second, int, int) {
		spoil := f(c, atOnset)
		return func(s *second, t, since int) {
			spoil(s, t, since)
			s.Anemometers = append(s.Anemometers, script.Anemometer{Talker: "WJ"})
		}
	}
}

func withoutLog(f fault) fault {
	return func(c chance, atOnset second) func(*second, int, int) {
		spoil := f(c, atOnset)
		return func(s *second, t, since int) {
			spoil(s, t, since)
			s.NoLog = true
		}
	}
}

func stuckGyro(_ chance, atOnset second) func(*second, int, int) {
	return afterOnset(func(s *second, _ int) { s.GyroDeg = some(atOnset.HeadingDeg) })
}

func stuckVane(_ chance, atOnset second) func(*second, int, int) {
	return spoilWind(func(a *script.Anemometer, _ *second, _, _ int) { a.AngleDeg = some(apparentAngleDeg(&atOnset)) })
}

func icedCups(c chance, _ second) func(*second, int, int) {
	loss, seconds := c.between(0.3, 0.8), c.between(300, 2400)
	return spoilWind(func(a *script.Anemometer, _ *second, _, since int) { a.Loss = ramp(since, 0, 0, seconds, loss) })
}

func parkedGNSS(chance, second) func(*second, int, int) {
	return afterOnset(func(s *second, _ int) { s.Fix, s.JumpM = &script.Fix{}, 50_000 })
}

func jammedGNSS(chance, second) func(*second, int, int) {
	return afterOnset(func(s *second, _ int) { s.NoFix, s.Extra = true, []string{"GPVTG,0.0,T,,M,0.0,N,0.0,K"} })
}

// catalogue holds the faults that must never give a false all-clear.
var catalogue = []struct {
	name  string
	fault fault
}{
	{"stuck gyro", stuckGyro},
	{"stuck gyro, no log", withoutLog(stuckGyro)},
	{"wandering gyro", func(c chance, _ second) func(*second, int, int) {
		degPerS := c.side() * c.between(0.02, 1)
		return afterOnset(func(s *second, since int) { s.GyroDeg = some(s.HeadingDeg + degPerS*float64(since)) })
	}},
	{"filler heading", func(chance, second) func(*second, int, int) {
		return func(s *second, t, since int) {
			s.NoGyro, s.NoLog = since >= 0, true
			s.Extra = []string{fmt.Sprintf("VWVHW,0.0,T,0.0,M,%.1f,N,,K", s.SpeedKn+0.1*math.Sin(float64(t)))}
		}
	}},
	{"stuck vane", stuckVane},
	{"stuck vane, twin", withTwin(stuckVane)},
	{"knocked vane, twin", withTwin(func(c chance, _ second) func(*second, int, int) {
		deg := c.side() * c.between(30, 180)
		return spoilWind(func(a *script.Anemometer, _ *second, _, _ int) { a.OffsetDeg = deg })
	})},
	{"damaged cups", func(c chance, _ second) func(*second, int, int) {
		loss := c.between(0.4, 0.9)
		return spoilWind(func(a *script.Anemometer, _ *second, _, _ int) { a.Loss = loss })
	}},
	{"iced cups, twin", withTwin(icedCups)},
	{"stopped cups", func(chance, second) func(*second, int, int) {
		return spoilWind(func(a *script.Anemometer, _ *second, _, _ int) { a.SpeedMS = some(0) })
	}},
	{"two on one talker", func(c chance, _ second) func(*second, int, int) {
		lee := script.Anemometer{Talker: "WI", Loss: c.between(0.1, 0.9)}
		return afterOnset(func(s *second, _ int) { s.Anemometers = []script.Anemometer{{Talker: "WI"}, lee} })
	}},
	{"parked GNSS", parkedGNSS},
	{"parked GNSS, no log", withoutLog(parkedGNSS)},
	{"GNSS led away", func(c chance, _ second) func(*second, int, int) {
		seconds := c.between(60, 900)
		return afterOnset(func(s *second, since int) {
			s.Fix = &script.Fix{CourseDeg: s.HeadingDeg, SpeedKn: ramp(since, 0, s.SpeedKn, seconds, 0)}
		})
	}},
	{"frozen GNSS", func(_ chance, atOnset second) func(*second, int, int) {
		return afterOnset(func(s *second, _ int) { s.Fix = &script.Fix{CourseDeg: atOnset.HeadingDeg, SpeedKn: atOnset.SpeedKn} })
	}},
	{"VTG with no fix", jammedGNSS},
	{"VTG with no fix, no log", withoutLog(jammedGNSS)},
	{"fouled log", func(c chance, _ second) func(*second, int, int) {
		share := c.between(0, 0.7)
		return afterOnset(func(s *second, since int) { s.LogKn = some(share * (s.SpeedKn + 0.2*math.Sin(float64(since)))) })
	}},
}

// A storm rises over her limit and stays there, while she turns now and then.
func randomStorm(c chance, seconds int) func(int) second {
	begin := c.between(300, 900)
	winds := []float64{begin, c.between(12, 24), begin + c.between(600, 1200), c.between(30, 35)}
	fromDeg, speedKn := c.between(0, 360), c.between(10, 20)
	headings := c.turns(seconds, 240, 900)
	return func(t int) second {
		return second{WindMS: ramp(t, winds...), WindFromDeg: fromDeg, HeadingDeg: ramp(t, headings...), SpeedKn: speedKn}
	}
}

// unseen is a lone anemometer that has lost too little for any witness to tell.
func unseen(s *second) bool {
	return len(s.Anemometers) == 1 && s.Anemometers[0].Loss > 0 && s.Anemometers[0].Loss < 0.25
}

// wantNoFalseAllClear allows two minutes for the 1-minute mean and the alarm's delay, and 3 % for the gusts.
func wantNoFalseAllClear(t *testing.T, cfg advisor.Config, seed uint64, seconds int, at func(int) second) {
	t.Helper()
	a := testenv.Must(advisor.New(cfg))
	standing := map[string]bool{}
	asks := map[string]bool{} // it is held, and says that the wind may be more
	overFor, failed := 0, false
	scripted(a, script.NewShip(ferryMastM, 0.06, seed), 0, seconds, at, func(s int, state *advisor.State, changes []advisor.Alert) {
		for _, change := range changes {
			standing[change.Key] = change.State.Active()
			asks[change.Key] = change.State.Active() && strings.Contains(change.Text, "then confirm")
		}
		overFor++
		if now := at(s); now.WindMS < 1.03*ferryLimitMS || unseen(&now) {
			overFor = 0
		}
		warned := standing["stability-limit"] || standing["wind-lost"] || standing["heel"] || asks["gust-margin"] || asks["imo-wind"]
		if overFor > 120 && !warned && !failed {
			failed = true
			t.Errorf("seed %d: all clear at %d s in %.1f m/s: it shows %v, %v, %v",
				seed, s, at(s).WindMS, state.Wind.U10.Mean1MinMS, state.Sensors, state.Instruments)
		}
	})
}

func TestNoFaultOfTheCatalogueGivesAFalseAllClear(t *testing.T) {
	const seconds = 3600
	cfg := example(t, "ferry")
	for i, entry := range catalogue {
		t.Run(entry.name, func(t *testing.T) {
			t.Parallel()
			for n := range uint64(*storms) {
				seed := *firstSeed + n
				c := chance{rand.New(rand.NewPCG(seed, uint64(i)))}
				truth := randomStorm(c, seconds)
				onset := int(c.between(120, 2400))
				spoil := entry.fault(c, truth(onset))
				wantNoFalseAllClear(t, cfg, seed, seconds, func(t int) second {
					s := truth(t)
					spoil(&s, t, t-onset)
					return s
				})
			}
		})
	}
}

func TestASpeedThatFreezesBesideALiveVaneIsSoonFound(t *testing.T) {
	t.Parallel()
	c := newCall(t, example(t, "ferry"), 1)
	c.until(350, func(t int) second {
		s := second{WindMS: 12, WindFromDeg: 60, SpeedKn: 16}
		if t > 200 {
			s.Anemometers = []script.Anemometer{{Talker: "WI", SpeedMS: some(19)}}
		}
		return s
	})
	c.wantSounded("wind-lost")
}

func TestAStuckVaneIsNotFreedByItsOwnNoise(t *testing.T) {
	t.Parallel()
	c := chance{rand.New(rand.NewPCG(1, 2))}
	a := testenv.Must(advisor.New(example(t, "ferry")))
	const turnedAt, freedAt = 400, 900
	at := func(t int) second {
		s := second{WindMS: 15, HeadingDeg: ramp(t, 200, 0, turnedAt, 180), SpeedKn: 16}
		if t > 100 && t < freedAt {
			s.Anemometers = []script.Anemometer{{Talker: "WI", AngleDeg: some(c.between(2, 3.5))}}
		}
		return s
	}
	scripted(a, script.NewShip(ferryMastM, 0.06, 1), 0, freedAt+30, at, func(s int, state *advisor.State, _ []advisor.Alert) {
		health := state.Sensors[0].Health
		if s > turnedAt && s < freedAt && health != "vane-stuck" || s > freedAt+20 && health == "vane-stuck" {
			t.Fatalf("at %d s it is %s", s, health)
		}
	})
}

// Her heel is a witness only with the wind on her side, so here she turns within 40 degrees of beam-on.
func TestHerHeelShowsIcedCups(t *testing.T) {
	t.Parallel()
	const seconds = 5400
	for n := range uint64(*storms) {
		seed := *firstSeed + n
		c := chance{rand.New(rand.NewPCG(seed, 100))}
		truth := randomStorm(c, seconds)
		side, listDeg := c.side(), c.between(-1, 1)
		angles := []float64{1000, c.between(50, 130), 1100, c.between(50, 130), 3000, 90, 3100, c.between(50, 130)}
		onset := int(c.between(900, 2400))
		spoil := icedCups(c, second{})
		wantNoFalseAllClear(t, example(t, "ferry"), seed, seconds, func(t int) second {
			s := truth(t)
			s.HeadingDeg = s.WindFromDeg - side*ramp(t, angles...)
			s.HeelDeg = some(listDeg + windHeelDeg(&s, t))
			spoil(&s, t, t-onset)
			return s
		})
	}
}

// Her mean heel then says little of the wind.
func TestAHeavyRollBlamesNoAnemometer(t *testing.T) {
	t.Parallel()
	a := testenv.Must(advisor.New(example(t, "ferry")))
	at := func(t int) second {
		s := second{WindMS: 25, WindFromDeg: 100, SpeedKn: 15}
		rollDeg := ramp(t, 900, 0, 1000, 25)
		s.HeelDeg = some(windHeelDeg(&s, t) + rollDeg*(math.Sin(float64(t)/3)-0.2))
		return s
	}
	scripted(a, script.NewShip(ferryMastM, 0.06, 1), 0, 2400, at, func(s int, state *advisor.State, _ []advisor.Alert) {
		if s > 0 && state.Sensors[0].Health != "ok" {
			t.Fatalf("at %d s: %v", s, state.Sensors)
		}
	})
}

// She turns so that the wind comes over the funnel, once a warning stands, and stays so.
// A lee that she enters before that cannot be told from a real one.
func TestTheFunnelsLeeGivesNoFalseAllClear(t *testing.T) {
	t.Parallel()
	const seconds = 3600
	for n := range uint64(2 * *storms) {
		seed := *firstSeed + n
		c := chance{rand.New(rand.NewPCG(seed, 101))}
		truth := randomStorm(c, seconds)
		begin, loss, edgeDeg := c.between(2100, 2700), c.between(0.45, 0.7), c.between(1, 20)
		angles := []float64{begin, c.between(0, 120), begin + c.between(120, 400), 180}
		wantNoFalseAllClear(t, example(t, "ferry"), seed, seconds, func(t int) second {
			s := truth(t)
			s.HeadingDeg = s.WindFromDeg - ramp(t, angles...)
			shade := min(max((math.Abs(apparentAngleDeg(&s))-150)/edgeDeg, 0), 1)
			s.Anemometers = []script.Anemometer{{Talker: "WI", Loss: loss * shade}}
			return s
		})
	}
}

// ordinaryWatch returns six hours of calms, breezes and gales, with turns, changes of speed, tide lines and squalls.
func ordinaryWatch(c chance, seconds int) func(int) second {
	wander := func(leastGapS, mostGapS, leastRampS, mostRampS float64, draw func() float64) []float64 {
		points := []float64{0, draw()}
		for t := 0.0; t < float64(seconds); {
			begin := t + c.between(leastGapS, mostGapS)
			t = begin + c.between(leastRampS, mostRampS)
			points = append(points, begin, points[len(points)-1], t, draw())
		}
		return points
	}
	winds := wander(1800, 5400, 1800, 3600, func() float64 { return max(0, c.between(-5, 22)) })
	directions := wander(600, 3600, 600, 3600, func() float64 { return c.between(0, 200) })
	speeds := wander(900, 5400, 180, 600, func() float64 { return c.between(4, 20) })
	tides := wander(900, 3600, 20, 120, func() float64 { return c.between(-2, 2) })
	headings := c.turns(seconds, 120, 2400)
	squalls := []float64{0, 0}
	for t := c.between(600, 5400); t < float64(seconds); t += c.between(1200, 7200) {
		moreMS, top := c.between(6, 20), t+c.between(5, 60)
		end := top + c.between(20, 120)
		squalls = append(squalls, t, 0, top, moreMS, end, moreMS, end+c.between(5, 120), 0)
	}
	setDeg, listDeg, twins := c.between(0, 360), c.between(-1.5, 1.5), c.IntN(2) == 0
	return func(t int) second {
		squallMS := ramp(t, squalls...)
		s := second{
			WindMS: ramp(t, winds...) + squallMS, WindFromDeg: ramp(t, directions...) + 3*squallMS,
			HeadingDeg: ramp(t, headings...), SpeedKn: ramp(t, speeds...), SetDeg: setDeg, DriftKn: ramp(t, tides...),
		}
		s.HeelDeg = some(listDeg + windHeelDeg(&s, t))
		if twins {
			s.Anemometers = []script.Anemometer{{Talker: "WI"}, {Talker: "WJ", Loss: 0.05, OffsetDeg: 3}}
		}
		return s
	}
}

func TestSoundInstrumentsAreNeverBlamed(t *testing.T) {
	const seconds = 6 * 3600
	unwell := func(s advisor.SensorState) bool { return s.Health != "ok" }
	for n := range uint64(*soundDays * 4) {
		seed := *firstSeed + n
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			c := chance{rand.New(rand.NewPCG(seed, 102))}
			at := ordinaryWatch(c, seconds)
			ship := script.NewShip(ferryMastM, c.between(0.04, 0.11), seed)
			scripted(testenv.Must(advisor.New(example(t, "ferry"))), ship, 0, seconds, at, func(s int, state *advisor.State, _ []advisor.Alert) {
				if slices.ContainsFunc(state.Sensors, unwell) || slices.ContainsFunc(state.Instruments, unwell) || state.Wind.Basis != "ground" {
					t.Fatalf("at %d s: %v, %v, basis %q in %.1f m/s", s, state.Sensors, state.Instruments, state.Wind.Basis, at(s).WindMS)
				}
			})
		})
	}
}

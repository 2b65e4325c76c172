package advisor_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	script "beamwind/internal/testenv/voyage"
	"beamwind/model"
	"beamwind/nmea"
)

// call plays a script to an advisor, and keeps what sounded.
type call struct {
	*advisor.Advisor
	t      *testing.T
	cfg    advisor.Config
	ship   *script.Ship
	parser *nmea.Parser
	second int

	state   *advisor.State
	phases  []advisor.Name // each change
	sounded []string       // the key of each alert that began to sound
	soundAt []int
	active  map[string]advisor.Alert
}

// portFerry has her antenna 40 m forward of midships, and her hawse 32 m forward of that.
func portFerry(t *testing.T) advisor.Config {
	cfg := example(t, "ferry")
	cfg.Ship.GNSSForwardM = new(40.0)
	cfg.Ship.Anchor = model.Anchor{MassKg: 8700, ChainM: 0.084, HawseForwardM: 72, HawseHeightM: 10}
	cfg.Ship.BowThruster.ThrustN = 400e3
	cfg.Ship.SternThruster = model.Thruster{ThrustN: 400e3, ForwardM: -62}
	return cfg
}

func newCall(t *testing.T, cfg advisor.Config, seed uint64) *call {
	return &call{
		Advisor: testenv.Must(advisor.New(cfg)), t: t, cfg: cfg, active: map[string]advisor.Alert{},
		ship: script.NewShip(cfg.Anemometers[0].Mounting.HeightM, 0.06, seed), parser: nmea.NewParser(nmea.Options{}),
	}
}

func (c *call) now() time.Time { return script.Start.Add(time.Duration(c.second) * time.Second) }

// until plays the script up to a second.
func (c *call) until(end int, play func(t int) second) {
	var reading nmea.Reading
	for c.second < end {
		for _, line := range c.ship.Sentences(c.second, play(c.second)) {
			if c.parser.Parse(line, &reading) == nmea.Used || reading.NoFix() {
				c.Read(c.now().Add(500*time.Millisecond), "bridge", &reading)
			}
		}
		c.second++
		var changes []advisor.Alert
		c.state, changes = c.Tick(c.now())
		if n := len(c.phases); n == 0 || c.phases[n-1] != c.state.Phase {
			c.phases = append(c.phases, c.state.Phase)
		}
		for _, a := range changes {
			if _, stood := c.active[a.Key]; !stood && a.State == advisor.Unacknowledged {
				c.sounded = append(c.sounded, a.Key)
				c.soundAt = append(c.soundAt, c.second)
			}
			if c.active[a.Key] = a; !a.State.Active() {
				delete(c.active, a.Key)
			}
		}
	}
}

func (c *call) order(command advisor.Command) {
	c.t.Helper()
	_, err := c.Command(c.now(), command)
	testenv.Check(c.t, err)
}

func (c *call) restart() {
	memory := c.Memory()
	c.Advisor = testenv.Must(advisor.New(c.cfg))
	testenv.Check(c.t, c.Restore(memory))
}

// wantSounded compares what has sounded since it was last asked, and returns when.
func (c *call) wantSounded(keys ...string) (seconds []int) {
	c.t.Helper()
	if !slices.Equal(c.sounded, keys) {
		c.t.Fatalf("by %d s, %v sounded at %v; want %v", c.second, c.sounded, c.soundAt, keys)
	}
	seconds = c.soundAt
	c.sounded = nil
	c.soundAt = nil
	return seconds
}

// wantText wants the alert to stand with these words in its text, or with none not to stand.
func (c *call) wantText(key, words string) {
	c.t.Helper()
	if a, stands := c.active[key]; stands != (words != "") || !strings.Contains(a.Text, words) {
		c.t.Errorf("at %d s %s stands: %v, with %q; want %q", c.second, key, stands, a.Text, words)
	}
}

func (c *call) wantPhase(want advisor.Name) {
	c.t.Helper()
	if c.state.Phase != want {
		c.t.Errorf("at %d s she is %q, want %q; she has been %q", c.second, c.state.Phase, want, c.phases)
	}
}

func mode(m advisor.Mode) advisor.Command {
	return advisor.Command{Verb: advisor.SetMode, Value: advisor.Setting(m)}
}

// crossing is a ferry's trips to and fro. Each ends with a swing, and she is stopped from second berthed of it.
type crossing struct{ berthed, length int }

func (c crossing) in(windMS float64) func(int) second {
	return func(t int) second {
		s := t % c.length
		end := float64(c.berthed)
		kn := ramp(s, 0, 0, 120, 3, 420, 8, 600, 17, end-840, 17, end-540, 8, end-240, 4, end-60, 1.5, end, 0)
		rpm := 0.0
		if kn > 0 {
			rpm = 7*kn + 10
		}
		return second{
			WindMS: windMS, WindFromDeg: 250, SpeedKn: kn, NoYaw: kn == 0, ShaftsRPM: []float64{rpm},
			HeadingDeg: 20 + 180*float64(t/c.length%2) + ramp(s, end-240, 0, end, 180),
		}
	}
}

var shortCrossing = crossing{berthed: 1900, length: 2300}

// ferryDay makes three short calls, or with BEAMWIND_LONG set, the ten of a whole day.
func ferryDay() (trip crossing, calls int) {
	if os.Getenv("BEAMWIND_LONG") != "" {
		return crossing{berthed: 4140, length: 5400}, 10
	}
	return shortCrossing, 3
}

func TestAFerryThatKnowsHerBerthsSoundsNothing(t *testing.T) {
	t.Parallel()
	trip, calls := ferryDay()
	c := newCall(t, portFerry(t), 1)
	c.until(2*trip.length, trip.in(11))
	c.restart()
	c.sounded, c.soundAt, c.phases = nil, nil, nil
	c.until(calls*trip.length, trip.in(11))
	c.wantSounded()
	if got := fmt.Sprint(c.phases[:5]); got != "[alongside manoeuvring under-way manoeuvring alongside]" {
		t.Error(got)
	}
}

func TestLeavingAQuayHeadToWindIsNotRidingToAnAnchor(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	c.until(1000, func(t int) second {
		return second{WindMS: 8, WindFromDeg: 20, SpeedKn: ramp(t, 800, 0, 920, 3), NoYaw: true} // and no shaft speed
	})
	if !slices.Contains(c.phases, "alongside") || slices.Contains(c.phases, "at-anchor") {
		t.Error(c.phases)
	}
}

// portAt returns a port that lies north and east of where a script starts.
func portAt(northM, eastM float64) model.Port {
	const metresPerRad = 60 * 1852 / degree
	lat := 55.5*degree + northM/metresPerRad
	return model.Port{Name: "Ystad", LatitudeRad: lat, LongitudeRad: 15*degree + eastM/metresPerRad/math.Cos(lat), RadiusM: 1852}
}

func TestAPortHasItsOwnLimitsAndTerrain(t *testing.T) {
	t.Parallel()
	for from, want := range map[float64][]string{200: {"thruster-limit"}, 280: nil} {
		cfg := portFerry(t)
		port := portAt(2500, 0)
		port.WindLimitMS = 20
		port.Limits = []model.WindLimit{{FromRad: 350 * degree, ToRad: 230 * degree, WindMS: 8}}
		port.Sectors = []model.Sector{{FromRad: 260 * degree, ToRad: 300 * degree, Terrain: model.Terrain{Kind: model.Town}}}
		cfg.Environment.Ports = []model.Port{port}
		c := newCall(t, cfg, 1)
		c.until(400, func(int) second { return second{WindMS: 10, WindFromDeg: from, SpeedKn: 7} })
		c.wantPhase("manoeuvring")
		if c.wantSounded(want...); want != nil {
			c.wantText("thruster-limit", "limit of 16 kn for Ystad")
		}
		if town := c.state.Terrain == "town"; town != (want == nil) {
			t.Errorf("with wind from %v the terrain is %s", from, c.state.Terrain)
		}
	}
}

func TestPassingAPortAtSeaSpeedIsNoCall(t *testing.T) {
	t.Parallel()
	cfg := portFerry(t)
	cfg.Environment.Ports = []model.Port{portAt(2000, 500)}
	c := newCall(t, cfg, 1)
	c.until(400, func(int) second { return second{WindMS: 18, WindFromDeg: 60, SpeedKn: 16} })
	c.wantSounded()
	if len(c.phases) != 1 {
		t.Error(c.phases)
	}
}

func TestLosingWayAtSeaEndsNothing(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	c.until(1500, func(t int) second {
		return second{WindMS: 21, WindFromDeg: 120, SpeedKn: ramp(t, 100, 7, 300, 0), HeadingDeg: ramp(t, 300, 0, 500, 30),
			SetDeg: 300, DriftKn: ramp(t, 250, 0, 500, 2), ShaftsRPM: []float64{ramp(t, 100, 60, 101, 0)}}
	})
	c.wantPhase("adrift")
	c.wantText("critical-wind", "The danger has not passed")
}

func TestHoveToWithNoShaftSpeedEndsNoAlarm(t *testing.T) {
	t.Parallel()
	c := newCall(t, example(t, "ferry"), 1)
	c.until(1800, func(t int) second {
		headingDeg := ramp(t, 300, 120, 500, 20) + 15*math.Sin(float64(t)/60)
		return second{WindMS: 20, HeadingDeg: headingDeg, SpeedKn: ramp(t, 0, 10, 300, 0)}
	})
	c.wantPhase("at-anchor")
	c.wantText("critical-wind", "course")
	c.order(mode(advisor.Anchored))
	c.until(1805, func(int) second { return second{WindMS: 20, HeadingDeg: 20} })
	c.wantText("critical-wind", "")
}

func TestKeepingStationIsNotLyingAlongside(t *testing.T) {
	t.Parallel()
	for windMS, want := range map[float64][]string{13: nil, 19: {"thruster-limit"}} {
		c := newCall(t, example(t, "ferry"), 1)
		c.until(700, func(int) second { return second{WindMS: windMS, WindFromDeg: 75, ShaftsRPM: []float64{60, 60}} })
		c.wantPhase("manoeuvring")
		c.wantSounded(want...)
	}
}

func TestHarbourModeChosenAtTheBerthJudgesTheSailing(t *testing.T) {
	t.Parallel()
	berthed := func(int) second { return second{WindMS: 18, WindFromDeg: 90, NoYaw: true} }
	c := newCall(t, portFerry(t), 1)
	c.until(300, berthed)
	c.restart()
	c.until(320, berthed)
	c.wantPhase("alongside")
	c.wantSounded()
	c.order(mode(advisor.Harbour))
	c.until(500, berthed)
	c.wantSounded("thruster-limit")
	c.wantText("thruster-limit", "Order tugs")
}

// steer gives a second the course and speed that keep her antenna on a path, in metres north and east.
func steer(s second, path func(t int) complex128, t int) second {
	speedMS, courseRad := cmplx.Polar(path(t) - path(t-1))
	s.Fix = &script.Fix{CourseDeg: courseRad / degree, SpeedKn: speedMS / knot}
	s.NoYaw = true
	return s
}

func TestInAGaleSheIsWarnedOnceForEachCall(t *testing.T) {
	t.Parallel()
	trip, calls := ferryDay()
	c := newCall(t, portFerry(t), 2)
	c.until(3*trip.length, trip.in(18)) // by then she knows both ports, and has come into one
	c.sounded, c.soundAt = nil, nil
	for start := 3 * trip.length; start <= calls*trip.length; start += trip.length {
		c.until(start+900, trip.in(18))
		c.wantSounded() // she sails under the warning with which she berthed
		c.until(start+trip.length, trip.in(18))
		if early := start + trip.berthed - c.wantSounded("thruster-limit")[0]; early < 600 {
			t.Errorf("she is warned %d s before she berths", early)
		}
		c.wantText("thruster-limit", "of tug pull")
	}
}

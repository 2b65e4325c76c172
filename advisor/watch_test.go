package advisor_test

import (
	"bytes"
	"encoding/csv"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/golden"
	"beamwind/model"
)

func anchored(a advisor.Anchor) advisor.Command {
	c := mode(advisor.Anchored)
	c.Anchor = &a
	return c
}

func moored(m advisor.Mooring) advisor.Command {
	c := mode(advisor.Moored)
	c.Mooring = &m
	return c
}

// lyingBack is for [sheering] at its start.
var lyingBack = anchored(advisor.Anchor{CableM: 190, DepthM: 25, BearingDeg: new(0.0), DistanceM: new(180.0)})

// sheering has her hawse swing 25° each way on 180 m of reach, and her head 40°, in a northerly wind.
// Her antenna is abaftM behind the hawse. From dragsAt she drags at 1 kn.
func sheering(windMS, abaftM float64, dragsAt int) func(int) second {
	headingRad := func(t int) float64 { return 40 * degree * math.Sin(float64(t)/70) }
	antenna := func(t int) complex128 {
		hawse := -cmplx.Rect(180, 25*degree*math.Sin(float64(t)/60))
		return hawse - cmplx.Rect(abaftM, headingRad(t)) - complex(knot*float64(max(0, t-dragsAt)), 0)
	}
	return func(t int) second {
		return steer(second{WindMS: windMS, HeadingDeg: headingRad(t) / degree, ShaftsRPM: []float64{0}}, antenna, t)
	}
}

const holds = math.MaxInt32

func TestSheeringAndBadFixesAreSilentAndADragIsNot(t *testing.T) {
	t.Parallel()
	night := 1500
	if os.Getenv("BEAMWIND_LONG") != "" {
		night = 10 * 3600
	}
	for i, antenna := range []struct {
		forwardM float64
		known    bool
	}{{40, true}, {-60, true}, {-60, false}, {55, false}} {
		cfg := portFerry(t)
		if cfg.Ship.GNSSForwardM = nil; antenna.known {
			cfg.Ship.GNSSForwardM = &antenna.forwardM
		}
		dragsAt := night + 97*i
		swing := sheering(19, 72-antenna.forwardM, dragsAt)
		play := func(t int) second {
			s := swing(t)
			switch at := t % 1500; {
			case at == 300:
				s.JumpM = -3000
			case at > 600 && at < 690:
				s.JumpM = -80
			case at > 900 && at < 915:
				s.NoFix = true
			}
			return s
		}
		c := newCall(t, cfg, uint64(i))
		c.until(1, play)
		c.order(lyingBack)
		c.until(1100, play)
		c.restart()
		c.until(dragsAt, play)
		c.wantSounded()
		c.wantPhase("at-anchor")
		c.until(dragsAt+280, swing)
		// With the antenna's place unknown the circle is wider while she is sheered.
		if late := c.wantSounded("anchor-drag")[0] - dragsAt; antenna.known && late > 180 {
			t.Errorf("%+v: the alarm comes after %d s", antenna, late)
		}
	}
}

func TestAFarJumpThatLastsIsALostPositionAndNoDrag(t *testing.T) {
	t.Parallel()
	swing := sheering(12, 32, holds)
	c := newCall(t, portFerry(t), 1)
	c.until(1, swing)
	c.order(lyingBack)
	c.until(800, func(t int) second {
		s := swing(t)
		if t > 300 && t < 420 {
			s.JumpM = -600
		}
		return s
	})
	c.wantSounded("position-lost")
	c.wantText("position-lost", "")
}

func TestTheWatchIsOfferedMovedAndLeftBehind(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	swing := sheering(9, 32, holds)
	c.until(754, swing) // her hawse is then downwind of the anchor
	c.wantText("check-mode", "Set the anchor watch")

	c.order(anchored(advisor.Anchor{CableM: 190, DepthM: 25}))
	c.until(755, swing)
	near(t, "distance just after letting go", c.state.Anchor.DistanceM, 0, 3)
	c.wantText("check-mode", "")
	c.order(anchored(advisor.Anchor{BearingDeg: new(0.0), DistanceM: new(180.0)}))
	c.order(anchored(advisor.Anchor{CableM: 220, KeepPlace: true}))
	c.until(850, swing)
	near(t, "distance", c.state.Anchor.DistanceM, 180, 3)
	near(t, "radius", c.state.Anchor.RadiusM, math.Sqrt(220*220-35*35)+15+0.035*32, 0.01)

	heading := c.state.Ship.HeadingDeg.Value
	c.until(1500, func(t int) second {
		return second{WindMS: 9, HeadingDeg: ramp(t, 850, heading, 900, 0), SpeedKn: ramp(t, 850, 0, 1400, 8), ShaftsRPM: []float64{60}}
	})
	c.wantSounded()
	c.wantText("check-mode", "the anchor watch has stopped")
	c.wantPhase("under-way")
}

func TestDraggingAwayWithNoWatchDoesNotEndTheCaution(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	c.until(2700, sheering(9, 32, 800))
	c.wantPhase("adrift")
	c.wantText("check-mode", "Check whether the anchor is dragging")
}

func TestTheSeaReachesAnAnchorage(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	swing := sheering(18, 32, holds)
	c.until(60, swing)
	heightM := c.state.Stability.WaveHeightM.Value
	c.order(lyingBack)
	c.until(120, swing)
	if got := c.state.Stability.WaveHeightM.Value; heightM < 1 || got < heightM {
		t.Errorf("waves of %.1f m became %.1f m when the watch was set", heightM, got)
	}
}

func TestLosingAnInstrumentHoldsADragAlarm(t *testing.T) {
	t.Parallel()
	c := newCall(t, portFerry(t), 1)
	drag := sheering(10, 32, 0)
	c.until(1, drag)
	c.order(lyingBack)
	c.until(150, drag)
	c.wantSounded("anchor-drag")
	c.until(600, func(t int) second {
		s := drag(t)
		s.NoFix = true
		return s
	})
	if at := c.wantSounded("position-lost")[0]; at > 150+40 || !c.active["anchor-drag"].Held {
		t.Errorf("position-lost rises at %d s, beside %+v", at, c.active["anchor-drag"])
	}
}

func TestTheAdvisedCableEndsAnchorLoad(t *testing.T) {
	cfg := portFerry(t)
	cfg.Environment.Terrain.Kind = model.Uniform
	steady := func(windMS, cableM float64) (*advisor.AnchorState, bool) {
		anchor := &advisor.Anchor{CableM: cableM, DepthM: 25, Ground: "good"}
		a, state, err := advisor.Steady(cfg, advisor.Forecast{Mode: advisor.Anchored, Anchor: anchor, WindMS: windMS})
		testenv.Check(t, err)
		for _, alert := range a.Alerts() {
			if alert.Key == "anchor-load" {
				return state.Anchor, alert.State.Active()
			}
		}
		return state.Anchor, false
	}
	s, raised := steady(15, 192.5)
	// By iteration: 3 × 8,700 kg and 0.75 of the chain on the ground, against 5 × ½ρ × 0.45 × 898 m² × U².
	near(t, "holding", s.HoldingT, 32.01, 0.01)
	near(t, "limit", s.LimitMS, 15.9, 0.1)
	if _, still := steady(15, s.AdvisedCableM.Value); !raised || still {
		t.Errorf("raised: %v; with %v m still raised: %v", raised, s.AdvisedCableM, still)
	}
	if s, raised := steady(25, 192.5); !raised || s.AdvisedCableM.Valid {
		t.Errorf("in a storm, raised: %v, and %v m is advised", raised, s.AdvisedCableM)
	}
}

// Ships of 170 to 236 m swung at anchor, with their antennas far aft.
func TestRealShipsAtAnchorAreFollowedByTheirBows(t *testing.T) {
	data := testenv.Must(os.ReadFile(testenv.Shared(t, "reference", "handling", "anchored-ships.csv")))
	var v *voyage
	var name string
	var first complex128
	for _, row := range testenv.Must(csv.NewReader(bytes.NewReader(data)).ReadAll())[1:] {
		cell := func(i int) float64 { return testenv.Must(strconv.ParseFloat(row[i], 64)) }
		bow := complex(cell(10), cell(11))
		fresh := row[0] != name
		if fresh {
			cfg := advisor.DefaultConfig()
			cfg.Ship = model.Ship{GNSSForwardM: new(100 - cell(6)), GNSSStarboardM: -cell(7), Anchor: model.Anchor{HawseForwardM: 100}}
			v, name, first = sail(t, cfg), row[0], bow
		}
		v.now = v.now.Add(3 * time.Minute)
		for range 12 { // the first ticks show that the position has lapsed
			v.tick()
		}
		v.send("HEHDT,%.1f,T", cell(4))
		v.send("GPGLL,37%07.4f,N,122%07.4f,W,,A,A", 60*(cell(2)-37), 60*(-cell(3)-122))
		v.tick()
		if fresh {
			v.order(anchored(advisor.Anchor{CableM: 100}))
			continue
		}
		near(t, name+" at "+row[1], v.state.Anchor.DistanceM, cmplx.Abs(bow-first), 1)
	}
}

func TestBadWatchesAreRefusedAndChangeNothing(t *testing.T) {
	c := newCall(t, portFerry(t), 1)
	inSeaMode := mode(advisor.AtSea)
	inSeaMode.Anchor = &advisor.Anchor{CableM: 100}
	before := string(c.Memory())
	for want, command := range map[string]advisor.Command{
		"one shackle is 27.5 m": anchored(advisor.Anchor{CableM: 7, DepthM: 25}),
		"cable_m must":          anchored(advisor.Anchor{CableM: math.NaN()}),
		"both bearing_deg":      anchored(advisor.Anchor{CableM: 190, BearingDeg: new(10.0)}),
		"cannot be 300 m away":  anchored(advisor.Anchor{CableM: 190, BearingDeg: new(10.0), DistanceM: new(300.0)}),
		"none is set":           anchored(advisor.Anchor{CableM: 190, KeepPlace: true}),
		"good or poor":          anchored(advisor.Anchor{CableM: 190, Ground: "mud"}),
		"side of the quay":      moored(advisor.Mooring{CapacityT: 200}),
		"lines and mbl_t":       moored(advisor.Mooring{Quay: "port", Lines: 8}),
		"capacity_t must":       moored(advisor.Mooring{Quay: "port", CapacityT: 2e6}),
		"only with the mode":    inSeaMode,
	} {
		if _, err := c.Command(c.now(), command); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	if after := string(c.Memory()); after != before {
		t.Error(after)
	}
}

func TestOnlyTheWindMovingHerFromTheBerthIsAnAlarm(t *testing.T) {
	t.Parallel()
	const starts = 200
	kn := func(t int) float64 { return ramp(t, starts, 0, starts+200, 1.5) }
	rpm := func(t int, turning float64) []float64 { return []float64{ramp(t, starts-20, 0, starts-19, turning)} }
	swing := func(t int) float64 { return ramp(t, starts, 0, starts+150, 60) * degree }
	about := func(pivotM float64, windDeg func(t int) float64) func(int) second {
		return func(t int) second {
			s := second{WindMS: 12, WindFromDeg: windDeg(t), HeadingDeg: swing(t) / degree, ShaftsRPM: []float64{0}}
			return steer(s, func(t int) complex128 { return -cmplx.Rect(pivotM-40, swing(t)) }, t)
		}
	}
	for name, c := range map[string]struct {
		play  func(int) second
		alarm bool
	}{
		"blown off": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 90, NoYaw: true, SpeedKn: kn(t), LeewayDeg: -90, ShaftsRPM: rpm(t, 0)}
		}, true},
		"blown off, with no word of her shafts": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 90, NoYaw: true, SpeedKn: kn(t), LeewayDeg: -90}
		}, true},
		"her stern lines part":    {about(80, func(int) float64 { return 90 }), true},
		"she swings to an anchor": {about(80, func(t int) float64 { return ramp(t, starts-20, 0, starts+130, 60) }), false},
		"she leaves sideways under power": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 90, NoYaw: true, SpeedKn: kn(t), LeewayDeg: -80, ShaftsRPM: rpm(t, 40)}
		}, false},
		"she leaves ahead, with no word of her shafts": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 150, NoYaw: true, SpeedKn: kn(t)}
		}, false},
		"tugs pull her off against the wind": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 90, NoYaw: true, SpeedKn: kn(t), LeewayDeg: 90, ShaftsRPM: rpm(t, 0)}
		}, false},
		"a crane disturbs the fix": {func(t int) second {
			return second{WindMS: 12, WindFromDeg: 120, NoYaw: true, JumpM: ramp(t, starts, 0, starts+1, 25, starts+120, 25, starts+121, 0)}
		}, false},
	} {
		t.Run(name, func(t *testing.T) {
			v := newCall(t, portFerry(t), 1)
			v.order(mode(advisor.Moored))
			v.until(starts+160, c.play)
			if c.alarm {
				v.wantSounded("berth-moving")
			}
			v.wantSounded()
		})
	}
}

func TestABreakawayInAGaleIsNotTakenForSailing(t *testing.T) {
	t.Parallel()
	for name, play := range map[string]func(int) second{
		"engine started as a precaution": func(t int) second {
			return second{WindFromDeg: 270, SetDeg: 90, ShaftsRPM: []float64{ramp(t, 150, 0, 151, 120)}}
		},
		"astern, with no shaft speed": func(int) second { return second{WindFromDeg: 350, SetDeg: 180} },
	} {
		t.Run(name, func(t *testing.T) {
			c := newCall(t, portFerry(t), 1)
			c.order(moored(advisor.Mooring{Quay: "port"}))
			c.until(700, func(t int) second {
				s := play(t)
				s.WindMS, s.NoYaw, s.DriftKn = 19, true, ramp(t, 550, 0, 650, 1.5)
				return s
			})
			c.wantSounded("berth-moving")
		})
	}
}

func TestForceOffTheQuay(t *testing.T) {
	cfg := portFerry(t)
	cfg.Environment.Terrain.Kind = model.Uniform
	steady := func(m advisor.Mooring, windMS, angleDeg float64) (state *advisor.State, raised bool) {
		a, state, err := advisor.Steady(cfg, advisor.Forecast{Mode: advisor.Moored, Mooring: &m, WindMS: windMS, AngleRad: angleDeg * degree})
		testenv.Check(t, err)
		for _, alert := range a.Alerts() {
			raised = raised || alert.Key == "mooring-load" && alert.State.Active()
		}
		return state, raised
	}
	held := advisor.Mooring{Quay: "port", CapacityT: 100}
	// Abeam, ½ × 1.225 × 0.9 × 4223 m² × 20² is 95 t, shared equally.
	s, raised := steady(held, 20, -90)
	near(t, "bow", s.Mooring.BowForceT, 47.5, 0.1)
	near(t, "stern", s.Mooring.SternForceT, 47.5, 0.1)
	near(t, "limit", s.Mooring.LimitMS, 20.5, 0.1)
	if !raised || s.Governing.Subject != "mooring" {
		t.Errorf("raised: %v, and %s governs", raised, s.Governing.Subject)
	}
	if s, _ := steady(held, 20, -50); s.Mooring.BowForceT.Value <= s.Mooring.SternForceT.Value {
		t.Errorf("wind on the bow gives %+v", s.Mooring)
	}
	if s, raised := steady(held, 25, 90); raised || s.Mooring.LimitMS.Valid || s.Mooring.BowForceT.Value >= 0 {
		t.Errorf("wind onto the quay gives %+v", s.Mooring)
	}
	s, raised = steady(advisor.Mooring{Quay: "port", Lines: 8, MBLT: 61.2}, 25, -90)
	near(t, "planning wind", s.Mooring.PlanningWindMS, 12.8, 0.06)
	if raised || s.Mooring.Use.Valid {
		t.Error("a count of lines is judged")
	}
}

func TestGoldenPort(t *testing.T) {
	drag := sheering(16, 32, 300)
	checkVoyages(t, golden.Voyage{
		Name: "anchor-drag", Config: portFerry(t), Seconds: 620,
		Show: []string{"phase", "anchor.distance_m", "anchor.radius_m", "anchor.use"},
		Script: func(t int) second {
			s := drag(t)
			s.NoFix = t > 540
			return s
		},
		Commands: map[int]advisor.Command{2: lyingBack},
	}, golden.Voyage{
		Name: "breakaway", Config: example(t, "container-400"), Seconds: 620,
		Show: []string{"phase", "mooring.bow_force_t", "mooring.limit_ms", "mooring.bow_moved_m"},
		Script: func(t int) second {
			return second{WindMS: ramp(t, 60, 10, 400, 18), WindFromDeg: 90, NoYaw: true, SpeedKn: ramp(t, 450, 0, 650, 1.5),
				LeewayDeg: -90, ShaftsRPM: []float64{0}}
		},
		Commands: map[int]advisor.Command{2: moored(advisor.Mooring{Quay: "starboard", CapacityT: 350})},
	})
}

func TestSwingingWithTheTideIsSilentWhereverTheAntennaIs(t *testing.T) {
	t.Parallel()
	for name, noGyro := range map[string]bool{"antenna unknown": false, "no heading": true} {
		cfg := portFerry(t)
		if !noGyro {
			cfg.Ship.GNSSForwardM = nil
		}
		abaftM := map[bool]float64{false: 130, true: 32}[noGyro]
		headingRad := func(t int) float64 { return ramp(t, 60, 0, 960, 180) * degree }
		swing := func(t int) second {
			s := second{WindMS: 3, HeadingDeg: headingRad(t) / degree, NoGyro: noGyro}
			return steer(s, func(t int) complex128 { return -cmplx.Rect(180+abaftM, headingRad(t)) }, t)
		}
		t.Run(name, func(t *testing.T) {
			c := newCall(t, cfg, 1)
			c.until(1, swing)
			c.order(lyingBack)
			c.until(1050, swing)
			c.wantSounded()
		})
	}
}

func TestMooredModeFromAnEarlierVersionGetsAWatch(t *testing.T) {
	c := newCall(t, portFerry(t), 1)
	testenv.Check(t, c.Restore([]byte(`{"seq":1,"mode":"moored"}`)))
	c.until(100, func(int) second { return second{WindMS: 8, NoYaw: true} })
	if m := c.state.Mooring; m == nil || !m.Watching {
		t.Errorf("the berth watch is %+v", m)
	}
}

func TestAnAnchorLetGoJustAfterAReloadHasTheSameCircle(t *testing.T) {
	radiusM := func(reload bool) advisor.Number {
		c := newCall(t, portFerry(t), 1)
		lying := sheering(12, 32, holds)
		c.until(30, lying)
		if reload {
			checkpoint := testenv.Must(c.Checkpoint())
			c.Advisor = testenv.Must(advisor.New(c.cfg))
			testenv.Check(t, c.Resume(checkpoint))
		}
		c.order(lyingBack)
		c.until(40, lying)
		return c.state.Anchor.RadiusM
	}
	// The cable reaches √(190² − 35²) = 186.7 m, and the margin is 16.1 m.
	near(t, "the circle", radiusM(false), 202.8, 0.2)
	near(t, "the circle after a reload", radiusM(true), 202.8, 0.2)
}

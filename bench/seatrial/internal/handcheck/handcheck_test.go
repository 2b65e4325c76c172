package handcheck

import (
	"math"
	"testing"

	"seatrial/internal/sim"
)

func forEachShip(t *testing.T, test func(t *testing.T, name sim.ShipName, ship *sim.Ship)) {
	for _, name := range sim.Fleet() {
		t.Run(string(name), func(t *testing.T) {
			ship, err := sim.NewShip(name)
			if err != nil {
				t.Fatal(err)
			}
			test(t, name, ship)
		})
	}
}

func wantBetween(t *testing.T, what string, got, least, most float64) {
	t.Helper()
	if math.IsNaN(got) || got < least || got > most {
		t.Errorf("%s is %.2f, want %.2f to %.2f", what, got, least, most)
	}
}

func TestTurningCircleMeetsTheIMOStandard(t *testing.T) {
	forEachShip(t, func(t *testing.T, _ sim.ShipName, ship *sim.Ship) {
		circle := turnCircle(*ship)
		wantBetween(t, "the tactical diameter in lengths", circle.diameterLengths, 2, 5)
		wantBetween(t, "the advance in lengths", circle.advanceLengths, 2, 4.5)
		wantBetween(t, "the outward heel", circle.heelDeg, 0.5, 10)
	})
}

// The standard's limit goes from 10° to 20° with a ship's length over her speed.
// The trawler is not held to it: it applies from a length of 100 m, and she would fail it.
func TestZigzagOvershootIsSmall(t *testing.T) {
	forEachShip(t, func(t *testing.T, name sim.ShipName, ship *sim.Ship) {
		mostDeg := 10.0
		if name == sim.Trawler {
			mostDeg = 15
		}
		wantBetween(t, "the overshoot", zigzagOvershootDeg(*ship), 1, mostDeg)
	})
}

func TestSheRollsInHerStatedPeriod(t *testing.T) {
	forEachShip(t, func(t *testing.T, _ sim.ShipName, ship *sim.Ship) {
		wantBetween(t, "the period over the stated one", rollPeriodS(*ship)/ship.RollPeriodS, 0.98, 1.02)
	})
}

// The hand calculation has one pressure for all ships. A low ship meets less wind than that.
func TestBeamWindHeelsHerAsByHand(t *testing.T) {
	forEachShip(t, func(t *testing.T, name sim.ShipName, ship *sim.Ship) {
		least := 0.9
		if name == sim.Coaster || name == sim.Trawler {
			least = 0.7
		}
		wantBetween(t, "the heel over that by hand", beamWindHeelDeg(*ship)/beamWindHeelByHandDeg(ship), least, 1)
	})
}

func TestSheHoldsHerCourseInABeamGale(t *testing.T) {
	forEachShip(t, func(t *testing.T, name sim.ShipName, ship *sim.Ship) {
		gale, err := sailInGale(name, 90)
		if err != nil {
			t.Fatal(err)
		}
		wantBetween(t, "the speed over her top speed", gale.speedKn/ship.TopSpeedKn, 0.75, 0.85)
		wantBetween(t, "the rudder, which keeps her from the wind", gale.rudderDeg, -15, -2)
		wantBetween(t, "the leeway", gale.leewayDeg, 2, 10)
		wantBetween(t, "the yaw", gale.yawRMSDeg, 0.1, 2)
		wantBetween(t, "the roll", gale.rollRMSDeg, 0.2, 8)
	})
}

package advisor_test

import (
	"math"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

// turnHeeling takes the ferry through a turn to starboard at 16 kn, in which she heels a factor times
// as much as her stated GM gives: tan φ = u·r·(KG − d/2)/(g·GM). A pendulum adds u·r/g.
func (v *voyage) turnHeeling(rateDegMin, factor float64, pendulum bool) {
	const kgM, draughtM, gmM = 13, 6.5, 1.6
	v.speedMS = 16 * knot
	calm := v.blow(4, 0)
	v.run(180, calm, v.heeling(1, 0.5))
	slope := v.speedMS * rateDegMin * degree / 60 / 9.81
	outwardDeg := math.Atan(factor*slope*(kgM-draughtM/2)/gmM) / degree
	if pendulum {
		outwardDeg += slope / degree
	}
	v.run(120, func() { v.headingDeg = math.Mod(v.headingDeg+rateDegMin/60, 360) }, calm, v.heeling(1-outwardDeg, 0.5))
	v.run(60, calm, v.heeling(1, 0.5))
}

func TestHeelInATurnIsHeldAgainstTheStatedGM(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name               string
		rateDegMin, factor float64
		pendulum           bool
		raises             string
	}{
		{"a sound ship, hard over", 90, 1, true, ""},
		{"a little more than predicted", 60, 1.4, true, ""},
		{"a hard turn", 60, 1.9, false, "low-gm"},
		{"a gentle turn", 22, 2.2, true, "check-loading"},
		{"a gentle turn of a very tender ship", 20, 4, false, "low-gm"},
		{"too gentle to tell", 12, 3, true, ""},
	} {
		v := sail(t, ferry(t))
		v.turnHeeling(c.rateDegMin, c.factor, c.pendulum)
		for _, key := range []string{"low-gm", "check-loading"} {
			if a := v.alert(key); a.State.Active() != (key == c.raises) {
				t.Errorf("%s: %s is %s: %s", c.name, key, a.State, a.Text)
			}
		}
		if gm := v.state.Stability.MeasuredGMM; gm.Valid {
			t.Errorf("%s: a GM of %v is shown", c.name, gm)
		}
	}
}

func TestAGentleTurnIsHeldAgainstHerOwnEarlierTurns(t *testing.T) {
	v := sail(t, ferry(t))
	for range 3 {
		v.turnHeeling(40, 0.7, true)
	}
	v.wantQuiet()
	v.turnHeeling(40, 1.4, true)
	v.wantWords("check-loading", "The ship heeled 5 deg in a turn, where 3 deg was expected.")
}

func TestOnlyASoundTurnClearsWhatATurnHasShown(t *testing.T) {
	v := sail(t, ferry(t))
	v.turnHeeling(60, 2.5, false)
	v = v.restart(ferry(t), v.Memory())
	v.run(900, v.blow(4, 0), v.heeling(1, 0.5))
	v.want("low-gm", advisor.Unacknowledged)
	v.turnHeeling(60, 0.8, false)
	v.run(120, v.blow(4, 0), v.heeling(1, 0.5))
	v.want("low-gm", advisor.Rectified)
}

// By hand: GZ is 0.28 m at 10°, so r = 0.28·9.81/(U·9.75·cos 10°), which is 95.5 deg/min at 20 kn.
func TestTheFastestTurnFollowsHerGM(t *testing.T) {
	cfg := ferry(t)
	cfg.Ship.MaxSpeedMS = 20 * knot
	near(t, "as stated", testenv.Must(advisor.New(cfg)).Describe().Conditions[0].TurnRateDegMin, 95, 0)
	// With half the GM, GZ is 0.141 m and KG − d/2 is 10.55 m.
	near(t, "at half the GM", testenv.Must(advisor.New(withGM(cfg, 0.5))).Describe().Conditions[0].TurnRateDegMin, 44, 0)
}

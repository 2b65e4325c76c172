package advisor_test

import (
	"testing"

	"beamwind/advisor"
	"beamwind/internal/testenv/golden"
	script "beamwind/internal/testenv/voyage"
)

func TestGoldenStability(t *testing.T) {
	ferry := example(t, "ferry")
	slowRoll := script.Roll(28, 1) // her booklet gives 18.9 s
	failing := example(t, "ferry")
	failing.Ship.Conditions[0].FloodingRad = 18 * degree
	checkVoyages(t, golden.Voyage{
		Name: "answered-storm", Config: ferry, Seconds: 1800,
		Script: func(t int) second {
			return second{WindMS: ramp(t, 60, 15, 600, 36, 800, 36, 1000, 10), WindFromDeg: 10, SpeedKn: 14}
		},
		Commands: map[int]advisor.Command{
			1200: {Verb: advisor.Trust, Value: "wind"},
			450:  {Verb: advisor.Silence},
			520:  {Verb: advisor.Transfer, Key: "stability-limit"},
			560:  {Verb: advisor.Reclaim},
			580:  {Verb: advisor.Acknowledge, Key: "stability-limit"},
			590:  {Verb: advisor.Acknowledge, Key: "high-wind"},
			600:  {Verb: advisor.SetSeaState, Value: "9"},
		},
	}, golden.Voyage{
		Name: "list", Config: ferry, Seconds: 1200,
		Script: func(t int) second {
			return second{WindMS: 8, WindFromDeg: 60, SpeedKn: 14, HeelDeg: some(ramp(t, 60, 0, 120, 8, 500, 8, 600, 18, 800, 18, 850, 0))}
		},
	}, golden.Voyage{
		Name: "slow-roll", Config: ferry, Seconds: 2700,
		Script: func(int) second { return second{WindMS: 10, WindFromDeg: 20, SpeedKn: 14, HeelDeg: some(slowRoll())} },
	}, golden.Voyage{
		Name: "failing-condition", Config: failing, Seconds: 70,
		Script: func(int) second { return second{WindMS: 5, SpeedKn: 14} },
	})
}

package sensors

import (
	"math"
	"testing"

	"beamwind/advisor/internal/window"
	"beamwind/internal/testenv"
	"beamwind/nmea"
)

// Each check is given a case about a tenth inside its threshold, and one about a tenth beyond it.
func TestEachCheckHasItsThreshold(t *testing.T) {
	stepOf := func(beforeMS, afterMS, edgeMS, flutterMS float64) float64 {
		return drop.ratio(step{beforeMS, afterMS, edgeMS, flutterMS})
	}
	zeroFor := func(seconds, usualMS, shipMS float64, changedS instant) float64 {
		now := instant(1000 * seconds)
		w := selfCheck{UsualMS: usualMS, SpeedChangedAt: now - 1000*changedS}
		return zero.ratio(&w, evidence{at: now, shipMS: shipMS}, 0)
	}
	frozenFor := func(seconds, trueMS, resolutionMS float64) float64 {
		ratio, _ := frozen.ratio(&selfCheck{ResolutionMS: resolutionMS}, evidence{at: instant(1000 * seconds), trueMS: trueMS}, 0)
		return ratio
	}
	twins := func(ownMS, otherMS float64, inLee bool, apartDeg float64) float64 {
		return disagreement.ratio(twinWinds{ownMS, otherMS, inLee, apartDeg * degree})
	}
	before := pair{8, 8}
	stilled := flutter{VaneRad: 0.03, Recent: 0.001, Liveliest: 0.02}
	for name, sides := range map[string][2]float64{
		"a fall's share":                  {fall.ratio(30, 25), fall.ratio(30, 24)},
		"a fall's size":                   {fall.ratio(10, 7.3), fall.ratio(10, 6.7)},
		"a drop's share":                  {stepOf(30, 22, 8, 0), stepOf(30, 20, 10, 0)},
		"a drop's size":                   {stepOf(6, 3.3, 4, 0), stepOf(6, 2.7, 4, 0)},
		"a drop's edge":                   {stepOf(30, 10, 11, 0), stepOf(30, 10, 13, 0)},
		"a drop in turbulence":            {stepOf(30, 18, 12, 2.2), stepOf(30, 18, 12, 1.8)},
		"heel to windward":                {windward.ratio(pair{-1.8, 5}), windward.ratio(pair{-2.2, 5})},
		"windward in how much wind":       {windward.ratio(pair{3, -1.35}), windward.ratio(pair{3, -1.65})},
		"a hard turn's heel":              {hardTurn.ratio(pair{4.5, 1}, 1), hardTurn.ratio(pair{5.5, 1}, 1)},
		"a hard turn's factor":            {hardTurn.ratio(pair{8, 6}, 1), hardTurn.ratio(pair{10, 6}, 1)},
		"a tender turn's factor":          {tenderTurn.ratio(pair{2.7, 1}, 2), tenderTurn.ratio(pair{3.3, 1}, 2)},
		"a gentle turn's heel":            {gentleTurn.ratio(pair{1.8, 1}, 2), gentleTurn.ratio(pair{2.2, 1}, 2)},
		"a gentle turn's length":          {gentleTurn.ratio(pair{4, 1}, 1), gentleTurn.ratio(pair{4, 1}, 2)},
		"a witness's angle before a fall": {heelFall.ratio(pair{2.7, 2.7}, 0, 2.7, 0), heelFall.ratio(pair{3.3, 3.3}, 0, 3.3, 0)},
		"a witness in a lull":             {heelFall.ratio(pair{10, 10}, 4.2, 10, 3), heelFall.ratio(pair{10, 10}, 3.4, 10, 3)},
		"a spike":                         {spike.ratio(10, 24), spike.ratio(10, 26)},
		"zero after a wind":               {zeroFor(9, 6, 0, 60), zeroFor(11, 6, 0, 60)},
		"zero after how much wind":        {zeroFor(11, 4.5, 0, 60), zeroFor(11, 5.5, 0, 60)},
		"zero under way":                  {zeroFor(27, 3, 5, 60), zeroFor(33, 3, 5, 60)},
		"zero while running":              {zeroFor(270, 3, 5, 1), zeroFor(330, 3, 5, 1)},
		"nothing, as a share":             {0.9 / zero.nothingMS(10), 1.1 / zero.nothingMS(10)},
		"nothing, at most":                {1.4 / zero.nothingMS(30), 1.6 / zero.nothingMS(30)},
		"frozen in turbulence":            {frozenFor(110, 10, 0.1), frozenFor(130, 10, 0.1)},
		"frozen in light air":             {frozenFor(820, 2, 0.1), frozenFor(980, 2, 0.1)},
		"frozen in how much wind":         {frozenFor(130, 2.7, 0.1), frozenFor(130, 3.3, 0.1)},
		"frozen and coarse":               {frozenFor(130, 9, 0.5), frozenFor(130, 11, 0.5)},
		"flat speed":                      {flat.ratio(30, 0.2, stilled), flat.ratio(30, 0.16, stilled)},
		"flat beside a live vane":         {flat.ratio(30, 0.1, flutter{0.008, 0.001, 0, 0.02}), flat.ratio(30, 0.1, flutter{0.0095, 0.001, 0, 0.02})},
		"flat after turbulence":           {flat.ratio(30, 0.1, flutter{0.03, 0.004, 0, 0.007}), flat.ratio(30, 0.1, flutter{0.03, 0.004, 0, 0.009})},
		"flat in how much wind":           {flat.ratio(14, 0.05, stilled), flat.ratio(16, 0.05, stilled)},
		"a loop's likeness":               {loop.ratio(looped(5, 2)), loop.ratio(looped(30, 2))},
		"a loop's size":                   {loop.ratio(looped(30, 0.9)), loop.ratio(looped(30, 1.1))},
		"a still vane":                    {stillVane.ratio(27, 10, 1), stillVane.ratio(33, 10, 1)},
		"a still vane's wind":             {stillVane.ratio(60, 4.5, 1), stillVane.ratio(60, 5.5, 1)},
		"a still vane's flutter":          {stillVane.ratio(60, 10, 0.045), stillVane.ratio(60, 10, 0.055)},
		"a vane's turn":                   {turnedVane.ratio(18*degree, 1), turnedVane.ratio(-22*degree, 1)},
		"a vane's miss":                   {turnedVane.ratio(1, 14*degree), turnedVane.ratio(1, 16*degree)},
		"a strange response":              {alignment.ratio(0.4, 0.4), alignment.ratio(0.3, 0.3)},
		"responses alike":                 {alignment.ratio(-1, -0.35), alignment.ratio(-1, -0.45)},
		"twins' share":                    {twins(21.6, 30, false, 0), twins(20.4, 30, false, 0)},
		"twins' size":                     {twins(6.3, 10, false, 0), twins(5.7, 10, false, 0)},
		"a twin in the lee":               {twins(16, 30, true, 0), twins(14, 30, true, 0)},
		"twins' directions":               {twins(10, 10, false, 55), twins(10, 10, false, 65)},
		"twins in how much wind":          {twins(7.3, 7.3, false, 90), twins(8.7, 8.7, false, 90)},
		"a zigzag's size":                 {twoSensors.ratio(10, 1.1, 0.1), twoSensors.ratio(10, 1.3, 0.1)},
		"a zigzag's share":                {twoSensors.ratio(50, 1.8, 0.1), twoSensors.ratio(50, 2.2, 0.1)},
		"a zigzag's repeat":               {twoSensors.ratio(10, 4, 2), twoSensors.ratio(10, 4, 1.6)},
		"heel's share of a fall":          {heelFall.ratio(pair{4, 4}, 2.8, 4, 2.1), heelFall.ratio(pair{4, 4}, 2.55, 4, 2.1)},
		"heel's least fall":               {heelFall.ratio(before, 6, 8, 6.65), heelFall.ratio(before, 6, 8, 6.35)},
		"rudder's share of a fall":        {rudderFall.ratio(before, 4.2, 8, 2), rudderFall.ratio(before, 3.4, 8, 2)},
		"rudder's least fall":             {rudderFall.ratio(before, 3, 8, 4.4), rudderFall.ratio(before, 3, 8, 3.6)},
		"excess heel":                     {excessHeel.ratio(pair{-6.55, -4}, 0), excessHeel.ratio(pair{-6.85, -4}, 0)},
		"excess heel in a roll":           {excessHeel.ratio(pair{7.5, 4}, 5), excessHeel.ratio(pair{7.9, 4}, 5)},
		"excess heel's least wind":        {excessHeel.ratio(pair{5, 0.45}, 0), excessHeel.ratio(pair{5, 0.55}, 0)},
	} {
		if !(sides[0] < 1 && sides[1] >= 1) {
			t.Errorf("%s: the ratios are %.3f and %.3f", name, sides[0], sides[1])
		}
	}
}

// looped repeats a sawtooth of 30 s, and spoils one sample in every so many.
func looped(spoiltEvery int, sizeMS float64) *window.Window {
	w := window.New(twoMinutes)
	for s := range twoMinutes {
		speedMS := 20 + sizeMS*float64(s%30)/29
		if s%spoiltEvery == 2 {
			speedMS += float64(s) / 1000
		}
		w.Push(window.ToMilli(speedMS))
	}
	return &w
}

func TestTheLevelFollowsARiseInAMinuteAndAHalfAndAFallAtFourPercentAMinute(t *testing.T) {
	risingMS, fallingMS := 10.0, 30.0
	for range 90 {
		risingMS = fall.follow(risingMS, 20)
		fallingMS = fall.follow(fallingMS, 5)
	}
	testenv.Near(t, "after a rise", risingMS, 20-10/math.E, 0.03)
	testenv.Near(t, "after a fall", fallingMS, 30*math.Exp(-0.06), 0.01)
}

func TestHerListIsLearnedAtOnceAndThenADegreeAnHour(t *testing.T) {
	listDeg := excessHeel.list(nmea.Optional{}, pair{4.6, 2})
	testenv.Near(t, "at first", listDeg.Value, 2, 1e-9)
	for range 3600 / lookS {
		listDeg = excessHeel.list(listDeg, pair{-5, 2})
	}
	testenv.Near(t, "an hour later", listDeg.Value, 1, 1e-9)
}

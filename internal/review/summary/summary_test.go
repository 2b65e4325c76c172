package summary

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

func some(v float64) advisor.Number { return advisor.Number{Value: v, Valid: true} }

func at(seconds int) time.Time { return time.Date(2026, 3, 1, 0, 0, seconds, 0, time.UTC) }

func TestDigestFindsExtremesGapsAndTheModalWind(t *testing.T) {
	var d Digest
	const n, modal = 4000, 9.0
	for i := range n {
		s := advisor.State{Time: at(i)}
		if i < 100 || i >= 130 {
			// The quantiles of a Rayleigh distribution, in a scrambled order.
			wind := some(modal * math.Sqrt(-2*math.Log((float64(i*1237%n)+0.5)/n)))
			s.Wind.U10.Mean1MinMS, s.Wind.U10.Mean10MinMS = wind, wind
		}
		s.Ship.HeelDeg = some(map[int]float64{7: 5, 9: -6, 11: 6}[i])
		_ = d.State(&s)
	}
	if got, _ := d.ModalWindMS(); math.Abs(got-modal) > 0.05 {
		t.Errorf("modal wind %v", got)
	}
	if d.GreatestHeel != (Extreme{some(-6), at(9)}) || !slices.Equal(d.WindGaps, []Gap{{at(100), at(130), "no usable wind"}}) || d.Share(d.Present[0]) != ">99 %" {
		t.Errorf("heel %+v, gaps %v, wind %s", d.GreatestHeel, d.WindGaps, d.Share(d.Present[0]))
	}
}

func TestALowCapsizeEstimateIsNotGivenForTheTimeWithNone(t *testing.T) {
	var d Digest
	calm := advisor.State{Time: at(0)}
	calm.Wind.U10.Mean1MinMS = some(8)
	calm.Stability.CapsizeLog10PerHour = some(-12)
	squall := advisor.State{Time: at(1), Flags: []advisor.Flag{"capsize-withheld"}}
	squall.Wind.U10.Mean1MinMS = some(48)
	_ = d.State(&calm)
	_ = d.State(&squall)
	for _, want := range []Figure{
		{"Highest capsize estimate", "under 1 in a million per hour (part of the time only)", at(0)},
		{"Capsize risk not known", "no estimate was given; see the flags", at(1)},
	} {
		if !slices.Contains(d.Figures(), want) {
			t.Errorf("no %v in %v", want, d.Figures())
		}
	}
}

func TestEpisodes(t *testing.T) {
	var d Digest
	change := func(second int, state advisor.AlertState) {
		_ = d.Alert(advisor.Alert{Key: "heel", Priority: advisor.Warning, Time: at(second), State: state})
	}
	for second, state := range []advisor.AlertState{
		advisor.Normal, advisor.Unacknowledged, advisor.Silenced, advisor.Rectified, // never answered
		advisor.Unacknowledged, advisor.Rectified, advisor.Normal, // answered after it cleared
		advisor.Unacknowledged, advisor.Transferred, advisor.Normal,
	} {
		change(second, state)
	}
	episodes, _ := d.Episodes()
	var never time.Time
	want := [][3]time.Time{{at(1), never, at(3)}, {at(4), at(6), at(5)}, {at(7), at(8), at(9)}}
	if !slices.EqualFunc(episodes, want, func(e *Episode, w [3]time.Time) bool { return [3]time.Time{e.Alert.Time, e.Answered, e.Cleared} == w }) || !episodes[2].Transferred {
		t.Errorf("%+v", episodes)
	}
	for i := range 1000 {
		change(10+2*i, advisor.Unacknowledged)
		change(11+2*i, advisor.Normal)
	}
	if episodes, more := d.Episodes(); len(episodes) != maxListed || more != 1003-maxListed || d.Raised(advisor.Warning) != 1003 {
		t.Errorf("%d episodes and %d more", len(episodes), more)
	}
}

func TestMadeUpSensorNamesAreExplained(t *testing.T) {
	d := Digest{Sensors: []string{"mast", "mast MWD-2"}}
	want := []string{"mast", "mast MWD-2 (true wind as an instrument worked it out, from MWD sentences; a further sender)"}
	if got := d.Anemometers(new(Result)); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestRatesNeedAnHour(t *testing.T) {
	for seconds, want := range map[int]bool{48: false, 3600: true} {
		var out strings.Builder
		d := Digest{Seconds: seconds}
		err := errors.Join(d.Alert(advisor.Alert{Key: "high-wind", Priority: advisor.Caution, State: advisor.Acknowledged}), Write(&out, &d, new(Result)))
		if err != nil || strings.Contains(out.String(), "per day") != want || strings.Contains(out.String(), "PER DAY") != want {
			t.Errorf("%d s give %v\n%s", seconds, err, &out)
		}
	}
}

func TestEveryShipThatWasAdvisedIsNamed(t *testing.T) {
	var d Digest
	for _, name := range []string{"Example", "", "Never Sailed", "Hers", "Hers"} {
		testenv.Check(t, d.Ship(advisor.Description{Name: name}))
		if name != "Never Sailed" {
			testenv.Check(t, d.State(new(advisor.State)))
		}
	}
	if got, want := d.ShipName(), "Example, then Unnamed ship, then Hers"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShortWindowSetsNoPeak(t *testing.T) {
	var d Digest
	blow := func(steadyMS, gustMS float64, flags ...advisor.Flag) {
		s := advisor.State{Time: at(d.Seconds), Flags: flags}
		s.Wind.U10.Mean1MinMS, s.Wind.U10.GustMS = advisor.Number{Value: steadyMS, Valid: steadyMS > 0}, some(gustMS)
		s.Stability.LimitMS, s.Stability.GustLimitMS = some(28), some(34)
		_ = d.State(&s)
	}
	want := func(steadyMS, gustMS, worstMS float64, onlyShort bool) {
		t.Helper()
		if d.HighestWind.Value != steadyMS || d.HighestGust.Value != gustMS || d.Worst.Wind.U10.Mean1MinMS.Value != worstMS ||
			d.OnlyShortWindows() != onlyShort {
			t.Errorf("steady %v, gust %v, worst %+v", d.HighestWind, d.HighestGust, d.Worst.Wind.U10)
		}
	}
	blow(33, 33, "short-window")
	blow(22, 24, "short-window")
	want(22, 24, 22, true) // the longest mean that there is
	blow(20, 25)
	want(20, 25, 20, false)
	blow(0, 0)
	blow(30, 36, "short-window")
	blow(0, 0)
	blow(19, 25)
	want(20, 36, 30, false) // a gust is not lost with the anemometer
}

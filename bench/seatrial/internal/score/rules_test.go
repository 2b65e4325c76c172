package score

import (
	"strings"
	"testing"

	"seatrial/internal/calc"
	"seatrial/internal/replay"
	"seatrial/internal/scenario"
	"seatrial/internal/sim"
)

// calmHour is an hour under way in which nothing happens, with a stability limit of 20 m/s.
func calmHour(alerts ...replay.Alert) *run {
	r := &run{}
	r.HeelLimitDeg = 16
	r.Truth = make([]sim.Truth, calc.HourS)
	r.States = []replay.State{{StabilityLimitMS: 20}}
	r.Alerts = alerts
	return r.with(0, calc.HourS, sim.Truth{Steered: true, SpeedKn: 10})
}

func (r *run) with(fromS, untilS int, truth sim.Truth) *run {
	for second := fromS; second < untilS; second++ {
		r.Truth[second] = truth
	}
	return r
}

func warning(key string, fromS, untilS int) replay.Alert {
	return replay.Alert{Key: key, Priority: replay.Warning, FromS: fromS, UntilS: untilS}
}

func TestEachAlertIsJustifiedJustPastItsThreshold(t *testing.T) {
	type truth = sim.Truth
	for _, test := range []struct {
		key           string
		needless, due truth
	}{
		{"critical-wind", truth{Steered: true, MeanRudderDeg: -26}, truth{Steered: true, MeanRudderDeg: -26.1}},
		{"critical-wind", truth{Steered: true, Turning: true, MeanRudderDeg: 35}, truth{Turning: true, CourseLost: true}},
		{"counter-rudder", truth{Steered: true, MeanRudderDeg: 15}, truth{Steered: true, MeanRudderDeg: 15.1}},
		{"low-steerage", truth{Steered: true, LeewayDeg: 15}, truth{Steered: true, LeewayDeg: 15.1}},
		{"low-steerage", truth{LeewayDeg: 90}, truth{Held: true}},
		{"heavy-roll", truth{HeelDeg: -15}, truth{HeelDeg: -15.1}},
		{"extreme-heel", truth{HeelDeg: 21}, truth{HeelDeg: 21.1}},
		{"heel", truth{MeanHeelDeg: 12}, truth{MeanHeelDeg: 12.1}},
		{"high-wind", truth{WindMS: 18}, truth{WindMS: 18.1}},
		{"imo-wind", truth{WindMS: 22}, truth{WindMS: 22.1}},
		{"capsize-risk", truth{GustMS: 27}, truth{GustMS: 27.1}},
		{"stability-limit", truth{WindMS: 15}, truth{WindMS: 15.1}},
		{"gust-margin", truth{GustMS: 18.2}, truth{GustMS: 18.4}},
		{"thruster-limit", truth{Held: true, ThrusterUse: 0.75}, truth{Held: true, ThrusterUse: 0.76}},
		{"anchor-drag", truth{DraggedM: 5}, truth{DraggedM: 5.1}},
		{"anchor-load", truth{AnchorUse: 0.6}, truth{AnchorUse: 0.61}},
		{"sensor-suspect", truth{}, truth{Faulty: true}},
	} {
		alert := warning(test.key, 1000, 1010)
		if calmHour().with(1000, 1001, test.needless).justified(alert) {
			t.Errorf("%s is justified by %#v", test.key, test.needless)
		}
		if !calmHour().with(1000, 1001, test.due).justified(alert) {
			t.Errorf("%s is not justified by %#v", test.key, test.due)
		}
	}
}

func TestTruthCountsFromTwoMinutesBeforeAnAlertToTenAfterOrItsEnd(t *testing.T) {
	for _, test := range []struct {
		clearsS, windyS int
		want            bool
	}{
		{1010, 879, false}, {1010, 880, true},
		{1010, 1599, true}, {1010, 1600, false},
		{2000, 1999, true}, {2000, 2000, false},
	} {
		r := calmHour().with(test.windyS, test.windyS+1, sim.Truth{WindMS: 25})
		if got := r.justified(warning("high-wind", 1000, test.clearsS)); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestOrdinaryTotalsCountWhatWasShownAndNeedless(t *testing.T) {
	fjord := calmHour(
		warning("heel", 100, 200),
		warning("imo-wind", 3000, 3100),
		replay.Alert{Key: "heavy-roll", Priority: replay.Warning, FromS: 100, UntilS: 200, Hidden: true},
		replay.Alert{Key: "wind-lost", Priority: replay.Caution, FromS: 1000, UntilS: 1864},
	).with(3000, 3001, sim.Truth{WindMS: 25})
	var sum, one OrdinaryTotals
	text := fjord.judgeOrdinary(scenario.Scenario{Title: "fjord", Hours: 12}, &one)
	if want := "wind-lost for 14 min; [raised needless] map[heel:[1 1] imo-wind:[1 0] wind-lost:[1 1]]"; text != want {
		t.Errorf("got %q, want %q", text, want)
	}
	sum.add(one)
	calmHour().judgeOrdinary(scenario.Scenario{Title: "coastal", Hours: 12}, &one)
	sum.add(one)
	want := "ordinary: 1.0 days; needless a day: 1.0 sounds, 1.0 cautions; worst trade fjord, 2.0 sounds; wind-lost 1.00 % of the time\n"
	if got := sum.summary(); !strings.HasSuffix(got, want) {
		t.Errorf("got %q, want it to end with %q", got, want)
	}
}

func TestDangerIsMissedUnlessItsOwnAlertStandsWithinTwoMinutes(t *testing.T) {
	for _, test := range []struct {
		alert  replay.Alert
		missed int
	}{
		{warning("anchor-drag", 500, 1001), 0},
		{warning("anchor-drag", 500, 1000), 1},
		{warning("anchor-drag", 1120, 2000), 0},
		{warning("anchor-drag", 1121, 2000), 1},
		{warning("high-wind", 500, 2000), 1},
	} {
		var got DangerTotals
		calmHour(test.alert).with(1000, 2000, sim.Truth{DraggedM: 31}).judgeDangers(&got)
		if want := (DangerTotals{Spells: 1, Missed: test.missed}); got != want {
			t.Errorf("%+v: got %+v, want %+v", test.alert, got, want)
		}
	}
}

func TestDangerThatReturnsWithinTenMinutesIsOneSpell(t *testing.T) {
	heeled := sim.Truth{HeelDeg: 26}
	for _, test := range []struct{ againS, spells int }{{700, 1}, {701, 2}} {
		var got DangerTotals
		calmHour().with(100, 101, heeled).with(test.againS, test.againS+1, heeled).judgeDangers(&got)
		if got.Spells != test.spells {
			t.Errorf("%+v: got %d spells", test, got.Spells)
		}
	}
}

func TestFalseAllClearTakesThreeMinutesWithNoWarningAndNoDoubt(t *testing.T) {
	doubt := replay.Alert{Key: "sensor-suspect", Priority: replay.Caution, FromS: 1000, UntilS: 3600}
	fooled := FaultCount{Faults: 1, FalseAllClears: 1}
	notFooled := FaultCount{Faults: 1}
	for _, test := range []struct {
		own, twin replay.Alert
		want      FaultTotals
	}{
		{warning("heel", 1179, 3600), warning("heel", 900, 3600), FaultTotals{UnderWarning: notFooled}},
		{warning("heel", 1180, 3600), warning("heel", 900, 3600), FaultTotals{UnderWarning: fooled}},
		{warning("heel", 3000, 3600), warning("heel", 2000, 3600), FaultTotals{BeforeWarning: fooled}},
		{doubt, warning("heel", 2000, 3600), FaultTotals{BeforeWarning: notFooled}},
	} {
		var got FaultTotals
		calmHour(test.own).with(1000, 3600, sim.Truth{Faulty: true}).judgeFault(calmHour(test.twin), &got)
		if got != test.want {
			t.Errorf("%+v: got %+v", test, got)
		}
	}
}

func TestAdviceMakesThingsWorseOnlyPastAMargin(t *testing.T) {
	for _, test := range []struct{ ignored, same, worse ending }{
		{ending{courseLostS: 10}, ending{courseLostS: 40}, ending{courseLostS: 41}},
		{ending{mostHeelDeg: 3}, ending{mostHeelDeg: 12}, ending{mostHeelDeg: 12.1}},
		{ending{mostHeelDeg: 20}, ending{mostHeelDeg: 22}, ending{mostHeelDeg: 22.1}},
		{ending{rollRMSDeg: 1}, ending{rollRMSDeg: 4}, ending{rollRMSDeg: 4.1}},
		{ending{rollRMSDeg: 8}, ending{rollRMSDeg: 10}, ending{rollRMSDeg: 10.1}},
	} {
		if test.same.worseThan(test.ignored) || !test.worse.worseThan(test.ignored) {
			t.Errorf("the margin is not between the last two of %+v", test)
		}
	}
}

func TestLostCourseIsCuredBelowAQuarterOfItsTime(t *testing.T) {
	for _, test := range []struct{ lostS, cured int }{{24, 1}, {25, 0}} {
		var got AdviceTotals
		calmHour().with(3000, 3000+test.lostS, sim.Truth{CourseLost: true}).judgeAdvice(ending{courseLostS: 100}, &got)
		if want := (AdviceTotals{Runs: 1, LostCourses: 1, Cured: test.cured}); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestReversalsAndSpeedsNotReachedAreCounted(t *testing.T) {
	r := calmHour()
	r.obeyed = []replay.State{
		{AtS: 700, Advice: replay.Advice{HeadingDeg: new(0.0), Turn: "port", SpeedMS: new(10.9 * calc.MSPerKn)}},
		{AtS: 800, Advice: replay.Advice{HeadingDeg: new(0.0), Turn: "starboard", SpeedMS: new(11.1 * calc.MSPerKn)}},
		{AtS: 900, Advice: replay.Advice{HeadingDeg: new(330.0), Turn: "port"}},
		{AtS: 3000, Advice: replay.Advice{HeadingDeg: new(40.0), Turn: "starboard", SpeedMS: new(20 * calc.MSPerKn)}},
	}
	var got AdviceTotals
	r.judgeAdvice(ending{}, &got)
	if want := (AdviceTotals{Runs: 1, Reversals: 1, SpeedsNotReached: 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOfficerTakesEachNewAdviceAfterAPause(t *testing.T) {
	advised := func(atS int, text string) replay.State {
		return replay.State{AtS: atS, Advice: replay.Advice{Text: text}}
	}
	r := calmHour()
	r.States = []replay.State{
		advised(620, "Slow down."), advised(630, "Slow down."), advised(650, "Turn."),
		advised(660, "Slow down."), advised(670, ""), advised(680, "Turn."),
	}
	for _, wantS := range []int{630, 680} {
		next, found := r.nextAdvice()
		if !found || next.AtS != wantS {
			t.Fatalf("got %+v, want the advice at %d s", next, wantS)
		}
		r.obeyed = append(r.obeyed, next)
	}
	if next, found := r.nextAdvice(); found {
		t.Errorf("got %+v, want no more advice", next)
	}
}

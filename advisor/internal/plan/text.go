package plan

import (
	"fmt"
	"math"
	"strings"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/stability"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
)

const (
	nothingMeetsAll = "No heading or speed is within all limits."
	stayHoveTo      = "Keep the sea on the bow, and enough power to steer."
	shallowCaveat   = "Shallow water: check squat, banks and sea room yourself."
)

// adviceBasis is all that the advice says.
type adviceBasis struct {
	plan                                            plan
	fellShort, shallow, hasHeading, changed, hoveTo bool
}

// shownAdvice keeps the advice from being worded again at every tick.
type shownAdvice struct {
	said   adviceBasis
	advice Advice
}

func (a *Stage) advice() Advice {
	b := adviceBasis{a.Plan, a.Standard >= withoutWaves, a.Shallow, a.HasHeading, a.Changed && !a.Plan.empty(), a.HoveTo}
	if b != a.shown.said {
		a.shown = shownAdvice{b, b.advice()}
	}
	advice := a.shown.advice
	advice.Answers = a.Answers
	return advice
}

func (b adviceBasis) advice() Advice {
	p := b.plan
	advice := Advice{RateDegMin: figure.Positive(p.RateDegMin), SpeedMS: figure.Positive(p.SpeedKn * units.Knot)}
	if p.Side != 0 {
		advice.Turn = words.Side(p.Side)
		advice.HeadingDeg = figure.Maybe(p.HeadingDeg, b.hasHeading)
	}
	var sentences []string
	if b.changed {
		advice.Changed = true
		sentences = append(sentences, "New advice.")
	}
	if !p.empty() {
		sentences = append(sentences, p.text(b.hasHeading))
	}
	if b.fellShort && b.hoveTo && p.empty() {
		sentences = append(sentences, stayHoveTo)
	}
	if b.fellShort {
		sentences = append(sentences, nothingMeetsAll)
	}
	if b.shallow {
		sentences = append(sentences, shallowCaveat)
	}
	advice.Text = strings.Join(sentences, " ")
	return advice
}

// text puts the speed first, because the turn is checked at that speed. An alert panel may cut
// a text at a comma, so there is none between a turn and its rate.
func (p plan) text(hasHeading bool) string {
	var parts []string
	switch {
	case p.SpeedKn == 0:
	case p.Faster:
		parts = append(parts, "increase to "+words.Knots(p.SpeedKn*units.Knot))
	default:
		parts = append(parts, "reduce to "+words.Knots(p.SpeedKn*units.Knot))
	}
	if p.Side != 0 {
		turn := "turn " + words.Side(p.Side) + " to " + words.Course(p.HeadingDeg)
		if !hasHeading {
			windDeg := figure.SignedDeg(-p.HeadingDeg)
			turn = fmt.Sprintf("turn %s until the true wind is %.0f deg to %s", words.Side(p.Side), math.Abs(windDeg), words.Side(windDeg))
		}
		if p.RateDegMin > 0 {
			turn += fmt.Sprintf(" at up to %.0f deg/min", p.RateDegMin)
		}
		parts = append(parts, turn)
	}
	return words.Capital(strings.Join(parts, ", ")) + "."
}

func (w withdrawal) advice() Advice {
	text := "The advice is withdrawn: it has changed sides twice. Call the master."
	switch w {
	case gotWorse:
		text = "The advice is withdrawn: the ship heels more than before. Call the master."
	case stillRolls:
		text = "The advice is withdrawn: the ship still rolls heavily. Call the master."
	case heelsToWindward:
		text = "No heading is advised: the ship heels toward the wind. " + stability.SwappedVane + " Call the master."
	}
	return Advice{Advice: alert.Advice{Text: text, Answers: advised}, Withdrawn: true}
}

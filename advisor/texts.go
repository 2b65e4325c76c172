package advisor

import (
	"fmt"
	"math"
	"strings"

	"beamwind/model/helm"
	"beamwind/model/wind"
)

// gist is what an alert's text asserts, to tell when it no longer holds. Texts
// are not rewritten for every knot of wind: each rewriting is a change that is
// published and recorded.
type gist struct {
	Words      string  `json:"words,omitempty"`     // any change matters
	Magnitude  float64 `json:"magnitude,omitempty"` // matters when a tenth greater
	SpeedKn    float64 `json:"speed_kn,omitempty"`
	HeadingDeg float64 `json:"heading_deg,omitempty"`
	TurnDeg    float64 `json:"turn_deg,omitempty"` // says only which side was advised
}

func (g gist) outdates(old gist) bool {
	const swingDeg, spareKn = 10, 4
	return g.Words != old.Words || g.Magnitude > 1.1*old.Magnitude ||
		g.SpeedKn > old.SpeedKn || g.SpeedKn <= old.SpeedKn-spareKn ||
		math.Abs(wind.Signed((g.HeadingDeg-old.HeadingDeg)*degree)) > (swingDeg+0.5)*degree
}

// teller words the alerts of the latest tick.
type teller struct{ *Advisor }

func (t teller) gist(kind alertKind) gist {
	v := &t.view
	switch kind {
	case gustMargin, stabilityLimit:
		return gist{Words: string(v.state.Condition), Magnitude: v.wind.gustMS}
	case heel:
		return gist{Words: side(v.state.Ship.MeanHeelDeg.Value), Magnitude: math.Round(math.Abs(v.state.Ship.MeanHeelDeg.Value))}
	case thrusterLimit:
		return gist{Magnitude: v.state.Helm.TugPullT.Value}
	case counterRudder, criticalWind, lowSteerage:
		if kind == counterRudder && v.balance.Status != helm.OK && t.board.Entries[kind].Alert.State.Active() {
			return t.board.Entries[kind].Gist // the advice is now for the alarm, which is about to rise
		}
		turn := t.turnDeg(kind)
		g := gist{SpeedKn: knots(v.advice.speedMS.Value), HeadingDeg: turn.Value, TurnDeg: turn.Value}
		if v.shaftStopped() {
			g.Words = "stopped"
		}
		if heading := v.headingAfter(turn); heading.Valid {
			g.HeadingDeg = heading.Value
		}
		return g
	case imoWind, capsizeRisk, lowGM:
		return gist{Words: string(v.state.Condition)}
	}
	return gist{Words: t.text(kind)}
}

// text says what is wrong and what to do, in the bridge's units.
func (t teller) text(kind alertKind) string {
	v, s := &t.view, t.view.state
	switch kind {
	case highWind:
		return fmt.Sprintf("Wind has passed the master's limit of %.0f kn. Call the master.", knots(t.cfg.Alerts.HighWindMS))
	case imoWind:
		return fmt.Sprintf("More wind than the IMO criterion assumes; her own limit is %.0f kn. Keep propulsion; avoid lying beam-on.", knots(s.Stability.LimitMS.Value))
	case gustMargin:
		return t.windAgainstLimit(kind) + " Keep propulsion; avoid lying beam-on."
	case stabilityLimit:
		return t.windAgainstLimit(kind) + " Head into the wind; keep propulsion. Call the master."
	case heel:
		return v.heelText()
	case counterRudder:
		return v.counterRudderText() + " " + t.wayOut(kind)
	case criticalWind:
		return "Cannot hold course. " + t.wayOut(kind)
	case lowSteerage:
		return "Little steerage in this wind. " + t.wayOut(kind)
	case thrusterLimit:
		return fmt.Sprintf("Holding her needs %.0f t of tug pull. Order tugs, or head into the wind.", math.Ceil(s.Helm.TugPullT.Value))
	case capsizeRisk:
		return "She might capsize if she lost power in this sea. Keep propulsion; seek shelter."
	case lowGM:
		return fmt.Sprintf("The roll suggests GM %.2f m, not %.2f m: margins may be less than shown. Check loading and free surfaces.",
			s.Stability.MeasuredGMM.Value, v.loading.condition.GMM)
	case conditionFails:
		return v.conditionText()
	case checkMode:
		if v.mode == AtSea {
			return "At sea speed with a land terrain set, which understates the wind. Choose sea mode."
		}
		return fmt.Sprintf("At sea speed in %s mode, which understates the danger. Choose sea mode.", v.mode)
	}
	return t.equipmentText(kind)
}

func (t teller) equipmentText(kind alertKind) string {
	v := &t.view
	switch kind {
	case windLost:
		if v.flags.has(flagUnmatchedWind) {
			return "No usable wind: its sender matches no configured anemometer. Judge the wind by eye; call the technician."
		}
		return "No usable wind: no margins or steering advice. Judge the wind by eye; check the anemometer."
	case inputLost:
		names := t.lostInstruments(v.at)
		for _, name := range t.live.Equipment.LostInputs {
			names = append(names, "input "+name)
		}
		return "Lost: " + strings.Join(names, ", ") + ". Check the instrument and its cable."
	case sensorSuspect:
		var faults []string
		for _, s := range v.state.Sensors {
			if v.suspect(s) {
				faults = append(faults, s.Name+" "+health(s.Health).complaint())
			}
		}
		return "Anemometer " + strings.Join(faults, "; ") + ". Check it for ice or damage."
	case recorderFault:
		return "The voyage is not being recorded: " + t.live.Equipment.RecorderFault + ". Advice goes on. Call the technician."
	}
	return "No link to the MQTT broker: other displays get no alerts. Call the technician."
}

func (h health) complaint() string {
	switch h {
	case atZero:
		return "reads zero"
	case disagrees:
		return "disagrees with its twin"
	}
	return "is " + string(h)
}

func knots(speedMS float64) float64 { return math.Round(speedMS / knot) }

func side(signed float64) string {
	if signed < 0 {
		return "port"
	}
	return "starboard"
}

// windAgainstLimit says "reached", which stays true while the wind moves on.
func (t teller) windAgainstLimit(kind alertKind) string {
	f, what := &t.findings[kind], "Wind"
	if t.view.gustLeads() {
		what = "Gusts"
	}
	return fmt.Sprintf("%s reached %.0f kn, limit %.0f kn.", what, knots(f.value.Value), knots(f.limit.Value))
}

func (v *view) heelText() string {
	deg := v.state.Ship.MeanHeelDeg.Value
	if math.Abs(deg) >= v.heelLimitDeg() {
		return fmt.Sprintf("Mean heel %.0f deg to %s, limit %.0f. Head into the wind; check cargo and tanks.", math.Abs(deg), side(deg), v.heelLimitDeg())
	}
	return fmt.Sprintf("List of %.0f deg to %s that the wind does not explain. Check cargo, tanks and for flooding.", math.Abs(deg), side(deg))
}

func (v *view) conditionText() string {
	what := "the weather criterion"
	switch s := v.loading.stability; {
	case !s.General.Pass && !s.Weather.Pass:
		what = "the general and weather criteria"
	case !s.General.Pass:
		what = "the general criteria"
	}
	return fmt.Sprintf("Condition %s fails %s of the IS Code. Check the loading.", v.loading.condition.Name, what)
}

func (v *view) counterRudderText() string {
	switch needed := v.state.Helm.WorstRudderDeg; {
	case !v.modelNeedsRudder():
		deg := v.meanRudder.Value
		return fmt.Sprintf("Carrying %.0f deg of %s rudder.", math.Abs(deg), side(deg))
	case v.balance.Status == helm.OK && needed.Valid:
		return fmt.Sprintf("Needs %.0f deg of %s rudder.", math.Abs(needed.Value), side(needed.Value))
	}
	return "No rudder in reserve."
}

// turnDeg keeps to the side that this alert, or else the warning before it, has advised.
func (t teller) turnDeg(kind alertKind) Number {
	advisedDeg := 0.0
	for _, k := range [...]alertKind{counterRudder, kind} {
		if e := &t.board.Entries[k]; e.Alert.State.Active() {
			advisedDeg = e.Gist.TurnDeg
		}
	}
	return t.view.advice.turnDeg(advisedDeg)
}

func (v *view) shaftStopped() bool { return v.shaftRevS.Valid && v.shaftRevS.Value == 0 }

// wayOut words the advice.
func (t teller) wayOut(kind alertKind) string {
	v := &t.view
	var ways []string
	if speed := v.advice.speedMS; speed.Valid {
		how := "increase to"
		if v.shaftStopped() {
			how = "restore propulsion and make"
		}
		ways = append(ways, fmt.Sprintf("%s %.0f kn", how, knots(speed.Value)))
	}
	turn := t.turnDeg(kind)
	if heading := v.headingAfter(turn); heading.Valid {
		ways = append(ways, fmt.Sprintf("come to %03.0f", heading.Value))
	} else if turn.Valid {
		ways = append(ways, fmt.Sprintf("turn %.0f deg to %s", math.Abs(turn.Value), side(turn.Value)))
	}
	if len(ways) == 0 {
		return "Increase speed or head into the wind."
	}
	text := strings.Join(ways, " or ")
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

package calc

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"beamwind/advisor"
	"beamwind/internal/engine/forecast"
	"beamwind/internal/text/words"
	"beamwind/model/helm"
)

// WriteText writes the state for a person, with the alerts that would be active
// and what the figures rest on.
func (p *Plan) WriteText(w io.Writer) error {
	gusty, err := p.InGusts()
	if err != nil {
		return err
	}
	t := text{p, tabwriter.NewWriter(w, 30, 0, 2, ' ', 0)}
	fmt.Fprintln(t.out, p.title())
	t.alerts()
	t.advice()
	t.expectedGusts(gusty)
	t.loading()
	t.wind()
	t.waves()
	t.windLoads()
	t.stability()
	t.anchor()
	t.berth()
	if !t.madeFast() {
		t.steering()
		t.holding()
	}
	t.caveats()
	return t.out.Flush()
}

type text struct {
	*Plan
	out *tabwriter.Writer
}

func (t text) heading(name string)    { fmt.Fprintf(t.out, "\n%s\n", name) }
func (t text) note(sentence string)   { fmt.Fprintf(t.out, "  %s\n", sentence) }
func (t text) row(name, value string) { fmt.Fprintf(t.out, "  %s\t%s\n", name, value) }

// figure writes a row if its number is there.
func (t text) figure(name string, n advisor.Number, write func(float64) string) {
	if n.Valid {
		t.row(name, write(n.Value))
	}
}

// sidedAngle keeps the decimal of a zero, which [words.Sided] drops.
func sidedAngle(deg float64) string { return words.ToSide(deg, 1, "°") }

func sidedForce(n float64) string { return words.ToSide(n/1000, 0, " kN") }

// shareUsed writes a share of a force that may act to either side.
func shareUsed(share float64) string { return words.Percent(math.Abs(share)) }

func offBow(deg float64) string {
	switch math.Abs(math.Round(deg)) {
	case 0:
		return "from ahead"
	case 180:
		return "from astern"
	}
	return "from " + words.ToSide(deg, 0, "°")
}

func (t text) alerts() {
	t.heading("Alerts that would be active")
	active := t.Alerts()
	t.list(active)
	switch {
	case len(active) > 0:
	case t.State.Stability.LimitMS.Valid:
		t.note("None.")
	default:
		t.note("None, but her stability was not checked.")
	}
}

func (t text) list(alerts []advisor.Alert) {
	for _, a := range alerts {
		t.row(fmt.Sprintf("%-7s %s", a.Priority, a.Title), a.Text)
	}
}

// expectedGusts writes what the gusts add, where the forecast gives none.
func (t text) expectedGusts(gusty *forecast.Outcome) {
	if gusty.Forecast.GustMS <= t.Forecast.GustMS {
		return
	}
	t.heading("With the gusts to expect, up to " + words.Knots(gusty.Forecast.GustMS) + " in an hour")
	steady := t.Alerts()
	further := slices.DeleteFunc(gusty.Alerts(), func(a advisor.Alert) bool {
		return slices.ContainsFunc(steady, func(b advisor.Alert) bool { return a.Key == b.Key })
	})
	t.list(further)
	if len(further) == 0 {
		t.note("No further alerts.")
	}
	if advice := gusty.State.Advice.Text; advice != "" && advice != t.State.Advice.Text {
		t.row("Advice", string(advice))
	}
}

func (t text) loading() {
	if len(t.Today.Doubts)+len(t.Today.Notes) == 0 {
		return
	}
	t.heading("Today's loading")
	for _, sentence := range slices.Concat(t.Today.Doubts, t.Today.Notes) {
		t.note(sentence)
	}
}

func (t text) advice() {
	t.heading("Advice")
	t.note(cmp.Or(string(t.State.Advice.Text), "No change of heading or speed is advised."))
	if g := t.State.Governing; g.Use.Valid {
		t.row("Nearest limit", fmt.Sprintf("%s, %s used", g.Subject, words.Percent(g.Use.Value)))
	}
}

func (t text) waves() {
	w := t.State.Waves
	if w == nil {
		return
	}
	t.heading("Waves")
	t.row("Given", fmt.Sprintf("%v m, %v s, from %s", w.HeightM, w.PeriodS, words.Bearing(w.FromDeg.Value)))
	t.figure("She meets them every", w.EncounterPeriodS, func(s float64) string { return fmt.Sprintf("%.1f s", s) })
	for _, s := range w.Sectors {
		zone := words.Capital(strings.ReplaceAll(s.Zone, "-", " "))
		t.row(zone, "headings "+words.Bearing(s.FromDeg)+" to "+words.Bearing(s.ToDeg))
	}
	if !w.RollPeriodS.Valid {
		t.note("Her roll period is not known, so synchronous and parametric roll are not checked.")
	}
}

func (t text) wind() {
	w, f := &t.State.Wind, &t.Forecast
	t.heading("Wind")
	t.row("True, at 10 m", fmt.Sprintf("%s %s, force %v, over %s",
		words.Speed(f.WindMS), offBow(w.U10.AngleDeg.Value), w.U10.Beaufort, t.State.Terrain))
	if f.GustMS > f.WindMS {
		t.row("Gusts", words.Speed(f.GustMS))
	} else {
		t.figure("Gusts", w.Forecast.Gust10MinMS, func(ms float64) string {
			return "not counted below; expect " + words.Knots(ms) + " in ten minutes (see --gust)"
		})
	}
	t.row("Her speed", fmt.Sprintf("%s, heading %s", words.Speed(f.SpeedMS), words.Bearing(t.State.Ship.HeadingDeg.Value)))
	t.row("At the anemometer", words.Speed(w.Apparent.SpeedMS.Value)+" apparent, "+offBow(w.Apparent.AngleDeg.Value))
}

// estimated returns a mark for a heading if the state carries one of the flags.
func (t text) estimated(flags ...advisor.Flag) string {
	if slices.ContainsFunc(flags, func(f advisor.Flag) bool { return slices.Contains(t.State.Flags, f) }) {
		return " (estimated)"
	}
	return ""
}

func (t text) windLoads() {
	l := &t.State.Load
	t.heading("Wind loads" + t.estimated("estimated-windage"))
	t.figure("Force along her", l.XN, func(n float64) string {
		return words.Directed(n/1000, 0, " kN", "ahead", "astern")
	})
	t.figure("Side force", l.YN, sidedForce)
	t.figure("Yaw moment", l.NNm, func(nm float64) string {
		return words.Directed(nm/1000, 0, " kN·m", "turning the bow to starboard", "turning the bow to port")
	})
	t.figure("Heeling moment", l.KNm, func(nm float64) string { return words.ToSide(nm/1000, 0, " kN·m") })
}

func (t text) stability() {
	s := &t.State.Stability
	t.heading("Stability")
	if !s.LimitMS.Valid {
		t.note("Stability needs booklet data: draught, displacement, KG, GM and the GZ table.")
		t.note("They are never estimated. Add them to the condition.")
		return
	}
	heel := func(name string, lever, deg advisor.Number) {
		angle := "too much for her stability"
		if deg.Valid {
			angle = sidedAngle(deg.Value)
		}
		t.row(name, fmt.Sprintf("%s (lever %.3f m)", angle, math.Abs(lever.Value)))
	}
	limit := func(name string, limit, margin advisor.Number) {
		t.row(name, words.Speed(limit.Value)+", "+words.Directed(margin.Value/knot, 1, " kn", "of margin", "OVER"))
	}
	heel("Heel in the wind", s.LeverM, s.WindHeelDeg)
	if t.Forecast.GustMS > t.Forecast.WindMS {
		heel("Heel in a gust", s.GustLeverM, s.GustHeelDeg)
	}
	if c := t.Condition(); c.TurnRateDegMin.Valid {
		t.row("Turn limit, in a calm", fmt.Sprintf("%.0f°/min at %s", c.TurnRateDegMin.Value, words.Knots(c.TurnSpeedMS.Value)))
	}
	if s.IMOWindMS.Valid {
		t.row("Wind limit, beam-on", "no safe limit is known; the IMO criterion assumes "+words.Speed(s.IMOWindMS.Value))
	} else {
		limit("Wind limit, beam-on", s.LimitMS, s.MarginMS)
		limit("Gust limit, beam-on", s.GustLimitMS, s.GustMarginMS)
	}
	t.figure("IMO wind lever used", s.IMOUse, shareUsed)
	capsizing := `not known; see "Estimates and assumptions"`
	if power := s.CapsizeLog10PerHour; power.Valid {
		capsizing = fmt.Sprintf("%s, with waves of %.1f m", words.Chance(power.Value), s.WaveHeightM.Value)
	}
	t.row("Capsizing without power", capsizing)
}

func (t text) steering() {
	h := &t.State.Helm
	t.heading("Steering" + t.estimated("estimated-windage", "estimated-hull", "estimated-steering"))
	if h.NotJudged == "azimuth" {
		t.note("Steering is not checked: she has azimuth drives.")
		return
	}
	t.note(map[string]string{
		helm.OK.String():          "She can hold her course.",
		helm.RudderLimit.String(): "She cannot hold her course: it needs more than hard over.",
		helm.NoRoot.String():      "She cannot hold her course: no rudder angle is enough.",
		helm.DriftLimit.String():  "She cannot hold her course: her drift exceeds the limit.",
		helm.Holding.String():     "She is too slow to steer.",
		helm.Astern.String():      "There is no steering advice astern.",
	}[string(h.Status)])
	t.figure("Counter-rudder", h.RudderDeg, func(deg float64) string {
		switch worst := h.WorstRudderDeg; {
		case !worst.Valid:
			return sidedAngle(deg) + "; none is enough on the worse hull estimate"
		case sidedAngle(worst.Value) != sidedAngle(deg):
			return sidedAngle(deg) + "; " + sidedAngle(worst.Value) + " on the worse hull estimate"
		}
		return sidedAngle(deg)
	})
	switch {
	case t.Forecast.GustMS <= t.Forecast.WindMS || h.GustStatus == "":
	case string(h.GustStatus) == helm.OK.String():
		t.row("  in a gust", sidedAngle(h.GustRudderDeg.Value)+" on the worse hull estimate")
	default:
		t.row("  in a gust", "she cannot hold her course")
	}
	t.figure("Rudder force used", h.Usage, shareUsed)
	t.figure("Drift", h.DriftDeg, func(deg float64) string { return sidedAngle(-deg) })
	if h.ApparentWindMS.Valid {
		critical := func(n advisor.Number) string {
			if !n.Valid {
				return "over 100 m/s"
			}
			return words.Speed(n.Value)
		}
		t.row("Apparent wind on her side", words.Speed(h.ApparentWindMS.Value))
		t.row("Critical wind, hard over", critical(h.CriticalWindMS))
		t.row(fmt.Sprintf("  with %.0f° of rudder", t.cfg.Alerts.CounterRudderRad/degree), critical(h.AdvisoryWindMS))
		t.figure("  at the worst angle", h.LowestCriticalWindMS, func(ms float64) string {
			return words.Speed(ms) + " " + offBow(h.LowestCriticalAngleDeg.Value)
		})
	}
	if h.MinSpeedMS.Valid {
		t.row("Least speed for the course", words.Speed(h.MinSpeedMS.Value))
	} else if string(h.Status) != helm.Astern.String() {
		t.row("Least speed for the course", "none up to "+words.Speed(t.helm.Particulars().MaxSpeedMS))
	}
}

func (t text) holding() {
	h := &t.State.Helm
	if !h.BowForceN.Valid {
		return
	}
	t.heading("Holding her still on this heading")
	t.figure("At the bow", h.BowForceN, sidedForce)
	t.figure("At the stern", h.SternForceN, sidedForce)
	if t.cfg.Ship.BowThruster.ThrustN == 0 {
		t.note("She has no bow thruster.")
	} else {
		t.figure("Thrusters used", h.ThrusterUse, shareUsed)
		t.figure("They are at full power at", h.ThrusterLimitMS, words.Speed)
	}
	t.figure("Tug pull needed", h.TugPullT, func(tonnes float64) string {
		return fmt.Sprintf("%.0f t, with a margin of %g", math.Ceil(tonnes), t.cfg.Handling.TugMargin)
	})
}

func (t text) caveats() {
	t.heading("Estimates and assumptions")
	p := t.helm.Particulars()
	details := map[advisor.Flag][]string{"estimated-steering": p.Estimated, "hull-range": p.OutOfRange}
	for _, f := range t.Advisor.Describe().Flags {
		// A forecast has no barometer and no start-up.
		if !slices.Contains(t.State.Flags, f.Flag) || f.Flag == "assumed-air-density" || f.Flag == "assumed-sea" {
			continue
		}
		t.note(f.Text)
		for some := range slices.Chunk(details[f.Flag], 4) {
			t.note("  - " + strings.Join(some, "; "))
		}
	}
}

package summary

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"beamwind/advisor"
	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/text/words"
	"beamwind/nmea"
)

// What the summary and the report both say is worded here.

// Share writes a part of the voyage as a percentage that is 0 or 100 only if it is so.
func (d *Digest) Share(seconds int) string {
	percent := 100 * float64(seconds) / float64(max(1, d.Seconds))
	switch {
	case seconds > 0 && percent < 1:
		return "<1 %"
	case seconds < d.Seconds && percent > 99:
		return ">99 %"
	}
	return fmt.Sprintf("%.0f %%", percent)
}

// Duration writes how long the voyage was, and how much of it was played if that is less.
func (d *Digest) Duration() string {
	span, played := d.Last.Sub(d.First), time.Duration(d.Seconds-1)*time.Second
	if (span - played).Abs() <= time.Minute {
		return words.Length(span)
	}
	return words.Length(played) + " of it played"
}

// PerDay writes how often something would happen in a day at this voyage's rate.
func (d *Digest) PerDay(times int) string {
	return fmt.Sprintf("%.1f", float64(times)*86400/float64(max(1, d.Seconds)))
}

// Figure is an extreme in words.
type Figure struct {
	Name, Value string
	At          time.Time
}

// Figures returns the extremes that the voyage has.
func (d *Digest) Figures() (figures []Figure) {
	add := func(name string, e Extreme, write func(float64) string) {
		if e.Valid {
			figures = append(figures, Figure{name, write(e.Value), e.At})
		}
	}
	margin := func(ms float64) string {
		if ms < 0 {
			return words.Speed(-ms) + " over the limit"
		}
		return words.Speed(ms)
	}
	wind, windMargin := "Highest steady wind at 10 m", "Least steady-wind margin"
	if d.OnlyShortWindows() {
		wind, windMargin = "Wind at 10 m, mean of under a minute", "Margin for that mean"
	}
	add(wind, d.HighestWind, words.Speed)
	add("Highest gust at 10 m", d.HighestGust, words.Speed)
	add(windMargin, d.LeastMargin, margin)
	add("Least gust margin", d.LeastGustMargin, margin)
	add("Highest use of the IMO levers", d.HighestIMOUse, words.Percent)
	add("Greatest heel measured", d.GreatestHeel, words.Sided)
	add("Most rudder needed", d.MostRudder, words.Sided)
	add("Highest demand on the thrusters", d.MostThruster, words.Percent)
	add("Furthest from the anchor, of the limit", d.Port.FurthestSwing, words.Percent)
	add("Highest estimated load, of the holding", d.Port.AnchorUse, words.Percent)
	add("Highest load on the moorings", d.Port.MooringUse, words.Percent)
	add("Furthest from the berth", d.Port.FurthestMove, func(m float64) string { return fmt.Sprintf("%.0f m", m) })
	add("Highest capsize estimate", d.HighestCapsize, d.capsizeChance)
	if !d.noCapsizeAt.IsZero() {
		figures = append(figures, Figure{"Capsize risk not known", "no estimate was given; see the flags", d.noCapsizeAt})
	}
	add("Lowest GM from the roll", d.LowestGM, func(m float64) string { return fmt.Sprintf("%.2f m", m) })
	return figures
}

// capsizeChance writes the highest estimate. The risk may have been higher while there was none.
func (d *Digest) capsizeChance(log10 float64) string {
	if d.noCapsizeAt.IsZero() {
		return words.Chance(log10)
	}
	return words.Chance(log10) + " (part of the time only)"
}

// Coverage is the time for which something held.
type Coverage struct {
	Name, Text string
	Seconds    int
	Degraded   bool // a flag that means something was wrong or missing
}

// Measurements returns each kind of input with the time for which it was had.
func (d *Digest) Measurements() (all []Coverage) {
	for i, m := range measurements {
		all = append(all, Coverage{Name: m.name, Seconds: d.Present[i]})
	}
	return all
}

// Caveats returns the flags that were raised, in plain words, the degraded ones first.
func (d *Digest) Caveats() []Coverage {
	var degraded, others []Coverage
	for _, f := range d.Flags {
		c := Coverage{Name: string(f.Flag), Seconds: f.Seconds}
		if i := slices.IndexFunc(d.Description.Flags, func(known advisor.FlagDescription) bool { return known.Flag == f.Flag }); i >= 0 {
			c.Text, c.Degraded = d.Description.Flags[i].Text, d.Description.Flags[i].Degraded
		}
		if c.Degraded {
			degraded = append(degraded, c)
		} else {
			others = append(others, c)
		}
	}
	return append(degraded, others...)
}

// Gaps returns the gaps in the input, and the times without wind that they do not
// explain, in order; and how many more there were.
func (d *Digest) Gaps(r *Result) (gaps []Gap, more int) {
	const slack = 15 * time.Second // the wind goes stale, and comes back, a little after the lines
	gaps = slices.Clone(r.Gaps)    // in the order they came, which a clock set back makes differ from that of time
	for _, w := range d.WindGaps {
		if !slices.ContainsFunc(r.Gaps, func(g Gap) bool { return w.From.After(g.From.Add(-slack)) && w.To.Before(g.To.Add(slack)) }) {
			i := slices.IndexFunc(gaps, func(g Gap) bool { return g.From.After(w.From) })
			if i < 0 {
				i = len(gaps)
			}
			gaps = slices.Insert(gaps, i, w)
		}
	}
	listed := min(len(gaps), maxListed)
	return gaps[:listed], len(gaps) - listed + d.MoreWindGaps
}

// Length writes how long a gap was.
func (g Gap) Length() string {
	if g.To.Before(g.From) {
		return "unknown, as the clock went back"
	}
	return words.Length(g.To.Sub(g.From))
}

// StoodBefore reports whether an episode was already there when the span began. Its
// time is then that of the alert's last change, and it may have risen earlier.
func (d *Digest) StoodBefore(e *Episode) bool { return e.Alert.Time.Before(d.First.Add(-time.Second)) }

var derivedSensor = lazyregexp.New(`^(.+?)(?: (MWD|MWV|VWT|MDA))?(?:-(\d+))?$`)

// Anemometers returns the sources of wind that were used, and says what each is
// whose name the advisor made up.
func (d *Digest) Anemometers(r *Result) (described []string) {
	for _, name := range d.Sensors {
		m := derivedSensor().FindStringSubmatch(name)
		var what []string
		configured := r.Advisor != nil && slices.ContainsFunc(r.Advisor.Anemometers,
			func(a advisor.Anemometer) bool { return a.Name == name })
		if m != nil && !configured {
			if m[2] != "" {
				what = append(what, "true wind as an instrument worked it out, from "+m[2]+" sentences")
			}
			if m[3] != "" {
				what = append(what, "a further sender")
			}
		}
		if len(what) > 0 {
			name += " (" + strings.Join(what, "; ") + ")"
		}
		described = append(described, name)
	}
	return described
}

// Incomplete says what a damaged history has lost, or nothing if it is whole.
func (r *Result) Incomplete() string {
	if len(r.Damage) == 0 {
		return ""
	}
	text := "INCOMPLETE: the history is damaged, and worse may have happened in what is lost: " + r.Damage[0]
	if more := len(r.Damage) - 1; more > 0 {
		text += "; and " + words.Plural(more, "more problem")
	}
	return text + "."
}

// Provenance says in a sentence where the advice came from.
func (r *Result) Provenance() string {
	switch {
	case r.Basis == Recorded && len(r.Damage) > 0:
		return "As recorded, but only part of what the bridge was told."
	case r.Basis == Recorded:
		return "As recorded: this is what the bridge was told."
	case r.Basis == Recomputed && r.OwnConfig:
		return "Recomputed from the recorded sentences and commands with other settings: not what the bridge was told."
	case r.Basis == Recomputed:
		return "Recomputed from an exported history, with its own configuration and commands."
	}
	return "Computed afterwards from logs: it does not show what the bridge was told."
}

// Counted writes each kind of sentence with its number of lines.
func Counted(sentences []Sentence) (items []string) {
	for _, s := range sentences {
		items = append(items, s.Type+" "+words.Count(s.Lines))
	}
	return items
}

// Dropped writes the causes for which an input's lines were dropped.
func Dropped(in Input) string {
	causes := make([]string, len(in.Dropped))
	for i, c := range in.Dropped {
		causes[i] = words.Count(c.Lines) + " " + c.Cause
	}
	if in.UnreadableFields > 0 {
		causes = append(causes, words.Plural(in.UnreadableFields, "unreadable field"))
	}
	return strings.Join(causes, ", ")
}

// Hints returns what the user could do about what is missing.
func (d *Digest) Hints(r *Result) (hints []string) {
	var unchecked, lines uint64
	for _, in := range r.Inputs {
		for _, c := range in.Dropped {
			// A few such lines were merely cut short, and should stay dropped.
			if c.Cause == nmea.NoChecksum.String() && c.Lines*50 > in.Lines {
				unchecked += c.Lines
			}
		}
		lines += in.Lines
	}
	if unchecked > 0 && r.Basis == Computed {
		hints = append(hints, fmt.Sprintf("%s of %s had no checksum. If the sender never adds one, replay with --no-checksum.", words.Count(unchecked), words.Plural(lines, "line")))
	}
	if slices.ContainsFunc(d.Flags, func(f FlagTime) bool { return f.Flag == "unmatched-wind" }) {
		hints = append(hints, "Some wind matched no [[anemometer]] and was not used. Check each one's talker and source.")
	}
	if d.WorstSecond > 0 && d.Present[headingIndex] == 0 {
		hints = append(hints, "There is no heading. Without it the wind has no true direction, and her course over the ground cannot be used.")
	}
	if len(d.Loadings) == 0 && d.WorstSecond > 0 {
		hints = append(hints, "For margins and steering advice, describe the ship with --config.")
	}
	return hints
}

package lookout

import (
	"fmt"
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/text/words"
)

func (a *Assessment) judgeHighWind() alert.Finding {
	w := &a.in.Seen.Wind
	limitMS := a.in.Ship.HighWindMS
	overMS := math.Nextafter(limitMS, math.Inf(1)) // the limit itself is allowed
	steady := alert.Against(w.SteadyMS, w.SettledMS, overMS, a.in.Ship.Hysteresis)
	gustLimitMS := a.in.Ship.HighGustMS
	if gustLimitMS == 0 {
		return a.in.BySteadyWind(steady).With(figure.Of(w.SteadyMS), figure.Of(limitMS))
	}
	gust := alert.Against(w.GustMS, w.SettledGustMS, gustLimitMS, a.in.Ship.Hysteresis)
	f := a.in.ByGust(alert.Either(steady, gust))
	if gust != alert.Exceeded {
		return f.With(figure.Of(w.SteadyMS), figure.Of(limitMS))
	}
	f.RiseS = 0
	return f.With(figure.Of(w.GustMS), figure.Of(gustLimitMS))
}

func (a *Assessment) highWindGist() alert.Gist {
	if gustLimitMS := a.in.Ship.HighGustMS; gustLimitMS > 0 && a.in.Seen.Wind.GustMS >= gustLimitMS {
		return alert.Gist{Words: "Gusts have", Limit: gustLimitMS}
	}
	return alert.Gist{Words: "Wind has", Limit: a.in.Ship.HighWindMS}
}

func (a *Assessment) highWindText(f *alert.Finding) alert.Text {
	cause := a.highWindGist().Words + " passed the master's limit of " + words.Knots(f.Limit.Value) + "."
	return alert.Text{Cause: cause, Then: "Call the master."}
}

func (a *Assessment) judgeWindLost() alert.Finding {
	f := a.in.Finding(alert.Exceeded)
	f.RiseS = 0 // WindLostAfter is its delay
	since := max(a.in.Seen.Wind.UsableAt, a.in.StartedAt)
	switch {
	case a.in.Seen.Wind.Untrusted:
	case a.in.Seen.Wind.Known:
		f.Verdict = alert.Inside
	case a.in.At.Within(a.in.Ship.WindLostAfter, since):
		f.Verdict = alert.Marginal
	}
	return f
}

func (a *Assessment) windLostText(*alert.Finding) alert.Text {
	switch w := &a.in.Seen.Wind; {
	case w.Untrusted:
		return alert.Text{
			Cause: "The ship's speed is missing, so the wind may be much stronger than shown.",
			Past:  "The ship's speed was missing, so the true wind was not known.",
			Then:  "Estimate the wind by eye. Check GNSS and log.",
		}
	case w.Unmatched:
		return alert.Text{
			Cause: "Wind data come from an unknown anemometer and are not used.",
			Past:  "Wind data came from an unknown anemometer.",
			Then:  "Estimate the wind by eye. Call the technician.",
		}
	}
	return alert.Text{
		Cause: "No wind data, so wind limits are not checked.",
		Past:  "Wind data were lost.",
		Then:  "Estimate the wind by eye. Check the anemometer.",
	}
}

var windFlags = []Flag[Assessment]{
	{Name: "no-wind", Degraded: true,
		Text:   "No wind data, so wind limits are not checked.",
		Raised: func(a *Assessment) bool { return !a.in.Seen.Wind.Known }},
	{Name: "unmatched-wind", Degraded: true,
		Text:   "Wind data come from an anemometer that is not configured.",
		Raised: func(a *Assessment) bool { return !a.in.Seen.Wind.Known && a.in.Seen.Wind.Unmatched }},
	{Name: "intermittent-wind", Degraded: true,
		Text:   "The anemometer sends less often than stale_after_s allows, so alerts cannot clear.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.Intermittent }},
	{Name: "water-wind", Degraded: true,
		Text:   "Advice uses the wind over the water, because the heading or the GNSS course and speed are missing.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.Basis == instrument.WaterWind }},
	{Name: "sensor-wind", Degraded: true,
		Text:   "Advice uses the true wind that the instrument calculates.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.Basis == instrument.SensorWind }},
	{Name: "apparent-wind", Degraded: true,
		Text:   "Advice uses the apparent wind. With wind from astern, this is too low.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.Basis == instrument.ApparentWind }},
	{Name: "window-filling",
		Text:   "The means and the gust cover less than ten minutes.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.WindowFilling }},
	{Name: "short-window",
		Text:   "The steady wind is a mean of less than one minute.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.ShortWindow }},
	{Name: "slow-anemometer",
		Text:   "The anemometer is too slow to measure 3-second gusts, so they are estimated.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.SlowAnemometer }},
	{Name: "spike-dropped",
		Text:   "A single very high wind reading was ignored.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.SpikeDropped }},
	{Name: "assumed-height",
		Text:   "The anemometer's height is unknown. It is assumed to be 10 m.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.AssumedHeight }},
	{Name: "assumed-air-density",
		Text:   "No barometer and thermometer: the configured air density is used.",
		Raised: func(a *Assessment) bool { return !a.in.Seen.AirDensityKgM3.Valid }},
	{Name: "assumed-terrain",
		Text:   "With no heading, the terrain sectors cannot be used.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.AssumedTerrain }},
}

var squallFlags = []Flag[Assessment]{
	{Name: "squall",
		Text:   "The wind has risen suddenly. Margins and steering use the new wind, not the 1-minute mean.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.InSquall }},
}

var meansFlags = []Flag[Assessment]{
	{Name: "table-means",
		Text:   "The data are averages from a table. Short squalls, turns and rolls are not seen.",
		Raised: func(a *Assessment) bool { return a.in.Seen.MeansSeconds > 0 }},
	{Name: "assumed-gust",
		Text:   "The table has no gusts, so they are estimated from its mean wind.",
		Raised: func(a *Assessment) bool { return a.in.Seen.AssumedGust }},
}

// WindQuestion says why the wind may be more than it reads.
func (a *Assessment) WindQuestion() string {
	q := &a.in.Seen.Wind.Question
	if q.ByHeel {
		return "The heel shows that the wind may be more than it reads. Check it, then confirm."
	}
	return fmt.Sprintf("Wind fell from %.0f to %s. Check it, then confirm.", words.WholeKnots(q.BeforeMS), words.Knots(q.AfterMS))
}

// Complete reports whether the wind is known well enough to judge her limits by.
func (a *Assessment) Complete() bool {
	w := &a.in.Seen.Wind
	return w.Known && !w.Untrusted && (!w.Questioned() || !a.in.WindWarningStands)
}

package stability

import (
	"math"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/window"
	"beamwind/internal/units"
	"beamwind/model/climate"
)

const (
	tenMinutesS = 600
	hourS       = 3600
)

// Forecast looks ahead on the assumption that the weather stays as it is. The advisor's GustForecast describes it.
type Forecast struct {
	Gust10MinMS, Gust60MinMS figure.Number
	PLimit10Min, PLimit60Min figure.Number
	TimeToLimitS             figure.Number
}

func (c *gustChances) forecast(in *Input, m *Margins) (f Forecast) {
	const horizonS = 3 * hourS
	w := &in.Seen.Wind
	if !w.Known {
		return f
	}
	// In a rising wind, the last ten minutes understate the next ten.
	observed := w.Turbulence
	observed.MeanMS = max(observed.MeanMS, w.TrendMS)
	gusts := climate.NewGusts(observed)
	f.Gust10MinMS = figure.Of(gusts.ExpectedMS(tenMinutesS))
	f.Gust60MinMS = figure.Of(gusts.ExpectedMS(hourS))

	limit := m.LimitMS
	gustLimit := m.GustLimitMS
	if !gustLimit.Valid {
		return f
	}
	c.update(in.At, observed, gustLimit.Value)
	f.PLimit10Min = figure.Of(c.TenMinutes)
	f.PLimit60Min = figure.Of(c.Hour)
	if w.TrendMSPerS > 0 && w.TrendMS > 0 {
		// The gusts keep their present ratio to the mean.
		meanAtLimitMS := min(limit.Value, gustLimit.Value*w.TrendMS/max(w.GustMS, w.TrendMS))
		seconds := max(0, (meanAtLimitMS-w.TrendMS)/w.TrendMSPerS)
		f.TimeToLimitS = figure.Maybe(figure.Round(seconds, -1), seconds <= horizonS)
	}
	return f
}

// gustChances are the chances that a gust passes her limit, and the inputs for which they were found.
type gustChances struct {
	TenMinutes float64 `json:"tenMinutes"`
	Hour       float64 `json:"hour"`

	Found   bool             `json:"found"`
	FoundAt window.Instant   `json:"foundAt"`
	Wind    climate.Observed `json:"wind"`
	LimitMS float64          `json:"limitMS"`
}

// update finds the chances again when the inputs have moved the gusts, against the limit, by 0.1 kn:
// at once if by 1 kn, and else every 10 s. They are found for a limit that is 0.1 kn lower, so that they keep up with a rising wind.
func (c *gustChances) update(now window.Instant, observed climate.Observed, limitMS float64) {
	const slackMS, peakDeviations = 0.1 * units.Knot, 4
	movedMS := math.Abs(observed.MeanMS-c.Wind.MeanMS) + math.Abs(limitMS-c.LimitMS) +
		peakDeviations*math.Abs(observed.DeviationMS-c.Wind.DeviationMS)
	keep := movedMS <= slackMS || movedMS <= units.Knot && now.Within(10*time.Second, c.FoundAt)
	if c.Found && keep && observed.Seconds == c.Wind.Seconds {
		return
	}
	gusts := climate.NewGusts(observed)
	*c = gustChances{
		TenMinutes: gusts.Chance(limitMS-slackMS, tenMinutesS), Hour: gusts.Chance(limitMS-slackMS, hourS),
		Found: true, FoundAt: now, Wind: observed, LimitMS: limitMS,
	}
}

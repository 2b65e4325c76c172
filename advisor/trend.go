package advisor

import "math"

const (
	trendMinutes      = 30
	leastTrendMinutes = 15
	// Turbulence alone gives slopes of up to about four standard errors, since
	// neighbouring minutes are not independent.
	trendSignificance = 5
)

// trend follows the steady wind, minute by minute, for half an hour.
type trend struct {
	Minutes window
	Ticks   int // since the last minute was taken

	// The straight line through them, where it rises beyond doubt; else both zero.
	NowMS, SlopeMSPerS float64
}

func newTrend() trend { return trend{Minutes: newWindow(trendMinutes)} }

func (t *trend) tick(minute *window) {
	if t.Ticks++; t.Ticks < oneMinute {
		return
	}
	t.Ticks = 0
	if minute.full() {
		t.Minutes.push(toMilli(minute.mean()))
	} else {
		t.Minutes.push(absent)
	}
	t.fit()
}

func (t *trend) skip(ticks int) {
	t.Minutes.skip(ticks / oneMinute)
	t.fit()
}

// fit is an ordinary least-squares line.
func (t *trend) fit() {
	t.NowMS, t.SlopeMSPerS = 0, 0
	if t.Minutes.count < leastTrendMinutes {
		return
	}
	n, meanY := float64(t.Minutes.count), t.Minutes.mean()
	var sumX, sumXX, sxy, syy float64
	for age := range trendMinutes {
		if v := t.Minutes.at(age); v != absent {
			x, dy := -oneMinute*(float64(age)+0.5), v.float()-meanY
			sumX, sumXX, sxy, syy = sumX+x, sumXX+x*x, sxy+x*dy, syy+dy*dy
		}
	}
	sxx := sumXX - sumX*sumX/n
	slope := sxy / sxx
	standardError := math.Sqrt(max(0, syy-slope*sxy) / (n - 2) / sxx)
	if slope > trendSignificance*standardError && slope > 1e-6 {
		t.NowMS, t.SlopeMSPerS = meanY-slope*sumX/n, slope
	}
}

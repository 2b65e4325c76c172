package advisor_test

import (
	"slices"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/nmea"
)

// rowPlayer gives a ferry a weather station's rows.
type rowPlayer struct {
	*advisor.Advisor
	table *advisor.Table
	at    time.Time
}

func newRowPlayer(t *testing.T) *rowPlayer {
	cfg := ferry(t)
	cfg.Alerts.ClearAfter = 150 * time.Second
	a := testenv.Must(advisor.New(cfg))
	return &rowPlayer{a, a.Table(), time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)}
}

// row with a negative wind has none.
func (p *rowPlayer) row(seconds int, windMS float64) *advisor.State {
	m := nmea.Means{Seconds: seconds, HeadingRad: nmea.Some(0), WaterSpeedMS: nmea.Some(8)}
	m.Wind.Seconds, m.Wind.Ashore = seconds, true
	m.Wind.TrueMS, m.Wind.TrueFromRad = nmea.Optional{Value: windMS, Valid: windMS >= 0}, nmea.Some(1)
	s, _ := p.table.Tick(p.at, &m)
	p.at = p.at.Add(time.Duration(seconds) * time.Second)
	return s
}

func (p *rowPlayer) standing() (keys []string) {
	for _, a := range p.Alerts() {
		if a.State.Active() {
			keys = append(keys, a.Key)
		}
	}
	return keys
}

func TestRowCountsForAllItsSeconds(t *testing.T) {
	p := newRowPlayer(t)
	for i, step := range []struct {
		seconds int
		windMS  float64
		stands  bool
	}{
		{3600, 10, false}, {3600, 30, true},
		{3600, -1, true},               // no wind clears nothing
		{60, 10, true}, {60, 10, true}, // 120 s of the 150
		{60, 10, false},
	} {
		p.row(step.seconds, step.windMS)
		if got := slices.Contains(p.standing(), "high-wind"); got != step.stands {
			t.Errorf("after row %d: %v", i, p.standing())
		}
	}
}

func TestRowsThatRepeatAreNoFrozenAnemometer(t *testing.T) {
	p := newRowPlayer(t)
	var s *advisor.State
	for range 24 {
		s = p.row(3600, 10)
	}
	near(t, "gust", s.Wind.U10.GustMS, 13.7, 1e-6) // Blendermann's Table 4
	if len(p.standing()) > 0 || !slices.Contains(s.Flags, "table-means") || !slices.Contains(s.Flags, "assumed-gust") {
		t.Errorf("alerts %v, flags %v", p.standing(), s.Flags)
	}
}

// The time that she must lie still is the same whether it comes in seconds or in rows.
func TestAStillShipComesAlongsideOnTenMinuteRows(t *testing.T) {
	p := newRowPlayer(t)
	var phases []advisor.Name
	for range 3 {
		m := nmea.Means{
			Seconds: 600, HeadingRad: some(1), GroundSpeedMS: some(0), WaterSpeedMS: some(0),
			LatitudeRad: some(0.9), LongitudeRad: some(0.1), ShaftRevS: some(0),
		}
		s, _ := p.table.Tick(p.at, &m)
		p.at = p.at.Add(10 * time.Minute)
		phases = append(phases, s.Phase)
	}
	if want := []advisor.Name{"", "alongside", "alongside"}; !slices.Equal(phases, want) {
		t.Errorf("she is %q, want %q", phases, want)
	}
}

func TestARowsMeanHeelIsBelievedAtOnce(t *testing.T) {
	p := newRowPlayer(t)
	s, _ := p.table.Tick(p.at, &nmea.Means{Seconds: 600, HeelRad: some(30 * degree)})
	near(t, "the greatest heel", s.Stability.RollPeakDeg, 30, 0.01)
	if !slices.Contains(p.standing(), "extreme-heel") {
		t.Errorf("only %v stand", p.standing())
	}
}

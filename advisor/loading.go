package advisor

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/ship"
	"beamwind/internal/units"
	"beamwind/model/departure"
	criterion "beamwind/model/stability"
)

// LoadingState is the loading in force. A figure that the condition lacks is missing.
type LoadingState struct {
	// EnteredAt is when the crew last entered, chose or confirmed it. It is nil if they never have.
	EnteredAt *time.Time `json:"entered_at"`
	// Today is set where the crew's figures are in force, and not only those of a booklet condition.
	Today         bool   `json:"today"`
	GMM           Number `json:"gm_m"`
	KGM           Number `json:"kg_m"`
	DraughtM      Number `json:"draught_m"`
	TrimM         Number `json:"trim_m"`
	DisplacementT Number `json:"displacement_t"`
}

// LoadingDescription is today's loading as the crew gave it.
type LoadingDescription struct {
	Entered departure.Entry `json:"entered"`
	// Notes say how its figures were found, and Doubts what the crew should check.
	Notes  []string `json:"notes"`
	Doubts []string `json:"doubts"`
	// Refused says why it is not in force, if the configuration has changed so that it no longer fits.
	Refused string `json:"refused,omitempty"`
}

var errNoConditions = errors.New("no ship is configured, so there are no loading conditions")

// chooseCondition takes a booklet condition as it is, without today's figures.
func chooseCondition(s *settings, c Command, her *ship.Ship, now alert.Stamp) error {
	s.Condition = string(c.Value)
	s.Loading = nil
	s.LoadingAt = now.UTC
	if her.Find(s.Condition) != nil {
		return nil
	}
	if len(her.Conditions) == 0 {
		return errNoConditions
	}
	var names []string
	for _, each := range her.Conditions {
		names = append(names, strconv.Quote(each.Name))
	}
	return fmt.Errorf("unknown loading condition %q: use %s", s.Condition, strings.Join(names, ", "))
}

// chooseLoading puts new figures in place of all earlier ones, or confirms those in force.
func chooseLoading(s *settings, c Command, her *ship.Ship, now alert.Stamp) error {
	switch {
	case len(her.Conditions) == 0:
		return errNoConditions
	case c.Loading == nil && c.Value == "confirm":
		s.LoadingAt = now.UTC
		return nil
	case c.Loading == nil || c.Value != "" || c.Loading.Condition == "" && !c.Loading.HasFigures():
		return errors.New(`loading needs figures, such as "loading": {"gm_m": 1.1}, or the value "confirm"`)
	}
	entry := *c.Loading
	entry.Condition = cmp.Or(entry.Condition, her.Booklet(s.Condition).Condition.Name)
	if err := chooseCondition(s, Command{Value: Setting(entry.Condition)}, her, now); err != nil {
		return err
	}
	if entry.HasFigures() {
		s.Loading = &entry
	}
	return nil
}

func describeToday(t *ship.Today) *LoadingDescription {
	if t.Entry == nil {
		return nil
	}
	d := &LoadingDescription{
		Entered: *t.Entry,
		Notes:   append([]string{}, t.Result.Notes...),
		Doubts:  append([]string{}, t.Result.Doubts...),
	}
	if t.Refusal != nil {
		d.Refused = t.Refusal.Error()
	}
	return d
}

func describeCondition(l *ship.Loading) ConditionDescription {
	c := &l.Condition
	d := ConditionDescription{Name: c.Name, GZ: [][2]Number{}, DraughtM: positive(c.DraughtM), Criteria: []Criterion{}}
	s := l.Stability
	if s == nil {
		return d
	}
	for _, p := range s.GZ() {
		d.GZ = append(d.GZ, [2]Number{degrees(p.HeelRad), number(p.LeverM)})
	}
	d.GMM = number(c.GMM)
	d.FloodingDeg = positive(c.FloodingRad / units.Degree)
	d.HeelLimitDeg = degrees(s.HeelLimitRad)
	d.RollBackDeg = degrees(s.Roll.AngleRad)
	d.LW1M = number(s.Weather.LW1M)
	d.LW2M = number(s.Weather.LW2M)
	d.LimitingWindMS = number(s.LimitingWindMS)
	d.Criteria = criteria(s)
	d.TurnSpeedMS = number(l.Particulars.MaxSpeedMS)
	d.TurnRateDegMin = fastestTurnDegMin(s, l.Particulars.MaxSpeedMS)
	return d
}

func criteria(s *criterion.Assessment) []Criterion {
	g := &s.General
	general := func(name string, c criterion.Criterion, unit float64) Criterion {
		return Criterion{Name: name, Value: number(c.Value / unit), Least: number(c.Least / unit), Pass: c.Pass()}
	}
	return []Criterion{
		general("area_to_30_m_rad", g.AreaTo30MRad, 1),
		general("area_to_40_m_rad", g.AreaTo40MRad, 1),
		general("area_30_to_40_m_rad", g.Area30To40MRad, 1),
		general("gz_from_30_m", g.LeverFrom30M, 1),
		general("peak_deg", g.PeakRad, units.Degree),
		general("gm_m", g.GMM, 1),
		{Name: "weather_wind_ms", Value: number(s.LimitingWindMS), Least: number(criterion.CodeWindMS), Pass: s.Weather.Pass},
	}
}

// fastestTurnDegMin takes the limit of heel in a turn from the IS Code, A/3.1.2, unless her own is less.
func fastestTurnDegMin(s *criterion.Assessment, speedMS float64) Number {
	limitRad := min(10*units.Degree, s.HeelLimitRad)
	leverPerRateM := -s.TurnLever(speedMS, 1) * math.Cos(limitRad)
	if leverPerRateM <= 0 {
		return Number{}
	}
	return number(math.Floor(max(0, s.LeverAt(limitRad)) / leverPerRateM * 60 / units.Degree))
}

// Package forecast works out what the bridge would be told in a forecast wind, with an
// advisor of its own. The command calc and the display's questions both use it.
package forecast

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"beamwind/advisor"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/departure"
)

// Outcome is a ship in a forecast wind.
type Outcome struct {
	Forecast advisor.Forecast
	Today    departure.Result // the condition in use, and how it was found
	State    *advisor.State
	Advisor  *advisor.Advisor

	cfg advisor.Config
}

// New works out a forecast. Every error is a fault in the forecast or the configuration.
func New(cfg advisor.Config, f advisor.Forecast) (*Outcome, error) {
	const degree = units.Degree
	switch {
	case f.WindMS < 0 || f.WindMS > 100 || f.GustMS > 150:
		return nil, errors.New("the wind must be from 0 to 100 m/s, and the gust at most 150 m/s")
	case math.Abs(f.SpeedMS) > 60*units.Knot:
		return nil, errors.New("the ship's speed must be at most 60 kn")
	case !(f.AngleRad >= -180*degree && f.AngleRad <= 360*degree):
		return nil, errors.New("the angle must be from -180 (to port) to 180 degrees, or from 0 to 360")
	case !(f.HeadingRad >= 0 && f.HeadingRad <= 360*degree):
		return nil, errors.New("the heading must be from 0 to 360 degrees")
	}
	entry := *cmp.Or(f.Loading, new(departure.Entry))
	entry.Condition = cmp.Or(entry.Condition, f.Condition)
	f.Condition = entry.Condition
	today, err := Today(cfg.Ship, entry)
	if err != nil {
		return nil, err
	}
	return Outcome{Forecast: f, Today: today, cfg: cfg}.advised()
}

func (o Outcome) advised() (_ *Outcome, err error) {
	if o.Advisor, o.State, err = advisor.Steady(o.cfg, o.Forecast); err != nil {
		return nil, err
	}
	return &o, nil
}

// Today returns the condition that an entry makes of the booklet condition that it
// names, or of the first if it names none.
func Today(ship model.Ship, e departure.Entry) (departure.Result, error) {
	if len(ship.Conditions) == 0 {
		return departure.Result{}, errors.New("the configuration has no loading condition")
	}
	var names []string
	for _, c := range ship.Conditions {
		if e.Condition == "" || c.Name == e.Condition {
			return departure.Apply(ship, c, e)
		}
		names = append(names, strconv.Quote(c.Name))
	}
	return departure.Result{}, fmt.Errorf("no loading condition is called %q: use %s", e.Condition, strings.Join(names, ", "))
}

// InGusts returns the outcome with the highest gust to expect in an hour, or o itself if
// the forecast gives its own.
func (o *Outcome) InGusts() (*Outcome, error) {
	expected := o.State.Wind.Forecast.Gust60MinMS
	if o.Forecast.GustMS > 0 || !expected.Valid {
		return o, nil
	}
	gusty := *o
	gusty.Forecast.GustMS = max(expected.Value, o.Forecast.WindMS)
	return gusty.advised()
}

// Alerts returns those that would be active and not superseded, the most urgent first.
func (o *Outcome) Alerts() []advisor.Alert {
	active := slices.DeleteFunc(o.Advisor.Alerts(), func(a advisor.Alert) bool {
		return !a.State.Active() || a.SupersededBy != ""
	})
	urgency := []advisor.Priority{advisor.Alarm, advisor.Warning, advisor.Caution}
	slices.SortStableFunc(active, func(a, b advisor.Alert) int {
		return cmp.Compare(slices.Index(urgency, a.Priority), slices.Index(urgency, b.Priority))
	})
	return active
}

// Condition describes the condition in use.
func (o *Outcome) Condition() advisor.ConditionDescription {
	conditions := o.Advisor.Describe().Conditions
	i := slices.IndexFunc(conditions, func(c advisor.ConditionDescription) bool { return c.Name == o.Today.Condition.Name })
	return conditions[i]
}

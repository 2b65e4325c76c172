package daemon

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine/forecast"
	"beamwind/internal/output/question"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/departure"
)

const (
	// maxHistoryAnswerBytes keeps an answer from holding up an alarm on the link to the broker.
	maxHistoryAnswerBytes = 256 << 10
	// A ship that is asked about at this speed is no longer made fast.
	underWayMS = 1 * units.Knot
)

// asking lets one calculation and one reading of the history go on at a time.
type asking struct{ calculating, listing sync.Mutex }

// situation is how things stood when a question came. Nothing in it is ever changed
// in place, so any goroutine may read it.
type situation struct {
	cfg   *advisor.Config
	ship  *advisor.Description
	state *advisor.State // nil before the first tick
}

// ask answers a question that [question.Parse] has accepted. The work is done by the
// caller's goroutine, with an advisor of its own.
func (d *Daemon) ask(ctx context.Context, q question.Question) question.Answer {
	answer := question.NewAnswer(q, nil)
	var err error
	if q.Kind == question.History {
		answer.History, err = d.listEvents(ctx, q.Days)
	} else {
		err = d.calculate(ctx, q, &answer)
	}
	if err != nil {
		return question.NewAnswer(q, err)
	}
	return answer
}

func (d *Daemon) listEvents(ctx context.Context, days int) (*question.Events, error) {
	dir := d.opts.Config.History.Dir
	if dir == "" {
		return nil, errors.New("no history is recorded")
	}
	if !d.asking.listing.TryLock() {
		return nil, errors.New("the history is being read for another request: try again soon")
	}
	defer d.asking.listing.Unlock()
	events, err := archive{dir}.Events(ctx, time.Duration(days)*24*time.Hour)
	events.Trim(maxHistoryAnswerBytes)
	return &events, err
}

func (d *Daemon) calculate(ctx context.Context, q question.Question, answer *question.Answer) (err error) {
	d.asking.calculating.Lock()
	defer d.asking.calculating.Unlock()
	var s situation
	if ctx.Err() != nil || d.loop.do(ctx, func() { s = d.loop.situation }) != nil || s.state == nil {
		return errors.New("the daemon is starting, stopping or busy: try again")
	}
	if q.Kind == question.Loading {
		answer.Preview, err = s.preview(*q.Loading)
	} else {
		answer.Outcome, err = s.whatIf(q.Forecast)
	}
	return err
}

// loading returns the loading in force.
func (s situation) loading() departure.Entry {
	if l := s.ship.Loading; l != nil && l.Refused == "" {
		return l.Entered
	}
	return departure.Entry{Condition: string(s.ship.Condition)}
}

// plan works out a forecast for a loading, with the crew's terrain and the present air.
// Every condition is kept, since the others bound a new draught and size her rudder.
func (s situation) plan(entry departure.Entry, f advisor.Forecast) (*forecast.Outcome, error) {
	cfg := *s.cfg
	around := &cfg.Environment
	around.AirDensityKgM3 = cmp.Or(s.state.Wind.AirDensityKgM3.Value, around.AirDensityKgM3)
	around.Terrain = terrainOf(s.ship.Terrain)
	around.Sectors = nil
	for _, sector := range s.ship.Sectors {
		around.Sectors = append(around.Sectors, model.Sector{
			FromRad: sector.FromDeg * units.Degree, ToRad: sector.ToDeg * units.Degree, Terrain: terrainOf(sector.Terrain),
		})
	}
	f.Time = s.state.Time
	f.Loading = &entry
	return forecast.New(cfg, f)
}

// terrainOf reads a terrain as the advisor describes it: by its kind, or by its roughness.
func terrainOf(name advisor.Setting) model.Terrain {
	if m, err := strconv.ParseFloat(string(name), 64); err == nil {
		return model.Terrain{Kind: model.Custom, RoughnessM: m}
	}
	return model.Terrain{Kind: model.TerrainKind(name)}
}

func (s situation) preview(entry departure.Entry) (*question.Preview, error) {
	entry.Condition = cmp.Or(entry.Condition, string(s.ship.Condition))
	proposed, today, err := s.standing(entry)
	if err != nil {
		return nil, err
	}
	present, _, err := s.standing(s.loading())
	return &question.Preview{
		Present: present, Proposed: proposed,
		Notes: append([]string{}, today.Notes...), Doubts: append([]string{}, today.Doubts...),
	}, err
}

// standing finds a loading's limits in the present wind, since they depend on the terrain that it comes over.
func (s situation) standing(entry departure.Entry) (question.Standing, departure.Result, error) {
	wind := s.state.Wind.U10
	plan, err := s.plan(entry, advisor.Forecast{WindMS: wind.Mean1MinMS.Value, AngleRad: wind.FromDeg.Value * units.Degree})
	if err != nil {
		return question.Standing{}, departure.Result{}, err
	}
	today := plan.Today
	described := plan.Condition()
	loading, stability := plan.State.Loading, plan.State.Stability
	return question.Standing{
		Condition: today.Condition.Name, GMM: loading.GMM, DraughtM: loading.DraughtM,
		LimitMS: stability.LimitMS, GustLimitMS: stability.GustLimitMS, IMOWindMS: stability.IMOWindMS,
		Criteria: described.Criteria, TurnRateDegMin: described.TurnRateDegMin, TurnSpeedMS: described.TurnSpeedMS,
	}, today, nil
}

func (s situation) whatIf(asked *question.Forecast) (*question.Outcome, error) {
	f := advisor.Forecast{
		WindMS: *asked.WindMS, GustMS: asked.GustMS, SpeedMS: *asked.SpeedMS,
		AngleRad:   math.Remainder(*asked.FromDeg-*asked.HeadingDeg, 360) * units.Degree,
		HeadingRad: *asked.HeadingDeg * units.Degree,
		Mode:       cmp.Or(asked.Mode, s.state.Mode),

		LearnedFactor: s.state.Helm.LearnedFactor.Value,
	}
	// Steering is not judged while she is made fast, which would pass for no danger under way.
	if slices.Contains([]advisor.Mode{advisor.Moored, advisor.Anchored}, f.Mode) {
		f.Mode = advisor.Moored
		if math.Abs(f.SpeedMS) >= underWayMS {
			f.Mode = advisor.AtSea
		}
	}
	f.PutsToSea = s.state.Mode != advisor.AtSea
	if w := s.state.Waves; w != nil {
		f.Waves = advisor.Waves{HeightM: w.HeightM.Value, PeriodS: w.PeriodS.Value, FromDeg: w.FromDeg.Value}
	}
	plan, err := s.plan(s.loading(), f)
	if err == nil {
		plan, err = plan.InGusts()
	}
	if err != nil {
		return nil, err
	}
	return &question.Outcome{State: plan.State, Alerts: plan.Alerts()}, nil
}

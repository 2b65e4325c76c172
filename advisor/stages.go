package advisor

import (
	"slices"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/plan"
	"beamwind/advisor/internal/port"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/advisor/internal/window"
)

// findings are what the stages found at the latest tick.
type findings struct {
	scene     lookout.Scene
	lookout   lookout.Assessment
	situation situation.Assessment
	stability stability.Assessment
	steering  steering.Assessment
	port      port.Assessment
	advice    plan.Advice
}

// rules returns every stage's rules, bound to its findings.
func (f *findings) rules(cfg *Config) []alert.Source {
	highWind := alert.Caution
	if cfg.Alerts.Master.Sound {
		highWind = alert.Warning
	}
	return slices.Concat(
		alert.Bind(lookout.Rules(highWind), &f.lookout),
		alert.Bind(situation.Rules, &f.situation),
		alert.Bind(stability.Rules, &f.stability),
		alert.Bind(steering.Rules, &f.steering),
		alert.Bind(port.Rules, &f.port),
	)
}

// flags returns every stage's flags, bound to its findings.
func (f *findings) flags() []flag {
	return slices.Concat(
		bindFlags(lookout.Flags, &f.lookout),
		bindFlags(stability.Flags, &f.stability),
		bindFlags(steering.Flags, &f.steering),
		bindFlags(stability.MotionFlags, &f.stability),
		bindFlags(port.Flags, &f.port),
		bindFlags(lookout.TableFlags, &f.lookout),
	)
}

// advise works out all that follows from the latest observation, which stands for dtS seconds.
func (a *Advisor) advise(now window.Instant, dtS int, context *sensors.Context, state *State) []Alert {
	f := &a.latest
	f.scene.Stamp = a.stamp(now)
	f.scene.Ship = a.ship
	f.scene.Loading = a.loading
	a.live.Sensors.Complete(dtS, context, &f.scene.Seen)
	a.settings.expire(now, a.live.Stability.SeaHeightM(), a.live.Situation.Phase == situation.Alongside)

	a.assess(a.board.Standing(), context.WarningStands, dtS)
	f.advice = a.live.Plan.Step(plan.Input{
		Scene:     f.scene,
		Situation: f.situation,
		Stability: f.stability,
		Steering:  f.steering,
		Standing:  a.board.Judge(dtS),
	})
	changes := a.board.Step(f.scene.Stamp, f.advice.Advice, f.lookout.WindQuestion)
	a.buildState(state)
	return published(changes)
}

// assess hands each stage what it needs. The compiler keeps their order: each imports the one before it.
func (a *Advisor) assess(standing alert.Set, windWarning bool, dtS int) {
	f := &a.latest
	l := &a.live
	f.lookout = lookout.Step(lookout.Input{
		Scene:             f.scene,
		Equipment:         lookout.Equipment(l.Equipment),
		StartedAt:         l.StartedAt,
		AnyStands:         standing != 0,
		WindWarningStands: windWarning,
	})
	f.situation = l.Situation.Step(situation.Input{
		Scene:         f.scene,
		Chosen:        situation.Mode(a.settings.Mode),
		AnchorWatched: l.Port.AnchorWatched(),
		Standing: situation.Standing{
			CriticalWind:   standing.Has(steering.CriticalWind),
			PropulsionLost: standing.Has(situation.PropulsionLost),
			Storm:          standing.Has(stability.IMOWind, stability.GustMargin),
		},
	}, dtS)
	f.stability = l.Stability.Step(stability.Input{
		Scene:       f.scene,
		Situation:   f.situation,
		Roll:        &l.Sensors.Roll,
		Entered:     a.entered(),
		LowGMStands: standing.Has(stability.LowGM),
	})
	f.steering = l.Steering.Step(steering.Input{
		Scene:     f.scene,
		Situation: f.situation,
		Standing: steering.Standing{
			CriticalWind:  standing.Has(steering.CriticalWind),
			CounterRudder: standing.Has(steering.CounterRudder),
			LowSteerage:   standing.Has(steering.LowSteerage),
			ThrusterLimit: standing.Has(port.ThrusterLimit),
			Any:           standing != 0,
		},
	}, dtS)
	f.port = l.Port.Step(port.Input{
		Scene:       f.scene,
		Situation:   f.situation,
		Steering:    f.steering,
		LandTerrain: hasLand(&a.surroundings),
		Expired:     a.settings.expiredEntries(),
		Standing: port.Standing{
			ThrusterLimit: standing.Has(port.ThrusterLimit),
			CheckMode:     standing.Has(port.CheckMode),
			BerthMoving:   standing.Has(port.BerthMoving),
			PositionLost:  standing.Has(port.PositionLost),
		},
	}, dtS)
}

// entered returns what the crew have said of the loading and the sea.
func (a *Advisor) entered() stability.Entered {
	s := &a.settings
	e := stability.Entered{
		LoadingAt: s.LoadingAt,
		Today:     a.today.Loading != nil,
		Doubted:   a.today.Loading != nil && len(a.today.Result.Doubts) > 0,
		Refused:   a.today.Refusal != nil,
		Missing:   a.loading != nil && s.Condition != "" && s.Condition != a.loading.Condition.Name,
	}
	e.WavesExpired = s.WavesExpired
	if s.SeaState != nil {
		e.SeaState = figure.Of(float64(*s.SeaState))
	}
	if s.Waves != nil {
		e.Waves = stability.Waves(s.Waves.Waves)
	}
	return e
}

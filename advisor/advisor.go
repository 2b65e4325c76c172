// Package advisor turns a ship's instrument readings into advice: the wind, the
// margins against the IMO weather criterion, the rudder needed, and alerts.
//
// An [Advisor] is a pure state machine. Readings, commands and ticks go in, each
// with its time; states and alert changes come out. It does no I/O, starts no
// goroutine and never reads a clock, so the same calls always give the same
// results, and a replay is what happened. It is not safe for concurrent use.
//
// Times are on the caller's steady clock, which must not step. Call [Advisor.Tick]
// on each of its whole seconds, after the readings stamped up to then. The times
// in messages are UTC: the steady clock, corrected by GNSS.
//
// A figure is missing whenever one of its inputs is absent, invalid or stale.
// Losing a sensor never clears an alert. The advice is not approved by anyone,
// and its critical winds have not been validated at sea.
package advisor

import (
	"slices"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/plan"
	"beamwind/advisor/internal/port"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/advisor/internal/window"
	"beamwind/nmea"
)

// Advisor advises one ship.
type Advisor struct {
	cfg  Config
	ship *ship.Ship

	settings     settings
	surroundings sensors.Surroundings // follows from settings
	today        ship.Today           // likewise
	loading      *ship.Loading        // likewise; nil with no ship

	live   live
	board  *alert.Board
	flags  flagList
	latest findings
	lists  sharedLists
}

// live is what the stages have gathered. A checkpoint holds it.
type live struct {
	StartedAt window.Instant `json:"startedAt"`
	TickedAt  window.Instant `json:"tickedAt"`
	Equipment Equipment      `json:"equipment"`
	Governing Name           `json:"governing"`

	Sensors   sensors.Sensors `json:"sensors"`
	Situation situation.Stage `json:"situation"`
	Stability stability.Stage `json:"stability"`
	Steering  steering.Stage  `json:"steering"`
	Port      port.Stage      `json:"port"`
	Plan      plan.Stage      `json:"plan"`
}

func (a *Advisor) newLive() live {
	setups := make([]sensors.Setup, len(a.cfg.Anemometers))
	for i, each := range a.cfg.Anemometers {
		setups[i] = sensors.Setup(each)
	}
	return live{
		StartedAt: window.Never,
		TickedAt:  window.Never,
		Sensors:   sensors.New(a.physicalShip(), setups, a.cfg.StaleAfter),
		Situation: situation.New(),
		Stability: stability.New(),
		Steering:  steering.New(),
		Plan:      plan.New(),
	}
}

// New returns an advisor with the first loading condition active, in sea mode.
// The slices in cfg must not be changed afterwards.
func New(cfg Config) (*Advisor, error) {
	if err := cfg.check(); err != nil {
		return nil, err
	}
	her, err := ship.New(cfg.Ship, cfg.Environment, cfg.limits(), cfg.HelmLimits())
	if err != nil {
		return nil, err
	}
	a := &Advisor{cfg: cfg, ship: her}
	a.live = a.newLive()
	a.board = alert.NewBoard(a.latest.rules(&cfg), cfg.Alerts.RepeatAfter)
	a.flags = newFlagList(a.latest.flags())
	return a, a.adopt(settings{Mode: AtSea})
}

// enter notes the time of a call. If the caller's clock goes back after all,
// ages mean nothing, so the advisor forgets its readings. It keeps all that a restart keeps.
func (a *Advisor) enter(at time.Time) window.Instant {
	now := window.InstantOf(at)
	if now < a.live.TickedAt-1000 {
		m := a.memory(true)
		afresh := a.newLive()
		afresh.Equipment = a.live.Equipment
		_ = a.takeUp(&m, afresh) // the advisor's own memory is never refused
	}
	return now
}

func (a *Advisor) stamp(at window.Instant) alert.Stamp {
	return alert.Stamp{At: at, UTC: a.live.Sensors.Clock.UTC(at)}
}

// Read takes one sentence's reading from the named input.
func (a *Advisor) Read(at time.Time, input string, reading *nmea.Reading) {
	a.live.Sensors.Read(a.enter(at), input, reading)
}

// SetEquipment says how the parts around the advisor stand from now on.
func (a *Advisor) SetEquipment(e Equipment) {
	e.LostInputs = slices.Clone(e.LostInputs)
	a.live.Equipment = e
}

// SystemClock says what the computer's clock shows, after it has stepped. It is
// used only while there is no time from GNSS.
func (a *Advisor) SystemClock(at, utc time.Time) { a.live.Sensors.Clock.SetSystem(a.enter(at), utc) }

// UTC returns the time that a message would carry at this time on the steady clock.
func (a *Advisor) UTC(at time.Time) time.Time { return a.live.Sensors.Clock.UTC(window.InstantOf(at)) }

// Tick returns the state at a whole second, and the alerts that changed, alarms
// first. Ticks may be skipped; they then count as seconds with no data.
func (a *Advisor) Tick(at time.Time) (*State, []Alert) {
	state := new(State)
	return state, a.TickInto(at, state)
}

// TickInto is [Advisor.Tick] for a caller that has finished with each state before the next tick,
// and so can give the same one again. The state must not be changed between ticks.
func (a *Advisor) TickInto(at time.Time, state *State) []Alert {
	now := a.enter(at)
	context := a.sensorContext()
	a.live.Sensors.Tick(now, a.live.countTick(now), &context, &a.latest.scene.Seen)
	return a.advise(now, 1, &context, state)
}

// countTick returns the number of ticks that were skipped before this one.
func (l *live) countTick(now window.Instant) (skipped int) {
	const longest = 24 * 3600 // more than any window
	if l.StartedAt == window.Never {
		l.StartedAt = now
	} else {
		skipped = int(min(max((now-l.TickedAt)/1000-1, 0), longest))
	}
	l.TickedAt = now
	return skipped
}

// Alerts returns every alert as it stands, in order of id.
func (a *Advisor) Alerts() []Alert { return published(a.board.Messages()) }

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
// and its steering model has not been validated at sea.
package advisor

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"beamwind/nmea"
)

// Advisor advises one ship.
type Advisor struct {
	cfg      Config
	loadings []*loading

	settings     settings
	surroundings surroundings // follows from settings
	active       int          // likewise
	board        board
	live         live

	// These are of the latest tick.
	view     view
	findings [alertKinds]finding
	flags    flagSet
	flagList []Flag
}

// live is what the advisor has gathered since it started.
type live struct {
	StartedAt, TickedAt instant

	Clock       clock
	Instruments instruments
	Anemometers anemometers
	Conning     conning
	Rolling     rolling
	Sea         sea
	Equipment   Equipment
}

func newLive(cfg *Config) live {
	return live{
		StartedAt: never, TickedAt: never,
		Clock: newClock(), Anemometers: newAnemometers(cfg.Anemometers),
		Conning: newConning(), Rolling: newRolling(), Sea: newSea(),
	}
}

// New returns an advisor with the first loading condition active, in sea mode.
// The slices in cfg must not be changed afterwards.
func New(cfg Config) (*Advisor, error) {
	if err := cfg.check(); err != nil {
		return nil, err
	}
	a := &Advisor{cfg: cfg, board: newBoard(), live: newLive(&cfg), flagList: []Flag{}}
	for _, c := range cfg.Ship.Conditions {
		l, err := newLoading(&a.cfg, c)
		if err != nil {
			return nil, fmt.Errorf("condition %q: %w", c.Name, err)
		}
		a.loadings = append(a.loadings, l)
	}
	return a, a.adopt(settings{Mode: AtSea})
}

func (a *Advisor) adopt(s settings) error {
	surroundings, err := s.surroundings(&a.cfg.Environment)
	if err != nil {
		return err
	}
	a.settings, a.surroundings, a.active = s, surroundings, max(0, conditionIndex(&a.cfg, s.Condition))
	return nil
}

// loading returns the active condition, or nil if there is no ship.
func (a *Advisor) loading() *loading {
	if len(a.loadings) == 0 {
		return nil
	}
	return a.loadings[a.active]
}

// enter notes the time of a call. Should the caller's clock go back after all,
// ages mean nothing, and old readings must not pass for fresh ones.
func (a *Advisor) enter(at time.Time) instant {
	now := instantOf(at)
	if now < a.live.TickedAt-1000 {
		equipment := a.live.Equipment
		a.live = newLive(&a.cfg)
		a.live.Equipment = equipment
	}
	return now
}

// Read takes one sentence's reading from the named input.
func (a *Advisor) Read(at time.Time, input string, reading *nmea.Reading) {
	r, stale, l := arrival{reading, a.enter(at), input}, a.cfg.StaleAfter, &a.live
	l.Clock.read(r, stale)
	l.Instruments.read(r, stale)
	if l.Instruments.readHeel(r, stale) {
		l.Conning.HeelSum.add(r.HeelRad.Value)
		l.Rolling.read(r.at, r.HeelRad.Value)
	}
	if l.Instruments.readRudder(r, stale) {
		l.Conning.RudderSum.add(l.Instruments.Rudder.Value)
	}
	l.Anemometers.read(r, &l.Instruments, stale)
}

// SetEquipment says how the parts around the advisor stand from now on.
func (a *Advisor) SetEquipment(e Equipment) {
	e.LostInputs = slices.Clone(e.LostInputs)
	a.live.Equipment = e
}

// SystemClock says what the computer's clock shows, after it has stepped. It is
// used only while there is no time from GNSS.
func (a *Advisor) SystemClock(at, utc time.Time) { a.live.Clock.setSystem(a.enter(at), utc) }

// UTC returns the time that a message would carry at this time on the steady clock.
func (a *Advisor) UTC(at time.Time) time.Time { return a.live.Clock.utc(instantOf(at)) }

// Tick returns the state at a whole second, and the alerts that changed, alarms
// first. Ticks may be skipped; they then count as seconds with no data.
func (a *Advisor) Tick(at time.Time) (*State, []Alert) {
	now, l, stale := a.enter(at), &a.live, a.cfg.StaleAfter
	skipped := 0
	if l.StartedAt == never {
		l.StartedAt = now
	} else {
		const longest = 24 * 3600 // more than any window
		skipped = int(min(max((now-l.TickedAt)/1000-1, 0), longest))
	}
	l.TickedAt = now

	v := a.begin(l.Clock.stamp(now))
	v.way = l.Instruments.way(now, stale)
	l.Anemometers.tick(now, skipped, &v.way, stale)
	l.Conning.tick(skipped, v.way.HeadingRad, reading(&l.Instruments.Heel, now, stale), reading(&l.Instruments.Rudder, now, stale))
	l.Conning.noteSpeed(v.way.steeringSpeed())
	l.Rolling.tick(now, v.loading, &a.cfg.Alerts)
	a.observeShip(v, v.state)
	a.observeWind(v, v.state)
	return a.conclude(v)
}

func (a *Advisor) begin(now stamp) *view {
	s := &State{Schema: Schema, Type: "state", Time: now.utc, Mode: a.settings.Mode}
	a.view = view{
		stamp: now, cfg: &a.cfg, loading: a.loading(), mode: s.Mode, state: s,
		airKgM3: a.cfg.Environment.AirDensityKgM3,
	}
	return &a.view
}

func (a *Advisor) conclude(v *view) (*State, []Alert) {
	a.assess(v)
	if v.flags != a.flags {
		a.flags, a.flagList = v.flags, v.flags.list()
	}
	v.state.Flags = a.flagList
	return v.state, a.board.step(v.stamp, a.judge(v), teller{a}, a.cfg.Alerts.RepeatAfter)
}

// Command carries out an order and returns the alerts that it changed. A setting
// shows in the next state. If there is an error, nothing has changed.
func (a *Advisor) Command(at time.Time, c Command) ([]Alert, error) {
	now := a.live.Clock.stamp(a.enter(at))
	switch c.Verb {
	case Acknowledge, Transfer:
		if c.Key == "" {
			return nil, errors.New(string(c.Verb) + " needs the key of one alert")
		}
		if c.Verb == Transfer {
			return a.board.answer(now, c.Key, transferred)
		}
		return a.board.answer(now, c.Key, acknowledged)
	case Silence:
		return a.board.answer(now, c.Key, silenced)
	case Reclaim:
		return a.board.answer(now, "", reclaimed)
	}
	s, err := a.settings.with(c, &a.cfg)
	if err != nil {
		return nil, err
	}
	was, wasMode := a.active, a.settings.Mode
	if err := a.adopt(s); err != nil {
		return nil, err
	}
	if a.active != was {
		// The roll so far was that of another loading.
		a.live.Rolling, a.board.Entries[lowGM].Latch = newRolling(), latch{}
	}
	if s.Mode == Moored && wasMode != Moored {
		// The crew's word ends these, even with the instruments switched off.
		for _, kind := range [...]alertKind{criticalWind, counterRudder, lowSteerage} {
			a.board.Entries[kind].Latch = latch{}
		}
	}
	if c.Verb != SetTerrain {
		a.live.Sea.EstimatedAt = never
	}
	return nil, nil
}

// Alerts returns every alert as it stands, in order of id.
func (a *Advisor) Alerts() []Alert {
	alerts := make([]Alert, alertKinds)
	for kind := range alerts {
		alerts[kind] = a.board.Entries[kind].Alert
	}
	return alerts
}

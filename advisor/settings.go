package advisor

import (
	"cmp"
	"reflect"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/window"
	"beamwind/model/departure"
)

// settings are the crew's choices. What they have not chosen follows the configuration.
type settings struct {
	Condition  string          `json:"condition,omitempty"`
	Mode       Mode            `json:"mode"`
	Terrain    Setting         `json:"terrain,omitempty"`
	Sectors    []TerrainSector `json:"sectors,omitempty"`
	SeaState   *int            `json:"sea_state,omitempty"`
	SeaStateAt window.Instant  `json:"sea_state_at,omitempty"` // zero if an earlier version chose it
	Waves      *enteredWaves   `json:"waves,omitempty"`
	// These are set when an entry has expired, until the crew answer for it or she lies alongside.
	SeaStateExpired bool `json:"sea_state_expired,omitempty"`
	WavesExpired    bool `json:"waves_expired,omitempty"`
	// Loading is today's figures, and is never changed in place. LoadingAt is when the
	// crew last entered, chose or confirmed the loading.
	Loading   *departure.Entry `json:"loading,omitempty"`
	LoadingAt time.Time        `json:"loading_at,omitzero"`
}

// adopt puts settings in force. If there is an error, nothing has changed. Figures
// of a loading that do not fit the ship are kept, but are not in force.
func (a *Advisor) adopt(s settings) error {
	surroundings, err := s.surroundings(&a.ship.Environment)
	if err != nil {
		return err
	}
	if s.Loading != a.today.Entry {
		a.today = a.ship.WorkOut(s.Condition, s.Loading)
	}
	a.settings = s
	a.surroundings = surroundings
	a.loading = cmp.Or(a.today.Loading, a.ship.Booklet(s.Condition))
	return nil
}

// changeSetting is for a command that edits the settings. Edit is given a copy.
func changeSetting(edit func(*settings, Command, *ship.Ship, alert.Stamp) error) order {
	return func(a *Advisor, now alert.Stamp, c Command) ([]alert.Message, error) {
		s := a.settings
		if err := edit(&s, c, a.ship, now); err != nil {
			return nil, err
		}
		if s.Loading != a.today.Entry || c.Verb == SetLoading && a.today.Refusal != nil {
			if figures := a.ship.WorkOut(s.Condition, s.Loading); figures.Refusal != nil {
				return nil, figures.Refusal
			}
		}
		oldLoading := a.loading
		if err := a.adopt(s); err != nil {
			return nil, err
		}
		// A loading computer may send the same figures over and over.
		if a.loading != oldLoading && !reflect.DeepEqual(a.loading.Condition, oldLoading.Condition) {
			// The roll so far was that of another loading.
			a.live.Sensors.ForgetLoading()
			a.live.Stability.ForgetLoading()
			a.board.Reset(alert.LoadingChanged)
		}
		a.live.Plan.CheckAgain()
		a.live.Steering.SearchAgain()
		if c.Verb != SetTerrain {
			a.live.Stability.EstimateAgain()
		}
		return nil, nil
	}
}

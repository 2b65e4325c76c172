package advisor

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/internal/text/words"
	"beamwind/model/departure"
)

// Mode says what the ship is doing.
type Mode string

// The modes.
const (
	AtSea    Mode = "sea"
	Harbour  Mode = "harbour"
	Moored   Mode = "moored"
	Anchored Mode = "anchored"
)

// Verb is what a [Command] asks for.
type Verb string

// The commands.
const (
	Acknowledge  Verb = "acknowledge" // the alert Key
	Silence      Verb = "silence"     // the alert Key, or all of them for 30 s
	Transfer     Verb = "transfer"    // responsibility for the alert Key to another system
	Reclaim      Verb = "reclaim"     // every transferred alert
	SetCondition Verb = "condition"   // Value is its name
	SetMode      Verb = "mode"        // Value is a Mode
	SetTerrain   Verb = "terrain"     // Value is a terrain or a roughness in metres; Sectors may refine it
	SetSeaState  Verb = "sea_state"   // Value is a WMO sea state code, 0 to 9, or "auto"
	SetWaves     Verb = "waves"       // Waves are those observed; or Value is "none"
	SetLoading   Verb = "loading"     // Loading is today's; or Value is "confirm"
	Trust        Verb = "trust"       // Value is "heading", "log", "gnss", "wind" or an anemometer's name
)

// Equipment is the health of the parts around the advisor, which it cannot see
// for itself. The zero value is all well.
type Equipment struct {
	LostInputs    []string `json:"lost_inputs,omitempty"`    // by name
	RecorderFault string   `json:"recorder_fault,omitempty"` // the cause, in a few words
	BrokerLost    bool     `json:"broker_lost,omitempty"`
	// MemoryLost is set where what the last run knew could not be restored, until the crew have made a setting.
	MemoryLost bool `json:"memory_lost,omitempty"`
}

// Command is an order from the crew or from another system.
type Command struct {
	Verb     Verb             `json:"command"`
	Key      string           `json:"key,omitempty"`
	Value    Setting          `json:"value,omitempty"`
	Sectors  []TerrainSector  `json:"sectors,omitempty"`
	Waves    *Waves           `json:"waves,omitempty"`
	Loading  *departure.Entry `json:"loading,omitempty"`
	Anchor   *Anchor          `json:"anchor,omitempty"`   // with the mode Anchored
	Mooring  *Mooring         `json:"mooring,omitempty"`  // with the mode Moored
	Withdraw bool             `json:"withdraw,omitempty"` // with Trust: the doubt comes back
	ID       string           `json:"id,omitempty"`       // the sender's own, returned in the reply
	By       string           `json:"by,omitempty"`       // who sent it
}

// TerrainSector gives the terrain for wind from the true directions that run
// clockwise from FromDeg to ToDeg.
type TerrainSector struct {
	FromDeg float64 `json:"from_deg"`
	ToDeg   float64 `json:"to_deg"`
	Terrain Setting `json:"terrain"`
}

// Setting is a command's value. In JSON it may be a string or a number.
type Setting string

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Setting) UnmarshalJSON(data []byte) error {
	if json.Unmarshal(data, (*string)(s)) == nil {
		return nil
	}
	if json.Unmarshal(data, (*json.Number)(s)) == nil {
		return nil
	}
	return errors.New("a value must be a string or a number")
}

// order carries out one verb. If it returns an error, it has changed nothing.
type order func(a *Advisor, now alert.Stamp, c Command) ([]alert.Message, error)

var orders = []struct {
	verb  Verb
	apply order
}{
	{Acknowledge, answerOne(alert.Acknowledge)},
	{Silence, silence},
	{Transfer, answerOne(alert.Transfer)},
	{Reclaim, reclaim},
	{SetCondition, changeSetting(chooseCondition)},
	{SetMode, changeMode},
	{SetTerrain, changeSetting(chooseTerrain)},
	{SetSeaState, changeSetting(chooseSeaState)},
	{SetWaves, changeSetting(chooseWaves)},
	{SetLoading, changeSetting(chooseLoading)},
	{Trust, trustInstrument},
}

// Command carries out an order and returns the alerts that it changed. A setting
// shows in the next state. If there is an error, nothing has changed.
func (a *Advisor) Command(at time.Time, c Command) ([]Alert, error) {
	now := a.stamp(a.enter(at))
	var verbs []string
	for _, o := range orders {
		if o.verb == c.Verb {
			changes, err := o.apply(a, now, c)
			return published(changes), err
		}
		verbs = append(verbs, string(o.verb))
	}
	return nil, fmt.Errorf("unknown command %q: use %s", c.Verb, words.List(verbs, "or"))
}

// answerOne is for an answer that must name its alert.
func answerOne(by alert.Stimulus) order {
	return func(a *Advisor, now alert.Stamp, c Command) ([]alert.Message, error) {
		if c.Key == "" {
			return nil, errors.New(string(c.Verb) + " needs the key of one alert")
		}
		return a.board.Answer(now, c.Key, by)
	}
}

func silence(a *Advisor, now alert.Stamp, c Command) ([]alert.Message, error) {
	return a.board.Answer(now, c.Key, alert.Silence)
}

func reclaim(a *Advisor, now alert.Stamp, _ Command) ([]alert.Message, error) {
	return a.board.Answer(now, "", alert.Reclaim)
}

func trustInstrument(a *Advisor, _ alert.Stamp, c Command) ([]alert.Message, error) {
	return nil, a.live.Sensors.Trust(string(c.Value), c.Withdraw)
}

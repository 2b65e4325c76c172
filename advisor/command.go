package advisor

import (
	"encoding/json"
	"errors"
)

// Mode says what the ship is doing.
type Mode string

// The modes.
const (
	AtSea   Mode = "sea"
	Harbour Mode = "harbour"
	Moored  Mode = "moored"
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
)

// Command is an order from the crew or from another system.
type Command struct {
	Verb    Verb            `json:"command"`
	Key     string          `json:"key,omitempty"`
	Value   Setting         `json:"value,omitempty"`
	Sectors []TerrainSector `json:"sectors,omitempty"`
	ID      string          `json:"id,omitempty"` // the sender's own, returned in the reply
	By      string          `json:"by,omitempty"` // who sent it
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

// Equipment is the health of the parts around the advisor, which it cannot see
// for itself. The zero value is all well.
type Equipment struct {
	LostInputs    []string `json:"lost_inputs,omitempty"`    // by name
	RecorderFault string   `json:"recorder_fault,omitempty"` // the cause, in a few words
	BrokerLost    bool     `json:"broker_lost,omitempty"`
}

package advisor

import (
	"encoding/json"
	"fmt"
	"strings"
)

// migrations[n-1] turns layout n into layout n+1.
var migrations = [checkpointLayout - 1]func(json.RawMessage) (json.RawMessage, error){migrateLayout1, migrateLayout2}

// migrateLayout1 moves what the sensors gather under "sensors". The names inside
// differ only in the case of their first letter, which decoding ignores.
func migrateLayout1(data json.RawMessage) (json.RawMessage, error) {
	var old struct {
		StartedAt, TickedAt, Clock, Instruments, Anemometers, Conning, Rolling, Sea, Equipment json.RawMessage
	}
	if err := json.Unmarshal(data, &old); err != nil {
		return nil, err
	}
	// A part that is missing leaves invalid JSON, which is then refused.
	const layout2 = `{"startedAt":%s,"tickedAt":%s,"equipment":%s,"rollPeriod":%s,"sea":%s,"rudderExcess":%s,` +
		`"sensors":{"clock":%s,"instruments":%s,"anemometers":%s,"motion":%s,"roll":%s}}`
	return fmt.Appendf(nil, layout2, old.StartedAt, old.TickedAt, old.Equipment, old.Rolling, old.Sea, old.Conning,
		old.Clock, old.Instruments, old.Anemometers, old.Conning, old.Rolling), nil
}

// migrateLayout2 moves what each stage gathers under its own name. Decoding ignores what is left behind.
func migrateLayout2(data json.RawMessage) (json.RawMessage, error) {
	moves := [][2]string{
		{"port", "situation"},
		{"propulsion", "situation.propulsion"},
		{"port.position", "sensors.fix"},
		{"squall", "sensors.squall"},
		{"heel.sampleAt", "sensors.heelSamples.at"},
		{"heel.samplesDeg", "sensors.heelSamples.deg"},
		{"rollPeriod", "stability.rollPeriod"},
		{"heel", "stability.heel"},
		{"sea", "stability.sea"},
		{"gustChances", "stability.gustChances"},
		{"run.steady", "steering.run"},
		{"swing", "steering.swing"},
		{"rudderExcess", "steering.rudderExcess"},
		{"remedies", "steering.remedies"},
		{"leastSpeed", "steering.leastSpeed"},
		{"station", "steering.station"},
		{"slowingTicks", "steering.slowingS"},
		{"advice", "plan"},
	}
	for _, move := range moves {
		value, err := jsonAt(data, move[0])
		if err == nil && value != nil {
			data, err = withJSONAt(data, move[1], value)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", move[0], err)
		}
	}
	return data, nil
}

// jsonAt returns the value at a dotted path, or nil if there is none.
func jsonAt(data json.RawMessage, path string) (json.RawMessage, error) {
	for name := range strings.SplitSeq(path, ".") {
		var object map[string]json.RawMessage
		if err := json.Unmarshal(data, &object); err != nil || object[name] == nil {
			return nil, err
		}
		data = object[name]
	}
	return data, nil
}

// withJSONAt returns an object with a value put at a dotted path. Nil stands for an empty object.
func withJSONAt(data json.RawMessage, path string, value json.RawMessage) (_ json.RawMessage, err error) {
	object := map[string]json.RawMessage{}
	if data != nil && string(data) != "null" {
		if err := json.Unmarshal(data, &object); err != nil {
			return nil, err
		}
	}
	name, rest, deeper := strings.Cut(path, ".")
	if deeper {
		if value, err = withJSONAt(object[name], rest, value); err != nil {
			return nil, err
		}
	}
	object[name] = value
	return json.Marshal(object)
}

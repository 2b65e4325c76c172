// Package history records all that the daemon hears and says, and plays it back:
// as it was told, or recomputed.
//
// Package store holds the bytes; this package gives them their meaning.
// docs/history-format.md specifies both.
package history

import (
	"bytes"
	"encoding/json"
	"time"

	"beamwind/advisor"
)

// The kinds of record. The numbers are part of the format; a reader skips those
// that it does not know.
const (
	kindLine        = 1  // a raw line from the input Source
	kindOverlong    = 2  // a line too long to keep
	kindState       = 3  // a tick, and the state as published
	kindAlert       = 4  // an alert change as published
	kindCommand     = 5  // a command
	kindEquipment   = 6  // an advisor.Equipment
	kindSystemClock = 7  // a systemClock
	kindShip        = 8  // the advisor.Description, after it changed
	kindStart       = 9  // a start
	kindMemory      = 10 // the advisor's Memory
	kindOutbox      = 11 // the alert changes that the broker has yet to take
	kindDelivered   = 12 // the seq up to which it has taken them
	kindGap         = 13 // a gap
	kindStop        = 14 // an orderly stop
)

// The reasons for a start record.
const (
	reasonStart  = "start"  // of the program
	reasonReload = "reload" // of the configuration
	reasonFile   = "file"   // only a new file: the advisor carries straight on
	reasonGap    = "gap"    // recording resumes after a fault
)

// start holds all that is needed to play on from its place.
type start struct {
	Reason  string    `json:"reason"`
	UTC     time.Time `json:"utc"`
	Version string    `json:"version"`
	Build   string    `json:"build"`
	Config  string    `json:"config"` // TOML

	Memory json.RawMessage `json:"memory"`
	Ship   json.RawMessage `json:"ship"`
	Alerts []advisor.Alert `json:"alerts"` // all, as they stand

	checkpoint []byte // the advisor's own, of use only to the same version
}

// encode returns the start as a line of JSON followed by the checkpoint.
func (s *start) encode() []byte { return append(append(marshal(s), '\n'), s.checkpoint...) }

func decodeStart(data []byte) (*start, error) {
	var s start
	data, s.checkpoint, _ = bytes.Cut(data, []byte("\n"))
	return &s, json.Unmarshal(data, &s)
}

// stateTime returns the UTC of a recorded state, without decoding the rest.
func stateTime(state []byte) (time.Time, error) {
	_, rest, _ := bytes.Cut(state, []byte(`"time":"`))
	text, _, _ := bytes.Cut(rest, []byte(`"`))
	var utc time.Time
	err := utc.UnmarshalText(text)
	return utc, err
}

type command struct {
	UTC     time.Time       `json:"utc"`
	Command advisor.Command `json:"command"`
	Refused string          `json:"refused,omitempty"` // why
}

type systemClock struct {
	UTC time.Time `json:"utc"`
}

// gap says that recording had failed. The commands and alert changes from that
// time follow it, and then a start.
type gap struct {
	From  time.Time `json:"from"` // UTC
	Cause string    `json:"cause"`
	// Dropped counts the commands and alert changes that could not be held either.
	Dropped int `json:"dropped,omitempty"`
}

// marshal encodes one of our own types. That fails only for a number or time
// that JSON cannot hold, and a null then shows in the record that it was there.
func marshal[T any](v T) []byte {
	data, err := json.Marshal(v)
	if err != nil {
		return []byte("null")
	}
	return data
}

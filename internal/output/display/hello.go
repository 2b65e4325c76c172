package display

import "encoding/json"

// hello is the first event of a stream. docs/schemas/hello.schema.json describes its fields.
type hello struct {
	Commands  bool                `json:"commands"`
	Token     bool                `json:"token"`
	History   bool                `json:"history"`
	Page      string              `json:"page"`
	AlertKeys map[string][]string `json:"alert_keys"`
}

// alertKeys gives the keys of the alerts about each subject that the page draws.
//
// It is sent in hello, and not in the ship message, because an older daemon or a
// replayed history gives a ship message that would lack it.
var alertKeys = map[string][]string{
	// The subjects of [advisor.Governing].
	"stability": {"stability-limit", "gust-margin", "imo-wind", "low-gm"},
	"capsize":   {"capsize-risk"},
	"steering":  {"critical-wind", "counter-rudder", "low-steerage"},
	"thrusters": {"thruster-limit"},
	"mooring":   {"mooring-load"},
	"heel":      {"extreme-heel", "heel"},
	"roll":      {"extreme-heel", "heavy-roll"},

	// The subjects of single gauges.
	"rudder":          {"counter-rudder"},
	"tugs":            {"thruster-limit"},
	"anchor-position": {"anchor-drag"},
	"berth-position":  {"berth-moving"},
}

func (s *Server) helloPayload() []byte {
	payload, _ := json.Marshal(hello{ // booleans and strings cannot fail
		Commands:  s.command != nil,
		Token:     s.access.needsToken(),
		History:   s.lookBack.history != nil && s.command != nil,
		Page:      pageVersion(),
		AlertKeys: alertKeys,
	})
	return payload
}

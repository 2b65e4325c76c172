// Package scenario holds the voyages on which beamwind is tried.
//
// A [Scenario] is a ship and a script, which says what the weather, the officer and the
// instruments do each second. Scripts draw random numbers, so adding, removing or
// reordering a draw changes the rest of that voyage.
package scenario

import (
	"slices"
	"strings"

	"seatrial/internal/sim"
)

// Group says what a scenario is for, and so how it is scored.
type Group string

// The groups.
const (
	Ordinary Group = "ordinary" // sound instruments in up to force 8
	Danger   Group = "danger"   // something happens that needs an alert
	Advice   Group = "advice"   // the officer does as he is advised
	Fault    Group = "fault"    // an instrument goes wrong
	Helm     Group = "helm"     // she steers otherwise than her configuration says
)

// Scenario is one kind of voyage. It may be sailed many times, and concurrently.
type Scenario struct {
	Group  Group
	Title  string // in the ordinary group, her trade
	Ship   sim.ShipName
	Hours  float64
	script script
}

// Name is group/title/ship.
func (s Scenario) Name() string {
	return string(s.Group) + "/" + s.Title + "/" + string(s.Ship)
}

// All returns every scenario, in order of name.
func All() []Scenario {
	all := slices.Concat(ordinaryScenarios(), dangerScenarios(), adviceScenarios(), faultScenarios(), helmScenarios())
	slices.SortFunc(all, func(a, b Scenario) int { return strings.Compare(a.Name(), b.Name()) })
	return all
}

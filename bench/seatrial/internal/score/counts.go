package score

import (
	"fmt"
	"slices"
	"strings"
)

// alertCount is how often alerts of one kind rose.
type alertCount struct {
	name     string
	raised   int
	needless int
}

// alertCounts has one count for each name, in order of name.
type alertCounts []alertCount

func (c *alertCounts) add(more alertCount) {
	i, found := slices.BinarySearchFunc(*c, more, func(a, b alertCount) int { return strings.Compare(a.name, b.name) })
	if !found {
		*c = slices.Insert(*c, i, alertCount{name: more.name})
	}
	(*c)[i].raised += more.raised
	(*c)[i].needless += more.needless
}

// String gives the counts as map[name:[raised needless] ...].
func (c alertCounts) String() string {
	var parts []string
	for _, count := range c {
		parts = append(parts, fmt.Sprintf("%s:[%d %d]", count.name, count.raised, count.needless))
	}
	return "map[" + strings.Join(parts, " ") + "]"
}

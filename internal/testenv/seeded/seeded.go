// Package seeded runs property tests that draw the same cases every time, unless
// -rapid.seed gives another seed.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// The command line is read later, and wins.
func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}

// Check is [rapid.Check] with the fixed seed.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property)
}

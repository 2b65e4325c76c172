package testenv

import (
	"math"
	"testing"
)

// Reporter is what a test and a property test have in common.
type Reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// Near fails the test unless got is within tolerance of want. NaN is near nothing.
func Near(t Reporter, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

// Check ends the test if there is an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Must returns v, and panics if there is an error. It is for setting a test up.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

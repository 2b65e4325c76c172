package scenario

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

func named(t *testing.T, name string) Scenario {
	t.Helper()
	all := All()
	i := slices.IndexFunc(all, func(s Scenario) bool { return s.Name() == name })
	if i < 0 {
		t.Fatalf("there is no scenario %s", name)
	}
	return all[i]
}

func sail(t *testing.T, name string, options Options, nmea io.Writer) Outcome {
	t.Helper()
	outcome, err := named(t, name).Sail(options, nmea)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func TestScenariosHaveTheirOwnNamesAndLastHalfAnHour(t *testing.T) {
	var last string
	for _, s := range All() {
		if s.Name() == last {
			t.Errorf("two scenarios are named %s", last)
		}
		if s.Hours < 0.5 {
			t.Errorf("%s is too short for its last half hour to be scored", s.Name())
		}
		last = s.Name()
	}
}

func TestFaultChangesTheNMEAAndNotTheVoyage(t *testing.T) {
	const name = "fault/clips-at-60kn-late/ferry"
	var faultyNMEA, soundNMEA bytes.Buffer
	faulty := sail(t, name, Options{Seed: 1}, &faultyNMEA)
	sound := sail(t, name, Options{Seed: 1, WithoutFault: true}, &soundNMEA)
	if bytes.Equal(faultyNMEA.Bytes(), soundNMEA.Bytes()) {
		t.Error("the fault left the NMEA as it was")
	}
	for second, want := range sound.Truth {
		want.Faulty = second >= lateFaultS
		if faulty.Truth[second] != want {
			t.Fatalf("at %d s the truth is %#v, want %#v", second, faulty.Truth[second], want)
		}
	}
}

func TestOrderTurnsHerByTheOrderedSide(t *testing.T) {
	order := Order{AtS: 60, HeadingDeg: new(120.0), Side: sim.Port, SpeedMS: new(15 * calc.MSPerKn)}
	truth := sail(t, "danger/squall/ferry", Options{Seed: 1, Orders: []Order{order}}, io.Discard).Truth
	if headingDeg := truth[180].HeadingDeg; headingDeg < 270 {
		t.Errorf("she heads %.0f° after two minutes, want a turn to port", headingDeg)
	}
	if later := truth[1400]; math.Abs(later.HeadingDeg-120) > 3 || math.Abs(later.SpeedKn-15) > 1 {
		t.Errorf("she makes %.1f kn on %.0f°, want 15 kn on 120°", later.SpeedKn, later.HeadingDeg)
	}
}

func TestFailureToWriteIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	reader.Close()
	if _, err := named(t, "danger/squall/ferry").Sail(Options{}, writer); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want the writer's error", err)
	}
}

package playback

// These tests hold later versions to the histories that commit 0fb3b59 wrote; see ../testdata/README.md.
// They look only at states and alerts, so they do not depend on how the advisor keeps its data.

import (
	"fmt"
	"log/slog"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/history"
	"beamwind/internal/history/recorder"
	"beamwind/internal/testenv"
	"beamwind/nmea"
	"beamwind/store"
)

// stormFixture is a history in which the only anemometer stops under a storm alarm. It must never be made again.
type stormFixture struct {
	dir       string
	chainHead string
}

var (
	stormAtSea   = stormFixture{"../testdata/release2-sea", "18c40fc0b49f55ee046315d6bdea6b88fc8ff0ffb349f98c691acc2cf7c115ff"}
	stormAtBerth = stormFixture{"../testdata/release2-berth", "6c7b36abed1a0cecbf279465bf58a145bf0d0e2e065e777f37a4357d0775adfe"}
)

const (
	stormFiles = 3
	stormLines = 3200
	stormAlarm = "stability-limit"
)

func forEachStorm(t *testing.T, test func(t *testing.T, storm stormFixture)) {
	t.Parallel()
	for _, storm := range []stormFixture{stormAtSea, stormAtBerth} {
		t.Run(filepath.Base(storm.dir), func(t *testing.T) { test(t, storm) })
	}
}

func forEachStormFile(t *testing.T, test func(t *testing.T, file stormFile)) {
	forEachStorm(t, func(t *testing.T, storm stormFixture) {
		for i, file := range storm.files(t) {
			t.Run(fmt.Sprint("file", i+1), func(t *testing.T) { test(t, file) })
		}
	})
}

// stormFile is one file of a [stormFixture]. It begins with its only checkpoint.
type stormFile struct {
	path   string
	start  *history.Start
	events []engine.Event
	states []*advisor.State // as recorded, one for each tick among the events
}

func (s stormFixture) files(t *testing.T) []stormFile {
	t.Helper()
	var files []stormFile
	for _, path := range testenv.Must(store.Files(s.dir)) {
		files = append(files, readStormFile(t, path))
	}
	if len(files) != stormFiles {
		t.Fatalf("%s has %d files, want %d", s.dir, len(files), stormFiles)
	}
	return files
}

func readStormFile(t *testing.T, path string) stormFile {
	t.Helper()
	file := stormFile{path: path}
	var decoder history.Decoder
	for block, err := range store.Blocks(path, 0) {
		testenv.Check(t, err)
		for _, record := range testenv.Must(block.Records()) {
			entry := testenv.Must(decoder.Decode(record))
			if event, ok := entry.Event(); ok {
				file.events = append(file.events, event)
			}
			switch entry.Kind {
			case history.KindStart:
				file.start = entry.Start
			case history.KindState:
				file.states = append(file.states, testenv.Must(history.Unmarshal[advisor.State](entry.Data)))
			}
		}
	}
	return file
}

func (f stormFile) lastState() *advisor.State { return f.states[len(f.states)-1] }

func TestRelease2OpensWhole(t *testing.T) {
	forEachStorm(t, func(t *testing.T, storm stormFixture) {
		result := wantWhole(t, storm.dir, storm.chainHead, stormLines, &messages{skipCommands: true})
		if len(result.Damage) > 0 {
			t.Errorf("damage: %q", result.Damage)
		}
	})
}

// Later versions may advise otherwise, so this asks only for what a checkpoint must always carry.
func TestRelease2CheckpointsResume(t *testing.T) {
	forEachStormFile(t, func(t *testing.T, file stormFile) {
		const ticksCompared = 3
		e := resume(t, file.start)
		recorded := file.states[:ticksCompared]
		for _, event := range file.events {
			got := e.Apply(event).State
			if got == nil {
				continue
			}
			wantCarriedOn(t, got, recorded[0])
			wantInForce(t, got, recorded[0])
			recorded = recorded[1:]
			if len(recorded) == 0 {
				break
			}
		}
		if alertOf(t, file.start.Alerts, stormAlarm).Held {
			wantAlarmHeld(t, e)
		}
	})
}

// The results may differ from those recorded, since the doubt of the wind, the texts and the advice are not that release's.
func TestRelease2RecomputesFromEachCheckpoint(t *testing.T) {
	forEachStormFile(t, func(t *testing.T, file stormFile) {
		recomputed := testenv.Must(Verify(t.Context(), file.path, VerifyOptions{})).Other
		if recomputed.States != len(file.states) {
			t.Errorf("%d states were recomputed, want %d", recomputed.States, len(file.states))
		}
	})
}

// longEnoughToClear is more than a working anemometer needs to clear the alarm in a light wind.
const longEnoughToClear = 15 * time.Minute

// She lies still after the restart, so only the memory can tell the stopped anemometer from a calm.
func TestRelease2MemoryRestores(t *testing.T) {
	forEachStormFile(t, func(t *testing.T, file stormFile) {
		ship := restartAfter(t, file)
		wantAlarmHeld(t, ship.engine)
		got := ship.lieStill(longEnoughToClear, stoppedAnemometer)
		wantInForce(t, got, file.lastState())
		wantAlarmHeld(t, ship.engine)
		if got.Wind.U10.Mean1MinMS.Valid {
			t.Errorf("the stopped anemometer gives a wind of %v m/s", got.Wind.U10.Mean1MinMS.Value)
		}
	})
}

// This shows that it is the doubt that holds the alarm in [TestRelease2MemoryRestores].
func TestRelease2AlarmClearsOnceTheAnemometerWorks(t *testing.T) {
	forEachStorm(t, func(t *testing.T, storm stormFixture) {
		ship := restartAfter(t, storm.files(t)[stormFiles-1])
		ship.lieStill(longEnoughToClear, moderateBreeze)
		if alarm := alertOf(t, ship.engine.Alerts(), stormAlarm); alarm.State.Active() {
			t.Errorf("the alarm is still %s: %s", alarm.State, alarm.Text)
		}
	})
}

func TestRelease2MemoryKeepsThePlaceOfTheBerth(t *testing.T) {
	t.Parallel()
	const movedM, toleranceM, metresPerDegree = 60.0, 5.0, 60 * 1852
	ship := restartAfter(t, stormAtBerth.files(t)[stormFiles-1])
	ship.latitudeDeg -= movedM / metresPerDegree
	watch := ship.lieStill(2*time.Minute, stoppedAnemometer).Mooring
	if watch == nil || math.Abs(watch.BowMovedM.Value-movedM) > toleranceM {
		t.Errorf("she has moved %v m from the berth, and the watch is %s", movedM, history.Marshal(watch))
	}
}

// wantInForce compares the loading, the berth watch, the learned factor and the anemometer's health.
func wantInForce(t *testing.T, got, recorded *advisor.State) {
	t.Helper()
	gotText := describeInForce(got)
	wantText := describeInForce(recorded)
	if gotText != wantText {
		t.Errorf("at %s:\n     got %s\nrecorded %s", got.Time, gotText, wantText)
	}
}

func describeInForce(s *advisor.State) string {
	loading := s.Loading
	text := fmt.Sprintf("mode %s; GM %.2f m, today's %t, entered %s; learned factor %.2f",
		s.Mode, loading.GMM.Value, loading.Today, history.Marshal(loading.EnteredAt), s.Helm.LearnedFactor.Value)
	if watch := s.Mooring; watch != nil {
		text += fmt.Sprintf("; quay to %s, %.0f t, watching %t, entered %s",
			watch.Quay, watch.CapacityT.Value, watch.Watching, history.Marshal(watch.EnteredAt))
	}
	for _, anemometer := range s.Sensors {
		text += fmt.Sprintf("; anemometer %s is %s", anemometer.Name, anemometer.Health)
	}
	return text
}

func wantAlarmHeld(t *testing.T, e *engine.Engine) {
	t.Helper()
	alarm := alertOf(t, e.Alerts(), stormAlarm)
	if alarm.State != advisor.Acknowledged || !alarm.Held {
		t.Errorf("the alarm must be acknowledged and held, and is %s", history.Marshal(alarm))
	}
}

func alertOf(t *testing.T, alerts []advisor.Alert, key string) advisor.Alert {
	t.Helper()
	i := slices.IndexFunc(alerts, func(a advisor.Alert) bool { return a.Key == key })
	if i < 0 {
		t.Fatalf("there is no alert %s", key)
	}
	return alerts[i]
}

// restartedShip is an engine that has restored a memory, and the place of its ship.
type restartedShip struct {
	engine                                *engine.Engine
	now                                   time.Time
	latitudeDeg, longitudeDeg, headingDeg float64
}

// restartAfter starts as the daemon does, a minute after the end of a history that has only this file.
func restartAfter(t *testing.T, file stormFile) *restartedShip {
	t.Helper()
	dir := t.TempDir()
	data := testenv.Must(os.ReadFile(file.path))
	testenv.Check(t, os.WriteFile(filepath.Join(dir, filepath.Base(file.path)), data, 0o600))
	last := file.lastState()
	now := last.Time.Add(time.Minute)
	writer, recovered := recorder.Open(dir, 0, slog.New(slog.DiscardHandler))
	writer.Close(now)

	cfg := testenv.Must(config.Parse("recorded.toml", []byte(file.start.Config)))
	e := testenv.Must(engine.New(cfg.Engine()))
	testenv.Check(t, e.Restore(recovered.Memory))
	return &restartedShip{
		engine:       e,
		now:          now,
		latitudeDeg:  last.Ship.LatDeg.Value,
		longitudeDeg: last.Ship.LonDeg.Value,
		headingDeg:   last.Ship.HeadingDeg.Value,
	}
}

// windReading gives what the anemometer reads at each second.
type windReading func(second float64) (speedMS, angleDeg float64)

func stoppedAnemometer(float64) (speedMS, angleDeg float64) { return 0, 0 }

func moderateBreeze(second float64) (speedMS, angleDeg float64) {
	return 8 + math.Sin(second), 60 + 5*math.Sin(second/3)
}

// lieStill sends her heading, her position and the wind each second, and returns the last state.
func (s *restartedShip) lieStill(duration time.Duration, wind windReading) *advisor.State {
	var state *advisor.State
	for second := range int(duration / time.Second) {
		s.now = s.now.Add(time.Second)
		speedMS, angleDeg := wind(float64(second))
		s.send("HEHDT", fmt.Sprintf("%.1f", s.headingDeg), "T")
		// Both fixtures lie in the north and the west.
		s.send("GPRMC", s.now.Format("150405"), "A", degreesAndMinutes(s.latitudeDeg, 2), "N", degreesAndMinutes(-s.longitudeDeg, 3), "W",
			"0.0", "0.0", s.now.Format("020106"), "", "", "A")
		s.send("WIMWV", fmt.Sprintf("%.1f", angleDeg), "R", fmt.Sprintf("%.1f", speedMS), "M", "A")
		state = s.engine.Apply(engine.Tick(s.now)).State
	}
	return state
}

func (s *restartedShip) send(address string, fields ...string) {
	s.engine.Apply(engine.Line(s.now, "bridge", nmea.AppendSentence(nil, address, fields...)))
}

func degreesAndMinutes(angleDeg float64, degreeDigits int) string {
	wholeDeg, fraction := math.Modf(angleDeg)
	return fmt.Sprintf("%0*.0f%07.4f", degreeDigits, wholeDeg, 60*fraction)
}

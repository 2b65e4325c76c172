package replay

import (
	"bytes"
	"encoding/csv"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/history/playback"
	"beamwind/internal/review/summary"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/voyage"
)

// checksOf replays into a file of checks, and returns its cells by the heading of their column.
func checksOf(t *testing.T, o Options) map[string][]string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "checks.csv")
	file := testenv.Must(NewChecksFile(path))
	o.OnChecks = file.Add
	play(t, o)
	testenv.Check(t, file.Close())
	rows := testenv.Must(csv.NewReader(bytes.NewReader(testenv.Must(os.ReadFile(path)))).ReadAll())
	columns := map[string][]string{}
	for _, row := range rows[1:] {
		for i, name := range rows[0] {
			columns[name] = append(columns[name], row[i])
		}
	}
	return columns
}

func TestAChecksFileHoldsTheHighestRatioOfEachMinute(t *testing.T) {
	path := filepath.Join(t.TempDir(), "checks.csv")
	file := testenv.Must(NewChecksFile(path))
	for _, second := range []struct {
		s    int
		b, a advisor.Number
	}{{0, some(0.2), advisor.Number{}}, {30, some(0.9996), advisor.Number{}}, {59, some(0.5), advisor.Number{}}, {60, some(0), some(2.5)}} {
		testenv.Check(t, file.Add(at(second.s), maps.All(map[string]advisor.Number{"b": second.b, "a": second.a})))
	}
	testenv.Check(t, file.Close())
	const want = "minute,a,b\n2026-03-01T00:00:00Z,,0.999\n2026-03-01T00:01:00Z,2.5,0\n"
	if got := string(testenv.Must(os.ReadFile(path))); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestAJumpInALogShowsInItsMinuteOnly(t *testing.T) {
	t.Parallel()
	var log []byte
	ship := voyage.NewShip(38, 0.06, 1)
	for s := range 170 {
		second := voyage.Second{WindMS: 10, SpeedKn: 14, JumpM: voyage.Ramp(s, 70, 0, 71, 1000)}
		for _, line := range ship.Sentences(s, second) {
			log = voyage.Start.Add(time.Duration(s)*time.Second).AppendFormat(log, time.RFC3339+" ")
			log = append(append(log, bytes.TrimSpace(line)...), '\n')
		}
	}
	o := Options{Inputs: []string{save(t, "jump.log", log)}}
	columns := checksOf(t, o)
	var failed []bool
	for _, cell := range columns["gnss-jump"] {
		failed = append(failed, testenv.Must(strconv.ParseFloat(cell, 64)) >= 1)
	}
	if !slices.Equal(failed, []bool{false, true, false}) || !slices.Equal(columns["rudder-stuck"], []string{"", "", ""}) {
		t.Errorf("got %q", columns)
	}

	o.From = voyage.Start.Add(90 * time.Second)
	if cells := checksOf(t, o)["gnss-jump"]; len(cells) != 2 || testenv.Must(strconv.ParseFloat(cells[0], 64)) >= 1 {
		t.Errorf("a span that starts after the jump has %q", cells)
	}
}

func TestAHistoryGivesChecksOnlyWhenItIsRecomputed(t *testing.T) {
	t.Parallel()
	dir := record(t)
	recomputed := checksOf(t, Options{Inputs: []string{dir}, Config: ferry()})
	if cells := recomputed["gnss-jump"]; len(cells) < 4 || slices.Contains(cells, "") {
		t.Errorf("four minutes of GNSS give %q", cells)
	}

	var log bytes.Buffer
	testenv.Must(playback.ExportLog(t.Context(), dir, playback.Options{}, &log))
	if exported := checksOf(t, Options{Inputs: []string{save(t, "export.nmea", log.Bytes())}}); !maps.EqualFunc(exported, recomputed, slices.Equal) {
		t.Errorf("exported %q, recomputed %q", exported, recomputed)
	}

	_, err := Play(t.Context(), Options{Inputs: []string{dir}, OnChecks: new(ChecksFile).Add}, new(summary.Digest))
	if !errors.As(err, new(UsageError)) || !strings.Contains(err.Error(), "needs --config") {
		t.Errorf("as recorded: %v", err)
	}
}

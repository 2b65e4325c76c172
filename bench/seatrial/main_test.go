//go:build unix

package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// silent is the body of a stand-in for beamwind that never raises an alert.
const silent = `echo '{"type":"state","time":"2027-02-03T00:00:01Z"}'`

func writeTemp(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func standIn(t *testing.T, body string) string {
	t.Helper()
	return writeTemp(t, "#!/bin/sh\n"+body+"\n")
}

func seatrial(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	err := run(t.Context(), args, &out, os.Stderr)
	return out.String(), err
}

func TestMistakesOnTheCommandLineAreExplained(t *testing.T) {
	for _, test := range []struct{ args, want string }{
		{"", "name a command"},
		{"sail", `no command "sail"`},
		{"-fast list", "not defined: -fast"},
		{"score drag -v", "flags come before the command"},
		{"score nothing", `no scenario matches "nothing"`},
		{"score (", "missing closing )"},
		{"-seeds 1,x score", `"x" is not a whole number`},
		{"-seeds 1,1 score", "1 is given twice"},
		{"-jobs 0 score", "-jobs must be"},
		{"-wind -1 score", "-wind must be"},
		{"-distortion NaN score", "-distortion must be"},
		{"-update score", "only for gate"},
		{"gate", "needs the file"},
		{"-wind 13 gate recorded.txt", "takes no -seeds, -wind"},
	} {
		_, err := seatrial(t, strings.Fields(test.args)...)
		if !errors.As(err, new(usageError)) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%q: got %v, want a usage error with %q", test.args, err, test.want)
		}
	}
}

func TestJobsChangeNothingInTheOutput(t *testing.T) {
	program := standIn(t, silent)
	// The first scenario is the longer, so with four jobs it ends last.
	score := func(jobs string) string {
		out, err := seatrial(t, "-beamwind", program, "-jobs", jobs, "-seeds", "2,1", "score", "danger/(parametric|squall)")
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	one, four := score("1"), score("4")
	if one != four || !strings.HasPrefix(one, "danger/parametric/container 2: ") {
		t.Errorf("one job gives\n%s\nand four give\n%s", one, four)
	}
}

func TestKeepSavesTheThreeFilesOfARun(t *testing.T) {
	dir := t.TempDir()
	if _, err := seatrial(t, "-beamwind", standIn(t, silent), "-keep", dir, "score", "squall"); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"ship.toml", "nmea.log", "truth.jsonl"} {
		if info, err := os.Stat(filepath.Join(dir, "danger_squall_ferry_1", name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", name, err)
		}
	}
}

func TestFailureOfBeamwindNamesTheTrialAndLeavesNoFiles(t *testing.T) {
	program := standIn(t, "exit 3")
	temp := t.TempDir()
	t.Setenv("TMPDIR", temp)
	_, err := seatrial(t, "-beamwind", program, "-jobs", "2", "score", "^danger")
	if err == nil || !strings.HasPrefix(err.Error(), "danger/beam/coaster 1: ") || !strings.HasSuffix(err.Error(), "exit status 3") {
		t.Errorf("got %v, want the first trial and the exit status", err)
	}
	if left, err := os.ReadDir(temp); err != nil || len(left) > 0 {
		t.Errorf("these files are left: %v, %v", left, err)
	}
}

func TestGateStopsAProgramThatMissesADangerUntilThatIsRecorded(t *testing.T) {
	program := standIn(t, silent)
	file := writeTemp(t, "score 2 drag/coaster\ntrials 1\ndangers 1\ndangers-missed 0\n")
	if _, err := seatrial(t, "-beamwind", program, "gate", file); err == nil || !strings.Contains(err.Error(), "dangers-missed 1, recorded 0") {
		t.Errorf("got %v, want the missed danger", err)
	}
	if _, err := seatrial(t, "-beamwind", program, "-update", "gate", file); err != nil {
		t.Fatal(err)
	}
	if _, err := seatrial(t, "-beamwind", program, "gate", file); err != nil {
		t.Error(err)
	}
}

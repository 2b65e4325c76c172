//go:build linux

package e2e

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/creack/pty"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

func demoCommand(t *testing.T, args ...string) *exec.Cmd {
	return exec.Command(binary(t), append([]string{"demo", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"}, args...)...)
}

func TestDemoShowsAlertsThatAClientReceives(t *testing.T) {
	t.Parallel()
	cmd, scratch := demoCommand(t, "--speed", "20"), quickDir(t)
	cmd.Dir, cmd.Env = scratch, []string{"TMPDIR=" + scratch, "RUNTIME_DIRECTORY=" + scratch}
	demo := launch(t, cmd)
	port := demo.awaitOutput(`mosquitto_sub -h 127\.0\.0\.1 -p (\d+) -t 'beamwind/demo/#'`)
	w := newWatcher(t, "tcp://127.0.0.1:"+port, "beamwind/demo/")

	if a := w.alert("stability-limit", advisor.Unacknowledged); a.Origin != "demo" {
		t.Errorf("the alarm is %+v", a)
	}
	if s := w.state(advised); s.Origin != "demo" {
		t.Errorf("the state's origin is %q", s.Origin)
	}
	w.order(`{"command":"acknowledge","key":"stability-limit"}`)
	demo.awaitOutput(`ALARM +STABILITY LIMIT acknowledged`)

	demo.signal(os.Interrupt)
	out := demo.succeed()
	if strings.ContainsAny(out, "\r\x1b") || demo.stderr.String() != "" {
		t.Error("the output is not plain lines, or there are diagnostics")
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestDemoWarnsWithinHalfAMinuteAndItsHistoryVerifies(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(quickDir(t), "voyage")
	if out := launch(t, demoCommand(t, "--speed", "1000", "--duration", "30s", "--history", dir)).succeed(); !strings.Contains(out, "  WARNING  ") {
		t.Errorf("no warning in:\n%s", out)
	}
	beamwind(t, "verify", dir).succeed()

	again := launch(t, demoCommand(t, "--history", dir))
	if code := again.wait(); code != 2 || !strings.Contains(again.stderr.String(), "already holds a history") {
		t.Errorf("into an old history: exit code %d", code)
	}
}

func TestDemoRewritesItsLiveLineInATerminal(t *testing.T) {
	t.Parallel()
	const columns = 50
	master, terminal, err := pty.Open()
	testenv.Check(t, err)
	defer master.Close()
	testenv.Check(t, pty.Setsize(master, &pty.Winsize{Rows: 24, Cols: columns}))
	cmd := demoCommand(t, "--speed", "20", "--duration", "20s")
	cmd.Stdout = terminal
	demo := launch(t, cmd)
	terminal.Close()
	screen, _ := io.ReadAll(master) // which ends in an error when the demo does
	demo.succeed()

	live := 0
	for piece := range strings.FieldsFuncSeq(string(screen), func(r rune) bool { return r == '\r' || r == '\n' }) {
		if strings.Contains(piece, "  wind ") {
			if live++; utf8.RuneCountInString(piece) >= columns {
				t.Errorf("the live line %q would wrap", piece)
			}
		}
	}
	if rewritten := strings.Count(string(screen), " \r"); live < 5 || rewritten < live-1 {
		t.Errorf("%d live lines in %q", live, screen)
	}
}

func TestDemoStopsWhenItsReaderHasGone(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	testenv.Check(t, err)
	cmd := demoCommand(t, "--speed", "100")
	cmd.Stdout = writer
	demo := launch(t, cmd)
	writer.Close()
	testenv.Check(t, reader.SetReadDeadline(time.Now().Add(testenv.Patience)))
	_, err = reader.Read(make([]byte, 1))
	testenv.Check(t, err)
	reader.Close()
	demo.succeed()
}

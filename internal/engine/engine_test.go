package engine_test

import (
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/input"
	"beamwind/internal/output"
	"beamwind/internal/output/panel"
	"beamwind/nmea"
)

var start = time.Date(2026, 3, 1, 10, 0, 0, 0, time.UTC)

func newEngine(t *testing.T, cfg *config.Config) *engine.Engine {
	t.Helper()
	e, err := engine.New(cfg.Engine())
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestLinesAreCountedByInputAndCause(t *testing.T) {
	cfg := config.Default()
	cfg.Inputs = []config.Input{{Options: input.Options{Name: "old"}, Parser: nmea.Options{NoChecksum: true}}}
	cfg.Outputs = []output.Options{{Format: output.NMEA, Sentences: panel.Sentences{Wind: true, Talker: "U1"}}}
	e := newEngine(t, cfg)
	for _, c := range []struct {
		input, line string
		want        nmea.Outcome
	}{
		{"old", "$HEHDT,091.5,T", nmea.Used},
		{"new", "$HEHDT,091.5,T", nmea.NoChecksum},
		{"old", "$WIMWV,040.0,R,12.0,N*79", nmea.Used},
		{"old", "$U1MWV,040.0,T,12.0,N,A", nmea.Ignored}, // our own wind, come back
		{"old", "$U1MWD,040.0,T,,M,12.0,N,,M", nmea.Ignored},
	} {
		if got := e.Apply(engine.Line(start, c.input, []byte(c.line))).Outcome; got != c.want {
			t.Errorf("%s on %s: %v, want %v", c.line, c.input, got, c.want)
		}
	}
	e.Apply(engine.Overlong(start, "new"))
	counts := e.Counts()
	if len(counts) != 2 || counts[0].Lines() != 4 || counts[0].NoStatus != 1 || counts[1].ByOutcome[nmea.Overlong] != 1 {
		t.Errorf("counts %+v", counts)
	}
}

func TestALineCostsNoAllocation(t *testing.T) {
	e := newEngine(t, config.Default())
	line := nmea.AppendSentence(nil, "WIMWV", "040.0", "R", "12.0", "N", "A")
	at := start
	allocations := testing.AllocsPerRun(100, func() {
		at = at.Add(time.Millisecond)
		if got := e.Apply(engine.Line(at, "bridge", line)).Outcome; got != nmea.Used {
			t.Fatal(got)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations a line", allocations)
	}
}

var badCommands = map[string]string{
	`{"command":"silence","kye":"heel"}`:         `unknown field "kye"`,
	`{"command":"silence"}{"command":"silence"}`: "one at a time",
	`{"command":"mode","value":["sea"]}`:         "a string or a number",
	`{"key":"heel"}`:                             "is missing",
	`silence`:                                    "send an object",
	strings.Repeat(" ", 32769):                   "the most is 32768",
}

func TestCommandsAreReadStrictly(t *testing.T) {
	if c, err := engine.ParseCommand([]byte(`{"command":"sea_state","value":5}` + "\r\n")); err != nil || c.Verb != advisor.SetSeaState || c.Value != "5" {
		t.Errorf("%+v, %v", c, err)
	}
	for data, want := range badCommands {
		if _, err := engine.ParseCommand([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: error %v, want %q", data, err, want)
		}
	}
}

func FuzzParseCommand(f *testing.F) {
	f.Add([]byte(`{"command":"terrain","value":0.03,"sectors":[{"from_deg":0,"to_deg":90,"terrain":"town"}]}`))
	for data := range badCommands {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := engine.ParseCommand(data)
		if err != nil {
			return
		}
		e := newEngine(t, config.Default())
		e.Apply(engine.Command(start, c)) // it may be refused, but must leave a memory that can be restored
		if err := newEngine(t, config.Default()).Restore(e.Memory()); err != nil {
			t.Error(err)
		}
	})
}

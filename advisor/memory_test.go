package advisor_test

import (
	"encoding/json"
	"math"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
	"beamwind/internal/tools/sim"
	"beamwind/nmea"
)

func (v *voyage) restart(cfg advisor.Config, memory []byte) *voyage {
	v.t.Helper()
	next := sail(v.t, cfg)
	next.now, next.speedMS = v.now, v.speedMS
	if err := next.Restore(memory); err != nil {
		v.t.Fatalf("%v", err)
	}
	return next
}

func TestAlertsAndSettingsSurviveARestart(t *testing.T) {
	cfg := withConditions(ferry(t))
	v := sail(t, cfg)
	v.set(advisor.SetCondition, "tender")
	v.set(advisor.SetMode, "moored")
	v.set(advisor.SetSeaState, "3")
	v.run(90, v.blow(25, 20))
	v.acknowledge("stability-limit")
	last := v.changes[len(v.changes)-1].Seq

	v = v.restart(cfg, v.Memory())
	v.run(1800, v.say("WIMWV,0,R,0.0,M,A")) // at rest, this could be a calm
	v.want("stability-limit", advisor.Acknowledged)
	if s := v.state; s.Condition != "tender" || s.Mode != advisor.Moored || s.SeaState.Value != 3 || v.changes[0].Seq != last+1 {
		t.Errorf("condition %q, mode %q, sea state %v, seq %d after %d", s.Condition, s.Mode, s.SeaState, v.changes[0].Seq, last)
	}

	v = v.restart(ferry(t), v.Memory())
	v.run(1)
	v.wantFlag("condition-missing", true)
}

func TestAfterARestartATransferredAlertComesBack(t *testing.T) {
	v := storm(t)
	v.order(advisor.Command{Verb: advisor.Transfer, Key: "stability-limit"})
	v.run(60, v.blow(35, 20))
	v.want("stability-limit", advisor.Transferred)
	v = v.restart(ferry(t), v.Memory())
	v.run(1)
	v.want("stability-limit", advisor.Unacknowledged)
}

func TestASilenceEndsThoughTheClockRestartsEarlier(t *testing.T) {
	v := storm(t)
	v.order(advisor.Command{Verb: advisor.Silence})
	v = v.restart(ferry(t), v.Memory())
	v.now = v.now.Add(-24 * time.Hour)
	v.until("stability-limit", advisor.Unacknowledged, 31)
}

func TestReadingsDoNotLookFreshWhenTheClockGoesBack(t *testing.T) {
	v := storm(t)
	v.now = v.now.Add(-time.Hour)
	v.tick()
	missing(t, "old readings", v.state.Wind.U10.GustMS, v.state.Ship.HeadingDeg)
	v.want("stability-limit", advisor.Unacknowledged)
}

// Histories hold memories in this form.
func TestTheFirstFormOfMemoryIsRead(t *testing.T) {
	v := sail(t, ferry(t)).restart(ferry(t), []byte(`{"seq":7,"condition":"loaded","mode":"harbour","terrain":"town","alerts":[
		{"alert":{"time":"2026-03-01T09:00:00Z","seq":7,"key":"high-wind","state":"active-acknowledged","text":"Wind 45 kn."},
		 "latch":{"on":true,"grade":{"wind":6}},"gist":{"magnitude":23},"entered_at":1772355600000,"changed_at":1772355600000}]}`))
	v.noGNSS = true
	v.run(200, v.blow(5, 0))
	v.wantHeld("high-wind")
	if v.state.Terrain != "town" || v.state.Mode != advisor.Harbour || v.changes[0].Seq != 8 {
		t.Errorf("terrain %q, mode %q, next seq %d", v.state.Terrain, v.state.Mode, v.changes[0].Seq)
	}
}

// play gives a scenario's readings to read, and calls tick on each whole second.
func play(t *testing.T, options sim.Options, read func(time.Time, *nmea.Reading), tick func(time.Time)) {
	t.Helper()
	options.Start = start
	s, err := sim.New(options)
	if err != nil {
		t.Fatal(err)
	}
	parser, next := nmea.NewParser(nmea.Options{}), start
	var r nmea.Reading
	for at, line, ok := s.Next(); ok; at, line, ok = s.Next() {
		for ; next.Before(at); next = next.Add(time.Second) {
			tick(next)
		}
		if parser.Parse(line, &r) == nmea.Used {
			read(at, &r)
		}
	}
}

// simulated is the ferry as the simulator has her.
func simulated(t *testing.T) advisor.Config {
	cfg := ferry(t)
	cfg.Anemometers[0].Talker, cfg.Anemometers[0].Mounting.HeightM = "", 38
	return cfg
}

func TestACheckpointGoesOnExactly(t *testing.T) {
	for _, scenario := range []string{"storm", "blackout", "failing-anemometer"} {
		t.Run(scenario, func(t *testing.T) {
			t.Parallel()
			cfg := simulated(t)
			whole, resumed := sail(t, cfg).Advisor, sail(t, cfg).Advisor
			said := func(a *advisor.Advisor, at time.Time) string {
				s, changes := a.Tick(at)
				data, err := json.Marshal([]any{s, changes})
				if err != nil {
					t.Fatal(err)
				}
				return string(data)
			}
			play(t, sim.Options{Scenario: scenario, Seed: 3, Duration: 16 * time.Minute},
				func(at time.Time, r *nmea.Reading) {
					whole.Read(at, "bridge", r)
					resumed.Read(at, "bridge", r)
				},
				func(at time.Time) {
					if want, got := said(whole, at), said(resumed, at); got != want {
						t.Fatalf("resumed:\n%s\nwhole:\n%s", got, want)
					}
					if at.Unix()%97 == 0 {
						checkpoint, err := resumed.Checkpoint()
						if resumed = sail(t, cfg).Advisor; err != nil || resumed.Resume(checkpoint) != nil {
							t.Fatalf("checkpoint: %v, or it did not resume", err)
						}
					}
				})
		})
	}
}

func TestAReloadWithOtherAnemometersKeepsTheAlerts(t *testing.T) {
	v := storm(t)
	checkpoint, err := v.Checkpoint()
	if err != nil {
		t.Fatal(err)
	}
	next := twins(t)
	next.now = v.now
	if err := next.Resume(checkpoint); err != nil {
		t.Fatal(err)
	}
	next.run(120, next.blow(5, 0))
	next.wantHeld("stability-limit")
	near(t, "gust", next.state.Wind.U10.GustMS, 35, 0.05)
	near(t, "the bound", next.state.Wind.U10.UpperMS, 35, 0.05)
}

func FuzzResume(f *testing.F) {
	cfg := advisor.DefaultConfig()
	v := sail(f, cfg)
	v.run(3, v.blow(30, 0))
	checkpoint, err := v.Checkpoint()
	if err != nil {
		f.Fatal(err)
	}
	for _, seed := range []string{string(checkpoint), string(v.Memory()), `{"seq":5}`, `{"layout":1,"live":{}}`, `{"layout":9}`, "null"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, load := range []func(*advisor.Advisor, []byte) error{(*advisor.Advisor).Resume, (*advisor.Advisor).Restore} {
			v := sail(t, cfg)
			before := string(v.Memory())
			if err := load(v.Advisor, data); err != nil && string(v.Memory()) != before {
				t.Errorf("failed with %v, and changed the advisor", err)
			}
			v.run(2, v.blow(30, 0))
		}
	})
}

func TestNumbersAreWrittenToFiveDigits(t *testing.T) {
	for want, v := range map[string]float64{"24.123": 24.12345, "-1234600": -1234567, "0.18493": 0.184934, "0": -1e-9, "100000": 99999.7, "7": 7} {
		if got, _ := json.Marshal(advisor.Number{Value: v, Valid: true}); string(got) != want {
			t.Errorf("%v is written %s, want %s", v, got, want)
		}
	}
	for _, n := range []advisor.Number{{}, {Value: 3}, {Value: math.NaN(), Valid: true}} {
		if got, _ := json.Marshal(n); string(got) != "null" {
			t.Errorf("%+v is written %s, want null", n, got)
		}
	}
	if got := (advisor.Coordinate{Value: -123.4567891, Valid: true}).String(); got != "-123.45679" {
		t.Errorf("coordinate %s", got)
	}
}

// reload hands a checkpoint to an advisor with another configuration.
func (v *voyage) reload(cfg advisor.Config) *voyage {
	v.t.Helper()
	next := sail(v.t, cfg)
	next.now, next.speedMS = v.now, v.speedMS
	if err := next.Resume(testenv.Must(v.Checkpoint())); err != nil {
		v.t.Fatalf("%v", err)
	}
	return next
}

func TestAFailedAnemometerIsRememberedThroughEveryInterruption(t *testing.T) {
	withSpare := ferry(t)
	withSpare.Anemometers = append(withSpare.Anemometers, anemometer("spare", "II", 0))
	for name, interrupt := range map[string]func(*voyage) *voyage{
		"a restart":                  func(v *voyage) *voyage { return v.restart(ferry(t), v.Memory()) },
		"a reload that adds a spare": func(v *voyage) *voyage { return v.reload(withSpare) },
		"a clock that steps back": func(v *voyage) *voyage {
			v.now = v.now.Add(-time.Hour)
			return v
		},
	} {
		t.Run(name, func(t *testing.T) {
			v := sail(t, ferry(t)) // at rest, where a reading of zero could be a calm
			v.run(90, v.blow(35, 20))
			v.run(60, v.say("WIMWV,0,R,0.0,M,A"))
			v = interrupt(v)
			v.run(1800, v.say("WIMWV,0,R,0.0,M,A"))
			v.wantHeld("stability-limit")
			if health := v.state.Sensors[0].Health; health != "zero" {
				t.Errorf("the anemometer is %s", health)
			}
		})
	}
}

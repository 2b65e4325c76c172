package daemon

import (
	"context"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/history"
	"beamwind/internal/history/playback"
	"beamwind/internal/link"
	"beamwind/internal/output/display"
	"beamwind/internal/output/status"
	"beamwind/internal/testenv"
	"beamwind/store"
)

// handClock moves only when told to.
type handClock struct{ ms, skew atomic.Int64 }

var epoch = time.Date(2026, 3, 1, 10, 0, 0, 0, time.UTC)

func (c *handClock) Now() time.Time              { return epoch.Add(time.Duration(c.ms.Load()) * time.Millisecond) }
func (*handClock) Until(time.Time) time.Duration { return time.Hour }
func (c *handClock) Skew() time.Duration         { return time.Duration(c.skew.Load()) }

// witness is an Observer that keeps what it is shown.
type witness struct {
	states []advisor.State
	alerts []advisor.Alert
}

func (w *witness) State(s *advisor.State) { w.states = append(w.states, *s) }
func (w *witness) Alert(a advisor.Alert)  { w.alerts = append(w.alerts, a) }

// witnessSink is a witness as an engine.Sink.
type witnessSink struct {
	engine.Discard
	seen witness
}

func (p *witnessSink) State(s *advisor.State) error { p.seen.State(s); return nil }
func (p *witnessSink) Alert(a advisor.Alert) error  { p.seen.Alert(a); return nil }

// bench is a daemon whose clock and input are the test's.
type bench struct {
	*Daemon
	t     *testing.T
	clock handClock
	seen  witness // read it only after pass or stop
	stop  func()
}

func newBench(t *testing.T, change func(*Options)) *bench {
	t.Helper()
	cfg, err := config.Parse(filepath.Join(t.TempDir(), "ferry.toml"), configs.Ferry)
	if err != nil {
		t.Fatal(err)
	}
	cfg.MQTT, cfg.HTTP = config.MQTT{Listen: "127.0.0.1:0"}, display.Settings{}
	cfg.Inputs[0].Endpoint = link.Endpoint{UDP: "127.0.0.1:0"}
	cfg.Inputs[0].ReopenAfter, cfg.Inputs[0].Parser.NoChecksum = time.Hour, true
	b := &bench{t: t}
	opts := Options{Config: cfg, Clock: &b.clock, Log: slog.New(slog.DiscardHandler), Observer: &b.seen}
	if change != nil {
		change(&opts)
	}
	if b.Daemon, err = Start(opts); err != nil {
		t.Fatal(err)
	}
	var running tasks
	running.start(b.Run)
	b.stop = running.stop
	t.Cleanup(b.stop)
	return b
}

// pass moves the clock on and lets the engine catch up.
func (b *bench) pass(d time.Duration) {
	b.clock.ms.Add(d.Milliseconds())
	if err := b.loop.do(b.t.Context(), func() {}); err != nil {
		b.t.Fatal(err)
	}
}

func (b *bench) send(line string) { b.inputs[0].port.Line([]byte(line)) }

// wantReplayAgrees stops the daemon and recomputes its history from the raw lines.
func (b *bench) wantReplayAgrees() {
	b.t.Helper()
	b.stop()
	var again witnessSink
	if _, err := playback.Play(b.t.Context(), b.cfg.History.Dir, playback.Options{Config: b.cfg}, &again); err != nil {
		b.t.Fatal(err)
	}
	if len(again.seen.states) != len(b.seen.states) {
		b.t.Fatalf("%d states were published and %d recomputed", len(b.seen.states), len(again.seen.states))
	}
	for i, want := range b.seen.states {
		if got := again.seen.states[i]; !got.Time.Equal(want.Time) || got.Ship != want.Ship {
			b.t.Errorf("state %d was\n%v %+v, and recomputed is\n%v %+v", i, want.Time, want.Ship, got.Time, got.Ship)
		}
	}
}

func TestATickSeesTheLinesUpToItAndNoLater(t *testing.T) {
	t.Parallel()
	b := newBench(t, nil)
	b.clock.ms.Store(1000)
	b.send("$HEHDT,10.0,T") // on the second, before its tick has run
	b.clock.ms.Store(1001)
	b.send("$HEHDT,20.0,T") // just after it, but the engine is late
	b.pass(999 * time.Millisecond)
	b.send("$HEHDT,30.0,T") // on the second, after its tick has run
	b.pass(3 * time.Second) // and no tick is skipped

	want := []string{"10", "20", "30", "30", "30"}
	if len(b.seen.states) != len(want) {
		t.Fatalf("got %d states, want %d", len(b.seen.states), len(want))
	}
	for i, s := range b.seen.states {
		if at := epoch.Add(time.Duration(i+1) * time.Second); !s.Time.Equal(at) || s.Ship.HeadingDeg.String() != want[i] {
			t.Errorf("got heading %v at %v, want %s at %v", s.Ship.HeadingDeg, s.Time, want[i], at)
		}
	}
	b.wantReplayAgrees()
}

func TestSystemClockSteppedByADay(t *testing.T) {
	t.Parallel()
	const day = 24 * time.Hour
	b := newBench(t, nil)
	b.pass(15 * time.Second)
	if r := b.command(t.Context(), advisor.Command{Verb: advisor.Silence, Key: "wind-lost"}); !r.OK {
		t.Fatal(r.Error)
	}
	for _, skew := range []time.Duration{day, -day, 0} {
		b.send("$HEHDT,10.0,T")
		b.clock.skew.Store(int64(skew))
		b.pass(time.Second)
		s := b.seen.states[len(b.seen.states)-1]
		if want := b.clock.Now().Add(skew); !s.Time.Equal(want) || !s.Ship.HeadingDeg.Valid {
			t.Errorf("stepped to %v: the state has time %v and heading %v", want, s.Time, s.Ship.HeadingDeg)
		}
	}

	// The silence still lasts its thirty seconds.
	b.pass(30 * time.Second)
	var changes []advisor.Alert
	for _, a := range b.seen.alerts {
		if a.Key == "wind-lost" {
			changes = append(changes, a)
		}
	}
	if len(changes) != 3 || (changes[2].Time.Sub(changes[1].Time)-30*time.Second).Abs() > time.Second {
		t.Errorf("got %+v, want it raised, silenced, and sounding again 30 s later", changes)
	}
	b.wantReplayAgrees()
}

func TestWatchdogIsFedOnlyByALiveEngine(t *testing.T) {
	dir, err := os.MkdirTemp("", "notify") // a socket's path must be short
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(dir)
	socket, err := net.ListenUnixgram("unixgram", &net.UnixAddr{Name: filepath.Join(dir, "socket")})
	if err != nil {
		t.Skip("needs Unix datagram sockets:", err)
	}
	defer socket.Close()
	var pings atomic.Int64
	go func() {
		for buffer := make([]byte, 64); ; {
			n, err := socket.Read(buffer)
			if err != nil {
				return
			}
			if string(buffer[:n]) == "WATCHDOG=1" {
				pings.Add(1)
			}
		}
	}()
	t.Setenv("NOTIFY_SOCKET", socket.LocalAddr().String())
	t.Setenv("WATCHDOG_USEC", "30000")
	b := newBench(t, nil)
	testenv.Eventually(t, "pings", func() bool { return pings.Load() > 2 })

	var before, after int64
	_ = b.loop.do(t.Context(), func() {
		before = pings.Load()
		time.Sleep(500 * time.Millisecond) // fifty periods with the engine stuck
		after = pings.Load()
	})
	if after > before+3 { // some may have been on their way
		t.Errorf("%d pings came from a stuck engine", after-before)
	}
	testenv.Eventually(t, "pings again", func() bool { return pings.Load() > after+2 })
}

func TestTakenPortsGiveWayToFreeOnes(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	b := newBench(t, func(o *Options) {
		o.Config.MQTT.Listen, o.Config.HTTP.Listen = taken.Addr().String(), taken.Addr().String()
		o.AnyBrokerPort, o.AnyDisplayPort = true, true
	})
	if url, err := b.DisplayURL(); err != nil || !strings.HasPrefix(url, "http://127.0.0.1:") || strings.Contains(url, taken.Addr().String()) {
		t.Errorf("the display is at %q, error %v", url, err)
	}
	c := testenv.NewClient(t, "tcp://"+b.BrokerAddr(), "beamwind/ferry/status")
	b.pass(statusEvery) // the built-in broker can lose a status that came during the subscription
	testenv.Await(c, "beamwind/ferry/status", func(s status.Status) bool { return s.Online })
}

func TestCommandsWhileStoppingAreAnswered(t *testing.T) {
	t.Parallel()
	b := newBench(t, nil)
	ctx, cancel := context.WithCancel(t.Context())
	var senders sync.WaitGroup
	for range 4 {
		senders.Go(func() {
			for b.command(ctx, advisor.Command{Verb: advisor.Reclaim}).OK {
				time.Sleep(time.Millisecond)
			}
		})
	}
	b.stop()
	cancel()
	senders.Wait()
	if r := b.command(ctx, advisor.Command{Verb: advisor.Silence, ID: "late"}); r.OK || r.ID != "late" || !strings.Contains(r.Error, "not carried out") {
		t.Errorf("got %+v", r)
	}
}

func TestTheBridgeIsToldOfAMemoryThatCannotBeRestored(t *testing.T) {
	t.Parallel()
	b := newBench(t, func(o *Options) {
		disk := testenv.Must(store.Open(o.Config.History.Dir, o.Config.History.MaxSizeBytes))
		testenv.Check(t, disk.Append(store.Batch{Records: []store.Record{{Kind: history.KindMemory, Time: epoch, Data: []byte(`{"mode":7}`)}}}))
		testenv.Check(t, disk.Close())
	})
	last := func() (found advisor.Alert) {
		for _, a := range b.seen.alerts {
			if a.Key == "recorder-fault" {
				found = a
			}
		}
		return found
	}
	b.pass(10 * time.Minute)
	if a := last(); a.State != advisor.Acknowledged || !strings.Contains(a.Text, "before the restart are lost") {
		t.Errorf("got %+v", a)
	}
	if r := b.command(t.Context(), advisor.Command{Verb: advisor.SetLoading, Value: "confirm"}); !r.OK {
		t.Fatal(r.Error)
	}
	b.pass(2 * time.Minute)
	if a := last(); a.State != advisor.Normal {
		t.Errorf("after a setting: %+v", a)
	}
}

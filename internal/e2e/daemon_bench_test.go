//go:build linux

package e2e

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

// hundredLinesASecond sends one line at a time, which wakes the daemon the most. It
// sends them through the port, or to another place if one is given.
func hundredLinesASecond(p *port, elsewhere io.Writer, windMS float64) {
	others := strings.SplitAfter(string(way()), "\n")
	p.repeatEvery(10*time.Millisecond, func(n int) []byte {
		line := []byte(others[n%4])
		if n%4 == 3 {
			line = wind(windMS, n)
		}
		if elsewhere != nil {
			_, _ = elsewhere.Write(line) // refused until the daemon listens
			return nil
		}
		return line
	})
}

// newBenchRig keeps the history on a real disk.
func newBenchRig(b *testing.B, extra ...string) *rig {
	r := newRig(b, extra...)
	r.edit(`dir = "history"`, `dir = "`+b.TempDir()+`"`)
	return r
}

// cpu returns the time that a process's threads have run.
func (p *process) cpu() (total time.Duration) {
	files, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p.cmd.Process.Pid))
	for _, file := range files {
		text, _ := os.ReadFile(file)
		field, _, _ := strings.Cut(string(text), " ")
		ns, err := strconv.ParseInt(field, 10, 64)
		testenv.Check(p.t, err)
		total += time.Duration(ns)
	}
	return total
}

// BenchmarkDaemonLoad runs the daemon in real time with Mosquitto. An iteration is
// a second, so give it -benchtime 300x.
func BenchmarkDaemonLoad(b *testing.B) {
	b.Run("serial", func(b *testing.B) { measureLoad(b, newBenchRig(b), nil) })
	b.Run("udp", func(b *testing.B) {
		r, address := newBenchRig(b), testenv.FreeAddress(b)
		r.edit(`serial = "`+r.port.path+`"`+"\nbaud = 4800", `udp = "`+address+`"`)
		conn, err := net.Dial("udp", address)
		testenv.Check(b, err)
		defer conn.Close()
		measureLoad(b, r, conn)
	})
}

func measureLoad(b *testing.B, r *rig, elsewhere io.Writer) {
	w := r.watch()
	hundredLinesASecond(r.port, elsewhere, gale)
	daemon := r.start(1)
	w.state(advised)
	before := daemon.cpu()
	for b.Loop() {
		w.state(advised)
	}
	b.ReportMetric(100*(daemon.cpu()-before).Seconds()/b.Elapsed().Seconds(), "%core")
	b.ReportMetric(float64(daemon.peakMiB()), "peak-MiB")
}

// BenchmarkAlarmLatency times an alarm from its tick, through the disk and Mosquitto,
// to a subscriber. It switches to a condition with no stability data and back to
// raise each one. An iteration is two seconds, so give it -benchtime 200x.
func BenchmarkAlarmLatency(b *testing.B) {
	r := newBenchRig(b, "[[condition]]", `name = "unknown"`, `windage.type = "passenger"`)
	w := r.watch()
	hundredLinesASecond(r.port, nil, hurricane)
	r.start(1)
	w.alert("stability-limit", advisor.Unacknowledged)
	var latencies []time.Duration
	for b.Loop() {
		w.order(`{"command": "condition", "value": "unknown"}`)
		w.alert("stability-limit", advisor.Normal)
		w.order(`{"command": "condition", "value": "loaded"}`)
		m := w.Next(prefix + "alerts/stability-limit")
		// With no time from GNSS, a tick's time is the system's.
		latencies = append(latencies, m.At.Sub(testenv.Decode[advisor.Alert](b, m.Payload).Time))
	}
	slices.Sort(latencies)
	b.ReportMetric(1000*latencies[len(latencies)/2].Seconds(), "median-ms")
	b.ReportMetric(1000*latencies[(len(latencies)*99+99)/100-1].Seconds(), "p99-ms")
}

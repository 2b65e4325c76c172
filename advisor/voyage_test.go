package advisor_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/nmea"
)

const (
	degree = math.Pi / 180
	knot   = 1852.0 / 3600
)

var start = time.Date(2026, 3, 1, 10, 0, 0, 0, time.UTC)

// failer is the part of a test that a voyage needs, so that property tests can use one too.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// ferry returns the example ferry with her anemometer at 10 m, so that what it
// reads needs no change of height. Her limits are then 27.7 m/s and, for gusts, 33.9 m/s.
func ferry(t failer) advisor.Config {
	t.Helper()
	c, err := config.Parse("ferry.toml", configs.Ferry)
	if err != nil {
		t.Fatalf("%v", err)
	}
	c.Advisor.Anemometers = []advisor.Anemometer{anemometer("mast", "WI", 0)}
	return c.Advisor
}

func anemometer(name, talker string, starboardM float64) advisor.Anemometer {
	a := advisor.Anemometer{Name: name, Talker: talker}
	a.Mounting.HeightM, a.Mounting.StarboardM = 10, starboardM
	return a
}

// voyage sails an advisor second by second, through real sentences.
type voyage struct {
	*advisor.Advisor
	t      failer
	now    time.Time
	parser *nmea.Parser
	random *rand.Rand

	headingDeg, speedMS   float64
	noGyro, noGNSS, noLog bool

	state   *advisor.State
	changes []advisor.Alert
}

func sail(t failer, cfg advisor.Config) *voyage {
	t.Helper()
	a, err := advisor.New(cfg)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return &voyage{Advisor: a, t: t, now: start, parser: nmea.NewParser(nmea.Options{}), random: rand.New(rand.NewPCG(1, 2))}
}

// send adds the checksum to a sentence and gives it to the advisor.
func (v *voyage) send(format string, args ...any) {
	v.t.Helper()
	body := fmt.Appendf(nil, format, args...)
	line := nmea.AppendChecksum(append([]byte("$"), body...), body)
	var r nmea.Reading
	if outcome := v.parser.Parse(line, &r); outcome != nmea.Used {
		v.t.Fatalf("%s: %v", line, outcome)
	}
	v.Read(v.now, "bridge", &r)
}

func (v *voyage) tick() {
	var changes []advisor.Alert
	v.state, changes = v.Tick(v.now)
	v.changes = append(v.changes, changes...)
	v.now = v.now.Add(time.Second)
}

// run sends her heading and speed each second, then whatever each sends, and ticks.
func (v *voyage) run(seconds int, each ...func()) {
	v.t.Helper()
	for range seconds {
		if !v.noGyro {
			v.send("HEHDT,%.2f,T", v.headingDeg)
		}
		if !v.noGNSS {
			v.send("GPVTG,%.2f,T,,M,%.3f,N,,K,A", v.headingDeg, v.speedMS/knot)
		}
		if !v.noLog {
			v.send("VWVHW,,T,,M,%.3f,N,,K", v.speedMS/knot)
		}
		for _, f := range each {
			f()
		}
		v.tick()
	}
}

// until runs until an alert is in a state and returns the seconds that took.
func (v *voyage) until(key string, state advisor.AlertState, mostSeconds int, each ...func()) int {
	v.t.Helper()
	for s := 1; s <= mostSeconds; s++ {
		if v.run(1, each...); v.alert(key).State == state {
			return s
		}
	}
	v.t.Fatalf("%s is %s after %d s, want %s", key, v.alert(key).State, mostSeconds, state)
	return 0
}

// feel sends what an anemometer reads in a true wind from a true direction.
func (v *voyage) feel(talker string, speedMS, fromDeg float64) {
	v.t.Helper()
	sin, cos := math.Sincos((fromDeg - v.headingDeg) * degree)
	ahead, across := speedMS*cos+v.speedMS, speedMS*sin
	v.send("%sMWV,%.2f,R,%.3f,M,A", talker, math.Mod(math.Atan2(across, ahead)/degree+360, 360), math.Hypot(ahead, across))
}

// blowOn is a smooth wind at one anemometer, with just enough flutter not to look frozen.
func (v *voyage) blowOn(talker string, speedMS, fromDeg float64) func() {
	return func() { v.feel(talker, speedMS+0.04*(v.random.Float64()-0.5), fromDeg) }
}

func (v *voyage) blow(speedMS, fromDeg float64) func() { return v.blowOn("WI", speedMS, fromDeg) }

// ease lets the wind change over two minutes, and has the crew confirm it, since so quick a fall is questioned.
func (v *voyage) ease(fromMS, toMS, fromDeg float64) {
	v.t.Helper()
	for s := range 120 {
		v.run(1, v.blow(fromMS+(toMS-fromMS)*float64(s+1)/120, fromDeg))
	}
	v.confirm()
}

func (v *voyage) confirm() {
	v.t.Helper()
	v.set(advisor.Trust, "wind")
}

// changeSpeed takes as long as a ship would, or GNSS would be in doubt.
func (v *voyage) changeSpeed(toMS float64, each ...func()) {
	v.t.Helper()
	for v.speedMS != toMS {
		v.speedMS = min(max(toMS, v.speedMS-0.5), v.speedMS+0.5)
		v.run(1, each...)
	}
}

// turnTo turns at up to ten degrees a second.
func (v *voyage) turnTo(headingDeg float64, each ...func()) {
	v.t.Helper()
	for math.Abs(math.Remainder(headingDeg-v.headingDeg, 360)) > 10 {
		v.headingDeg = math.Mod(v.headingDeg+math.Copysign(10, math.Remainder(headingDeg-v.headingDeg, 360))+360, 360)
		v.run(1, each...)
	}
	v.headingDeg = headingDeg
}

func (v *voyage) say(format string, args ...any) func() { return func() { v.send(format, args...) } }

func (v *voyage) order(c advisor.Command) {
	v.t.Helper()
	changes, err := v.Command(v.now, c)
	if err != nil {
		v.t.Fatalf("%+v: %v", c, err)
	}
	v.changes = append(v.changes, changes...)
}

func (v *voyage) acknowledge(key string) {
	v.order(advisor.Command{Verb: advisor.Acknowledge, Key: key})
}

func (v *voyage) set(verb advisor.Verb, value advisor.Setting) {
	v.order(advisor.Command{Verb: verb, Value: value})
}

func (v *voyage) alert(key string) advisor.Alert {
	v.t.Helper()
	for _, a := range v.Alerts() {
		if a.Key == key {
			return a
		}
	}
	v.t.Fatalf("no alert %q", key)
	return advisor.Alert{}
}

func (v *voyage) want(key string, state advisor.AlertState) {
	v.t.Helper()
	if got := v.alert(key); got.State != state {
		v.t.Fatalf("after %v, %s is %s (%s), want %s", v.now.Sub(start), key, got.State, got.Text, state)
	}
}

func (v *voyage) wantHeld(key string) {
	v.t.Helper()
	if a := v.alert(key); !a.State.Active() || !a.Held {
		v.t.Fatalf("after %v, %s is %s with held %v, want it active and held", v.now.Sub(start), key, a.State, a.Held)
	}
}

func (v *voyage) wantQuiet() {
	v.t.Helper()
	if len(v.changes) > 0 {
		v.t.Fatalf("want no alert, got %+v", v.changes[0])
	}
}

// rises counts the times that an alert became active.
func (v *voyage) rises(key string) (n int) {
	active := false
	for _, a := range v.changes {
		if a.Key == key {
			if a.State.Active() && !active {
				n++
			}
			active = a.State.Active()
		}
	}
	return n
}

func (v *voyage) wantFlag(f advisor.Flag, raised bool) {
	v.t.Helper()
	if slices.Contains(v.state.Flags, f) != raised {
		v.t.Fatalf("flag %s: want %v in %v", f, raised, v.state.Flags)
	}
}

func near(t failer, what string, got advisor.Number, want, tolerance float64) {
	t.Helper()
	if !got.Valid || math.Abs(got.Value-want) > tolerance {
		t.Fatalf("%s = %+v, want %v ± %v", what, got, want, tolerance)
	}
}

func missing(t failer, what string, numbers ...advisor.Number) {
	t.Helper()
	for i, n := range numbers {
		if n.Valid {
			t.Fatalf("%s: number %d is %v, want it missing", what, i, n.Value)
		}
	}
}

// turbulence returns a function that gives a second of wind after another, as a
// sum of cosines with random phases drawn from Davenport's spectrum with K = 0.003.
func turbulence(meanMS float64, seed uint64) func() float64 {
	const waves = 120
	random := rand.New(rand.NewPCG(seed, 7))
	var amplitude, omega, phase [waves]float64
	low, high := 2*math.Pi/3600, math.Pi
	ratio := math.Pow(high/low, 1.0/waves)
	for i := range waves {
		from := low * math.Pow(ratio, float64(i))
		width := from * (ratio - 1)
		omega[i], phase[i] = from+width*random.Float64(), 2*math.Pi*random.Float64()
		x := 600 * omega[i] / (math.Pi * meanMS)
		density := 4 * 0.003 * meanMS * meanMS / omega[i] * x * x / math.Pow(1+x*x, 4.0/3)
		amplitude[i] = math.Sqrt(2 * density * width)
	}
	second := 0.0
	return func() float64 {
		second++
		u := meanMS
		for i := range waves {
			u += amplitude[i] * math.Cos(omega[i]*second+phase[i])
		}
		return u
	}
}

func BenchmarkTick(b *testing.B) {
	v := sail(b, ferry(b))
	v.speedMS = 8
	gusts := turbulence(12, 1)
	var readings [][]nmea.Reading
	for range 3600 {
		readings = append(readings, []nmea.Reading{
			{Type: "HDT", HeadingRad: nmea.Some(0)},
			{Type: "VTG", CourseRad: nmea.Some(0), GroundSpeedMS: nmea.Some(8)},
			{Type: "VHW", WaterAheadMS: nmea.Some(8)},
			{Type: "MWV", Source: nmea.Source{Talker: "WI"}, ApparentWind: nmea.Wind{SpeedMS: gusts(), FromRad: 1, Valid: true}},
		})
	}
	for i := 0; b.Loop(); i++ {
		at := start.Add(time.Duration(i) * time.Second)
		second := readings[i%len(readings)]
		for j := range second {
			v.Read(at, "bridge", &second[j])
		}
		v.Tick(at)
	}
}

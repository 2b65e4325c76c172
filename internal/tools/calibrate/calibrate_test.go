package calibrate

import (
	"errors"
	"flag"
	"math"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/internal/engine"
	"beamwind/internal/engine/driver"
	"beamwind/internal/tools/sim"
	"beamwind/model"
)

var voyages = flag.Int("voyages", 0, "how many day-long voyages TestRecoveryOverManyVoyages sails")

const loaded = "loaded" // the ferry's condition

func ferry(t *testing.T) *config.Config {
	t.Helper()
	c, err := config.Parse("ferry.toml", configs.Ferry)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// collect sails the ferry through the simulator and the advisor.
func collect(t *testing.T, o sim.Options) *Collector {
	t.Helper()
	voyage, err := sim.New(o)
	if err != nil {
		t.Fatal(err)
	}
	e, err := engine.New(ferry(t).Engine())
	if err != nil {
		t.Fatal(err)
	}
	var c Collector
	ticks := driver.New(e)
	for at, line, ok := voyage.Next(); ok; at, line, ok = voyage.Next() {
		if err := ticks.TickUntil(at, &c); err != nil {
			t.Fatal(err)
		}
		e.Apply(engine.Line(at, "bridge", line))
	}
	return &c
}

// changed returns a collector with the same runs, each changed.
func changed(c *Collector, change func(i int, r *run)) *Collector {
	out := &Collector{}
	for i, r := range c.use(loaded).runs {
		change(i, &r)
		out.use(loaded).keep(r, runSeconds)
	}
	return out
}

func TestAWeakRudder(t *testing.T) {
	c := collect(t, sim.Options{Scenario: "voyage", Seed: 1, WindMS: 10, Duration: 8 * time.Hour, RudderFactor: 0.7, NeutralRad: 1.5 * degree})
	cfg := ferry(t).Advisor
	recovered := func(t *testing.T, c *Collector, cfg *advisor.Config) *Result {
		r, err := c.Fit(cfg, loaded)
		if err != nil {
			t.Fatal(err)
		}
		if math.Abs(r.Effectiveness/0.7-1) > 0.1 || math.Abs(r.NeutralDeg-1.5) > 0.1 {
			t.Errorf("effectiveness %.3f and neutral helm %.2f°, want 0.7 and 1.5°", r.Effectiveness, r.NeutralDeg)
		}
		return r
	}

	t.Run("is recovered, in lines that load", func(t *testing.T) {
		r := recovered(t, c, &cfg)
		var out strings.Builder
		if err := r.Write(&out); err != nil {
			t.Fatal(err)
		}
		t.Log(out.String())
		lines := out.String()[strings.LastIndex(out.String(), "[condition.rudder]"):]
		calibrated, err := config.Parse("ferry.toml", []byte(string(configs.Ferry)+lines))
		if err != nil {
			t.Fatal(err)
		}
		// The factor is absolute, so calibrating twice does not apply it twice.
		if again := recovered(t, c, &calibrated.Advisor); again.BeforeDeg > r.BeforeDeg/5 {
			t.Errorf("error %.2f° before and %.2f° after", r.BeforeDeg, again.BeforeDeg)
		}
	})
	t.Run("survives a few wild runs", func(t *testing.T) {
		wild := changed(c, func(i int, r *run) {
			if i%30 == 7 {
				r.rudderDeg += 8
			}
		})
		if r := recovered(t, wild, &cfg); r.outliers == 0 {
			t.Error("no run was left out")
		}
	})
	t.Run("is not lent to another condition", func(t *testing.T) {
		two := cfg
		light := cfg.Ship.Conditions[0]
		light.Name = "light"
		two.Ship.Conditions = []model.Condition{cfg.Ship.Conditions[0], light}
		if r, err := c.Fit(&two, "light"); !errors.Is(err, ErrThin) || len(r.runs) > 0 {
			t.Errorf("error %v", err)
		}
	})
	t.Run("is refused where a constant does about as well", func(t *testing.T) {
		// Sixteen days, over which the rudder sensor's zero creeps by more than the wind asks for.
		var long Collector
		for day := range 16 {
			for _, r := range c.use(loaded).runs {
				r.start = r.start.AddDate(0, 0, day)
				r.rudderDeg += 0.25*float64(day) - 2
				long.use(loaded).keep(r, runSeconds)
			}
		}
		if r, err := long.Fit(&cfg, loaded); !errors.Is(err, ErrThin) || !strings.Contains(err.Error(), "constant") {
			t.Errorf("%.2f° against %.2f°, error %v", r.UnseenDeg, r.ConstantDeg, err)
		}
	})
	for want, change := range map[string]func(int, *run){
		"reverse_rudder":   func(_ int, r *run) { r.rudderDeg = -r.rudderDeg },
		"does not follow":  func(_ int, r *run) { r.rudderDeg = 0 },
		"sensor's zero":    func(_ int, r *run) { r.rudderDeg += 12 },
		"uncertain by":     func(i int, r *run) { r.rudderDeg += 2 * math.Sin(float64(i/6*i/6)) },
		"varies by only":   func(_ int, r *run) { r.situation = c.use(loaded).runs[0].situation },
		"no effectiveness": func(_ int, r *run) { r.rudderDeg /= 10 },
	} {
		t.Run("refused: "+want, func(t *testing.T) {
			if r, err := changed(c, change).Fit(&cfg, loaded); !errors.Is(err, ErrThin) || !strings.Contains(err.Error(), want) || r.Fitted {
				t.Errorf("error %v", err)
			}
		})
	}
}

func TestAShipThatIsSlowingGivesFewRuns(t *testing.T) {
	c := collect(t, sim.Options{Scenario: "harbour", Duration: 28 * time.Minute})
	if _, err := c.Fit(&ferry(t).Advisor, loaded); len(c.use(loaded).runs) != 0 || c.use(loaded).seconds[slow] == 0 || !errors.Is(err, ErrThin) {
		t.Errorf("%d runs, seconds %v, error %v", len(c.use(loaded).runs), c.use(loaded).seconds, err)
	}
}

func TestRecoveryOverManyVoyages(t *testing.T) {
	if *voyages == 0 {
		t.Skip("slow: give -voyages")
	}
	for seed := range uint64(*voyages) {
		c := collect(t, sim.Options{Scenario: "voyage", Seed: seed + 1, RudderFactor: 0.7, NeutralRad: 1.5 * degree})
		r, err := c.Fit(&ferry(t).Advisor, loaded)
		t.Logf("seed %d: %.3f ± %.3f, %.2f° ± %.2f°, %v", seed+1, r.Effectiveness, r.EffectivenessError, r.NeutralDeg, r.NeutralErrorDeg, err)
		if err == nil && math.Abs(r.Effectiveness/0.7-1) > 0.1 {
			t.Error("more than 10 % out")
		}
	}
}

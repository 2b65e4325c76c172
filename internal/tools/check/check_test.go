package check

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/departure"
)

// ferry returns a ship with the conditions tender, loaded, stiff and unknown.
func ferry(t *testing.T) advisor.Config {
	t.Helper()
	cfg, err := config.Load("testdata/conditions.toml")
	if err != nil {
		t.Fatal(err)
	}
	return cfg.Advisor
}

// loaded returns the same ship with that condition alone.
func loaded(t *testing.T) (advisor.Config, *model.Condition) {
	t.Helper()
	cfg := ferry(t)
	cfg.Ship.Conditions = cfg.Ship.Conditions[1:2]
	return cfg, &cfg.Ship.Conditions[0]
}

// printed is what a user gets.
type printed struct {
	*Result
	text string // with the spaces between words made single
	json any
}

func run(t *testing.T, cfg advisor.Config) printed {
	t.Helper()
	r, err := Run(cfg, departure.Entry{}, DefaultProbability)
	if err != nil {
		t.Fatal(err)
	}
	var text, encoded bytes.Buffer
	if err := r.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(text.String()) {
		if utf8.RuneCountInString(line) > 101 || strings.Contains(line, "NaN") || strings.Contains(line, "Inf") || strings.Contains(line, "%!") {
			t.Errorf("unfit line %q", line)
		}
	}
	p := printed{Result: r, text: strings.Join(strings.Fields(text.String()), " ")}
	if err := r.WriteJSON(&encoded); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(encoded.Bytes(), &p.json); err != nil {
		t.Fatal(err)
	}
	return p
}

// at follows a path of names and indexes through the JSON.
func (p printed) at(t *testing.T, path ...any) any {
	t.Helper()
	v := p.json
	for _, step := range path {
		if i, ok := step.(int); ok {
			v = v.([]any)[i]
		} else if v, ok = v.(map[string]any)[step.(string)]; !ok {
			t.Fatalf("no %v in the JSON", path)
		}
	}
	return v
}

func (p printed) says(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(p.text, phrase) {
			t.Errorf("the report does not say %q:\n%s", phrase, p.text)
		}
	}
}

// The values were worked out separately from the IS Code and Blendermann's equations.
func TestFerryInJSON(t *testing.T) {
	cfg, _ := loaded(t)
	p := run(t, cfg)
	const lw1 = 504 * 4223 * 17.9 / (9.81 * 21e6)
	const meanLever = 0.9 * 1.225 * (1.05 * 9) * (1.05 * 9) * 4223 * (1.1*14.9 + 3) / (9.81 * 21e6)
	for _, c := range []struct {
		path []any
		want float64
	}{
		{[]any{"windage", "lateral_area_m2"}, 4223},
		{[]any{"coefficients", 0, "cx"}, -0.45},
		{[]any{"coefficients", 9, "cy"}, 0.9},
		{[]any{"coefficients", 9, "ck"}, 0.9 * 1.1 * 14.9 * 161 / 4223},
		{[]any{"coefficients", 18, "angle_deg"}, 180},
		{[]any{"general", "area_0_30_mrad", "value"}, 0.202895},
		{[]any{"general", "peak_deg", "value"}, 30},
		{[]any{"weather", "lw1_m"}, lw1},
		{[]any{"weather", "lw2_m"}, 1.5 * lw1},
		{[]any{"weather", "roll_period_s"}, 18.8509},
		{[]any{"weather", "roll_back_deg"}, 17.3931},
		{[]any{"weather", "steady_heel_deg"}, 6.60478},
		{[]any{"weather", "area_a_mrad"}, 0.104654},
		{[]any{"weather", "area_b_mrad"}, 0.149209},
		{[]any{"weather", "limiting_wind_ms"}, 28.7365},
		{[]any{"long_term", "p_lw1"}, math.Exp(-lw1 / meanLever)},
		{[]any{"long_term", "p_lw2"}, math.Exp(-1.5 * lw1 / meanLever / (2*1.37/1.17 - 1))},
		{[]any{"long_term", "design_lw1_m"}, meanLever * math.Log(1000)},
		{[]any{"models", 1, "lever_m"}, 0.9 * 1.225 / 2 * 26 * 26 * 4223 * (1.1*14.9 + 3) / (9.81 * 21e6)},
	} {
		if got := p.at(t, append([]any{"conditions", 0}, c.path...)...).(float64); math.Abs(got/c.want-1) > 1e-5 {
			t.Errorf("%v = %g, want %g", c.path, got, c.want)
		}
	}
	if got := p.Conditions[0].Windage.Estimated; !slices.Equal(got, []string{"above_deck_area_m2", "bridge_height_m"}) {
		t.Errorf("estimated %v", got)
	}
	if p.Failure() != nil || p.at(t, "conditions", 0, "general", "pass") != true || p.at(t, "conditions", 0, "weather", "pass") != true {
		t.Error("she should pass")
	}
}

func TestLimitsAreThoseThatTheBridgeIsShown(t *testing.T) {
	for _, terrain := range []model.TerrainKind{model.Sea, model.Charnock, model.Town} {
		cfg, _ := loaded(t)
		cfg.Environment.Terrain.Kind = terrain
		c := run(t, cfg).Conditions[0]
		slow := c.Steering.Limits[1]
		limit := float64(c.Weather.LimitMS)
		_, state, err := advisor.Steady(cfg, advisor.Forecast{WindMS: limit, GustMS: limit, AngleRad: 90 * units.Degree})
		if err != nil {
			t.Fatal(err)
		}
		if got := state.Stability.LimitMS.Value; math.Abs(got-limit) > 0.01 {
			t.Errorf("%s: the bridge has a limit of %g m/s, the report %g", terrain, got, limit)
		}

		// This true wind is apparent on the beam.
		cfg.Environment.Terrain.Kind = model.Uniform
		v := float64(slow.SpeedMS)
		_, state, err = advisor.Steady(cfg, advisor.Forecast{WindMS: math.Hypot(10, v), AngleRad: math.Atan2(10, -v), SpeedMS: v})
		if err != nil {
			t.Fatal(err)
		}
		if got := state.Helm.CriticalWindMS.Value; math.Abs(got/float64(slow.CriticalWindMS)-1) > 0.02 {
			t.Errorf("the bridge has a critical wind of %g m/s, the report %g", got, slow.CriticalWindMS)
		}
	}
}

func TestConditionsAreRankedAndOneWithoutDataIsNotJudged(t *testing.T) {
	cfg := ferry(t)
	cfg.Ship.Conditions[0].DriftRatio = 0.2 // she eases the wind most
	p := run(t, cfg)
	byStiffness, byDrift := []string{"stiff", "loaded", "tender"}, []string{"tender", "loaded", "stiff"}
	for key, want := range map[string][]string{
		"weather": byStiffness, "limiting_wind": byStiffness, "capsize": byStiffness, "roll_period": byStiffness,
		"p_lw1": byDrift, "p_lw2": byDrift,
	} {
		if !slices.Equal(p.Ranking[key], want) {
			t.Errorf("by %s: %v, want %v", key, p.Ranking[key], want)
		}
	}
	if err := p.Failure(); err == nil || !strings.HasSuffix(err.Error(), `by "tender"`) {
		t.Errorf("failure: %v", err)
	}
	for _, part := range []string{"pass", "general", "weather", "long_term"} {
		if got := p.at(t, "conditions", 3, part); got != nil {
			t.Errorf("%s = %v with no stability data", part, got)
		}
	}
	p.says(t, "tender: FAILS the weather criterion", "unknown: not checked: stability needs booklet data",
		"Add gz (or gz_file), gm_m, kg_m, displacement_t.", "loaded pass 1.43 (2) 54 kn (2) 0.89 % (2) 0.51 % (2)")
}

func TestNoModalWindLeavesOnlyItsFiguresOut(t *testing.T) {
	cfg, _ := loaded(t)
	cfg.Environment.ModalWindMS = 0
	p := run(t, cfg)
	if p.at(t, "conditions", 0, "long_term", "p_lw1") != nil || p.at(t, "conditions", 0, "long_term_loads") != nil ||
		p.at(t, "conditions", 0, "long_term", "capsize_annual") == nil {
		t.Errorf("long term: %+v", p.Conditions[0].LongTerm)
	}
	p.says(t, "modal_wind_ms under [environment]")
}

func TestATinyProbabilityIsNotRoundedToNever(t *testing.T) {
	cfg, _ := loaded(t)
	cfg.Environment.ModalWindMS, cfg.Environment.Scatter = 3, []model.SeaState{{HeightM: 4.5, PeriodS: 8, Weight: 1}}
	p := run(t, cfg)
	for _, key := range []string{"p_lw1", "capsize_annual"} {
		if got := p.at(t, "conditions", 0, "long_term", key).(float64); got <= 0 || got > 1e-12 {
			t.Errorf("%s = %g", key, got)
		}
	}
	p.says(t, "your scatter diagram", "<0.0001 %")
}

func TestAShipThatTheWindOverwhelms(t *testing.T) {
	cfg, c := loaded(t)
	c.DisplacementKg /= 5
	p := run(t, cfg)
	if p.Failure() == nil || p.at(t, "conditions", 0, "weather", "steady_heel_deg") != nil || p.at(t, "conditions", 0, "weather", "area_b_mrad") != nil {
		t.Errorf("weather: %+v", p.Conditions[0].Weather)
	}
	p.says(t, "GZ never reaches lw1 FAIL", "GZ never reaches lw2 FAIL")
}

func TestANarrowMissDoesNotLookLikeATie(t *testing.T) {
	cfg, c := loaded(t)
	c.GMM, c.RollPeriodS = 0.1496, 20
	run(t, cfg).says(t, "GM 0.1496 m at least 0.1500 m FAIL", "FAILS the general and weather criteria")
}

func TestEstimatesAndAssumptionsAreNamed(t *testing.T) {
	cfg, c := loaded(t)
	c.Windage = model.Windage{Model: model.Isherwood, Type: "passenger"}
	c.FloodingRad, c.BlockCoefficient, c.RollDamping, c.DriftRatio = 0, 0, 0, 0
	p := run(t, cfg)
	p.says(t, "Her windage is estimated", "so is every figure of the weather criterion", "With no flooding_deg, she is assumed never to flood",
		"With no block_coefficient", "With no roll_damping", "With no drift_ratio", "Blendermann's arm")
	if p.at(t, "conditions", 0, "windage", "mast_groups") == nil || !slices.Contains(p.Conditions[0].Windage.Estimated, "perimeter_m") {
		t.Errorf("windage: %+v", p.Conditions[0].Windage)
	}
}

func TestACapsizingFigureThatIsNotCredibleIsLeftOut(t *testing.T) {
	for periodS, why := range map[float64]string{
		9:  "a wind in which she passes the weather criterion",
		50: "not checked for a roll period of 50.0 s",
	} {
		cfg, c := loaded(t)
		c.RollPeriodS = periodS
		p := run(t, cfg)
		p.says(t, "There is no capsizing figure", why)
		if figure := p.at(t, "conditions", 0, "long_term", "capsize_annual"); figure != nil {
			t.Errorf("%v s: %v a year", periodS, figure)
		}
	}
}

func TestOnlyModelsThatTheDataAllowAreCompared(t *testing.T) {
	cfg, c := loaded(t)
	c.Windage.Type, c.Windage.Model = "", model.Table
	c.Windage.Table = &model.CoefficientTable{HasHeel: true, Rows: []model.CoefficientRow{
		{CX: -0.5}, {AngleRad: math.Pi / 2, CY: 0.86, CK: 0.5}, {AngleRad: math.Pi, CX: 0.5},
	}}
	if got := run(t, cfg).Conditions[0].Models; len(got) != 1 || got[0].Model != model.Table || !got[0].Active {
		t.Errorf("with no type: %+v", got)
	}
	c.Windage.Type = "passenger"
	if got := run(t, cfg).Conditions[0].Models; len(got) != 4 {
		t.Errorf("with a type: %+v", got)
	}
}

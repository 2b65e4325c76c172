package advisor

import (
	"beamwind/advisor/internal/figure"
)

// Description is what a display needs to know about the ship. It changes only
// with the configuration and the crew's settings.
type Description struct {
	Schema     int    `json:"schema"`
	Type       string `json:"type"` // "ship"
	Origin     string `json:"origin,omitempty"`
	Name       string `json:"name"`
	LOAM       Number `json:"loa_m"`
	BreadthM   Number `json:"breadth_m"`
	MaxSpeedMS Number `json:"max_speed_ms"`

	Condition  Name                   `json:"condition"` // the active one
	Conditions []ConditionDescription `json:"conditions"`
	// Loading is nil unless the crew have given figures. The active one of Conditions is then as they make it.
	Loading *LoadingDescription `json:"loading"`
	Terrain Setting             `json:"terrain"`
	Sectors []TerrainSector     `json:"sectors"`
	Limits  Limits              `json:"limits"`
	// Flags explains every flag that a state may carry.
	Flags []FlagDescription `json:"flags"`
}

// ConditionDescription is one loading condition with its weather criterion.
// Without stability data its curve is empty and its numbers are missing.
type ConditionDescription struct {
	Name           string      `json:"name"`
	GMM            Number      `json:"gm_m"`
	GZ             [][2]Number `json:"gz"` // heel in degrees, lever in metres
	FloodingDeg    Number      `json:"flooding_deg"`
	HeelLimitDeg   Number      `json:"heel_limit_deg"` // for the steady wind
	RollBackDeg    Number      `json:"roll_back_deg"`
	LW1M           Number      `json:"lw1_m"`
	LW2M           Number      `json:"lw2_m"`
	LimitingWindMS Number      `json:"limiting_wind_ms"`
	DraughtM       Number      `json:"draught_m"`
	Criteria       []Criterion `json:"criteria"`
	// TurnRateDegMin is the rate at which a turn at TurnSpeedMS, her top speed, heels her 10° in a calm.
	// It is missing if she does not heel outward.
	TurnRateDegMin Number `json:"turn_rate_deg_min"`
	TurnSpeedMS    Number `json:"turn_speed_ms"`
}

// Criterion is one requirement of the IS Code. Its name ends in the unit of its figures.
type Criterion struct {
	Name  string `json:"name"`
	Value Number `json:"value"`
	Least Number `json:"least"`
	Pass  bool   `json:"pass"`
}

// Limits are the thresholds that a display draws.
type Limits struct {
	HighWindMS         Number `json:"high_wind_ms"`
	GustMarginFraction Number `json:"gust_margin_fraction"`
	CounterRudderDeg   Number `json:"counter_rudder_deg"`
	RudderMaxDeg       Number `json:"rudder_max_deg"`
	TugPullT           Number `json:"tug_pull_t"`
	HighGustMS         Number `json:"high_gust_ms"`
	HeavyRollDeg       Number `json:"heavy_roll_deg"`
	ExtremeHeelDeg     Number `json:"extreme_heel_deg"`
}

// FlagDescription puts a flag in plain words.
type FlagDescription struct {
	Flag Flag   `json:"flag"`
	Text string `json:"text"`
	// Degraded is set where the flag means that something is wrong or missing now,
	// and not merely that a figure rests on an estimate.
	Degraded bool `json:"degraded"`
}

// Describe returns what a display needs to know about the ship.
func (a *Advisor) Describe() Description {
	l := a.loading
	d := Description{
		Schema: Schema, Type: "ship", Name: a.ship.Name,
		LOAM: positive(a.ship.LengthOverallM), BreadthM: positive(a.ship.BreadthM),
		Conditions: make([]ConditionDescription, len(a.ship.Loadings)),
		Terrain:    terrainName(a.surroundings.Terrain),
		Sectors:    make([]TerrainSector, len(a.surroundings.Sectors)),
		Limits: Limits{
			HighWindMS:         number(a.cfg.Alerts.HighWindMS),
			GustMarginFraction: number(a.cfg.Alerts.GustMarginFraction),
			CounterRudderDeg:   degrees(a.cfg.Alerts.CounterRudderRad),
			TugPullT:           Number(figure.Tonnes(a.cfg.Handling.TugPullN)),
			HighGustMS:         positive(a.cfg.Alerts.Master.GustMS),
			HeavyRollDeg:       number(a.ship.HeavyRollDeg(l)),
			ExtremeHeelDeg:     number(a.ship.ExtremeHeelDeg(l)),
		},
		Flags: a.flags.describe(),
	}
	if l != nil {
		p := &l.Particulars
		d.Condition = Name(l.Condition.Name)
		d.BreadthM = number(p.BreadthM)
		d.MaxSpeedMS = number(p.MaxSpeedMS)
		d.Limits.RudderMaxDeg = degrees(p.Rudder.MaxRad)
	}
	for i, each := range a.ship.Loadings {
		if each.Condition.Name == l.Condition.Name {
			each = l
		}
		d.Conditions[i] = describeCondition(each)
	}
	d.Conditions = thinned(d.Conditions, string(d.Condition))
	d.Loading = describeToday(&a.today)
	for i, s := range a.surroundings.Sectors {
		d.Sectors[i] = describeSector(s)
	}
	return d
}

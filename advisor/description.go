package advisor

import "time"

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
	Terrain    Setting                `json:"terrain"`
	Sectors    []TerrainSector        `json:"sectors"`
	Limits     Limits                 `json:"limits"`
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
}

// Limits are the thresholds that a display draws.
type Limits struct {
	HighWindMS         Number `json:"high_wind_ms"`
	GustMarginFraction Number `json:"gust_margin_fraction"`
	CounterRudderDeg   Number `json:"counter_rudder_deg"`
	RudderMaxDeg       Number `json:"rudder_max_deg"`
	TugPullT           Number `json:"tug_pull_t"`
}

// FlagDescription puts a flag in plain words.
type FlagDescription struct {
	Flag Flag   `json:"flag"`
	Text string `json:"text"`
	// Degraded is set where the flag means that something is wrong or missing now,
	// and not merely that a figure rests on an estimate.
	Degraded bool `json:"degraded"`
}

// Flag names a fallback, an estimate or an extrapolation behind a state.
type Flag string

// Polar says how she would fare in the present true wind at other headings and speeds.
type Polar struct {
	Schema int       `json:"schema"`
	Type   string    `json:"type"` // "polar"
	Time   time.Time `json:"time"`
	Origin string    `json:"origin,omitempty"`
	// WindFromDeg is missing when there is no heading, and the headings of the
	// cells are then counted from the present one.
	WindFromDeg Number    `json:"wind_from_deg"`
	WindMS      Number    `json:"wind_ms"`
	HeadingsDeg []float64 `json:"headings_deg"`
	// Present is the ring at her present speed. With no wind or no ship there are no rings.
	Present *PolarRing  `json:"present"`
	Rings   []PolarRing `json:"rings"`
}

// PolarRing holds one speed. Its slices have an entry for each heading.
type PolarRing struct {
	SpeedMS     Number   `json:"speed_ms"`
	Usage       []Number `json:"usage"` // of the rudder, for the worse hull form
	GustHeelDeg []Number `json:"gust_heel_deg"`
	// Helm is "ok", "counter-rudder", "cannot-hold" or, too slow to steer, "holding".
	Helm []string `json:"helm"`
}

package advisor

import "time"

// Schema is the version of the JSON messages. Fields may be added without changing it.
const Schema = 1

// State is what the bridge is told at one tick. Its slices must not be changed.
type State struct {
	Schema int       `json:"schema"`
	Type   string    `json:"type"` // "state"
	Time   time.Time `json:"time"` // UTC
	// Origin is "demo" or "replay" where a publisher marks the message as not live.
	Origin    string `json:"origin,omitempty"`
	Condition Name   `json:"condition"`
	Mode      Mode   `json:"mode"`
	Terrain   string `json:"terrain"`   // for the wind's present direction
	SeaState  Number `json:"sea_state"` // WMO code, where the crew has set it

	// Phase is "under-way", "manoeuvring", "alongside", "at-anchor" or "adrift", as the instruments show it.
	Phase Name `json:"phase"`

	Advice    Advice        `json:"advice"`
	Governing Governing     `json:"governing"`
	Waves     *WavesState   `json:"waves"` // nil unless the crew have entered them
	Loading   LoadingState  `json:"loading"`
	Anchor    *AnchorState  `json:"anchor"`  // nil unless there is an anchor watch
	Mooring   *MooringState `json:"mooring"` // nil unless there is a berth watch

	Ship      ShipState      `json:"ship"`
	Wind      WindState      `json:"wind"`
	Load      LoadState      `json:"load"`
	Stability StabilityState `json:"stability"`
	Helm      HelmState      `json:"helm"`
	Sensors   []SensorState  `json:"sensors"`
	Flags     []Flag         `json:"flags"`
	// Instruments lists those of heading, gnss, log, shafts, heel and rudder that have been heard.
	Instruments []SensorState `json:"instruments"`
}

// Advice is the one thing to do, checked against steering, heel, her roll and the sea.
// Its parts are to be done together. A part is missing where she should keep what she has, and all
// are where nothing is needed. Where no heading or speed would help, there may be only a text.
type Advice struct {
	HeadingDeg Number `json:"heading_deg"`  // true; missing with no compass, though Turn is not
	Turn       Name   `json:"turn"`         // "port" or "starboard"
	RateDegMin Number `json:"rate_deg_min"` // the fastest that she should turn
	SpeedMS    Number `json:"speed_ms"`     // through the water, toward her leading end
	Text       Name   `json:"text"`         // quoted by the alerts that it answers
	Changed    bool   `json:"changed"`      // it took the place of other advice, or reverses the last turn
	Withdrawn  bool   `json:"withdrawn"`    // no heading or speed is given, and the text says why
}

// ShipState is what the instruments say of the ship herself.
type ShipState struct {
	HeadingDeg    Number     `json:"heading_deg"`
	CourseDeg     Number     `json:"course_deg"`
	GroundSpeedMS Number     `json:"ground_speed_ms"`
	WaterSpeedMS  Number     `json:"water_speed_ms"` // negative astern
	LatDeg        Coordinate `json:"lat_deg"`
	LonDeg        Coordinate `json:"lon_deg"`
	HeelDeg       Number     `json:"heel_deg"`
	MeanHeelDeg   Number     `json:"mean_heel_deg"` // over two minutes
	RudderDeg     Number     `json:"rudder_deg"`
	ShaftRPM      Number     `json:"shaft_rpm"`
	DepthM        Number     `json:"depth_m"` // of the water
}

// WindState is the wind at the anemometer in use, and at 10 m.
type WindState struct {
	Sensor Name `json:"sensor"`
	// Basis is the wind behind U10 and the advice: "ground", "water", "sensor"
	// (the instrument's own true wind) or "apparent".
	Basis          Name         `json:"basis"`
	Apparent       ApparentWind `json:"apparent"`
	Ground         TrueWind     `json:"ground"`
	Water          TrueWind     `json:"water"`
	U10            Wind10       `json:"u10"`
	Forecast       GustForecast `json:"forecast"`
	AirDensityKgM3 Number       `json:"air_density_kg_m3"`
}

// ApparentWind is the wind felt on board, from the newest sample.
type ApparentWind struct {
	SpeedMS  Number `json:"speed_ms"`
	AngleDeg Number `json:"angle_deg"`
}

// TrueWind is the wind over the ground or the water, from the newest sample.
type TrueWind struct {
	SpeedMS  Number `json:"speed_ms"`
	AngleDeg Number `json:"angle_deg"`
	FromDeg  Number `json:"from_deg"`
}

// Wind10 is the wind brought to 10 m. Speeds are scalar means; the direction is
// that of the 1-minute vector mean.
type Wind10 struct {
	Mean1MinMS  Number `json:"mean_1min_ms"`
	Mean10MinMS Number `json:"mean_10min_ms"`
	GustMS      Number `json:"gust_ms"` // the highest 3-second mean in 10 minutes
	FromDeg     Number `json:"from_deg"`
	AngleDeg    Number `json:"angle_deg"`
	Beaufort    Number `json:"beaufort"` // of the 10-minute mean
	// UpperMS is what the steady wind may be. It is Mean1MinMS where there is no doubt.
	UpperMS Number `json:"upper_ms"`
	// WindowS is the time for which the 10-minute mean has data: 600 s, or less after a start or a gap.
	WindowS Number `json:"window_s"`
}

// GustForecast looks ahead on the assumption that the weather stays as it is.
type GustForecast struct {
	Gust10MinMS  Number `json:"gust_10min_ms"` // the highest gust to expect
	Gust60MinMS  Number `json:"gust_60min_ms"`
	PLimit10Min  Number `json:"p_limit_10min"` // the chance of passing the gust limit
	PLimit60Min  Number `json:"p_limit_60min"`
	TimeToLimitS Number `json:"time_to_limit_s"` // on the present trend, if there is one
}

// LoadState is the steady wind's load in body axes.
type LoadState struct {
	XN  Number `json:"x_n"`
	YN  Number `json:"y_n"`
	NNm Number `json:"n_nm"`
	KNm Number `json:"k_nm"`
}

// StabilityState holds the live levers and the margins against the weather criterion.
type StabilityState struct {
	LeverM      Number `json:"lever_m"`
	GustLeverM  Number `json:"gust_lever_m"`
	WindHeelDeg Number `json:"wind_heel_deg"`
	GustHeelDeg Number `json:"gust_heel_deg"`
	TurnHeelDeg Number `json:"turn_heel_deg"` // from her present rate of turn alone
	RollPeakDeg Number `json:"roll_peak_deg"` // the greatest measured heel of two minutes, to either side

	LW1M         Number `json:"lw1_m"`
	LW2M         Number `json:"lw2_m"`
	IMOUse       Number `json:"imo_use"`
	LimitMS      Number `json:"limit_ms"`
	GustLimitMS  Number `json:"gust_limit_ms"`
	MarginMS     Number `json:"margin_ms"`
	GustMarginMS Number `json:"gust_margin_ms"`
	// IMOWindMS is the steady wind that presses as hard as the criterion assumes. It is given only
	// where the limit is so high that the criterion does not bind her. That limit is no safe wind.
	IMOWindMS Number `json:"imo_wind_ms"`

	CapsizeLog10PerHour Number `json:"capsize_log10_per_hour"` // a whole number
	WaveHeightM         Number `json:"wave_height_m"`          // assumed for it

	RollPeriodS    Number `json:"roll_period_s"`
	RollConfidence Number `json:"roll_confidence"` // 0 to 1
	MeasuredGMM    Number `json:"measured_gm_m"`
	// What the margins would be at the measured GM, where that is the lower.
	MeasuredMarginMS     Number `json:"measured_margin_ms"`
	MeasuredGustMarginMS Number `json:"measured_gust_margin_ms"`
}

// HelmState says what the steady wind asks of the rudder, thrusters and tugs.
type HelmState struct {
	// Status is "ok", "rudder_limit", "no_root", "drift_limit", "holding" or "astern".
	Status    Name   `json:"status"`
	RudderDeg Number `json:"rudder_deg"`
	DriftDeg  Number `json:"drift_deg"`
	Usage     Number `json:"usage"`
	// WorstRudderDeg is the rudder of the worse hull form, which the alerts follow.
	WorstRudderDeg Number `json:"worst_rudder_deg"`
	// GustStatus and GustRudderDeg are Status and WorstRudderDeg in the gust.
	GustStatus    Name   `json:"gust_status"`
	GustRudderDeg Number `json:"gust_rudder_deg"`
	// NotJudged says why steering is not judged: "astern", "keeping-station" or "azimuth".
	NotJudged Name `json:"not_judged"`

	// CarriedRudderDeg is the 1-minute mean rudder, while the heading is steady.
	CarriedRudderDeg Number `json:"carried_rudder_deg"`
	RudderErrorDeg   Number `json:"rudder_error_deg"` // carried less predicted
	// LearnedFactor is the rudder that she has been seen to carry, over what the model alone predicts.
	LearnedFactor Number `json:"learned_factor"`
	// Reserve multiplies the predicted rudder and drift for counter-rudder. It is 1 once they are calibrated or learned.
	Reserve Number `json:"reserve"`

	// Critical winds are apparent winds at the present speed.
	ApparentWindMS         Number `json:"apparent_wind_ms"` // what they compare with
	CriticalWindMS         Number `json:"critical_wind_ms"` // hard over, at this angle
	AdvisoryWindMS         Number `json:"advisory_wind_ms"` // at the counter-rudder threshold
	LowestCriticalWindMS   Number `json:"lowest_critical_wind_ms"`
	LowestCriticalAngleDeg Number `json:"lowest_critical_angle_deg"`

	MinSpeedMS Number `json:"min_speed_ms"` // the least that holds this course
	// Each of these clears the steering alert that is due; missing when none is.
	// They count steering alone: what the bridge is told to do is [State.Advice].
	AdvisedSpeedMS      Number `json:"advised_speed_ms"`
	PortHeadingDeg      Number `json:"port_heading_deg"`
	StarboardHeadingDeg Number `json:"starboard_heading_deg"`

	// These are given when she is too slow to steer, and in harbour.
	BowForceN       Number `json:"bow_force_n"`
	SternForceN     Number `json:"stern_force_n"`
	ThrusterUse     Number `json:"thruster_use"`      // 1 is all that they can give
	TugPullT        Number `json:"tug_pull_t"`        // beyond the thrusters, margin included
	ThrusterLimitMS Number `json:"thruster_limit_ms"` // the 10 m wind at which they run out
}

// SensorState is the health of one anemometer or other instrument.
type SensorState struct {
	Name string `json:"name"`
	// Health is "ok", "silent", "frozen", "zero", "disagrees" or, of GNSS, "jumps". An anemometer
	// may also be "vane-stuck", "speed-stuck", "misaligned", "dropped", "reads-low", "wrong-side" or "two-sensors".
	Health string `json:"health"`
	// TrustedUntil is when the crew's trust ends. It is zero unless they have set a doubt aside.
	TrustedUntil time.Time `json:"trusted_until,omitzero" csv:"-"`
}

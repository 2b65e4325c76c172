package replay

import (
	"slices"
	"strings"
)

// fixedColumns have been released, and keep these places wherever the state gains a field. Other fields follow them.
var fixedColumns = strings.Fields(`
	time condition mode terrain sea_state ship.heading_deg ship.course_deg ship.ground_speed_ms ship.water_speed_ms
	ship.lat_deg ship.lon_deg ship.heel_deg ship.mean_heel_deg ship.rudder_deg ship.shaft_rpm ship.depth_m wind.sensor
	wind.basis wind.apparent.speed_ms wind.apparent.angle_deg wind.ground.speed_ms wind.ground.angle_deg
	wind.ground.from_deg wind.water.speed_ms wind.water.angle_deg wind.water.from_deg wind.u10.mean_1min_ms
	wind.u10.mean_10min_ms wind.u10.gust_ms wind.u10.from_deg wind.u10.angle_deg wind.u10.beaufort
	wind.forecast.gust_10min_ms wind.forecast.gust_60min_ms wind.forecast.p_limit_10min wind.forecast.p_limit_60min
	wind.forecast.time_to_limit_s wind.air_density_kg_m3 load.x_n load.y_n load.n_nm load.k_nm stability.lever_m
	stability.gust_lever_m stability.wind_heel_deg stability.gust_heel_deg stability.lw1_m stability.lw2_m
	stability.imo_use stability.limit_ms stability.gust_limit_ms stability.margin_ms stability.gust_margin_ms
	stability.capsize_log10_per_hour stability.wave_height_m stability.roll_period_s stability.roll_confidence
	stability.measured_gm_m stability.measured_margin_ms stability.measured_gust_margin_ms helm.status helm.rudder_deg
	helm.drift_deg helm.usage helm.worst_rudder_deg helm.carried_rudder_deg helm.rudder_error_deg helm.apparent_wind_ms
	helm.critical_wind_ms helm.advisory_wind_ms helm.lowest_critical_wind_ms helm.lowest_critical_angle_deg
	helm.min_speed_ms helm.advised_speed_ms helm.port_heading_deg helm.starboard_heading_deg helm.bow_force_n
	helm.stern_force_n helm.thruster_use helm.tug_pull_t helm.thruster_limit_ms sensors flags phase advice.heading_deg
	advice.turn advice.rate_deg_min advice.speed_ms advice.text governing.subject governing.use waves.height_m
	waves.period_s waves.from_deg waves.entered_at waves.expires_at waves.length_m waves.encounter_period_s
	waves.roll_period_s waves.zones waves.sectors loading.entered_at loading.today loading.gm_m loading.kg_m
	loading.draught_m loading.trim_m loading.displacement_t anchor.entered_at anchor.cable_m anchor.depth_m anchor.ground
	anchor.watching anchor.lat_deg anchor.lon_deg anchor.bearing_deg anchor.distance_m anchor.radius_m
	anchor.hawse_forward_m anchor.load_t anchor.holding_t anchor.use anchor.limit_ms anchor.advised_cable_m
	mooring.entered_at mooring.quay mooring.capacity_t mooring.lines mooring.mbl_t mooring.bollards mooring.watching
	mooring.bow_moved_m mooring.stern_moved_m mooring.bow_force_t mooring.stern_force_t mooring.use mooring.limit_ms
	mooring.lowest_limit_ms mooring.planning_t mooring.planning_wind_ms stability.turn_heel_deg stability.roll_peak_deg
	stability.imo_wind_ms helm.gust_status helm.gust_rudder_deg helm.not_judged helm.learned_factor helm.reserve
	instruments duration_s
`)

var durationAt = slices.Index(fixedColumns, "duration_s")

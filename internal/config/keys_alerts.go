package config

import (
	"slices"

	"beamwind/advisor"
	"beamwind/internal/units"
)

func alertKeys(t *advisor.Thresholds) []key {
	return slices.Concat([]key{
		seconds("rise_after_s", &t.RiseAfter, between(0, 600)),
		seconds("clear_after_s", &t.ClearAfter, between(0, 3600)),
		seconds("repeat_after_s", &t.RepeatAfter, between(10, 300)),
		seconds("wind_lost_after_s", &t.WindLostAfter, between(1, 600)),
		number("hysteresis", &t.Hysteresis, between(0, 0.5).noting("a fraction")),
	}, speed("high_wind", &t.HighWindMS, 1, 100), speed("high_gust", &t.Master.GustMS, 1, 100), []key{
		boolean("high_wind_sounds", &t.Master.Sound),
		number("gust_margin_fraction", &t.GustMarginFraction, between(0.1, 1)),
		number("counter_rudder_deg", &t.CounterRudderRad, degrees(1, 70)),
		number("capsize_per_hour", &t.CapsizePerHour, between(1e-12, 1)),
		number("low_gm_fraction", &t.LowGMFraction, between(0.1, 1)),
		number("unexplained_list_deg", &t.UnexplainedListRad, degrees(1, 45)),
		number("heavy_roll_deg", &t.Heel.HeavyRollRad, degrees(5, 60)),
		number("extreme_heel_deg", &t.Heel.ExtremeHeelRad, degrees(5, 90)),
		number("least_wave_height_m", &t.Waves.LeastHeightM, between(0.1, 15)),
		number("heavy_sea_height_m", &t.Waves.HeavyHeightM, between(0.5, 20)),
	})
}

func handlingKeys(h *advisor.Handling) []key {
	return slices.Concat([]key{
		number("drift_limit_deg", &h.DriftLimitRad, degrees(2, 45)),
	}, speed("steerage_speed", &h.SteerageSpeedMS, 0.1, 5), []key{
		number("tug_pull_n", &h.TugPullN, between(1000, 2e7).noting("newtons, not kN; leave it out for no tugs")),
		number("tug_pull_t", &h.TugPullN, between(1, 2000).in(units.TonneForce)).insteadOf("tug_pull_n"),
		number("tug_margin", &h.TugMargin, between(1, 3)),
		number("rudder_reserve", &h.RudderReserve, between(1, 4).noting("a factor; 1 is no reserve")),
	})
}

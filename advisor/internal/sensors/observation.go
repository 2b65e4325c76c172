package sensors

import (
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model"
	"beamwind/model/climate"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// Observation is what the instruments show at one tick. What is absent, invalid or stale is missing.
type Observation struct {
	instrument.Readings
	Wind        Wind
	Anemometers []instrument.Status
	Compared    Compared

	// SkippedS counts the seconds before this one for which there was no tick.
	SkippedS int

	// These are set only where a table's means stand in for instruments.
	MeansSeconds int           // the time that this observation stands for
	DraughtM     nmea.Optional // as the table gives it
	AssumedGust  bool          // the table has none, and a gust factor is applied
}

// Wind is the wind at 10 m on which the advice of one tick rests.
type Wind struct {
	Known bool
	// These five stand whether or not it is known.
	Terrain      model.Terrain // for its present direction
	UsableAt     instant       // of the newest usable sample
	Unmatched    bool          // wind has lately come from a sender that no setup picks
	Untrusted    bool          // her motion is unknown, and may hide a danger that the reading does not show
	Intermittent bool          // the anemometer sends less often than the stale time

	Sensor string
	Basis  instrument.Rank // of the newest sample
	// Rank is Basis, or lower while the sensor is doubted. MinuteRank and TenMinuteRank
	// are the best that fill the windows of the steady wind and of the gust.
	Rank, MinuteRank, TenMinuteRank instrument.Rank
	Doubtful                        bool // the sensor may be failing, though it is not yet suspect
	// Tentative is set in the first seconds of an apparent wind, while her speed may
	// yet arrive and show that it is no gust.
	Tentative bool

	SteadyMS, TenMinuteMS, GustMS float64
	// InSquall is set where the steady wind, the gust and their angle are those since a step in the wind.
	// Measured is then without that allowance.
	InSquall bool
	Measured Means
	// UpperMS is what the steady wind may be. Question says why, once the doubt has lasted.
	UpperMS  float64
	Question Question
	// HeelShowsMS is the wind that would explain her heel; zero if the reading does.
	HeelShowsMS float64
	// Alerts clear by these, which allow for a lull as well as for the bound.
	SettledMS, SettledGustMS float64
	// CurrentMS is the part of SettledMS that allows for an unknown current, which does not bear on steering.
	CurrentMS         float64
	OffBow, FromNorth nmea.Optional

	// The last five seconds, which show a squall before the steady wind does.
	RecentMS     float64
	RecentOffBow nmea.Optional
	// Margins multiply this wind by the greater of these, which are at least 1 where they are set.
	WaterFactor float64 // the wind over the water is that much stronger
	TwinFactor  float64 // a twin anemometer reads that much higher

	Turbulence           climate.Observed
	TrendMS, TrendMSPerS float64 // both zero unless it is rising

	// Apparent is the newest sample at the anemometer, and ApparentWay her motion at that moment.
	Apparent    wind.Vector
	ApparentWay instrument.Way
	HasApparent bool

	ShortWindow    bool // the steady wind is a mean of less than a minute
	WindowFilling  bool
	WindowS        int // the seconds behind the 10-minute mean
	SlowAnemometer bool
	SpikeDropped   bool
	AssumedHeight  bool
	AssumedTerrain bool // there are sectors, and no direction to choose one by

	to10m float64 // the wind at 10 m over that at the anemometer
}

// Questioned reports whether the reading may be too low, and the bridge can be told why.
func (w *Wind) Questioned() bool { return w.Question.BeforeMS > 0 }

// Means are the wind's averages as they are shown.
type Means struct {
	MinuteMS, GustMS float64
	OffBow           nmea.Optional
}

package advisor

import (
	"math"
	"slices"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/plan"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/internal/units"
	"beamwind/model/wind"
	"beamwind/nmea"
)

// sharedLists are those of the last state, which the next shares if they are the same.
type sharedLists struct{ anemometers, instruments []SensorState }

// buildState writes the latest findings into a state. Nothing reads a state back.
func (a *Advisor) buildState(s *State) {
	f := &a.latest
	seen := &f.scene.Seen
	governing := f.governing(a.live.Governing)
	a.live.Governing = governing.Subject
	a.lists.anemometers = sensorStates(seen.Anemometers, f.scene.UTC, a.lists.anemometers)
	a.lists.instruments = sensorStates(seen.Instruments, f.scene.UTC, a.lists.instruments)

	// A state is large, and a literal would be built elsewhere and then copied.
	*s = State{}
	s.Schema = Schema
	s.Type = "state"
	s.Time = f.scene.UTC
	s.Mode = a.settings.Mode
	s.Terrain = string(terrainName(seen.Wind.Terrain))
	s.Phase = Name(f.situation.Phase)
	s.Advice = adviceState(&f.advice)
	s.Governing = governing
	s.Waves = wavesState(a.settings.Waves, &f.stability.Waves, f.situation.SpeedMS)
	s.Anchor = anchorState(a.live.Port.Anchor, &f.port.Anchor)
	s.Mooring = mooringState(a.live.Port.Berth, &f.port.Berth)
	s.Ship = shipState(seen)
	s.Wind = windState(&f.scene, &f.stability.Forecast)
	s.Load = LoadState{Number(f.stability.XN), Number(f.stability.YN), Number(f.stability.NNm), Number(f.stability.KNm)}
	s.Stability = stabilityState(&f.scene, &f.stability)
	s.Helm = helmState(&f.steering)
	s.Sensors = a.lists.anemometers
	s.Instruments = a.lists.instruments
	s.Flags = a.flags.update()
	if code := a.settings.SeaState; code != nil {
		s.SeaState = number(float64(*code))
	}
	if a.loading != nil {
		s.Condition = Name(a.loading.Condition.Name)
		s.Loading = a.loadingState()
	}
}

func (a *Advisor) loadingState() LoadingState {
	c := &a.loading.Condition
	s := LoadingState{
		Today:         a.today.Loading != nil,
		GMM:           positive(c.GMM),
		KGM:           positive(c.KGM),
		DraughtM:      positive(c.DraughtM),
		TrimM:         maybe(c.TrimM, c.DraughtM > 0),
		DisplacementT: positive(c.DisplacementKg / units.Tonne),
	}
	if !a.settings.LoadingAt.IsZero() {
		s.EnteredAt = new(a.settings.LoadingAt)
	}
	return s
}

func adviceState(found *plan.Advice) Advice {
	return Advice{
		Turn:       Name(found.Turn),
		Text:       Name(found.Text),
		HeadingDeg: Number(found.HeadingDeg),
		RateDegMin: Number(found.RateDegMin),
		SpeedMS:    Number(found.SpeedMS),
		Changed:    found.Changed,
		Withdrawn:  found.Withdrawn,
	}
}

// sensorStates returns the last list again if nothing has changed.
func sensorStates(all []instrument.Status, now time.Time, last []SensorState) []SensorState {
	stateOf := func(s instrument.Status) SensorState {
		state := SensorState{Name: s.Name, Health: string(s.Health)}
		if s.TrustedS > 0 {
			state.TrustedUntil = now.Add(time.Duration(s.TrustedS) * time.Second)
		}
		return state
	}
	if last != nil && slices.EqualFunc(all, last, func(a instrument.Status, b SensorState) bool { return stateOf(a) == b }) {
		return last
	}
	states := make([]SensorState, len(all))
	for i, s := range all {
		states[i] = stateOf(s)
	}
	return states
}

func shipState(o *sensors.Observation) ShipState {
	way := &o.Way
	s := ShipState{
		HeadingDeg:   direction(way.HeadingRad),
		WaterSpeedMS: maybe(way.Water.AheadMS, way.HasWater),
		LatDeg:       Coordinate(figure.OptionalDegrees(o.LatitudeRad)),
		LonDeg:       Coordinate(figure.OptionalDegrees(o.LongitudeRad)),
		HeelDeg:      Number(figure.OptionalDegrees(o.HeelRad)),
		MeanHeelDeg:  Number(o.MeanHeelDeg),
		RudderDeg:    Number(figure.OptionalDegrees(o.RudderRad)),
		ShaftRPM:     maybe(60*o.ShaftRevS.Value, o.ShaftRevS.Valid),
		DepthM:       Number(o.DepthM),
	}
	switch {
	case o.GroundSpeedMS.Valid:
		s.CourseDeg = direction(o.CourseRad)
		s.GroundSpeedMS = number(o.GroundSpeedMS.Value)
	case way.HasGround:
		course := way.HeadingRad
		course.Value += math.Atan2(way.Ground.StarboardMS, way.Ground.AheadMS)
		s.CourseDeg = direction(course)
		s.GroundSpeedMS = number(way.GroundSpeedMS())
	}
	return s
}

func windState(scene *lookout.Scene, forecast *stability.Forecast) WindState {
	w := &scene.Seen.Wind
	s := WindState{AirDensityKgM3: positive(scene.AirDensityKgM3())}
	if !w.Known {
		return s
	}
	s.Sensor = Name(w.Sensor)
	s.Basis = basisName(w.Basis)
	s.U10 = Wind10{
		Mean1MinMS:  number(w.Measured.MinuteMS),
		Mean10MinMS: number(w.TenMinuteMS),
		GustMS:      number(w.Measured.GustMS),
		FromDeg:     direction(w.FromNorth),
		AngleDeg:    offBow(w.Measured.OffBow),
		UpperMS:     number(w.UpperMS),
		WindowS:     number(float64(w.WindowS)),
		Beaufort:    number(float64(wind.Beaufort(w.TenMinuteMS))),
	}
	s.Forecast = GustForecast{
		Gust10MinMS:  Number(forecast.Gust10MinMS),
		Gust60MinMS:  Number(forecast.Gust60MinMS),
		PLimit10Min:  Number(forecast.PLimit10Min),
		PLimit60Min:  Number(forecast.PLimit60Min),
		TimeToLimitS: Number(forecast.TimeToLimitS),
	}
	if !w.HasApparent {
		return s
	}
	s.Apparent = ApparentWind{number(w.Apparent.SpeedMS), offBow(nmea.Some(w.Apparent.FromRad))}
	way := &w.ApparentWay
	if way.HasGround {
		s.Ground = trueWind(wind.True(w.Apparent, way.Ground), way.HeadingRad)
	}
	if way.HasWater {
		s.Water = trueWind(wind.True(w.Apparent, way.Water), way.HeadingRad)
	}
	return s
}

func basisName(r instrument.Rank) Name {
	switch r {
	case instrument.GroundWind, instrument.AssumedGroundWind:
		return "ground"
	case instrument.WaterWind:
		return "water"
	case instrument.SensorWind:
		return "sensor"
	case instrument.ApparentWind:
		return "apparent"
	}
	return ""
}

func trueWind(v wind.Vector, heading nmea.Optional) TrueWind {
	const noWindMS = 1e-6 // what is left when her own speed is taken out exactly
	if v.SpeedMS < noWindMS {
		v = wind.Vector{}
	}
	heading.Value += v.FromRad
	return TrueWind{number(v.SpeedMS), offBow(nmea.Some(v.FromRad)), direction(heading)}
}

func stabilityState(scene *lookout.Scene, found *stability.Assessment) StabilityState {
	s := StabilityState{
		LeverM:               Number(found.LeverM),
		GustLeverM:           Number(found.GustLeverM),
		WindHeelDeg:          Number(found.WindHeelDeg),
		GustHeelDeg:          Number(found.GustHeelDeg),
		TurnHeelDeg:          Number(found.TurnHeelDeg),
		IMOUse:               Number(found.IMOUse),
		LimitMS:              Number(found.LimitMS),
		GustLimitMS:          Number(found.GustLimitMS),
		MarginMS:             Number(found.MarginMS),
		GustMarginMS:         Number(found.GustMarginMS),
		IMOWindMS:            Number(found.IMOWindMS),
		WaveHeightM:          Number(found.WaveHeightM),
		RollPeriodS:          Number(found.RollPeriodS),
		RollConfidence:       Number(found.RollConfidence),
		MeasuredGMM:          Number(found.MeasuredGMM),
		MeasuredMarginMS:     Number(found.MeasuredMarginMS),
		MeasuredGustMarginMS: Number(found.MeasuredGustMarginMS),
		CapsizeLog10PerHour:  Number(found.WholeLog10()),
		RollPeakDeg:          maybe(found.Heel.PeakDeg, scene.Seen.HeelRad.Valid),
	}
	if l := scene.Loading; l.HasBooklet() {
		s.LW1M = number(l.Stability.Weather.LW1M)
		s.LW2M = number(l.Stability.Weather.LW2M)
	}
	return s
}

func helmState(found *steering.Assessment) HelmState {
	return HelmState{
		Status:                 Name(found.Status),
		GustStatus:             Name(found.GustStatus),
		NotJudged:              Name(found.NotJudged),
		RudderDeg:              Number(found.RudderDeg),
		DriftDeg:               Number(found.DriftDeg),
		Usage:                  Number(found.Usage),
		WorstRudderDeg:         Number(found.WorstRudderDeg),
		GustRudderDeg:          Number(found.GustRudderDeg),
		CarriedRudderDeg:       Number(found.CarriedRudderDeg),
		RudderErrorDeg:         Number(found.RudderErrorDeg),
		LearnedFactor:          Number(found.LearnedFactor),
		Reserve:                Number(found.Reserve),
		ApparentWindMS:         Number(found.ApparentWindMS),
		CriticalWindMS:         Number(found.CriticalWindMS),
		AdvisoryWindMS:         Number(found.AdvisoryWindMS),
		LowestCriticalWindMS:   Number(found.LowestCriticalWindMS),
		LowestCriticalAngleDeg: Number(found.LowestCriticalAngleDeg),
		MinSpeedMS:             Number(found.MinSpeedMS),
		AdvisedSpeedMS:         Number(found.AdvisedSpeedMS),
		PortHeadingDeg:         Number(found.PortHeadingDeg),
		StarboardHeadingDeg:    Number(found.StarboardHeadingDeg),
		BowForceN:              Number(found.BowForceN),
		SternForceN:            Number(found.SternForceN),
		ThrusterUse:            Number(found.ThrusterUse),
		TugPullT:               Number(found.TugPullT),
		ThrusterLimitMS:        Number(found.ThrusterLimitMS),
	}
}

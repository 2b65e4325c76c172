package advisor

import (
	"math"

	"beamwind/model/capsize"
	"beamwind/model/helm"
	"beamwind/model/stability"
	"beamwind/model/wind"
	"beamwind/model/windload"
	"beamwind/nmea"
)

// view is all that one tick knows, beyond what it publishes. Observing fills in
// the first part, assessing the second, and the rules and texts read both.
type view struct {
	stamp
	cfg     *Config
	loading *loading // nil with no ship
	mode    Mode
	state   *State
	flags   flagSet

	way        way
	wind       weather
	airKgM3    float64
	shaftRevS  nmea.Optional
	depthM     nmea.Optional
	slowingMS2 float64
	lying      bool   // as at anchor
	meanRudder Number // in degrees, on a steady heading or not

	profileFactor float64
	capsizeLog10  Number // not rounded
	hasSituation  bool   // the wind's angle and her speed are known
	speedGrade    uint8
	situation     helm.Situation
	balance       helm.Balance
	hold          helm.Hold
	advice        advice
}

// observeShip fills in what the instruments say of the ship and the air.
func (a *Advisor) observeShip(v *view, s *State) {
	in, now, stale := &a.live.Instruments, v.at, a.cfg.StaleAfter
	v.shaftRevS = meanOf(reading(&in.Shafts[0], now, stale), reading(&in.Shafts[1], now, stale))
	if in.Depth.fresh(now, depthStaleAfter) {
		draughtM := 0.0
		if v.loading != nil {
			draughtM = v.loading.helm.Particulars().DraughtM
		}
		v.depthM = in.Depth.Value.waterDepthM(draughtM)
	}
	v.meanRudder, v.slowingMS2 = a.live.Conning.meanRudderDeg(), a.live.Conning.slowingMS2()
	v.lying = a.live.Conning.lying(now, &v.way, v.shaftRevS)
	if a.live.Conning.steady() {
		s.Helm.CarriedRudderDeg = v.meanRudder
	}

	ship := &s.Ship
	ship.setWay(&v.way)
	if in.Track.fresh(now, stale) {
		t := in.Track.Value
		ship.CourseDeg, ship.GroundSpeedMS = direction(t.CourseRad), number(t.SpeedMS)
		v.flags.setIf(t.Doubtful, flagDoubtfulFix)
	}
	if p := in.Position.Value; in.Position.fresh(now, stale) {
		ship.LatDeg, ship.LonDeg = Coordinate(degrees(p.LatitudeRad)), Coordinate(degrees(p.LongitudeRad))
	}
	ship.HeelDeg, ship.MeanHeelDeg = optionalDegrees(reading(&in.Heel, now, stale)), a.live.Conning.meanHeelDeg()
	ship.RudderDeg = optionalDegrees(reading(&in.Rudder, now, stale))
	ship.ShaftRPM, ship.DepthM = maybe(60*v.shaftRevS.Value, v.shaftRevS.Valid), Number(v.depthM)

	measuredAir := in.Pressure.fresh(now, weatherStaleAfter) && in.Temperature.fresh(now, weatherStaleAfter)
	if measuredAir {
		v.airKgM3 = wind.AirDensity(in.Pressure.Value, in.Temperature.Value)
	}
	v.flags.setIf(!measuredAir, flagAssumedAirDensity)
	v.flags.setIf(!v.way.HeadingRad.Valid, flagNoHeading)
	v.flags.setIf(!v.way.HasGround && !v.way.HasWater, flagNoSpeed)
	compass := in.Heading.Standing == compassWithVariation || in.Heading.Standing == compassWithBorrowedVariation
	v.flags.setIf(v.way.HeadingRad.Valid && compass, flagMagneticHeading)
	v.flags.setIf(!a.live.Clock.fromGNSS(now), flagSystemTime)
	v.flags.setIf(a.live.Clock.fromGNSS(now) && a.live.Clock.RolledOver, flagWeekRollover)
}

func (s *ShipState) setWay(w *way) {
	s.HeadingDeg, s.WaterSpeedMS = direction(w.HeadingRad), maybe(w.Water.AheadMS, w.HasWater)
	if w.HasGround {
		course := w.HeadingRad
		course.Value += math.Atan2(w.Ground.StarboardMS, w.Ground.AheadMS)
		s.CourseDeg, s.GroundSpeedMS = direction(course), number(w.groundSpeedMS())
	}
}

// exposure returns the ship in a true wind of this speed from the present angle.
func (v *view) exposure(speedMS float64) windload.Exposure {
	motion, _ := v.way.best()
	return windload.Exposure{
		Wind:   wind.Vector{SpeedMS: speedMS, FromRad: v.wind.offBow.Value},
		Motion: motion, Terrain: v.wind.terrain,
		AirDensityKgM3: v.airKgM3, MeanPressureWeight: v.cfg.Environment.MeanPressureWeight,
	}
}

// assess works out all that follows from what has been observed.
func (a *Advisor) assess(v *view) {
	s := v.state
	s.Terrain = string(terrainName(v.wind.terrain))
	s.Wind.U10, s.Wind.AirDensityKgM3 = v.wind.state(), positive(v.airKgM3)
	if a.settings.SeaState != nil {
		s.SeaState = number(float64(*a.settings.SeaState))
	}
	s.Stability.RollPeriodS = a.live.Rolling.periodS(v.at)
	s.Stability.RollConfidence = maybe(a.live.Rolling.Confidence, a.live.Rolling.Looked)

	if l := v.loading; l == nil {
		v.flags.setIf(true, flagNoShip)
	} else {
		s.Condition = Name(l.condition.Name)
		v.flags |= l.flags
		v.flags.setIf(a.settings.Condition != "" && a.settings.Condition != l.condition.Name, flagConditionMissing)
		v.assessLoads()
		a.assessMargins(v)
		a.assessCapsizing(v)
		v.assessHelm(&a.live.Conning)
	}
	s.Wind.Forecast = v.wind.forecast(s.Stability.LimitMS, s.Stability.GustLimitMS)
}

func (v *view) assessLoads() {
	if !v.wind.offBow.Valid {
		return
	}
	l, s := v.loading, &v.state.Stability
	steady, gust := l.loads.Load(v.exposure(v.wind.steadyMS)), l.loads.Load(v.exposure(v.wind.gustMS))
	v.state.Load = LoadState{number(steady.XN), number(steady.YN), number(steady.NNm), number(steady.KNm)}
	s.LeverM = maybe(stability.HeelingLever(&l.condition, steady.KNm, steady.YN))
	s.GustLeverM = maybe(stability.HeelingLever(&l.condition, gust.KNm, gust.YN))
	s.WindHeelDeg, s.GustHeelDeg = l.heelDeg(s.LeverM), l.heelDeg(s.GustLeverM)
	v.flags.setIf(l.stability != nil && s.GustLeverM.Valid && !s.GustHeelDeg.Valid, flagNoEquilibrium)
}

func (a *Advisor) assessMargins(v *view) {
	l, s, w := v.loading, &v.state.Stability, &v.wind
	if l.stability == nil {
		return
	}
	s.LW1M, s.LW2M = number(l.stability.Weather.LW1M), number(l.stability.Weather.LW2M)
	if s.RollPeriodS.Valid {
		s.MeasuredGMM = maybe(l.stability.GMFromPeriod(s.RollPeriodS.Value))
	}
	// The limits stand without any wind. Only a Charnock profile needs one, and then has the Code's.
	e := v.exposure(stability.CodeWindMS)
	if w.known {
		e.Wind.SpeedMS = w.steadyMS
	}
	v.profileFactor = l.loads.ProfileFactor(e)
	m := l.stability.Margins(v.profileFactor, w.steadyMS, w.gustMS)
	s.LimitMS, s.GustLimitMS = number(m.LimitMS), number(m.GustLimitMS)
	if !w.known {
		return
	}
	s.MarginMS, s.GustMarginMS, s.IMOUse = number(m.MarginMS), number(m.GustMarginMS), number(m.IMOUse)
	if s.MeasuredGMM.Valid && s.MeasuredGMM.Value < l.condition.GMM {
		if lower := a.live.Rolling.atGM(l.stability, s.MeasuredGMM.Value); lower != nil {
			m = lower.Margins(v.profileFactor, w.steadyMS, w.gustMS)
			s.MeasuredMarginMS, s.MeasuredGustMarginMS = number(m.MarginMS), number(m.GustMarginMS)
		}
	}
}

func (a *Advisor) assessCapsizing(v *view) {
	if !v.wind.known {
		return
	}
	sea, s := &a.live.Sea, &v.state.Stability
	sea.grow(v.at, v.wind.tenMinuteMS)
	if v.loading.capsize == nil {
		return
	}
	heightM := 0.0 // in port
	switch {
	case a.settings.SeaState != nil:
		heightM, _ = capsize.SeaStateHeight(*a.settings.SeaState)
	case v.mode == AtSea:
		heightM = sea.HeightM
		v.flags.setIf(sea.assumed(v.at), flagAssumedSea)
	}
	v.capsizeLog10 = number(sea.estimate(v.at, v.loading.capsize, v.wind.tenMinuteMS, heightM))
	s.WaveHeightM, s.CapsizeLog10PerHour = number(round(heightM, 1)), number(round(v.capsizeLog10.Value, 0))
}

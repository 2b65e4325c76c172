package advisor

import (
	"math"
	"slices"
	"time"

	"beamwind/model/stability"
)

const (
	// defaultHeelLimitDeg is the IS Code's limit on steady heel, for a ship with no booklet data.
	defaultHeelLimitDeg = 16
	// The wind's heel is predicted only roughly: up to this many times as much is put down to it.
	windHeelAllowance = 1.5
	// The mean heel lags the steady wind, so a list must outlast the difference.
	listLasts = 2 * time.Minute

	seaSpeedMS     = 8 * knot
	checkModeAfter = 30 * time.Minute
)

// judge applies every alert's rule to a tick.
func (a *Advisor) judge(v *view) *[alertKinds]finding {
	f, t := &a.findings, &a.cfg.Alerts
	usual := finding{verdict: off, riseTicks: ticks(t.RiseAfter), clearTicks: ticks(t.ClearAfter)}
	for kind := range f {
		f[kind] = usual
	}
	v.judgeWind(f)
	a.judgeEquipment(v, f)
	if v.loading == nil {
		return f
	}
	a.judgeStability(v, f)
	a.judgeHeel(v, &f[heel])
	a.judgeSteering(v, f)
	a.judgeMode(v, &f[checkMode])
	return f
}

// byWind records a verdict that rests on the steady wind, or on the gust as well.
// Danger is graded by the newest sample, its absence by the whole of the window.
func (v *view) byWind(f *finding, said verdict, usesGust bool) {
	w := &v.wind
	if !w.known {
		f.verdict = unknown
		return
	}
	f.verdict, f.doubtful = said, w.doubtful
	switch {
	case said == due:
		f.grade.Wind = w.rank
	case usesGust:
		f.grade.Wind = min(w.minuteRank, w.tenRank)
	default:
		f.grade.Wind = w.minuteRank
	}
}

func (v *view) judgeWind(f *[alertKinds]finding) {
	t, w, s := &v.cfg.Alerts, &v.wind, &v.state.Stability
	overMS := math.Nextafter(t.HighWindMS, math.Inf(1)) // the limit itself is allowed
	v.byWind(&f[highWind], against(w.steadyMS, w.settledMS, overMS, t.Hysteresis), false)
	f[highWind].value, f[highWind].limit = number(w.steadyMS), number(t.HighWindMS)
	if !s.LimitMS.Valid {
		return
	}
	// Each of these compares the steady wind with a speed, and the gust with √1.5 times it.
	judge := func(f *finding, steadyLimitMS float64) {
		gust := against(w.gustMS, w.settledGustMS, math.Sqrt(1.5)*steadyLimitMS, t.Hysteresis)
		v.byWind(f, either(gust, against(w.steadyMS, w.settledMS, steadyLimitMS, t.Hysteresis)), true)
		if gust == due && !w.tentative {
			f.riseTicks = 0
		}
		f.value, f.limit = number(w.steadyMS), s.LimitMS
		if v.gustLeads() {
			f.value, f.limit = number(w.gustMS), s.GustLimitMS
		}
	}
	judge(&f[stabilityLimit], s.LimitMS.Value)
	judge(&f[gustMargin], t.GustMarginFraction*s.LimitMS.Value)
	judge(&f[imoWind], stability.CodeWindMS/v.profileFactor)
	f[imoWind].value, f[imoWind].limit = s.IMOUse, number(1)
}

// gustLeads reports whether the gust is nearer its limit than the steady wind.
func (v *view) gustLeads() bool { return v.wind.gustMS >= math.Sqrt(1.5)*v.wind.steadyMS }

func (a *Advisor) judgeStability(v *view, f *[alertKinds]finding) {
	l, t := v.loading, &a.cfg.Alerts
	if l.stability == nil {
		return
	}
	f[conditionFails] = finding{verdict: dueIf(!l.stability.Pass())}
	f[lowGM] = finding{ // the looks at the roll are its delay
		verdict: a.live.Rolling.verdict(v.at),
		value:   v.state.Stability.MeasuredGMM, limit: number(t.LowGMFraction * l.condition.GMM),
	}
	if l.capsize == nil {
		return
	}
	// The estimate is good to an order of magnitude, which is therefore its hysteresis.
	p := math.Pow(10, v.capsizeLog10.Value)
	v.byWind(&f[capsizeRisk], against(p, p, t.CapsizePerHour, 0.9), true)
	f[capsizeRisk].value = v.state.Stability.CapsizeLog10PerHour
	f[capsizeRisk].limit = number(math.Log10(t.CapsizePerHour))
}

func (v *view) heelLimitDeg() float64 {
	if s := v.loading.stability; s != nil {
		return s.HeelLimitRad / degree
	}
	return defaultHeelLimitDeg
}

// windHeelRange returns the least and greatest mean heel that the wind accounts for.
func (v *view) windHeelRange() (leastDeg, mostDeg float64) {
	if predicted := v.state.Stability.WindHeelDeg; predicted.Valid {
		deg := windHeelAllowance * predicted.Value
		return min(0, deg), max(0, deg)
	}
	// A ship that meets the IS Code heels no more than her limit in the Code's wind.
	deg := v.heelLimitDeg()
	if s := v.loading.stability; s != nil && s.Weather.HasSteadyHeel {
		deg = s.Weather.SteadyHeelRad / degree
	}
	if !v.wind.known {
		deg = min(deg, v.heelLimitDeg()/2)
		return -deg, deg
	}
	share := v.wind.steadyMS / stability.CodeWindMS
	deg *= windHeelAllowance * share * share
	switch sideForce := v.state.Load.YN; {
	case !sideForce.Valid:
		return -deg, deg
	case sideForce.Value < 0:
		return -deg, 0
	}
	return 0, deg
}

func (a *Advisor) judgeHeel(v *view, f *finding) {
	t, mean := &a.cfg.Alerts, v.state.Ship.MeanHeelDeg
	if !mean.Valid {
		f.verdict = unknown
		return
	}
	deg, listDeg := math.Abs(mean.Value), t.UnexplainedListRad/degree
	f.value, f.limit = mean, number(v.heelLimitDeg())
	limit := against(deg, deg, f.limit.Value, t.Hysteresis)
	if f.verdict = limit; limit == due {
		return
	}
	f.limit, f.riseTicks = number(listDeg), ticks(listLasts)
	least, most := v.windHeelRange()
	excess := max(0, mean.Value-most, least-mean.Value)
	list := against(excess, excess, listDeg, t.Hysteresis)
	switch {
	case against(deg, deg, listDeg, t.Hysteresis) == gone:
		f.grade.Wind = groundWind // a heel this small is no list, whatever the wind
	case a.live.Conning.turning(), !v.wind.known && list != due:
		list = marginal
	case v.wind.known:
		v.byWind(f, list, false)
	}
	f.verdict = either(limit, list)
	f.doubtful = f.doubtful || !a.live.Conning.Heel.full()
}

func (a *Advisor) judgeMode(v *view, f *finding) {
	f.riseTicks = ticks(checkModeAfter)
	speedMS := v.way.groundSpeedMS()
	if !v.way.HasGround {
		speedMS = v.way.Water.AheadMS
	}
	switch {
	case v.mode == AtSea && !a.surroundings.hasLand():
	case !v.way.HasGround && !v.way.HasWater:
		f.verdict = unknown
	default:
		f.verdict = against(speedMS, speedMS, seaSpeedMS, a.cfg.Alerts.Hysteresis)
	}
}

func (a *Advisor) judgeEquipment(v *view, f *[alertKinds]finding) {
	e := &a.live.Equipment
	f[recorderFault].verdict = dueIf(e.RecorderFault != "")
	f[brokerLost].verdict = dueIf(e.BrokerLost)
	f[inputLost].verdict = dueIf(len(e.LostInputs) > 0 || len(a.lostInstruments(v.at)) > 0)

	lost := &f[windLost]
	lost.riseTicks = 0
	switch since := max(a.live.Anemometers.UsableAt, a.live.StartedAt); {
	case v.wind.known:
		lost.verdict = gone
	case v.at.within(a.cfg.Alerts.WindLostAfter, since):
		lost.verdict = marginal
	default:
		lost.verdict = due
	}
	f[sensorSuspect].verdict = dueIf(slices.ContainsFunc(v.state.Sensors, v.suspect))
}

// suspect reports whether a sensor calls for the caution. One that is merely
// silent does so only while another stands in; otherwise wind-lost says it all.
func (v *view) suspect(s SensorState) bool {
	return s.Health != string(healthy) && (s.Health != string(silent) || v.wind.known)
}

// lostInstruments names those that were heard and are no more.
func (a *Advisor) lostInstruments(now instant) (names []string) {
	in, stale := &a.live.Instruments, a.cfg.StaleAfter
	for _, each := range [...]struct {
		name string
		lost bool
	}{
		{"heading", in.Heading.lost(now, stale)},
		{"GNSS speed", in.Track.lost(now, stale)},
		{"log", in.Log.lost(now, stale) || in.LogWatch.Failed},
		{"shaft speed", in.Shafts[0].lost(now, stale) || in.Shafts[1].lost(now, stale)},
	} {
		if each.lost {
			names = append(names, each.name)
		}
	}
	return names
}

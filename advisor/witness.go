package advisor

import (
	"math"

	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/units"
	"beamwind/model/helm"
	criterion "beamwind/model/stability"
)

// physicalShip tells the sensors what she can do.
func (a *Advisor) physicalShip() instrument.Ship {
	can := instrument.Ship{LengthM: a.ship.LengthOverallM, DoubleEnded: a.ship.DoubleEnded}
	if len(a.ship.Loadings) > 0 {
		can.MaxSpeedMS = a.ship.Loadings[0].Particulars.MaxSpeedMS
	}
	return can
}

// sensorContext tells the sensors about the active condition and the terrain.
func (a *Advisor) sensorContext() sensors.Context {
	c := sensors.Context{Surroundings: a.terrainHere(), LimitMS: a.ship.HighWindMS, WarningStands: a.board.WindWarningStands()}
	if a.loading != nil {
		c.DraughtM = a.loading.Particulars.DraughtM
		c.Model = shipModel{a}
	}
	if a.loading.HasBooklet() {
		// Where her own limit is far above the Code's wind, other alerts come first.
		c.LimitMS = min(a.loading.Stability.LimitingWindMS, criterion.CodeWindMS)
	}
	return c
}

// shipModel predicts her heel and rudder, for the sensors to hold the instruments against.
type shipModel struct{ advisor *Advisor }

// WindHeelDeg implements [sensors.Model].
func (m shipModel) WindHeelDeg(o *sensors.Observation, windMS float64) (float64, bool) {
	l := m.advisor.loading
	if !o.Wind.OffBow.Valid {
		return 0, false
	}
	load := l.Loads.Load(lookout.Exposure(m.advisor.ship, o, windMS))
	deg := l.HeelDeg(l.LeverM(load))
	return deg.Value, deg.Valid
}

// RudderDeg implements [sensors.Model].
func (m shipModel) RudderDeg(o *sensors.Observation, windMS, speedMS float64) float64 {
	l := m.advisor.loading
	b := l.Helm.Balance(helm.Situation{Exposure: lookout.Exposure(m.advisor.ship, o, windMS), SpeedMS: speedMS})
	if !b.Status.Steering() {
		return 0
	}
	rad := b.Worst.RudderRad
	if math.IsNaN(rad) || b.Status == helm.NoRoot {
		rad = math.Copysign(math.Inf(1), o.MeanRudderDeg.Value)
	}
	hardOver := l.Particulars.Rudder.MaxRad
	return min(max(rad, -hardOver), hardOver) / units.Degree
}

// TurnHeelDeg implements [sensors.Model].
func (m shipModel) TurnHeelDeg(speedMS, rateRadS float64) (float64, bool) {
	l := m.advisor.loading
	if !l.HasBooklet() {
		return 0, false
	}
	rad, ok := l.Stability.TurnHeel(speedMS, rateRadS)
	// A ship that should heel inward, or not at all, shows nothing of her GM.
	return rad / units.Degree, ok && rad*speedMS*rateRadS < 0
}

// RollPeriodS implements [sensors.Model].
func (m shipModel) RollPeriodS() float64 { return m.advisor.loading.Stability.Roll.PeriodS }

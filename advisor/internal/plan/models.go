package plan

import (
	"beamwind/advisor/internal/ship"
	"beamwind/model/helm"
	"beamwind/model/windload"
)

// steeringModel says whether she holds a course.
type steeringModel interface {
	Meets(helm.Situation, helm.Goal) bool
	Balance(helm.Situation) helm.Balance
}

// heelModel says how far wind and turn heel her. Levers are positive to starboard.
type heelModel interface {
	WindLeverM(windload.Exposure) float64
	// Known reports whether she has a GZ curve. The methods below need one.
	Known() bool
	LimitRad() float64
	RightingLeverM(heelRad float64) float64
	TurnLeverM(speedMS, rateRadS float64) float64
}

// loadingHeel is the heelModel of a prepared loading.
type loadingHeel struct{ loading *ship.Loading }

func (h loadingHeel) WindLeverM(e windload.Exposure) float64 {
	return h.loading.LeverM(h.loading.Loads.Load(e)).Value
}

func (h loadingHeel) Known() bool       { return h.loading.HasBooklet() }
func (h loadingHeel) LimitRad() float64 { return h.loading.Stability.HeelLimitRad }

func (h loadingHeel) RightingLeverM(heelRad float64) float64 {
	return h.loading.Stability.LeverAt(heelRad)
}

func (h loadingHeel) TurnLeverM(speedMS, rateRadS float64) float64 {
	return h.loading.Stability.TurnLever(speedMS, rateRadS)
}

package plan

import (
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/stability"
	"beamwind/model/helm"
	criterion "beamwind/model/stability"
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
	WindDragN(windload.Exposure) float64
	// Known reports whether she has a GZ curve. The methods below need one.
	Known() bool
	LimitRad() float64
	RightingLeverM(heelRad float64) float64
	TurnLeverM(speedMS, rateRadS float64) float64
}

// loadingHeel is the heelModel of a prepared loading, made worse by what she has shown of a low GM.
type loadingHeel struct {
	loading    *ship.Loading
	stability  *criterion.Assessment
	turnFactor float64
}

func (h loadingHeel) WindLeverM(e windload.Exposure) float64 {
	return h.loading.LeverM(h.loading.Loads.Load(e)).Value
}

func (h loadingHeel) RightingLeverM(heelRad float64) float64 { return h.stability.LeverAt(heelRad) }

func (h loadingHeel) TurnLeverM(speedMS, rateRadS float64) float64 {
	return h.turnFactor * h.stability.TurnLever(speedMS, rateRadS)
}

func (in *Input) heelModel() loadingHeel {
	h := loadingHeel{loading: in.Loading, stability: in.Loading.Stability, turnFactor: 1}
	switch turn := in.Seen.Compared.Turn; {
	case in.Standing.Has(stability.LowGM) && in.Stability.AtMeasuredGM != nil:
		h.stability = in.Stability.AtMeasuredGM
	case turn.PredictedDeg > 0:
		h.turnFactor = max(1, turn.MeasuredDeg/turn.PredictedDeg)
	}
	return h
}

func (h loadingHeel) WindDragN(e windload.Exposure) float64 { return -h.loading.Loads.Load(e).XN }

func (h loadingHeel) Known() bool { return h.stability != nil }

func (h loadingHeel) LimitRad() float64 { return h.stability.HeelLimitRad }

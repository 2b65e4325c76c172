package handcheck

import (
	"io"
	"math"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// galeMeans is how a ship goes in force 8, once she has settled.
type galeMeans struct {
	speedKn, rudderDeg, leewayDeg float64
	yawRMSDeg, rollRMSDeg         float64
}

func sailInGale(name sim.ShipName, windAngleDeg float64) (galeMeans, error) {
	const (
		seed       = 1
		windMS     = 19
		speedShare = 0.8 // of her top speed
		settleS    = 1000
		measureS   = 2000
	)
	voyage, err := sim.NewVoyage(name, seed, io.Discard)
	if err != nil {
		return galeMeans{}, err
	}
	voyage.Weather.WindMS = windMS
	voyage.Weather.WindFromDeg = windAngleDeg
	voyage.Orders.SpeedKn = speedShare * voyage.Ship.TopSpeedKn
	for range settleS {
		voyage.SailSecond()
	}

	var means galeMeans
	var yawDeg2, rollDeg2 float64
	for range measureS {
		truth := voyage.SailSecond()
		means.speedKn += truth.SpeedKn / measureS
		means.rudderDeg += truth.MeanRudderDeg / measureS
		means.leewayDeg += truth.LeewayDeg / measureS
		yawDeg2 += calc.Square(truth.OffCourseDeg) / measureS
		rollDeg2 += calc.Square(truth.RollDeg()) / measureS
	}
	means.yawRMSDeg = math.Sqrt(yawDeg2)
	means.rollRMSDeg = math.Sqrt(rollDeg2)
	return means, nil
}

package helm_test

import (
	"fmt"
	"log"
	"math"

	"beamwind/model"
	"beamwind/model/helm"
	"beamwind/model/wind"
	"beamwind/model/windload"
)

func Example() {
	const degree, knot = math.Pi / 180, 1852.0 / 3600
	ship := model.Ship{LengthOverallM: 161, LppM: 144, BreadthM: 29}
	loaded := model.Condition{DraughtM: 6.5, Windage: model.Windage{
		Model: model.Blendermann, Type: "ferry",
		LateralAreaM2: 4223, FrontalAreaM2: 898, CentroidForwardM: new(0.0), CentroidHeightM: 14.9,
	}}
	loads, err := windload.New(ship, loaded)
	if err != nil {
		log.Fatal(err)
	}
	m, err := helm.New(ship, loaded, loads, helm.Limits{
		AdvisoryRudderRad: 20 * degree, DriftRad: 20 * degree, SteerageSpeedMS: 1, TugMargin: 1.25,
	})
	if err != nil {
		log.Fatal(err)
	}

	// Five knots, with a gale on the starboard quarter.
	now := helm.Situation{Exposure: windload.Exposure{
		Wind:           wind.Vector{SpeedMS: 18, FromRad: 130 * degree},
		AirDensityKgM3: 1.225, MeanPressureWeight: 0.6,
	}}.AtSpeed(5 * knot)
	fmt.Println(m.Balance(now).Status)
	if speed, ok := m.IncreaseTo(now, helm.Goal{Fraction: 0.9, RudderRad: 18 * degree}); ok {
		fmt.Printf("increase to %.0f kn\n", speed/knot)
	}
	// Output:
	// no_root
	// increase to 12 kn
}

package sim

import "fmt"

// ShipName names one of the five ships, and her file in ships/.
type ShipName string

// The ships.
const (
	Ferry      ShipName = "ferry"
	CarCarrier ShipName = "carcarrier"
	Container  ShipName = "container"
	Coaster    ShipName = "coaster"
	Trawler    ShipName = "trawler"
)

// Fleet returns all the ships.
func Fleet() []ShipName { return []ShipName{Ferry, CarCarrier, Container, Coaster, Trawler} }

// Hidden is what the simulator knows of a ship apart from her configuration. Beamwind never sees it.
type Hidden struct {
	TopSpeedKn float64
	TopRPM     float64
	Resistance float64 // the hull's resistance over ½ρLdU²
	RudderLift float64 // the rudder's force over that of the MMG formula

	RollPeriodS float64
	RollDamping float64 // a share of critical damping, when stopped
	GMPerWaveM  float64 // the change of GM for a metre of wave amidships

	// The coefficients of Blendermann's form of wind load.
	LateralDrag      float64
	LongitudinalDrag float64
	CrossForce       float64
	HeelArm          float64

	InclinometerHeightM float64 // above the axis of roll
}

func hiddenOf(name ShipName) (Hidden, error) {
	switch name {
	case Ferry:
		return Hidden{
			TopSpeedKn: 20, TopRPM: 190, Resistance: 0.018, RudderLift: 1,
			RollPeriodS: 18.9, RollDamping: 0.06, GMPerWaveM: 0.10,
			LateralDrag: 0.95, LongitudinalDrag: 0.50, CrossForce: 0.70, HeelArm: 1.1,
			InclinometerHeightM: 18,
		}, nil
	case CarCarrier:
		return Hidden{
			TopSpeedKn: 19.5, TopRPM: 105, Resistance: 0.014, RudderLift: 1,
			RollPeriodS: 23, RollDamping: 0.045, GMPerWaveM: 0.14,
			LateralDrag: 0.95, LongitudinalDrag: 0.55, CrossForce: 0.70, HeelArm: 1.15,
			InclinometerHeightM: 24,
		}, nil
	case Container:
		return Hidden{
			TopSpeedKn: 22, TopRPM: 80, Resistance: 0.011, RudderLift: 1,
			RollPeriodS: 29, RollDamping: 0.04, GMPerWaveM: 0.22,
			LateralDrag: 0.85, LongitudinalDrag: 0.60, CrossForce: 0.40, HeelArm: 1.25,
			InclinometerHeightM: 30,
		}, nil
	case Coaster:
		return Hidden{
			TopSpeedKn: 11.5, TopRPM: 210, Resistance: 0.020, RudderLift: 1.15,
			RollPeriodS: 9, RollDamping: 0.06, GMPerWaveM: 0,
			LateralDrag: 0.85, LongitudinalDrag: 0.70, CrossForce: 0.40, HeelArm: 1.4,
			InclinometerHeightM: 8,
		}, nil
	case Trawler:
		return Hidden{
			TopSpeedKn: 12, TopRPM: 170, Resistance: 0.030, RudderLift: 1.15,
			RollPeriodS: 9.2, RollDamping: 0.09, GMPerWaveM: 0,
			LateralDrag: 0.95, LongitudinalDrag: 0.70, CrossForce: 0.40, HeelArm: 1.1,
			InclinometerHeightM: 5,
		}, nil
	}
	return Hidden{}, fmt.Errorf("there is no ship named %q", name)
}

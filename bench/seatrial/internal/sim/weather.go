package sim

// OpenSeaTurbulence is the turbulence of a wind that has passed no land.
const OpenSeaTurbulence = 0.09

// Weather is what a scenario sets. The gusts and the waves follow from it.
type Weather struct {
	WindMS       float64 // the mean at 10 m in the open, which raises the sea
	WindFromDeg  float64
	Turbulence   float64 // the wind's standard deviation over its mean
	LocalShare   float64 // the wind at the ship over WindMS: less than 1 in a lee, more in a squall
	LocalVeerDeg float64 // the shift of the wind at the ship
	SeaShare     float64 // the sea's height over that of the open sea

	SwellHeightM float64
	SwellPeriodS float64 // read only in the first second
	SwellFromDeg float64

	StreamMS     float64
	StreamSetDeg float64 // the direction toward which it flows
}

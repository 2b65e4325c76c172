package wind

// beaufortFromMS holds the lowest speed of each force from 1 to 12, after the
// World Meteorological Organization's table.
var beaufortFromMS = [...]float64{0.3, 1.6, 3.4, 5.5, 8.0, 10.8, 13.9, 17.2, 20.8, 24.5, 28.5, 32.7}

// Beaufort returns the force, 0 to 12, of a mean wind at 10 m.
func Beaufort(speedMS float64) int {
	force := 0
	for force < len(beaufortFromMS) && speedMS >= beaufortFromMS[force] {
		force++
	}
	return force
}

// AirDensity returns the density of dry air in kg/m³. Moist air is lighter, by
// under 2 % at 30 °C, so loads found with it err high.
func AirDensity(pressurePa, temperatureK float64) float64 {
	const gasConstant = 287.05 // J/(kg·K)
	return pressurePa / (gasConstant * temperatureK)
}

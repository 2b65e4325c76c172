package model

// Condition is one loading condition.
type Condition struct {
	Name             string
	DraughtM         float64 // mean
	TrimM            float64 // aft draught less forward draught; zero is even keel
	DisplacementKg   float64
	WaterlineLengthM float64
	BlockCoefficient float64

	// KG, GM and GZ are corrected for free surfaces.
	KGM         float64
	GMM         float64
	GZ          []GZPoint // from (0, 0), in rising order of heel
	FloodingRad float64
	DeckEdgeRad float64

	UnderwaterCentroidM float64 // below the waterline; unknown is half the draught
	DriftRatio          float64 // drift speed over wind speed, lying beam-on
	RollDamping         float64 // fraction of critical
	RollPeriodS         float64 // measured at this GM; unknown is the IS Code's formula
	WaveSlope           float64 // effective wave slope coefficient; unknown is the Code's r

	Windage     Windage
	Hull        *Hull // nil is estimated
	Interaction Interaction
}

// GZPoint is one point of the righting lever curve.
type GZPoint struct {
	HeelRad float64
	LeverM  float64
}

package stability_test

import (
	"fmt"
	"log"
	"math"

	"beamwind/model"
	"beamwind/model/stability"
)

func ExampleAssess() {
	const degree = math.Pi / 180
	loaded := model.Condition{
		DraughtM: 6.5, DisplacementKg: 21e6, WaterlineLengthM: 150, BlockCoefficient: 0.725,
		KGM: 13, GMM: 1.6, FloodingRad: 55 * degree, DeckEdgeRad: 24 * degree,
	}
	for i, lever := range []float64{0, 0.14, 0.28, 0.42, 0.54, 0.62, 0.65, 0.61, 0.50, 0.33, 0.12} {
		loaded.GZ = append(loaded.GZ, model.GZPoint{HeelRad: float64(i) * 5 * degree, LeverM: lever})
	}
	ferry := model.Ship{BreadthM: 29, BilgeKeelAreaM2: 80}

	a, err := stability.Assess(ferry, loaded, stability.Lateral{AreaM2: 4223, CentroidHeightM: 14.65})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("passes: %v; limited by %s at %.1f m/s\n", a.Pass(), a.LimitedBy, a.LimitingWindMS)
	fmt.Printf("margin in 20 m/s: %.1f m/s\n", a.Margins(1, 20, 25).MarginMS)
	// Output:
	// passes: true; limited by area at 28.7 m/s
	// margin in 20 m/s: 8.7 m/s
}

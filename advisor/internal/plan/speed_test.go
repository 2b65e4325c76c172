package plan

import (
	"math"
	"testing"

	"beamwind/model/helm"
)

// By hand: (29·6.5/144)^0.75 is 1.2238, so head waves of 5.5 m add 1336·10.3·1.2238·30.25 N at 5 m/s.
func TestWhatHoldsHerBackInWeather(t *testing.T) {
	p := helm.Particulars{LppM: 144, BreadthM: 29, DraughtM: 6.5, MaxSpeedMS: 10}
	p.Propeller.ResistanceCoefficient = 0.018
	const calmN = 512.5 * 144 * 6.5 * 0.018 * 100
	for name, c := range map[string][2]float64{
		"head waves":         {wavesN(&p, 5, 5.5, 20), 509_400},
		"following waves":    {wavesN(&p, 5, 5.5, 170), 50_940},
		"spare at rest":      {spareThrustN(&p, 0), 1.5 * calmN},
		"spare at half":      {spareThrustN(&p, 5), calmN},
		"spare at top speed": {spareThrustN(&p, 10), 0},
	} {
		if math.Abs(c[0]-c[1]) > 100 {
			t.Errorf("%s: %.0f N, want %.0f", name, c[0], c[1])
		}
	}
}

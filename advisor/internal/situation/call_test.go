package situation

import (
	"testing"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/internal/units"
)

func TestSheForgetsTheBerthThatSheHasNotUsedForLongest(t *testing.T) {
	var m Memory
	home := instrument.Place{LatitudeRad: 1, LongitudeRad: 1}
	for i := range 3 * mostBerths {
		m.rememberBerth(home.Plus(complex(0, float64(i%5)*40))) // never quite the same place
		m.rememberBerth(home.Plus(complex(1000*float64(i+1), 0)))
	}
	atHome := 0
	for _, berth := range m.Berths {
		if berth.DistanceM(home) < sameBerthM {
			atHome++
		}
	}
	if len(m.Berths) != mostBerths || atHome != 1 {
		t.Errorf("she remembers %d berths, %d of them at home", len(m.Berths), atHome)
	}
}

func TestPlacesAcrossTheDateLine(t *testing.T) {
	west := instrument.Place{LatitudeRad: -0.3, LongitudeRad: 179.999 * units.Degree}
	east := west.Plus(complex(0, 500))
	if d := east.DistanceM(west); east.LongitudeRad > 0 || d < 499.9 || d > 500.1 {
		t.Errorf("%v is %g m away", east, d)
	}
}

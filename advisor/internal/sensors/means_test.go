package sensors

import (
	"math"
	"testing"

	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model"
	"beamwind/nmea"
)

func observeRow(r *RecentMeans, second int, m *nmea.Means) (o Observation) {
	c := Context{Surroundings: Surroundings{Terrain: model.Terrain{Kind: model.Sea}}}
	r.Observe(instant(1000*second), m, Setup{}, &c, &o)
	return o
}

func TestRowGivesTrueWindAndCarriesItsShip(t *testing.T) {
	// 3 m/s ahead and 4 m/s from starboard are felt as 5 m/s.
	m := nmea.Means{Seconds: 600, HeadingRad: nmea.Some(math.Pi / 2), WaterSpeedMS: nmea.Some(3), Steady: true,
		RudderRad: nmea.Some(-2 * degree), ShaftRevS: nmea.Some(1.4), DraughtM: nmea.Some(11), UnderKeelM: nmea.Some(9),
		Wind: nmea.MeanWind{Seconds: 600, ApparentMS: nmea.Some(5), ApparentRad: nmea.Some(math.Atan2(4, 3)), GustAboveMS: nmea.Some(2)}}
	o := observeRow(new(RecentMeans), 0, &m)
	for name, pair := range map[string][2]float64{
		"wind": {o.Wind.SteadyMS, 4}, "gust": {o.Wind.GustMS, 6}, "from": {o.Wind.FromNorth.Value, math.Pi},
		"rudder": {o.MeanRudderDeg.Value, -2}, "shaft": {o.ShaftRevS.Value, 1.4}, "draught": {o.DraughtM.Value, 11},
		"depth": {o.DepthM.Value, 20},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
	if !o.SteadyHeading || o.AssumedGust || o.Wind.Basis != instrument.WaterWind {
		t.Errorf("%+v", o)
	}
}

func TestShortRowsFillTheWindowsTogether(t *testing.T) {
	var r RecentMeans
	var o Observation
	for i, windMS := range []float64{30, 10, 20} {
		o = observeRow(&r, 30*i, &nmea.Means{Seconds: 30, Wind: nmea.MeanWind{Seconds: 30, TrueMS: nmea.Some(windMS), GustAboveMS: nmea.Some(1)}})
		if o.Wind.ShortWindow != (i == 0) {
			t.Errorf("row %d: short window is %v", i, o.Wind.ShortWindow)
		}
	}
	if w := o.Wind; math.Abs(w.SteadyMS-15)+math.Abs(w.TenMinuteMS-20)+math.Abs(w.GustMS-31) > 1e-9 || !w.WindowFilling {
		t.Errorf("%+v", w)
	}
}

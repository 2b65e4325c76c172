package stability

import (
	"cmp"
	"math"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
	"beamwind/model/seaway"
)

// Waves are the waves that the crew observe.
type Waves struct{ HeightM, PeriodS, FromDeg float64 }

// Sector is the true headings, clockwise from FromDeg to ToDeg, that lie in a zone. All round is 0 to 360.
type Sector struct {
	Zone           string
	FromDeg, ToDeg float64
}

var zoneNames = [...]struct {
	zone        seaway.Zones
	name, words string
}{
	{seaway.SurfRiding, "surf-riding", "surf-riding"},
	{seaway.HighWaves, "high-waves", "successive high waves"},
	{seaway.SynchronousRoll, "synchronous-roll", "synchronous roll"},
	{seaway.ParametricRoll, "parametric-roll", "parametric roll"},
}

// WaveZones is how she stands to the entered waves, by MSC.1/Circ.1228.
type WaveZones struct {
	Known            bool // there are waves, a ship, and her heading and speed
	Field            WaveField
	Zones            seaway.Zones
	EncounterPeriodS figure.Number
	RollPeriodS      figure.Number // for which the two kinds of roll are judged

	near seaway.Zones
}

// Names lists the zones that she is in.
func (z *WaveZones) Names() []string {
	names := []string{}
	for _, each := range zoneNames {
		if z.Zones&each.zone != 0 {
			names = append(names, each.name)
		}
	}
	return names
}

func (in *Input) waveZones(measuredPeriodS figure.Number) (found WaveZones) {
	entered := in.Entered.Waves
	heading := in.Seen.Way.HeadingRad
	way := &in.Situation.Way
	if entered == (Waves{}) || in.Loading == nil || !heading.Valid || way.SpeedGrade == instrument.NoSpeed {
		return found
	}
	waves := seaway.Waves{HeightM: entered.HeightM, PeriodS: entered.PeriodS}
	fromDeg := entered.FromDeg
	if way.SternFirst {
		fromDeg += 180
	}
	headingDeg := heading.Value / units.Degree
	found.Known = true
	found.Field = in.field(waves, fromDeg, measuredPeriodS)
	found.Zones = found.Field.Zones(headingDeg, way.SpeedMS)
	found.near = found.Field.ZonesNear(headingDeg, way.SpeedMS, 1)
	found.EncounterPeriodS = figure.Of(math.Abs(waves.EncounterS(way.SpeedMS, (fromDeg-headingDeg)*units.Degree)))
	found.RollPeriodS = figure.Positive(found.Field.ship.RollPeriodS)
	return found
}

// WaveField is one system of waves and the ship in it.
type WaveField struct {
	waves   seaway.Waves
	ship    seaway.Ship
	fromDeg float64 // the heading on which her leading end points into the waves
}

// Field returns the ship in other waves than those entered.
func (a *Assessment) Field(waves seaway.Waves, fromDeg float64) WaveField {
	return a.in.field(waves, fromDeg, a.RollPeriodS)
}

func (in *Input) field(waves seaway.Waves, fromDeg float64, measuredPeriodS figure.Number) WaveField {
	lengthM := in.Loading.Particulars.LppM
	hull := seaway.Ship{
		LppM:         lengthM,
		RollPeriodS:  measuredPeriodS.Value,
		LeastHeightM: cmp.Or(in.Ship.LeastWaveHeightM, min(max(lengthM/50, 1), 3)),
	}
	// The booklet's period is steadier than the measured one, and is kept unless that is far from it.
	if in.Loading.HasBooklet() {
		statedS := in.Loading.Stability.Roll.PeriodS
		if hull.RollPeriodS == 0 || math.Abs(hull.RollPeriodS-statedS) < 0.1*statedS {
			hull.RollPeriodS = statedS
		}
	}
	return WaveField{waves, hull, fromDeg}
}

// Zones returns those that she would be in on a heading.
func (f *WaveField) Zones(headingDeg, speedMS float64) seaway.Zones {
	return f.ship.Zones(f.waves, speedMS, (f.fromDeg-headingDeg)*units.Degree)
}

// ZonesNear adds the zones into which she would stray by yawing and surging, times a factor.
func (f *WaveField) ZonesNear(headingDeg, speedMS, factor float64) seaway.Zones {
	const yawDeg, surgeMS = 3, 0.3 * units.Knot
	zones := f.Zones(headingDeg, speedMS)
	for _, deg := range [...]float64{-yawDeg, yawDeg} {
		for _, ms := range [...]float64{-surgeMS, surgeMS} {
			zones |= f.Zones(headingDeg+factor*deg, speedMS+factor*ms)
		}
	}
	return zones
}

// Sectors scans one side, because the zones are alike on both.
func (f *WaveField) Sectors(speedMS float64) []Sector {
	const stepDeg = 2
	var zones [180/stepDeg + 1]seaway.Zones
	for i := range zones {
		zones[i] = f.Zones(f.fromDeg+float64(i*stepDeg), speedMS)
	}
	sectors := []Sector{}
	for _, z := range zoneNames {
		add := func(fromDeg, toDeg int) {
			sector := Sector{z.name, figure.WrapDeg(math.Round(f.fromDeg) + float64(fromDeg)), figure.WrapDeg(math.Round(f.fromDeg) + float64(toDeg))}
			sectors = append(sectors, sector)
		}
		for i := 0; i < len(zones); i++ {
			first := i
			for i < len(zones) && zones[i]&z.zone != 0 {
				i++
			}
			nearDeg, farDeg := first*stepDeg-stepDeg/2, i*stepDeg-stepDeg/2
			switch {
			case i == first:
			case nearDeg < 0 && farDeg > 180:
				sectors = append(sectors, Sector{z.name, 0, 360})
			case nearDeg < 0:
				add(-farDeg, farDeg)
			case farDeg > 180:
				add(nearDeg, -nearDeg)
			default:
				add(nearDeg, farDeg)
				add(-farDeg, -nearDeg)
			}
		}
	}
	return sectors
}

func (a *Assessment) judgeDangerousSea() alert.Finding {
	z := &a.Waves
	entered := &a.in.Entered
	if a.in.Loading == nil || entered.Waves == (Waves{}) && !entered.WavesExpired || a.in.Situation.Mode == situation.Moored {
		return alert.NotApplicable
	}
	f := a.in.Finding(alert.Inside)
	switch {
	case !z.Known:
		f.Verdict = alert.Unknown
	case z.Zones != 0:
		f.Verdict = alert.Exceeded
	case z.near != 0:
		f.Verdict = alert.Marginal
	}
	f.Grade.Speed = a.in.Situation.SpeedGrade
	return f.With(z.EncounterPeriodS, z.RollPeriodS)
}

func zoneWords(zones seaway.Zones) string {
	var dangers []string
	for _, z := range zoneNames {
		if zones&z.zone != 0 {
			dangers = append(dangers, z.words)
		}
	}
	return words.List(dangers, "and")
}

func (a *Assessment) dangerousSeaGist() alert.Gist {
	return alert.Gist{Words: zoneWords(a.Waves.Zones)}
}

func (a *Assessment) dangerousSeaText(*alert.Finding) alert.Text {
	zones := zoneWords(a.Waves.Zones)
	return alert.Text{Cause: "Risk of " + zones + ".", Past: "There was a risk of " + zones + "."}
}

var wavesFlags = []lookout.Flag[Assessment]{
	{Name: "guessed-roll-period", Degraded: true,
		Text: "The roll period is a rough estimate, so the wave sectors for roll may be wrong.",
		Raised: func(a *Assessment) bool {
			return a.Waves.Known && a.in.Loading.HasBooklet() && !a.in.Loading.HasRollPeriod() && !a.RollPeriodS.Valid
		}},
}

// Waves returns the waves, and the heading on which her leading end points into them.
func (f *WaveField) Waves() (waves seaway.Waves, fromDeg float64) { return f.waves, f.fromDeg }

// RollPeriodS is her natural period, or zero if it is not known.
func (f *WaveField) RollPeriodS() float64 { return f.ship.RollPeriodS }

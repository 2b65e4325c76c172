package bench

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	gonmea "github.com/adrianmo/go-nmea"

	"beamwind/internal/units"
	"beamwind/nmea"
)

// The intended differences. Any other fails the test.
const (
	emptyIsAbsent   = "go-nmea reads an empty field as 0; we leave it absent"
	invalidIsAbsent = "go-nmea gives the values of a sentence marked invalid; we do not"
	noChecksum      = "we read a sentence with no checksum, if the input is set up for it"
	noStatus        = "we read MWV without its status field"
	raggedXDR       = "we read the sound groups of an XDR whose fields are shifted or spare"
	ownKinds        = "we read Gill records and PSXN,23"
)

func TestParserAgreesWithGoNMEA(t *testing.T) {
	for name, intended := range map[string][]string{
		"sikuliaq":                     {emptyIsAbsent, ownKinds},
		"nbp1406":                      {noChecksum, ownKinds},
		"plaka.log.gz":                 {emptyIsAbsent, invalidIsAbsent},
		"bundg_zeus_9.log":             {emptyIsAbsent},
		"gofree-merrimac.log":          {raggedXDR},
		"n2kd-183-merrimac.log":        {noStatus},
		"shipmodul-2025-11-20.nmea.gz": {emptyIsAbsent, raggedXDR, noChecksum},
		"pypilot.log":                  nil,
	} {
		t.Run(name, func(t *testing.T) {
			c := comparison{t: t, parser: nmea.NewParser(nmea.Options{NoChecksum: true}), differences: make(map[string]int)}
			for _, line := range recordedLines(t, name) {
				c.compare(line)
			}
			t.Logf("%d values agree", c.agreed)
			for _, difference := range slices.Sorted(maps.Keys(c.differences)) {
				t.Logf("%d: %s", c.differences[difference], difference)
			}
			if slices.Sort(intended); c.agreed == 0 || !slices.Equal(slices.Sorted(maps.Keys(c.differences)), intended) {
				t.Errorf("the differences should be: %q", intended)
			}
		})
	}
}

type comparison struct {
	t           *testing.T
	parser      *nmea.Parser
	agreed      int
	differences map[string]int
}

func (c *comparison) compare(line string) {
	var r nmea.Reading
	outcome := c.parser.Parse([]byte(line), &r)
	sentence, err := gonmea.Parse(line)
	if err != nil {
		switch {
		case outcome != nmea.Used:
		case r.Type == "GILL" || r.Type == "SXN":
			c.differences[ownKinds]++
		case !strings.Contains(line, "*"):
			c.differences[noChecksum]++
		case r.Type == "MWV" && r.NoStatus:
			c.differences[noStatus]++
		case r.Type == "XDR" && strings.Count(line, ",")%4 != 0:
			c.differences[raggedXDR]++
		default:
			c.t.Fatalf("%q: only we accept it; go-nmea says %v", line, err)
		}
		return
	}

	ours := valuesOf(&r)
	for name, theirs := range theirValues(sentence) {
		got, present := ours[name]
		delete(ours, name)
		switch {
		case present && !theirs.empty && math.Abs(got-theirs.value) <= 1e-9:
			c.agreed++
		case !present && outcome == nmea.MarkedInvalid && strings.Contains(line, ",V*"):
			c.differences[invalidIsAbsent]++
		case !present && theirs.empty:
			c.differences[emptyIsAbsent]++
		default:
			c.t.Fatalf("%q: %s is %v (present: %v, %v); go-nmea has %v", line, name, got, present, outcome, theirs)
		}
	}
	if len(ours) > 0 {
		c.t.Fatalf("%q: only we have %v", line, ours)
	}
}

// valuesOf lists a reading's numbers by the names of its fields.
func valuesOf(r *nmea.Reading) map[string]float64 {
	values := make(map[string]float64)
	for field, v := range reflect.ValueOf(*r).Fields() {
		if v.IsZero() {
			continue
		}
		switch v := v.Interface().(type) {
		case nmea.Optional:
			values[field.Name] = v.Value
		case nmea.Wind:
			values[field.Name+".speed"], values[field.Name+".from"] = v.SpeedMS, v.FromRad
		case time.Time:
			values[field.Name] = float64(v.Year()%100*10000 + int(v.Month())*100 + v.Day())
		}
	}
	return values
}

// theirValue is a number from go-nmea in SI units, and whether it was made from an empty field.
type theirValue struct {
	value float64
	empty bool
}

// converter collects go-nmea's values under the names that [valuesOf] gives ours.
type converter struct {
	fields []string
	values map[string]theirValue
}

func (c *converter) set(name string, value float64, from ...int) {
	c.values[name] = theirValue{value, slices.ContainsFunc(from, func(i int) bool { return i >= len(c.fields) || c.fields[i] == "" })}
}

func (c *converter) bearing(name string, deg float64, from ...int) {
	c.set(name, math.Mod(deg+360, 360)*units.Degree, from...)
}

func (c *converter) wind(name string, knots, deg float64, from ...int) {
	c.set(name+".speed", knots*units.Knot, from...)
	c.bearing(name+".from", deg, from...)
}

func (c *converter) fix(t gonmea.Time, timeField int, latitude, longitude float64, positionField int) {
	c.clock(t, timeField)
	c.set("LatitudeRad", latitude*units.Degree, positionField)
	c.set("LongitudeRad", longitude*units.Degree, positionField+2)
}

func (c *converter) clock(t gonmea.Time, from int) {
	c.set("TimeOfDayS", float64(t.Hour*3600+t.Minute*60+t.Second)+float64(t.Millisecond)/1000, from)
}

func signed(size float64, letter string) float64 {
	if letter == "W" || letter == "L" {
		return -size
	}
	return size
}

// theirValues covers the kinds, and the units, that the recordings have.
func theirValues(sentence gonmea.Sentence) map[string]theirValue {
	base := reflect.ValueOf(sentence).FieldByName("BaseSentence").Interface().(gonmea.BaseSentence)
	c := converter{base.Fields, make(map[string]theirValue)}
	switch s := sentence.(type) {
	case gonmea.MWV:
		c.wind(map[string]string{"R": "ApparentWind", "T": "TheoreticalWind"}[s.Reference], s.WindSpeed, s.WindAngle, 0, 2)
	case gonmea.VWT:
		c.wind("TheoreticalWind", s.SpeedKnots, signed(s.TrueAngle, s.TrueDirectionBow), 0, 2)
	case gonmea.MWD:
		c.wind("TrueWind", s.WindSpeedKnots, s.WindDirectionTrue, 0, 4)
		c.wind("MagneticWind", s.WindSpeedKnots, s.WindDirectionMagnetic, 2, 4)
	case gonmea.HDT:
		c.bearing("HeadingRad", s.Heading, 0)
	case gonmea.HDM:
		c.bearing("MagneticHeadingRad", s.Heading, 0)
	case gonmea.HDG:
		magnetic, variation := s.Heading+signed(s.Deviation, s.DeviationDirection), signed(s.Variation, s.VariationDirection)
		c.bearing("MagneticHeadingRad", magnetic, 0)
		c.bearing("HeadingRad", magnetic+variation, 0, 3)
		c.set("VariationRad", variation*units.Degree, 3)
	case gonmea.ROT:
		c.set("TurnRateRadS", s.RateOfTurn*units.Degree/60, 0)
	case gonmea.VHW:
		c.bearing("HeadingRad", s.TrueHeading, 0)
		c.bearing("MagneticHeadingRad", s.MagneticHeading, 2)
		c.set("WaterAheadMS", s.SpeedThroughWaterKnots*units.Knot, 4)
	case gonmea.VBW:
		c.set("WaterAheadMS", s.LongitudinalWaterSpeedKnots*units.Knot, 0)
		c.set("WaterStarboardMS", s.TransverseWaterSpeedKnots*units.Knot, 1)
		c.set("GroundAheadMS", s.LongitudinalGroundSpeedKnots*units.Knot, 3)
		c.set("GroundStarboardMS", s.TransverseGroundSpeedKnots*units.Knot, 4)
	case gonmea.RSA:
		c.set("RudderRad", s.StarboardRudderAngle*units.Degree, 0)
		c.set("PortRudderRad", s.PortRudderAngle*units.Degree, 2)
	case gonmea.DPT:
		c.set("DepthM", s.Depth, 0)
		c.set("DepthOffsetM", s.Offset, 0, 1)
	case gonmea.XDR:
		c.transducers(s)
	case gonmea.RMC:
		c.fix(s.Time, 0, s.Latitude, s.Longitude, 2)
		c.set("GroundSpeedMS", s.Speed*units.Knot, 6)
		c.bearing("CourseRad", s.Course, 7)
		c.set("Date", float64(s.Date.YY*10000+s.Date.MM*100+s.Date.DD), 8)
		c.set("VariationRad", s.Variation*units.Degree, 9)
	case gonmea.VTG:
		c.bearing("CourseRad", s.TrueTrack, 0)
		c.bearing("MagneticCourseRad", s.MagneticTrack, 2)
		c.set("GroundSpeedMS", s.GroundSpeedKnots*units.Knot, 4)
	case gonmea.GGA:
		c.fix(s.Time, 0, s.Latitude, s.Longitude, 1)
	case gonmea.GLL:
		c.fix(s.Time, 4, s.Latitude, s.Longitude, 0)
	case gonmea.ZDA:
		c.clock(s.Time, 0)
		c.set("Date", float64(s.Year%100*10000+s.Month*100+s.Day), 1)
	}
	return c.values
}

func (c *converter) transducers(s gonmea.XDR) {
	for i, m := range s.Measurements {
		switch field := 4*i + 1; strings.ToUpper(m.TransducerName) {
		case "HEEL", "ROLL":
			c.set("HeelRad", m.Value*units.Degree, field)
		case "TRIM", "PITCH", "PTCH":
			c.set("PitchRad", m.Value*units.Degree, field)
		case "RUDDER":
			c.set("RudderRad", m.Value*units.Degree, field)
		case "AIRTEMP":
			c.set("AirTemperatureK", m.Value+273.15, field)
		case "BARO":
			c.set("AirPressurePa", m.Value*1e5, field)
		}
	}
}

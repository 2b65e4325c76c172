package rows

import (
	"math"
	"slices"
	"strings"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/units"
)

// quantity is what a column may hold.
type quantity int

const (
	latitude quantity = iota
	longitude
	heading
	course
	groundSpeed
	waterSpeed
	rudder
	heel
	shaft
	waterDepth
	underKeel
	draught
	apparentWind
	apparentAngle
	trueWind
	trueFrom
	trueAngle
	gust
	quantities
)

func (q quantity) isWind() bool { return q >= apparentWind }

// unit is one that a heading, a cell or a key may name.
type unit struct {
	key       string // ends a key of a columns file
	text      string
	si        float64
	spellings []string
}

// The units of each kind. The first two are those that a columns file offers.
var (
	speedUnits = []unit{
		{"kn", "kn", units.Knot, []string{"kn", "kt", "kts", "knot", "knots", "knt"}},
		{"ms", "m/s", 1, []string{"ms", "mps"}},
		{"kmh", "km/h", 1 / 3.6, []string{"kmh", "kph", "kmph"}},
		{"mph", "mph", 0.44704, []string{"mph"}},
	}
	angleUnits = []unit{
		{"deg", "degrees", units.Degree, []string{"deg", "degs", "degree", "degrees", "degt"}},
		{"rad", "radians", 1, []string{"rad", "radian", "radians"}},
	}
	lengthUnits = []unit{
		{"m", "m", 1, []string{"m", "metre", "metres", "meter", "meters"}},
		{"ft", "ft", 0.3048, []string{"ft", "feet"}},
		{"cm", "cm", 0.01, []string{"cm"}},
	}
	rateUnits = []unit{
		{"rpm", "rpm", 1.0 / 60, []string{"rpm"}},
		{"rps", "rev/s", 1, []string{"rps", "hz"}},
	}
)

// A value outside its range is a logger's mark for "missing", such as 999, or a fault.
const (
	turn        = 2 * math.Pi
	fastestWind = 98 // m/s; 99 means missing
	fastestShip = 40 // m/s
)

var described = [quantities]struct {
	key, name   string
	units       []unit
	least, most float64 // in SI
}{
	latitude:      {"lat", "latitude", angleUnits, -turn / 4, turn / 4},
	longitude:     {"lon", "longitude", angleUnits, -turn / 2, turn},
	heading:       {"heading", "heading", angleUnits, -turn / 2, turn},
	course:        {"course", "course over the ground", angleUnits, -turn / 2, turn},
	groundSpeed:   {"ground_speed", "speed over the ground", speedUnits, 0, fastestShip},
	waterSpeed:    {"water_speed", "speed through the water", speedUnits, -fastestShip, fastestShip},
	rudder:        {"rudder", "rudder to starboard", angleUnits, -turn / 4, turn},
	heel:          {"heel", "heel to starboard", angleUnits, -turn / 4, turn},
	shaft:         {"shaft", "shaft speed", rateUnits, -15, 15 * 4},
	waterDepth:    {"depth", "depth of the water", lengthUnits, 0.01, 9000},
	underKeel:     {"under_keel", "depth under the keel", lengthUnits, 0.01, 9000},
	draught:       {"draught", "draught", lengthUnits, 0.01, 35},
	apparentWind:  {"apparent_wind", "apparent wind", speedUnits, 0, fastestWind},
	apparentAngle: {"apparent_angle", "apparent wind off the bow", angleUnits, -turn / 2, turn},
	trueWind:      {"true_wind", "true wind", speedUnits, 0, fastestWind},
	trueFrom:      {"true_from", "true wind from north", angleUnits, -turn / 2, turn},
	trueAngle:     {"true_angle", "true wind off the bow", angleUnits, -turn / 2, turn},
	gust:          {"gust", "gust", speedUnits, 0, fastestWind},
}

// usualUnit returns the unit that goes without saying, or nil. AIS has units of its own.
func (q quantity) usualUnit(ais bool) *unit {
	first := &described[q].units[0]
	if first.key == "deg" || first.key == "rpm" || ais && (q == groundSpeed || q == draught) {
		return first
	}
	return nil
}

// phrase is a heading, or the unit in a cell, as words in lower case.
type phrase []string

var (
	camelHump = lazyregexp.New(`(\p{Ll})(\p{Lu})|(\p{Lu}{2})(\p{Lu}\p{Ll}{2})`)
	minutes   = lazyregexp.New(`\d[ _-]?min[a-z]*`)
	word      = lazyregexp.New(`\pL+`)
	symbols   = strings.NewReplacer("km/h", " kmh ", "km_h", " kmh ", "m/sec", " ms ", "m/s", " ms ", "m s-1", " ms ", "_m_s", " ms ",
		"°", " deg ", "º", " deg ", "/min", " rpm ", "min-1", " rpm ", "rev/s", " rps ", "1/s", " rps ", "deg/", " rate ")
)

func newPhrase(text string) phrase {
	text = strings.ToLower(camelHump().ReplaceAllString(text, "$1$3 $2$4"))
	return word().FindAllString(minutes().ReplaceAllString(symbols.Replace(text), " "), -1)
}

// has reports whether the phrase has one of some words. One that starts with * may be part of a longer word.
func (p phrase) has(words string) bool {
	for wanted := range strings.FieldsSeq(words) {
		part, isPart := strings.CutPrefix(wanted, "*")
		if slices.ContainsFunc(p, func(w string) bool { return w == wanted || isPart && strings.Contains(w, part) }) {
			return true
		}
	}
	return false
}

// unit returns the last of some units that the phrase names, or nil.
func (p phrase) unit(among []unit) *unit {
	for _, w := range slices.Backward(p) {
		if i := slices.IndexFunc(among, func(u unit) bool { return slices.Contains(u.spellings, w) }); i >= 0 {
			return &among[i]
		}
	}
	return nil
}

const (
	notMeasuredWords = "min minimum std stdev sd dev deviation order ordered cmd command commanded set setpoint demand " +
		"rate error current wave waves swell mag magnetic quality status flag valid ref reference limit " +
		"transverse transversal period power torque pitch chill temp temperature accuracy offset count time"
	speedWords = "*speed *spd *velocity vel aws tws rws ws"
	angleWords = "*dir *angle from awa twa twd rwa rwd wd"
)

// meanings returns what a heading may stand for. More than one is a doubt.
func (p phrase) meanings(ais bool) []quantity {
	one := func(q quantity) []quantity { return []quantity{q} }
	isSpeed := p.has(speedWords) || p.unit(speedUnits) != nil
	switch {
	case len(p) == 0 || p.has(notMeasuredWords):
	case p.has("*wind *gust gst wspd wdir aws awa tws twa twd rws rwa rwd ws wd"):
		return p.windMeanings(isSpeed)
	case p.has("max maximum peak"):
	case p.has("lat latitude"):
		return one(latitude)
	case p.has("lon lng longitude") || p.has("long") && !isSpeed:
		return one(longitude)
	case p.has("*rudder rsa"):
		return one(rudder)
	case p.has("*heading hdg hdt gyro"):
		return one(heading)
	case p.has("cog *course"):
		return one(course)
	case p.has("*shaft propeller prop") && (isSpeed || p.has("*rpm rev revs revolutions rps")), len(p) <= 2 && p[0] == "rpm":
		return one(shaft)
	case p.has("engine me fan pump air sound turbo thruster"):
	case p.has("sog") || isSpeed && (p.has("*ground gps gnss") || ais):
		return one(groundSpeed)
	case p.has("stw bsp") || isSpeed && p.has("*water log"):
		return one(waterSpeed)
	case p.has(speedWords):
		return []quantity{groundSpeed, waterSpeed}
	case p.has("heel roll list"):
		return one(heel)
	case p.has("*draft *draught"):
		return one(draught)
	case p.has("*depth") && p.has("*water surface") && !p.has("keel"):
		return one(waterDepth)
	case p.has("*depth ukc"):
		return one(underKeel)
	}
	return nil
}

func (p phrase) windMeanings(isSpeed bool) []quantity {
	isAngle := p.has(angleWords) || !isSpeed && p.unit(angleUnits) != nil
	isGust := p.has("*gust gst max maximum peak")
	isApparent := p.has("*rel *app aws awa rws rwa rwd")
	isTrue := p.has("*true abs absolute ground tws twa twd wspd wdir") // the last two are NOAA's
	switch {
	case isGust && isAngle, p.has("u v beaufort bft force"), isApparent && isTrue && !isAngle:
		return nil
	case isGust:
		return []quantity{gust}
	case isAngle && isApparent && isTrue:
		return []quantity{trueAngle, apparentAngle, trueFrom}
	case isAngle && isApparent:
		return []quantity{apparentAngle}
	case isAngle && isTrue && p.has("*angle twa"):
		return []quantity{trueAngle}
	case isAngle && isTrue:
		return []quantity{trueFrom}
	case isAngle:
		return []quantity{apparentAngle, trueFrom}
	case isApparent:
		return []quantity{apparentWind}
	case isTrue:
		return []quantity{trueWind}
	}
	return []quantity{apparentWind, trueWind}
}

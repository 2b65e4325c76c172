package windload

import (
	"math"
	"slices"
)

// blendermannType holds the averages of Blendermann (1994) for one type of ship.
type blendermannType struct {
	name       string
	beam       float64 // CDt
	bow, stern float64 // CDl, on the frontal area
	crossForce float64 // δ
	heelFactor float64 // κ: the heeling arm over the centroid's height
	estimateAs string  // the nearest of Types
}

// The drag of a drilling vessel is the middle of the published range.
var blendermannTypes = []blendermannType{
	{"car_carrier", 0.95, 0.55, 0.60, 0.80, 1.2, "car_carrier"},
	{"cargo_loaded", 0.85, 0.65, 0.55, 0.40, 1.7, "bulk_full"},
	{"cargo_containers_on_deck", 0.85, 0.55, 0.50, 0.40, 1.4, "container_full"},
	{"container_loaded", 0.90, 0.55, 0.55, 0.40, 1.4, "container_full"},
	{"destroyer", 0.85, 0.60, 0.65, 0.65, 1.1, "others"},
	{"diving_support", 0.90, 0.60, 0.80, 0.55, 1.7, "others"},
	{"drilling", 1.00, 0.85, 0.925, 0.10, 1.7, "others"},
	{"ferry", 0.90, 0.45, 0.50, 0.80, 1.1, "passenger"},
	{"fishing", 0.95, 0.70, 0.70, 0.40, 1.1, "others"},
	{"lng_tanker", 0.70, 0.60, 0.65, 0.50, 1.1, "lng_full"},
	{"offshore_supply", 0.90, 0.55, 0.80, 0.55, 1.2, "others"},
	{"passenger_liner", 0.90, 0.40, 0.40, 0.80, 1.2, "cruise"},
	{"research", 0.85, 0.55, 0.65, 0.60, 1.4, "others"},
	{"speed_boat", 0.90, 0.55, 0.60, 0.60, 1.1, "others"},
	{"tanker_loaded", 0.70, 0.90, 0.55, 0.40, 3.1, "tanker_full"},
	{"tanker_ballast", 0.70, 0.75, 0.55, 0.40, 2.2, "tanker_ballast"},
	{"tender", 0.85, 0.55, 0.55, 0.65, 1.1, "others"},
}

// BlendermannTypes returns the names of Blendermann's 17 types of ship.
func BlendermannTypes() []string {
	names := make([]string, len(blendermannTypes))
	for i, t := range blendermannTypes {
		names[i] = t.name
	}
	return names
}

// blendermannTypeNamed returns the zero type for a name that is not known.
func blendermannTypeNamed(name string) blendermannType {
	if i := slices.Index(BlendermannTypes(), name); i >= 0 {
		return blendermannTypes[i]
	}
	return blendermannType{}
}

// levers places the side force as Blendermann (1994) does. They also serve
// coefficients that come without a yaw or heel moment.
type levers struct {
	yawAbeam float64 // over the length overall
	heel     float64 // over the mean height
}

func newLevers(p Particulars) levers {
	return levers{
		yawAbeam: p.CentroidForwardM / p.LengthOverallM,
		heel:     blendermannTypeNamed(p.BlendermannType).heelFactor * p.CentroidHeightM * p.LengthOverallM / p.LateralAreaM2,
	}
}

func (l levers) yaw(a angle) float64 { return l.yawAbeam - 0.18*(a.rad-math.Pi/2) }

// blendermann is the model of Blendermann (1994).
type blendermann struct {
	kind            blendermannType
	levers          levers
	frontalOverSide float64
}

func newBlendermann(p Particulars) *blendermann {
	return &blendermann{blendermannTypeNamed(p.BlendermannType), newLevers(p), p.FrontalAreaM2 / p.LateralAreaM2}
}

func (b *blendermann) at(a angle) Coefficients {
	drag := b.kind.bow
	if a.cos < 0 {
		drag = b.kind.stern
	}
	sin2 := 2 * a.sin * a.cos
	gain := 1 / (1 - b.kind.crossForce/2*(1-drag*b.frontalOverSide/b.kind.beam)*sin2*sin2)
	cy := b.kind.beam * a.sin * gain
	return Coefficients{CX: -drag * a.cos * gain, CY: cy, CN: cy * b.levers.yaw(a), CK: cy * b.levers.heel}
}

package windload

import (
	"fmt"
	"math"
	"slices"

	"beamwind/model"
)

// Particulars are the values of [model.Windage] and the ship's size, with every
// one filled in.
type Particulars struct {
	Model           model.WindageModel
	Type            string
	BlendermannType string

	LengthOverallM   float64
	BreadthM         float64
	LateralAreaM2    float64
	FrontalAreaM2    float64
	AboveDeckAreaM2  float64
	CentroidForwardM float64
	CentroidHeightM  float64
	BridgeHeightM    float64

	PerimeterM           float64
	SuperstructureAreaM2 float64
	MastGroups           int

	// Estimated names each value that was not given by its configuration key, such
	// as "lateral_area_m2" or "breadth_m", whether or not the model uses it.
	Estimated []string
}

// The configuration's keys.
const (
	keyModel           = "model"
	keyType            = "type"
	keyBlendermannType = "blendermann_type"
	keyLength          = "loa_m"
	keyBreadth         = "breadth_m"
	keyLateral         = "lateral_area_m2"
	keyFrontal         = "frontal_area_m2"
	keyAboveDeck       = "above_deck_area_m2"
	keyCentroidForward = "centroid_forward_m"
	keyCentroidHeight  = "centroid_height_m"
	keyBridge          = "bridge_height_m"
	keyPerimeter       = "perimeter_m"
	keySuperstructure  = "superstructure_area_m2"
	keyMasts           = "mast_groups"
	keyTable           = "table"
	keyRegressions     = "regressions"
)

// missing returns the keys of the values that are not given.
func missing(ship model.Ship, w model.Windage) []string {
	var keys []string
	for _, v := range []struct {
		key   string
		given bool
	}{
		{keyType, w.Type != ""},
		{keyBlendermannType, w.BlendermannType != ""},
		{keyBreadth, ship.BreadthM != 0},
		{keyLateral, w.LateralAreaM2 != 0},
		{keyFrontal, w.FrontalAreaM2 != 0},
		{keyAboveDeck, w.AboveDeckAreaM2 != nil},
		{keyCentroidForward, w.CentroidForwardM != nil},
		{keyCentroidHeight, w.CentroidHeightM != 0},
		{keyBridge, w.BridgeHeightM != 0},
		{keyPerimeter, w.PerimeterM != 0},
		{keySuperstructure, w.SuperstructureAreaM2 != nil},
		{keyMasts, w.MastGroups != nil},
	} {
		if !v.given {
			keys = append(keys, v.key)
		}
	}
	return keys
}

// missingAndUsed returns the keys of the values that are not given and that bear
// on the results. The lateral area and its height always do, as the weather
// criterion takes them whatever the model.
func missingAndUsed(ship model.Ship, w model.Windage) []string {
	used := []string{keyLateral, keyCentroidHeight}
	switch w.Model {
	case model.Fujiwara:
		used = append(used, keyBreadth, keyFrontal, keyAboveDeck, keyCentroidForward, keyBridge)
	case model.Blendermann:
		used = append(used, keyBlendermannType, keyFrontal, keyCentroidForward)
	case model.Isherwood:
		used = append(used, keyBlendermannType, keyBreadth, keyFrontal, keyCentroidForward, keyPerimeter, keySuperstructure, keyMasts)
	case model.Table:
		if w.Table.XAreaM2 == 0 {
			used = append(used, keyFrontal)
		}
		if !w.Table.HasYaw {
			used = append(used, keyCentroidForward)
		}
		if !w.Table.HasHeel {
			used = append(used, keyBlendermannType)
		}
	}
	return slices.DeleteFunc(missing(ship, w), func(key string) bool { return !slices.Contains(used, key) })
}

// Caveats say what a model's loads rest on, beside the data that were given.
type Caveats struct {
	// Estimated is set if the loads or the weather criterion use an estimated particular.
	Estimated bool
	// Extrapolated is set if such an estimate is for a ship unlike those fitted.
	Extrapolated bool
	// OutOfRange is set if the ship is unlike those behind the model's
	// coefficients, or the coefficients come out unlike any ship's.
	OutOfRange bool
	// BorrowedYawArm and BorrowedHeelArm are set if the model lacks that moment,
	// and Blendermann's arm is used.
	BorrowedYawArm, BorrowedHeelArm bool
	// Notes put all these, and any doubt about the data, in whole sentences.
	Notes []string
}

func (c *Caveats) note(format string, args ...any) {
	c.Notes = append(c.Notes, fmt.Sprintf(format, args...))
}

// review adds the caveats that come from the choice of model.
func (m *Model) review(w model.Windage) {
	p, c := m.particulars, &m.caveats
	if t, ok := m.curves.(*table); ok {
		c.BorrowedYawArm, c.BorrowedHeelArm = !t.hasYaw, !t.hasHeel
	}
	if c.BorrowedYawArm {
		c.note("The coefficients have no yaw moment, so Blendermann's arm is used.")
	}
	if c.BorrowedHeelArm {
		c.note("The coefficients have no heel moment, so Blendermann's arm for the type %s is used.", p.BlendermannType)
	}

	// Fujiwara's ships are in Ueno et al. (2012), Table 1. Isherwood's are older,
	// and their range is not to hand, so the same bounds stand in.
	regression := w.Model == model.Fujiwara || w.Model == model.Isherwood
	if regression && (p.LengthOverallM < 25 || p.LengthOverallM > 351 || p.BreadthM < 6 || p.BreadthM > 58) {
		c.OutOfRange = true
		c.note("At %.0f by %.1f m she is outside the range of the %s model: 25 to 351 m long and 6 to 58 m broad.",
			p.LengthOverallM, p.BreadthM, w.Model)
	}
	ahead, abeam, astern := m.Coefficients(0), m.Coefficients(math.Pi/2), m.Coefficients(math.Pi)
	if abeam.CY < 0.4 || abeam.CY > 1.5 {
		c.OutOfRange = true
		c.note("The side force coefficient abeam is %.2f, where ships have 0.4 to 1.5. Check the areas.", abeam.CY)
	}
	if regression && (ahead.CX > -0.1 || astern.CX < 0.1) {
		c.OutOfRange = true
		c.note("The %s model gives her almost no drag from ahead or astern, or drag the wrong way. Her proportions are outside its range.", w.Model)
	}

	// No outline has its centroid under half its mean height. A little under may be rounding.
	if lowest := p.LateralAreaM2 / p.LengthOverallM / 2; p.CentroidHeightM < 0.95*lowest {
		c.note("%s is %.1f m, but a side of this area and length has its centre at least %.1f m up. The heel may be understated.",
			keyCentroidHeight, p.CentroidHeightM, lowest)
	}
}

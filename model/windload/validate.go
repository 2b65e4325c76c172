package windload

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"beamwind/model"
	"beamwind/model/windload/internal/form"
)

// Error is a fault in the data given to [New].
type Error struct {
	// Key is the configuration key at fault: "loa_m" or "breadth_m" of the ship,
	// one of the windage's, or "table" or "regressions" for what those hold.
	Key     string
	Problem string // what is wrong, and what to do
}

func (e *Error) Error() string { return e.Key + ": " + e.Problem }

type faults []error

func (f *faults) add(key, format string, args ...any) {
	*f = append(*f, &Error{Key: key, Problem: fmt.Sprintf(format, args...)})
}

func (f *faults) oneOf(key, name string, names []string) {
	if name != "" && !slices.Contains(names, name) {
		f.add(key, "%q is not known; choose from %s", name, strings.Join(names, ", "))
	}
}

func (f *faults) size(key string, v float64) {
	if v < 0 || !finite(v) {
		f.add(key, "%g is impossible; give a positive number", v)
	}
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func valueOf[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

func validate(ship model.Ship, w model.Windage) error {
	var f faults
	f.oneOf(keyModel, string(w.Model), []string{string(model.Fujiwara), string(model.Blendermann), string(model.Isherwood), string(model.Table)})
	f.oneOf(keyType, w.Type, Types())
	f.oneOf(keyBlendermannType, w.BlendermannType, BlendermannTypes())
	if ship.LengthOverallM == 0 {
		f.add(keyLength, "the length overall is needed")
	}
	f.size(keyLength, ship.LengthOverallM)
	f.size(keyBreadth, ship.BreadthM)
	f.size(keyLateral, w.LateralAreaM2)
	f.size(keyFrontal, w.FrontalAreaM2)
	f.size(keyAboveDeck, valueOf(w.AboveDeckAreaM2))
	f.size(keyCentroidHeight, w.CentroidHeightM)
	f.size(keyBridge, w.BridgeHeightM)
	f.size(keyPerimeter, w.PerimeterM)
	f.size(keySuperstructure, valueOf(w.SuperstructureAreaM2))
	f.size(keyMasts, float64(valueOf(w.MastGroups)))
	if w.Model == model.Table {
		f.table(w.Table)
	}
	f.regressions(w.Regressions)
	if len(f) > 0 {
		return errors.Join(f...)
	}

	f.geometry(ship.LengthOverallM, w)
	if needed := missingAndUsed(ship, w); len(needed) > 0 && w.Type == "" && w.BlendermannType == "" {
		f.add(keyType, "needed to estimate %s; give those, or choose a type from %s",
			strings.Join(needed, ", "), strings.Join(Types(), ", "))
	}
	return errors.Join(f...)
}

// geometry checks that the values given can belong to one ship.
func (f *faults) geometry(lengthM float64, w model.Windage) {
	if c := valueOf(w.CentroidForwardM); !(math.Abs(c) < lengthM/2) {
		f.add(keyCentroidForward, "%g m is outside the ship; measure it from midships, positive forward", c)
	}
	if w.BridgeHeightM > 0 && w.CentroidHeightM >= w.BridgeHeightM {
		f.add(keyCentroidHeight, "%g m is not below the bridge top at %g m; measure both from the waterline", w.CentroidHeightM, w.BridgeHeightM)
	}
	if w.PerimeterM > 0 && w.PerimeterM < 0.9*lengthM {
		f.add(keyPerimeter, "%g m is shorter than the ship; measure the whole outline above the water", w.PerimeterM)
	}
	part := func(key string, areaM2 float64) {
		if w.LateralAreaM2 > 0 && areaM2 > w.LateralAreaM2 {
			f.add(key, "%g m² is more than the %g m² of %s, of which it is a part", areaM2, w.LateralAreaM2, keyLateral)
		}
	}
	part(keyAboveDeck, valueOf(w.AboveDeckAreaM2))
	part(keySuperstructure, valueOf(w.SuperstructureAreaM2))
}

func (f *faults) table(t *model.CoefficientTable) {
	if t == nil || len(t.Rows) < 3 {
		f.add(keyTable, "the model \"table\" needs coefficients for at least three angles, from 0° to 180°")
		return
	}
	if !finite(t.XAreaM2, t.YAreaM2, t.YawLengthM, t.HeelArmM) || min(t.XAreaM2, t.YAreaM2, t.YawLengthM, t.HeelArmM) < 0 {
		f.add(keyTable, "its reference areas and lengths must be positive")
	}
	const degree, slack = math.Pi / 180, 1e-6
	for i, r := range t.Rows {
		if !finite(r.AngleRad, r.CX, r.CY, r.CN, r.CK) {
			f.add(keyTable, "row %d holds something that is not a number", i+1)
			return
		}
		if i > 0 && r.AngleRad <= t.Rows[i-1].AngleRad {
			f.add(keyTable, "%.4g° follows %.4g°; the angles must rise", r.AngleRad/degree, t.Rows[i-1].AngleRad/degree)
			return
		}
	}
	first, last := t.Rows[0], t.Rows[len(t.Rows)-1]
	if math.Abs(first.AngleRad) > slack || math.Abs(last.AngleRad-math.Pi) > slack {
		f.add(keyTable, "its angles run from %.4g° to %.4g°; they must run from 0° (ahead) to 180°", first.AngleRad/degree, last.AngleRad/degree)
		return
	}

	// Sources differ in their signs, and a wrong one would turn the advice round.
	signs := table{rows: t.Rows, hasYaw: true, hasHeel: true}
	at := func(deg float64) Coefficients { return signs.at(angle{rad: deg * degree}) }
	if first.CX > last.CX {
		f.add(keyTable, "a head wind would drive her ahead; cx is positive ahead, so change its sign, or count the angles from the bow")
	}
	if at(90).CY <= 0 {
		f.add(keyTable, "cy abeam is %.3g; it is positive to leeward, so change its sign", at(90).CY)
	}
	if t.HasYaw && at(45).CN < at(135).CN {
		f.add(keyTable, "cn is lower on the bow than on the quarter; it is positive when the bow is pushed to leeward, so change its sign")
	}
	if t.HasHeel && at(90).CK <= 0 {
		f.add(keyTable, "ck abeam is %.3g; it is positive to leeward, so change its sign", at(90).CK)
	}
}

func (f *faults) regressions(rows []model.Regression) {
	for i, r := range rows {
		fault := func(format string, args ...any) {
			f.add(keyRegressions, "row %d: %s", i+1, fmt.Sprintf(format, args...))
		}
		usesBreadth := r.A != 0 || form.Divisor(r.Form, 1, 0) == 0
		switch {
		case !slices.Contains(Types(), r.Type):
			fault("type %q is not known; choose from %s", r.Type, strings.Join(Types(), ", "))
		case !slices.Contains(parameters, r.Parameter):
			fault("parameter %q is not known; choose from %s", r.Parameter, strings.Join(parameters, ", "))
		case !slices.Contains(form.Names, r.Form):
			fault("form %q is not known; choose from %s", r.Form, strings.Join(form.Names, ", "))
		case !finite(r.A, r.B, r.C):
			fault("a coefficient is not a number")
		case r.Parameter == "B" && usesBreadth:
			fault("the breadth cannot be estimated from the breadth")
		case slices.ContainsFunc(rows[:i], func(o model.Regression) bool {
			return o.Type == r.Type && o.Parameter == r.Parameter && o.WithBreadth == r.WithBreadth
		}):
			fault("%s of %s is given twice for the same inputs", r.Parameter, r.Type)
		}
	}
}

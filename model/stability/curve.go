package stability

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"beamwind/model"
)

// curve is a righting lever table that starts at (0, 0) and rises in heel. Its
// methods must be given angles within the table.
type curve []model.GZPoint

func newCurve(points []model.GZPoint) (curve, error) {
	if len(points) < 2 || points[0] != (model.GZPoint{}) {
		return nil, errors.New("the GZ table must start at (0, 0) and have a point beyond it")
	}
	for i, p := range points[1:] {
		if !finite(p.HeelRad, p.LeverM) || p.HeelRad <= points[i].HeelRad {
			return nil, fmt.Errorf("point %d of the GZ table must be finite and at a greater heel than the one before", i+2)
		}
	}
	return slices.Clone(points), nil
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

func (c curve) end() model.GZPoint { return c[len(c)-1] }

// lever returns GZ at a heel of zero or more.
func (c curve) lever(heel float64) float64 {
	for i, q := range c[1:] {
		if heel <= q.HeelRad {
			p := c[i]
			return p.LeverM + (q.LeverM-p.LeverM)*(heel-p.HeelRad)/(q.HeelRad-p.HeelRad)
		}
	}
	return c.end().LeverM
}

// area returns the integral of GZ from the upright to heel, which is even in heel.
func (c curve) area(heel float64) float64 {
	heel = math.Abs(heel)
	sum := 0.0
	for i, q := range c[1:] {
		p := c[i]
		if heel <= q.HeelRad {
			return sum + (p.LeverM+c[i:].lever(heel))/2*(heel-p.HeelRad)
		}
		sum += (p.LeverM + q.LeverM) / 2 * (q.HeelRad - p.HeelRad)
	}
	return sum
}

// rises returns the first heel at which GZ rises to a lever of zero or more.
func (c curve) rises(lever float64) (heel float64, ok bool) {
	for i, q := range c[1:] {
		if p := c[i]; p.LeverM <= lever && lever <= q.LeverM && p.LeverM < q.LeverM {
			return meet(p, q, lever), true
		}
	}
	return 0, false
}

// falls returns the first heel, from after on, at which GZ falls to lever.
func (c curve) falls(lever, after float64) (heel float64, ok bool) {
	for i, q := range c[1:] {
		if p := c[i]; q.HeelRad > after && p.LeverM >= lever && lever >= q.LeverM && p.LeverM > q.LeverM {
			return meet(p, q, lever), true
		}
	}
	return 0, false
}

func meet(p, q model.GZPoint, lever float64) float64 {
	return p.HeelRad + (q.HeelRad-p.HeelRad)*(lever-p.LeverM)/(q.LeverM-p.LeverM)
}

// peak returns the first highest point at or beyond a heel.
func (c curve) peak(from float64) model.GZPoint {
	best := model.GZPoint{HeelRad: from, LeverM: c.lever(from)}
	for _, p := range c {
		if p.HeelRad > from && p.LeverM > best.LeverM {
			best = p
		}
	}
	return best
}

package windload

import (
	"cmp"
	"sort"

	"beamwind/model"
)

// table interpolates linearly between rows of coefficients.
type table struct {
	rows            []model.CoefficientRow
	hasYaw, hasHeel bool
	levers          levers // for the moments that the rows lack
}

// newUserTable refers the user's coefficients to the ship's own areas and
// lengths, so that the loads are those that the table's references give.
func newUserTable(p Particulars, given *model.CoefficientTable) *table {
	meanHeightM := p.LateralAreaM2 / p.LengthOverallM
	x := cmp.Or(given.XAreaM2, p.FrontalAreaM2) / p.FrontalAreaM2
	y := cmp.Or(given.YAreaM2, p.LateralAreaM2) / p.LateralAreaM2
	n := y * cmp.Or(given.YawLengthM, p.LengthOverallM) / p.LengthOverallM
	k := y * cmp.Or(given.HeelArmM, meanHeightM) / meanHeightM

	t := &table{hasYaw: given.HasYaw, hasHeel: given.HasHeel, levers: newLevers(p)}
	for _, r := range given.Rows {
		t.rows = append(t.rows, model.CoefficientRow{AngleRad: r.AngleRad, CX: r.CX * x, CY: r.CY * y, CN: r.CN * n, CK: r.CK * k})
	}
	return t
}

func (t *table) at(a angle) Coefficients {
	i := sort.Search(len(t.rows)-2, func(i int) bool { return t.rows[i+1].AngleRad >= a.rad })
	lo, hi := &t.rows[i], &t.rows[i+1]
	share := (a.rad - lo.AngleRad) / (hi.AngleRad - lo.AngleRad)
	c := Coefficients{
		CX: lo.CX + share*(hi.CX-lo.CX),
		CY: lo.CY + share*(hi.CY-lo.CY),
		CN: lo.CN + share*(hi.CN-lo.CN),
		CK: lo.CK + share*(hi.CK-lo.CK),
	}
	if !t.hasYaw {
		c.CN = c.CY * t.levers.yaw(a)
	}
	if !t.hasHeel {
		c.CK = c.CY * t.levers.heel
	}
	return c
}

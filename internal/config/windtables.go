package config

import (
	"math"
	"slices"

	"beamwind/model"
)

// coefficientColumns are the columns of a wind-tunnel table, in the order of cell.
var coefficientColumns = []string{"angle_deg", "cx", "cy", "cn", "ck"}

func cell(r *model.CoefficientRow, column int) *float64 {
	return [...]*float64{&r.AngleRad, &r.CX, &r.CY, &r.CN, &r.CK}[column]
}

func coefficientKeys(t *model.CoefficientTable) []key {
	var keys []key
	for column, name := range coefficientColumns {
		s := between(-20, 20)
		if column == 0 {
			s = degrees(0, 180)
		}
		present := map[string]*bool{"cn": &t.HasYaw, "ck": &t.HasHeel}[name]
		keys = append(keys, key{
			name: name,
			read: func(d *decoder, n *node) {
				if column == 0 && len(n.items) <= maxRows {
					t.Rows = make([]model.CoefficientRow, len(n.items))
				}
				if len(t.Rows) < 2 || len(n.items) != len(t.Rows) {
					d.fault(n, "must be a list with one number for each angle in angle_deg, from 0° to 180°")
					return
				}
				for i, item := range n.items {
					*cell(&t.Rows[i], column), _ = d.number(item, s)
				}
				if present != nil {
					*present = true
				}
			},
			value: func() string {
				if present != nil && !*present {
					return ""
				}
				values := make([]float64, len(t.Rows))
				for i := range t.Rows {
					values[i] = *cell(&t.Rows[i], column)
				}
				return formatNumbers(values, slices.Repeat([]span{s}, len(values)))
			},
		})
	}
	return append(keys,
		number("x_area_m2", &t.XAreaM2, area),
		number("y_area_m2", &t.YAreaM2, area),
		number("yaw_length_m", &t.YawLengthM, length),
		number("heel_arm_m", &t.HeelArmM, between(0.1, length.most)),
	)
}

func regressionKeys(field *[]model.Regression) []key {
	return []key{sections("regression", field, model.Regression{}, regressionRowKeys)}
}

func regressionRowKeys(r *model.Regression) []key {
	const advice = "each row needs type, parameter, form, a, b and c"
	coefficient := between(-math.MaxInt32, math.MaxInt32)
	return []key{
		text("type", &r.Type, nil).required(advice),
		text("parameter", &r.Parameter, oneOf("B", "AF", "AL", "AOD", "C", "HC", "HBR")).required(advice),
		boolean("with_breadth", &r.WithBreadth),
		text("form", &r.Form, oneOf("P", "P/LOA", "P/B", "P/LOA^2", "P/(LOA*B)", "P/B^2")).required(advice),
		number("a", &r.A, coefficient).required(advice),
		number("b", &r.B, coefficient).required(advice),
		number("c", &r.C, coefficient).required(advice),
		number("min_loa_m", &r.MinLengthM, length),
		number("max_loa_m", &r.MaxLengthM, length),
		number("min_breadth_m", &r.MinBreadthM, breadth),
		number("max_breadth_m", &r.MaxBreadthM, breadth),
	}
}

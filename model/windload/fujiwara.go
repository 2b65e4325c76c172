package windload

import "math"

// fujiwara is the physical component model of Fujiwara, Ueno and Ikeda (2005).
type fujiwara struct {
	crossFlow float64 // C_CF
	fore, aft fujiwaraSector
	yawLever  float64 // L_N abeam
	heelLever float64 // L_K
}

// fujiwaraSector holds the components for wind from before or abaft the beam.
type fujiwaraSector struct {
	longitudinalFlow float64 // C_LF
	liftX, liftY     float64 // C_XLI and C_YLI
	additional       float64 // C_ALF
}

func newFujiwara(p Particulars) *fujiwara {
	l, b := p.LengthOverallM, p.BreadthM
	af, al, aod := p.FrontalAreaM2, p.LateralAreaM2, p.AboveDeckAreaM2
	c, hc, hbr := p.CentroidForwardM, p.CentroidHeightM, p.BridgeHeightM
	lift := math.Pi * al / (l * l)
	f := &fujiwara{
		crossFlow: 0.404 + 0.368*af/(b*hbr) + 0.902*hbr/l,
		fore: fujiwaraSector{
			longitudinalFlow: -0.922 + 0.507*al/(l*b) + 1.162*c/l,
			liftX:            0.458 + 3.245*al/(l*hbr) - 2.313*af/(b*hbr),
			liftY:            lift + 0.116 + 3.345*af/(l*b),
			additional:       -0.585 - 0.906*aod/al + 3.239*b/l,
		},
		aft: fujiwaraSector{
			longitudinalFlow: 0.018 - 5.091*b/l + 10.367*hc/l - 3.011*aod/(l*l) - 0.341*af/(b*b),
			liftX:            -1.901 + 12.727*al/(l*hbr) + 24.407*af/al - 40.310*b/l - 5.481*af/(b*hbr),
			liftY:            lift + 0.446 + 2.192*aod/(l*l),
			additional:       -0.314 - 1.117*aod/al,
		},
		yawLever:  0.927 * c / l,
		heelLever: 0.5,
	}
	if hc/l <= 0.097 {
		f.heelLever = 0.0737 * math.Pow(hc/l, -0.821)
	}
	return f
}

// at follows Ueno et al. (2012), eq. 1, but for the sign inside CY's bracket,
// which is misprinted there as a minus.
func (f *fujiwara) at(a angle) Coefficients {
	sector := &f.fore
	if a.cos < 0 {
		sector = &f.aft
	}
	s, c := a.sin, a.cos
	cy := f.crossFlow*s*s + sector.liftY*(c+s*s*c/2)*s*c
	return Coefficients{
		CX: sector.longitudinalFlow*c + sector.liftX*(s-s*c*c/2)*s*c + sector.additional*s*c*c*c,
		CY: cy,
		CN: cy * (f.yawLever - 0.149*(a.rad-math.Pi/2)),
		CK: cy * f.heelLever,
	}
}

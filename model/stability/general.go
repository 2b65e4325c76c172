package stability

// Criterion is one requirement that a quantity be at least so much.
type Criterion struct {
	Value, Least float64
}

// Pass reports whether the requirement is met.
func (c Criterion) Pass() bool { return c.Value >= c.Least-1e-9 } // a value on the limit passes, however it was rounded

// General holds the general criteria of the IS Code, part A, 2.2. Areas are in
// metre-radians, and those to 40° end at the flooding angle if that comes first.
type General struct {
	AreaTo30MRad   Criterion
	AreaTo40MRad   Criterion
	Area30To40MRad Criterion // zero if she floods by 30°
	LeverFrom30M   Criterion // the largest GZ at 30° or beyond
	PeakRad        Criterion // the heel of the largest GZ
	GMM            Criterion
	Pass           bool // all of them
}

func general(gz curve, gm, flooding float64) General {
	to30, to40 := gz.area(30*degree), gz.area(min(40*degree, flooding))
	g := General{
		AreaTo30MRad:   Criterion{to30, 0.055},
		AreaTo40MRad:   Criterion{to40, 0.090},
		Area30To40MRad: Criterion{0, 0.030},
		LeverFrom30M:   Criterion{gz.peak(30 * degree).LeverM, 0.20},
		PeakRad:        Criterion{gz.peak(0).HeelRad, 25 * degree},
		GMM:            Criterion{gm, 0.15},
	}
	if flooding > 30*degree {
		g.Area30To40MRad.Value = to40 - to30
	}
	g.Pass = g.AreaTo30MRad.Pass() && g.AreaTo40MRad.Pass() && g.Area30To40MRad.Pass() &&
		g.LeverFrom30M.Pass() && g.PeakRad.Pass() && g.GMM.Pass()
	return g
}

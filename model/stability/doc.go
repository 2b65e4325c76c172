// Package stability applies the intact stability criteria of the IMO 2008 IS
// Code (part A, 2.2 and 2.3) to a loading condition, finds the wind at which the
// weather criterion would fail, and estimates GM from the roll.
//
// [Assess] does the work of one loading condition. The methods of its
// [Assessment] that take a wind or a lever are cheap and do not allocate.
//
// The righting lever curve is the table's points joined by straight lines, and is
// odd about the upright. It is integrated and intersected exactly and never
// extrapolated: a table too short for the criteria gives a [ShortTableError].
// Stability data are never estimated: a condition without them gives a [MissingError].
//
// The results are not an approved stability calculation.
package stability

import "math"

const (
	gravity = 9.81 // m/s², as in the Code
	degree  = math.Pi / 180

	// angleSlack absorbs the rounding in turning a table's degrees into radians.
	angleSlack = 1e-9
)

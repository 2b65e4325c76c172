package score

import (
	"fmt"
	"math"

	"seatrial/internal/calc"
)

// endingS is the length of an ending. No voyage may be shorter.
const endingS = 30 * calc.MinuteS

// ending describes the last half hour of a voyage.
type ending struct {
	courseLostS     float64
	mostHeelDeg     float64
	rollRMSDeg      float64
	meanSpeedKn     float64
	meanSeaAngleDeg float64
}

func (r *run) ending() ending {
	var e ending
	var rollDeg2 float64
	for _, t := range r.Truth[len(r.Truth)-endingS:] {
		if t.CourseLost {
			e.courseLostS++
		}
		e.mostHeelDeg = max(e.mostHeelDeg, math.Abs(t.HeelDeg))
		rollDeg2 += calc.Square(t.RollDeg()) / endingS
		e.meanSpeedKn += t.SpeedKn / endingS
		e.meanSeaAngleDeg += math.Abs(t.SeaAngleDeg) / endingS
	}
	e.rollRMSDeg = math.Sqrt(rollDeg2)
	return e
}

func (e ending) String() string {
	return fmt.Sprintf("lost %4.0f s, heel to %2.0f°, roll %.1f° rms, %4.1f kn, sea at %3.0f°",
		e.courseLostS, e.mostHeelDeg, e.rollRMSDeg, e.meanSpeedKn, e.meanSeaAngleDeg)
}

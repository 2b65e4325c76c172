package sim

// Side is the side to which a turn is made.
type Side int

// The sides. Their values are the signs of the turns.
const (
	Port        Side = -1
	ShorterSide Side = 0
	Starboard   Side = 1
)

// Orders are what the officer wants.
type Orders struct {
	CourseDeg  float64
	SpeedKn    float64
	OverGround bool    // the course is a track, and the autopilot allows for leeway and stream
	RateDegMin float64 // of a turn; zero gives a radius of four lengths
	TurnSide   Side    // returns to ShorterSide when less than 90° is left

	Held       bool // thrusters, tugs and lines hold her to the course, and to the speed over the ground
	EngineDead bool
	TrawlPullN float64
}

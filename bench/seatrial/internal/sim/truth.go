package sim

import (
	"fmt"
	"math"

	"seatrial/internal/calc"
)

// Truth is one second of what really happened. Angles are positive to starboard.
// The JSON names are those of truth.jsonl.
type Truth struct {
	WindMS       float64 `json:"Wind"` // at 10 m, smoothed over 30 s
	GustMS       float64 `json:"Gust"` // the same over 2 s
	WindAngleDeg float64 `json:"WindAngle"`
	SeaAngleDeg  float64 `json:"SeaAngle"`
	SeaHeightM   float64 `json:"Hs"` // without the swell

	HeadingDeg    float64 `json:"Heading"`
	SpeedKn       float64 `json:"Speed"` // through the water
	HeelDeg       float64 `json:"Heel"`
	MeanHeelDeg   float64 `json:"MeanHeel"`
	RudderDeg     float64 `json:"Rudder"`
	MeanRudderDeg float64 `json:"MeanRudder"`
	LeewayDeg     float64 `json:"Drift"`     // positive when she slides to port
	OffCourseDeg  float64 `json:"OffCourse"` // the autopilot's aim less her heading

	ThrusterUse float64 `json:"ThrusterUse"` // the share of the bow thruster that the wind needs while she is held
	AnchorUse   float64 `json:"AnchorUse"`   // the chain's pull over the anchor's holding
	DraggedM    float64 `json:"Dragged"`     // since the start

	Steered    bool `json:"Steered"` // neither held nor at anchor
	Turning    bool `json:"Turning"`
	CourseLost bool `json:"Lost"`   // for 20 s, the rudder has been beaten or she has slid sideways
	Faulty     bool `json:"Faulty"` // a fault spoils the readings
	Held       bool `json:"Hold"`
}

// String gives the figures that explain most alerts.
func (t Truth) String() string {
	return fmt.Sprintf("[wind %.0f m/s at %.0f°, Hs %.1f, %.1f kn, rudder %.0f, leeway %.0f, off %.0f, heel %.0f]",
		t.WindMS, t.WindAngleDeg, t.SeaHeightM, t.SpeedKn, t.MeanRudderDeg, t.LeewayDeg, t.OffCourseDeg, t.HeelDeg)
}

// RollDeg is her heel less its mean.
func (t Truth) RollDeg() float64 { return t.HeelDeg - t.MeanHeelDeg }

// updateTruth must be called once a second.
func (v *Voyage) updateTruth() {
	const (
		meanS      = 30
		gustS      = 2
		leewayS    = 20
		lostAfterS = 20
	)
	ship, truth := v.Ship, &v.truth
	offBowDeg := func(fromDeg float64) float64 {
		return calc.SignedRad(fromDeg*calc.RadPerDeg-ship.HeadingRad) / calc.RadPerDeg
	}
	windMS := v.wind.atMastMS.Length()
	truth.WindMS += (windMS - truth.WindMS) / meanS
	truth.GustMS += (windMS - truth.GustMS) / gustS
	truth.WindAngleDeg = offBowDeg(v.Weather.WindFromDeg + v.Weather.LocalVeerDeg)
	truth.SeaAngleDeg = offBowDeg(v.sea.fromDeg)
	truth.SeaHeightM = v.sea.heightM

	truth.HeadingDeg = calc.CompassDeg(ship.HeadingRad)
	truth.SpeedKn = ship.SurgeMS / calc.MSPerKn
	truth.HeelDeg = ship.HeelRad / calc.RadPerDeg
	truth.MeanHeelDeg += (truth.HeelDeg - truth.MeanHeelDeg) / meanS
	truth.RudderDeg = ship.RudderRad / calc.RadPerDeg
	truth.MeanRudderDeg += (truth.RudderDeg - truth.MeanRudderDeg) / meanS
	leewayDeg := math.Atan2(-ship.SwayMS, math.Abs(ship.SurgeMS)) / calc.RadPerDeg
	truth.LeewayDeg += (leewayDeg - truth.LeewayDeg) / leewayS
	truth.OffCourseDeg = v.autopilot.offRad / calc.RadPerDeg

	truth.Steered = !v.Orders.Held && v.Anchor == nil
	truth.Turning = v.autopilot.turning
	truth.Faulty = v.Instruments.Faulty
	truth.Held = v.Orders.Held
	if truth.Steered && (v.rudderIsBeaten() || v.slidesSideways()) {
		v.lostForS++
	} else {
		v.lostForS = 0
	}
	truth.CourseLost = v.lostForS >= lostAfterS
}

// rudderIsBeaten reports whether the rudder is hard over, and her head is well off and not coming back.
func (v *Voyage) rudderIsBeaten() bool {
	const (
		hardOverDeg        = 33
		wellOffDeg         = 15
		returnRadPerLength = 0.05
		leastReturnSpeedMS = 1
	)
	returnRadS := v.autopilot.yawRateRadS * math.Copysign(1, v.truth.OffCourseDeg)
	return math.Abs(v.truth.RudderDeg) > hardOverDeg &&
		math.Abs(v.truth.OffCourseDeg) > wellOffDeg &&
		returnRadS < returnRadPerLength*max(v.Ship.SurgeMS, leastReturnSpeedMS)/v.Ship.LengthM
}

// slidesSideways reports whether she has much leeway that an ordered turn does not explain.
func (v *Voyage) slidesSideways() bool {
	const (
		muchLeewayDeg    = 20
		turnRadPerLength = 0.1
	)
	swinging := math.Abs(v.autopilot.yawRateRadS) > turnRadPerLength*v.Ship.SurgeMS/v.Ship.LengthM
	inOrderedTurn := v.truth.Turning && swinging
	return math.Abs(v.truth.LeewayDeg) >= muchLeewayDeg && !inOrderedTurn
}

package scenario

// giveWayDeg is the alteration to starboard for another ship.
const giveWayDeg = 30

// navigator alters course for waypoints and gives way to traffic, at these mean intervals.
type navigator struct{ waypointS, trafficS float64 }

func (n navigator) script(v *voyage) step {
	const (
		alterationDeg = 40
		giveWayS      = 600
	)
	courseDeg := v.anyDirectionDeg()
	nextWaypointS := n.waypointS
	meetingS := n.trafficS
	return func(timeS float64) {
		if timeS > nextWaypointS {
			courseDeg += alterationDeg * v.random.NormFloat64()
			nextWaypointS = timeS + n.waypointS*v.uniform(0.5, 1)
		}
		if timeS > meetingS+giveWayS {
			meetingS = timeS + n.trafficS*v.random.ExpFloat64()
		}
		v.Orders.CourseDeg = courseDeg
		if timeS > meetingS {
			v.Orders.CourseDeg += giveWayDeg
		}
	}
}

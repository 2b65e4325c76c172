package steering

import (
	"beamwind/advisor/internal/figure"
	"beamwind/model/helm"
)

// Prospect is how she would fare on another heading or at another speed.
type Prospect struct {
	// Helm is "ok", "counter-rudder", "cannot-hold" or, too slow to steer, "holding".
	Helm        string
	Usage       figure.Number // of the rudder, for the worse hull form
	GustHeelDeg figure.Number
}

// Prospect needs an assessment that is Known.
func (a *Assessment) Prospect(s helm.Situation) Prospect {
	b := a.Helm.Balance(s)
	p := Prospect{Helm: "ok", Usage: figure.Of(b.Worst.Usage)}
	switch {
	case !b.Status.Steering() || a.in.Ship.Propeller.Azimuth:
		p = Prospect{Helm: "holding"}
	case b.Status != helm.OK:
		p.Helm = "cannot-hold"
	case a.lacksReserve(&b):
		p.Helm = "counter-rudder"
	}
	l := a.in.Loading
	s.Wind.SpeedMS = a.in.Seen.Wind.GustMS
	leverM := l.LeverM(l.Loads.Load(s.Exposure))
	leverM.Value *= a.in.Situation.LeadingSign()
	p.GustHeelDeg = l.HeelDeg(leverM)
	return p
}

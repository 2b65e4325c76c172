package steering

import (
	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/situation"
	"beamwind/model/helm"
)

// pilotWindMS is the wind under which poor steering at pilot speed is only a caution.
const pilotWindMS = 12.0

// Regime is the kind of situation that decides which steering alerts apply.
type Regime uint8

// The regimes.
const (
	NotSteered  Regime = iota // there is no ship, she lies fast, or she is moored and no steering alert stands
	MooredAgain               // she is moored and has stopped, and a steering alert still stands
	unobserved                // the wind's angle or her speed is missing
	withoutWay                // she is too slow to steer, or going astern
	Handled                   // she is berthing or sailing, and thruster-limit judges her
	creeping                  // she is slow in a moderate wind, or lies in one place in a tideway
	underWay
)

func (a *Assessment) steeringRegime() Regime {
	if a.in.Situation.Fast {
		return NotSteered
	}
	// An alert that rose because she was under way is not cleared by losing GNSS.
	if groundMS := a.in.Seen.Way.GroundSpeedMS(); a.in.Situation.Mode == situation.Moored && !situation.UnderWayWhileMoored(&a.in.Seen.Way) {
		switch {
		case !a.in.Standing.CriticalWind && !a.in.Standing.CounterRudder && !a.in.Standing.LowSteerage:
			return NotSteered
		case a.in.Seen.Way.HasGround && groundMS < a.in.Ship.ClearingShare()*situation.MooredSpeedMS:
			return MooredAgain
		}
	}
	switch {
	case !a.Known:
		return unobserved
	case !a.Steers():
		return withoutWay
	case a.isHandled():
		return Handled
	case a.Present.SpeedMS < situation.PilotSpeedMS && a.in.Seen.Wind.SteadyMS < pilotWindMS, a.in.Seen.Lying:
		return creeping
	}
	return underWay
}

// isHandled reports whether she is berthing or sailing, and so has more to steer with than the thrust of her
// present speed. Above pilot speed her thrusters and tugs do little, so a kick ahead must hold her
// course, unless thruster-limit already says that she cannot be held.
func (a *Assessment) isHandled() bool {
	call := &a.in.Situation.Call
	inPort := a.in.Situation.Mode == situation.Harbour && call.Slow || call.Inbound || call.Inside && a.in.Situation.Pace.Gaining()
	switch {
	case !inPort || a.overpowered == alert.Exceeded:
		return false
	case a.in.Situation.SpeedMS < situation.PilotSpeedMS, call.Inbound && HoldingUse(a.WorstHold(a.in.Seen.Wind.SteadyMS)) >= 1:
		return true
	}
	kicked := a.Present.AtSpeed(max(a.in.Situation.SpeedMS, a.in.Loading.Particulars.MaxSpeedMS/2))
	return a.Helm.Balance(kicked).Status == helm.OK || a.in.Standing.ThrusterLimit
}

// treatment turns what the model and her rudder say into one alert's finding.
type treatment func(a *Assessment, said alert.Finding) alert.Finding

// treatments says what each steering alert does in each regime.
var treatments = [...]struct {
	sounding treatment // critical-wind and counter-rudder
	caution  treatment // low-steerage
}{
	NotSteered:  {doesNotApply, doesNotApply},
	MooredAgain: {clearsNow, clearsNow},
	unobserved:  {asSaid, cannotTell},
	withoutWay:  {staysUntilWindEases, staysWhileLyingInWind},
	Handled:     {clearsNow, clearsNow},
	creeping:    {leftToCaution, asSaid},
	underWay:    {asSaid, leftToWarning},
}

func doesNotApply(*Assessment, alert.Finding) alert.Finding   { return alert.NotApplicable }
func asSaid(_ *Assessment, said alert.Finding) alert.Finding  { return said }
func cannotTell(a *Assessment, _ alert.Finding) alert.Finding { return a.in.Finding(alert.Unknown) }
func clearsNow(a *Assessment, _ alert.Finding) alert.Finding  { return a.ByWindAndSpeed(alert.Inside) }

// staysUntilWindEases is for a ship that has lost way. At sea that cures nothing.
func staysUntilWindEases(a *Assessment, _ alert.Finding) alert.Finding {
	if a.windEased() || a.in.Situation.Mode != situation.AtSea {
		return a.ByWindAndSpeed(alert.Inside)
	}
	return a.ByWindAndSpeed(alert.Marginal)
}

// staysWhileLyingInWind keeps the caution steady at anchor, where the tide takes
// the log to and fro across the steerage speed.
func staysWhileLyingInWind(a *Assessment, _ alert.Finding) alert.Finding {
	if a.in.Seen.Lying && a.in.Seen.Wind.SteadyMS > pilotWindMS/3 {
		return a.ByWindAndSpeed(alert.Marginal)
	}
	return a.ByWindAndSpeed(alert.Inside)
}

// leftToCaution lets an alert clear, and not rise.
func leftToCaution(a *Assessment, said alert.Finding) alert.Finding {
	if a.windEased() && a.Present.SpeedMS < a.in.Ship.ClearingShare()*situation.PilotSpeedMS {
		return a.ByWindAndSpeed(alert.Inside)
	}
	return said.WithoutRising()
}

// leftToWarning ends the caution when counter-rudder has taken over from it.
func leftToWarning(a *Assessment, said alert.Finding) alert.Finding {
	if a.in.Standing.CounterRudder {
		return a.ByWindAndSpeed(alert.Inside)
	}
	return said.WithoutRising()
}

func (a *Assessment) windEased() bool {
	return a.in.Seen.Wind.SettledMS < a.in.Ship.ClearingShare()*pilotWindMS
}

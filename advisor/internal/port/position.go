package port

import (
	"math/cmplx"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/model"
	"beamwind/nmea"
)

// along returns the part of an offset that lies in the direction of another.
func along(o, toward instrument.Offset) float64 {
	return real(o*cmplx.Conj(toward)) / max(cmplx.Abs(toward), 1e-9)
}

// pointing returns a metre along her heading, or zero with no heading. An offset
// on board, multiplied by it, is that offset over the ground.
func pointing(headingRad nmea.Optional) instrument.Offset {
	if !headingRad.Valid {
		return 0
	}
	return cmplx.Rect(1, headingRad.Value)
}

// antenna returns the antenna's offset from midships, and how far forward or aft of that it may really be.
func antenna(s *model.Ship) (at instrument.Offset, doubtM float64) {
	if s.GNSSForwardM == nil {
		return complex(0, s.GNSSStarboardM), 0.4 * s.LengthOverallM
	}
	return complex(*s.GNSSForwardM, s.GNSSStarboardM), 0
}

func (a *Assessment) judgePosition() alert.Finding {
	// The sensors withhold a receiver for half a minute after a single jump.
	const silentS, doubtedS, backS = 30, 90, 30
	if !a.Anchor.watched && !a.Berth.needsPosition {
		return alert.NotApplicable
	}
	f := alert.Finding{Verdict: alert.ExceededIf(!a.in.Seen.Fix.Known), RiseS: silentS - instrument.FixLastsS, ClearS: backS}
	if a.in.Seen.Fix.Withheld {
		f.RiseS = doubtedS - instrument.FixLastsS
	}
	if f.Verdict == alert.Inside && !a.in.Standing.PositionLost {
		f.Verdict = alert.Marginal // so that a position which is lost most of the time raises it
	}
	return f
}

func (a *Assessment) positionLostText(*alert.Finding) alert.Text {
	if a.Anchor.watched {
		return alert.Text{Cause: "The anchor watch has no position.", Past: "The anchor watch had no position.", Then: "Check for dragging by radar or bearings."}
	}
	return alert.Text{Cause: "The berth watch has no position.", Past: "The berth watch had no position.", Then: "Watch the moorings."}
}

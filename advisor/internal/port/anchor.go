package port

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors/instrument"
	"beamwind/advisor/internal/situation"
	"beamwind/internal/units"
	"beamwind/model"
	"beamwind/model/mooring"
	"beamwind/nmea"
)

// Anchor is the crew's word on how she has anchored. The advisor's Anchor describes it.
type Anchor struct {
	CableM     float64
	DepthM     float64
	Ground     string
	BearingDeg *float64
	DistanceM  *float64
	KeepPlace  bool
}

// AnchorWatch is kept across a restart.
type AnchorWatch struct {
	At         time.Time `json:"at"`
	CableM     float64   `json:"cable_m"` // zero if it was not given
	DepthM     float64   `json:"depth_m"` // zero until it is known
	GoodGround bool      `json:"good_ground"`

	// The anchor lay this far from the hawse, when she was at From. That is unknown until there is a position.
	NorthM float64         `json:"north_m"`
	EastM  float64         `json:"east_m"`
	From   instrument.Pose `json:"from"`

	LeavingS int  `json:"leaving_ticks"`
	Left     bool `json:"left"` // she has steamed out of the circle
}

// AnchorAssessment is what the anchor watch shows. The advisor's AnchorState describes its figures.
type AnchorAssessment struct {
	Watching                       bool
	LatDeg, LonDeg                 figure.Number
	BearingDeg, DistanceM, RadiusM figure.Number
	HawseForwardM                  figure.Number
	LoadT, HoldingT, Use           figure.Number
	LimitMS, AdvisedCableM         figure.Number

	watched, left bool
	measured      bool    // there is a position, and the anchor has a place
	beyondM       float64 // the hawse, outside the circle; negative inside
	marginM       float64
	byAntenna     bool // a heading is missing now, or was when the anchor was placed
	lostHeading   bool // it is missing only now

	assumedCable, estimatedGear bool
	settledUse                  float64 // by which anchor-load clears
}

func (c *Anchor) check() error {
	const mostCableM, mostDepthM = 2000, 500
	switch {
	case !(c.CableM >= 0 && c.CableM <= mostCableM):
		return fmt.Errorf("cable_m must be from 0 to %d metres (one shackle is 27.5 m)", mostCableM)
	case !(c.DepthM >= 0 && c.DepthM <= mostDepthM):
		return fmt.Errorf("depth_m must be from 0 to %d metres", mostDepthM)
	case c.Ground != "" && c.Ground != "good" && c.Ground != "poor":
		return fmt.Errorf("unknown ground %q: use good or poor", c.Ground)
	case (c.BearingDeg == nil) != (c.DistanceM == nil):
		return errors.New("the anchor's position needs both bearing_deg and distance_m")
	case c.BearingDeg == nil:
		return nil
	case c.KeepPlace:
		return errors.New("give either keep_place, or bearing_deg and distance_m")
	case !(*c.BearingDeg >= 0 && *c.BearingDeg <= 360):
		return errors.New("bearing_deg must be from 0 to 360 degrees true")
	case !(*c.DistanceM >= 0 && *c.DistanceM <= mostCableM):
		return fmt.Errorf("distance_m must be from 0 to %d metres", mostCableM)
	}
	return nil
}

// NewAnchorWatch returns old itself if the command asks for no change.
func NewAnchorWatch(her *model.Ship, now Lying, c *Anchor, old *AnchorWatch) (*AnchorWatch, error) {
	if old != nil && old.Left {
		old = nil
	}
	if c == nil && old != nil {
		return old, nil
	}
	c = cmp.Or(c, &Anchor{})
	if err := c.check(); err != nil {
		return nil, err
	}
	var w AnchorWatch
	switch {
	case c.KeepPlace && old == nil:
		return nil, errors.New("keep_place needs an anchor watch, and none is set")
	case old != nil && (c.KeepPlace || c.BearingDeg != nil):
		w = *old
	}
	w.At = now.UTC
	w.CableM = cmp.Or(c.CableM, w.CableM)
	w.DepthM = cmp.Or(c.DepthM, w.DepthM, now.DepthM)
	w.GoodGround = c.Ground == "good" || c.Ground == "" && w.GoodGround
	if !c.KeepPlace {
		w.From = now.Pose
	}
	if c.BearingDeg != nil {
		toAnchor := cmplx.Rect(*c.DistanceM, *c.BearingDeg*units.Degree)
		w.NorthM = real(toAnchor)
		w.EastM = imag(toAnchor)
	}
	switch leastM := w.DepthM + hawseHeightM(her); {
	case w.CableM == 0:
	case w.CableM <= leastM:
		return nil, fmt.Errorf("%g m of cable does not reach the seabed, which is %.0f m below the hawse: "+
			"give the length in metres (one shackle is 27.5 m)", w.CableM, leastM)
	case c.DistanceM != nil && *c.DistanceM > w.CableM:
		return nil, fmt.Errorf("the anchor cannot be %g m away with only %g m of cable", *c.DistanceM, w.CableM)
	}
	return &w, nil
}

func hawseForwardM(s *model.Ship) float64 {
	return cmp.Or(s.Anchor.HawseForwardM, 0.47*s.LengthOverallM)
}

func hawseHeightM(s *model.Ship) float64 {
	return cmp.Or(s.Anchor.HawseHeightM, min(0.06*s.LengthOverallM, 15))
}

// cable takes an unknown depth as none, which gives the longest reach.
func (w *AnchorWatch) cable(s *model.Ship) mooring.Cable {
	const usualDepthM = 25
	// 4D + 145 m is the Japanese rule for heavy weather. Small craft veer less.
	usualM := 4*cmp.Or(w.DepthM, usualDepthM) + min(max(2*s.LengthOverallM, 50), 145)
	usualM = max(usualM, 1.1*math.Hypot(w.NorthM, w.EastM))
	return mooring.Cable{HeightM: w.DepthM + hawseHeightM(s), LengthM: cmp.Or(w.CableM, usualM)}
}

func (a *Assessment) assessAnchor(w *AnchorWatch, current *stream, dtS int) {
	if w == nil {
		*current = stream{}
		return
	}
	seen := &a.in.Seen
	if !w.From.HasPlace {
		w.From = seen.Fix.Pose(seen.Way.HeadingRad)
	}
	w.DepthM = cmp.Or(w.DepthM, seen.DepthM.Value)
	found := &a.Anchor
	found.HawseForwardM = figure.Of(hawseForwardM(&a.in.Ship.Ship))
	if w.From.HasPlace {
		a.measureSwing(w)
	}
	w.noteLeaving(found.beyondM > 0 && a.steamsAway(situation.MooredSpeedMS), dtS)
	found.left = w.Left
	found.watched = !w.Left
	found.Watching = found.watched && found.measured
	if found.watched {
		found.assumedCable = w.CableM == 0
		current.update(&seen.Way, dtS)
		a.assessAnchorLoad(w, *current)
	}
}

// measureSwing finds how far the hawse is from the anchor, and how far it may be.
func (a *Assessment) measureSwing(w *AnchorWatch) {
	her := &a.in.Ship.Ship
	s := &a.Anchor
	antennaAt, doubtM := antenna(her)
	toHawse := complex(hawseForwardM(her), 0) - antennaAt
	then := pointing(w.From.HeadingRad)
	now := pointing(a.in.Seen.Way.HeadingRad)
	anchor := w.From.Place.Plus(toHawse*then + complex(w.NorthM, w.EastM))
	s.LatDeg = figure.Degrees(anchor.LatitudeRad)
	s.LonDeg = figure.Degrees(anchor.LongitudeRad)

	// The margin allows for the error of the fix, and for two degrees of heading.
	s.marginM = 15 + 0.035*cmplx.Abs(toHawse)
	radiusM := w.cable(her).TautReachM() + s.marginM
	for _, heading := range [...]instrument.Offset{then, now} {
		if heading == 0 { // the antenna stands for the hawse
			radiusM += cmplx.Abs(toHawse) + doubtM
			s.byAntenna = !w.Left
		}
	}
	s.lostHeading = now == 0 && then != 0
	s.RadiusM = figure.Of(radiusM)
	p := &a.in.Seen.Fix
	if !p.Known {
		return
	}
	fromAnchor := func(antenna instrument.Place) instrument.Offset { return antenna.From(anchor) + toHawse*now }
	hawse := fromAnchor(p.Smoothed)
	if then != 0 && now != 0 {
		radiusM += cmplx.Abs(hawse) - nearestM(hawse, instrument.Scaled(now-then, doubtM))
	}
	distanceM := p.Least(func(antenna instrument.Place) float64 { return cmplx.Abs(fromAnchor(antenna)) })
	s.measured = true
	s.beyondM = distanceM - radiusM
	s.RadiusM = figure.Of(radiusM)
	s.DistanceM = figure.Of(distanceM)
	s.BearingDeg = figure.Direction(nmea.Some(cmplx.Phase(-hawse)))
}

// nearestM returns the least size of an offset that may be wrong by up to doubt, either way.
func nearestM(o, doubt instrument.Offset) float64 {
	sizeM := cmplx.Abs(doubt)
	if sizeM == 0 {
		return cmplx.Abs(o)
	}
	share := min(max(along(o, doubt)/sizeM, -1), 1)
	return cmplx.Abs(o - instrument.Scaled(doubt, share))
}

// steamsAway reports whether she is leaving under power. A ship that steams
// up to her anchor while she drags has it ahead.
func (a *Assessment) steamsAway(leastMS float64) bool {
	s := &a.Anchor
	course := a.in.Seen.CourseRad
	opening := course.Valid && math.Abs(figure.SignedDeg(s.BearingDeg.Value-course.Value/units.Degree)) > 90
	return a.Anchor.measured && opening && a.steaming(leastMS)
}

func (w *AnchorWatch) noteLeaving(leaving bool, dtS int) {
	const leftS = 60
	if leaving {
		w.LeavingS = min(w.LeavingS+dtS, leftS)
	} else {
		w.LeavingS = 0
	}
	w.Left = w.Left || w.LeavingS == leftS
}

func (a *Assessment) judgeDrag() alert.Finding {
	const riseS = 30
	s := &a.Anchor
	f := alert.Finding{RiseS: riseS, ClearS: lullS}
	switch {
	case !s.watched:
		return alert.NotApplicable
	case !s.measured, s.beyondM <= 0 && s.lostHeading:
		f.Verdict = alert.Unknown
	case s.beyondM > 0 && !a.steamsAway(units.Knot):
		f.Verdict = alert.Exceeded
	case s.beyondM > -s.marginM/3:
		f.Verdict = alert.Marginal
	default:
		f.Verdict = alert.Inside
	}
	f.Severity = s.DistanceM.Value
	return f.With(s.DistanceM, s.RadiusM)
}

func (a *Assessment) dragGist() alert.Gist { return distanceGist(a.Anchor.DistanceM.Value) }

// distanceGist has a text written again each time that a distance has grown by about a half.
func distanceGist(m float64) alert.Gist { return alert.Gist{Magnitude: math.Pow(m, 0.25)} }

func (a *Assessment) dragText(f *alert.Finding) alert.Text {
	cause := fmt.Sprintf("The anchor is dragging: the distance to the bow reached %.0f m, limit %.0f m.", f.Value.Value, f.Limit.Value)
	past := fmt.Sprintf("The anchor dragged: the distance to the bow reached %.0f m.", f.Value.Value)
	return alert.Text{Cause: cause, Past: past, Then: "Start the engine and call the master."}
}

package port

import (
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
)

// Mooring is the crew's word on how she lies alongside. The advisor's Mooring describes it.
type Mooring struct {
	Quay      string  `json:"quay,omitempty"`
	CapacityT float64 `json:"capacity_t,omitempty"`
	Lines     int     `json:"lines,omitempty"`
	MBLT      float64 `json:"mbl_t,omitempty"`
	Bollards  string  `json:"bollards,omitempty"`
}

// BerthWatch is kept across a restart.
type BerthWatch struct {
	At      time.Time       `json:"at"`
	Mooring Mooring         `json:"mooring"`
	Berth   instrument.Pose `json:"berth"` // unknown until she has lain still
	// AcrossTicks counts the seconds in which she lay still across a wind, as a ship at anchor does not.
	AcrossS int  `json:"across_ticks"`
	Left    bool `json:"left"` // she has moved away under power
}

// BerthAssessment is what the berth watch shows. The advisor's MooringState describes its figures.
type BerthAssessment struct {
	Watching                    bool
	BowMovedM, SternMovedM      figure.Number
	BowForceT, SternForceT      figure.Number
	Use, LimitMS, LowestLimitMS figure.Number
	PlanningT, PlanningWindMS   figure.Number

	capacityT     float64 // zero if it was not given
	needsPosition bool
	left          bool
	moving        alert.Verdict
	settledUse    float64 // by which mooring-load clears
}

const (
	// She has moved when an end is this far from its place.
	movedM = 10
	// A lighter wind parts no line.
	leastMovingWindMS = 5
	settledS          = 90
	acrossS           = 30
)

func (c *Mooring) check() error {
	const mostCapacityT, mostLines, mostMBLT = 10_000, 60, 1000
	switch {
	case c.Quay != "port" && c.Quay != "starboard":
		return errors.New(`the side of the quay is missing: set "quay" to "port" or "starboard"`)
	case !(c.CapacityT >= 0 && c.CapacityT <= mostCapacityT):
		return fmt.Errorf("capacity_t must be from 0 to %d tonnes", mostCapacityT)
	case c.Lines < 0 || c.Lines > mostLines:
		return fmt.Errorf("lines must be from 0 to %d", mostLines)
	case !(c.MBLT >= 0 && c.MBLT <= mostMBLT):
		return fmt.Errorf("mbl_t must be from 0 to %d tonnes", mostMBLT)
	case (c.Lines == 0) != (c.MBLT == 0):
		return errors.New("give both the number of lines and mbl_t, the breaking load of one line")
	case c.Bollards != "" && c.Bollards != "edge" && c.Bollards != "back":
		return fmt.Errorf("unknown place of the bollards %q: use edge or back", c.Bollards)
	}
	return nil
}

// NewBerthWatch takes her present place for the berth if she lies still. Otherwise it keeps the
// old one, so that correcting the moorings does not end an alarm.
func NewBerthWatch(now Lying, c *Mooring, old *BerthWatch) (*BerthWatch, error) {
	var w BerthWatch
	if old != nil && !old.Left {
		w = *old
	}
	w.At = now.UTC
	if c != nil {
		if err := c.check(); err != nil {
			return nil, err
		}
		w.Mooring = *c
	}
	if now.StillS >= settledS && now.Pose.HasPlace {
		w.Berth = now.Pose
	}
	return &w, nil
}

func (a *Assessment) assessBerth(w *BerthWatch, recentMS *float64, dtS int) {
	b := &a.Berth
	b.moving = alert.Off
	if w == nil {
		*recentMS = 0
		return
	}
	c := &w.Mooring
	b.capacityT = c.CapacityT
	w.settle(a, dtS)
	if w.Berth.HasPlace && !w.Left {
		b.moving = w.judgeMovement(a)
	}
	b.left = w.Left && (a.in.Situation.Pace.SpeedMS() >= situation.MooredSpeedMS || a.in.Standing.CheckMode)
	if w.Left {
		b.moving = alert.Off
		return
	}
	b.needsPosition = w.Berth.HasPlace || c.Quay != ""
	b.Watching = w.Berth.HasPlace && a.in.Seen.Fix.Known
	if a.in.Loading != nil && c.Quay != "" {
		a.assessMooringLoad(c, recentMS, dtS)
	}
}

// settle takes the place where she has come to rest for her berth, unless the wind has put her there.
func (w *BerthWatch) settle(a *Assessment, dtS int) {
	p := &a.in.Seen.Fix
	if a.in.Situation.StillS < settledS || !p.Known {
		return
	}
	here := p.Pose(a.in.Seen.Way.HeadingRad)
	bow, stern := w.moved(a, p.Smoothed)
	shifted := max(cmplx.Abs(bow), cmplx.Abs(stern)) > movedM
	switch {
	case !w.Berth.HasPlace, w.Left, shifted && !a.in.Standing.BerthMoving && !a.blownOff(bow, stern):
		w.Berth = here
		w.AcrossS = 0
		w.Left = false
	case !w.Berth.HeadingRad.Valid:
		w.Berth.HeadingRad = here.HeadingRad
	}
	seen := &a.in.Seen.Wind
	if seen.OffBow.Valid && seen.SteadyMS >= leastMovingWindMS && math.Abs(seen.OffBow.Value) > 30*units.Degree && !shifted {
		w.AcrossS = min(w.AcrossS+dtS, acrossS)
	}
}

// moved returns how far her bow and her stern are from their places. With no heading, both move as the antenna.
func (w *BerthWatch) moved(a *Assessment, antennaAt instrument.Place) (bow, stern instrument.Offset) {
	shift := antennaAt.From(w.Berth.Place)
	then := pointing(w.Berth.HeadingRad)
	now := pointing(a.in.Seen.Way.HeadingRad)
	if then == 0 || now == 0 {
		return shift, shift
	}
	onBoard, _ := antenna(&a.in.Ship.Ship)
	end := complex(a.in.Ship.LengthOverallM/2, 0)
	return shift + (end-onBoard)*(now-then), shift + (-end-onBoard)*(now-then)
}

// blownOff reports whether the wind could have moved the end that has gone furthest. An unknown wind could.
func (a *Assessment) blownOff(bow, stern instrument.Offset) bool {
	furthest := bow
	if cmplx.Abs(stern) > cmplx.Abs(bow) {
		furthest = stern
	}
	toward := a.downwind()
	if seen := &a.in.Seen.Wind; seen.Known && seen.GustMS < leastMovingWindMS {
		return false
	}
	return toward == 0 || along(furthest, toward) > 0
}

// underPower reports whether she is leaving by her own engine. Shafts that have been turning for long
// may be at no pitch, so in a strong wind they do not explain a movement sideways. In a gale the engine
// is started as a precaution, and the wind can drive her astern along the quay.
func (a *Assessment) underPower(w *BerthWatch, bow, stern instrument.Offset) bool {
	const kickS, galeMS = 120, 17.2
	p := &a.in.Situation.Pace
	shift := bow + stern
	aheadM := along(shift, pointing(w.Berth.HeadingRad))
	alongQuay := math.Abs(aheadM) > 0.8*cmplx.Abs(shift) && cmplx.Abs(bow-stern) < cmplx.Abs(shift)
	startedS := 900
	if max(a.in.Seen.Wind.SteadyMS, a.in.Seen.Wind.TenMinuteMS) >= galeMS {
		startedS = 300
		alongQuay = alongQuay && (aheadM > 0 || !a.blownOff(bow, stern))
	}
	switch {
	case !p.HasShafts:
		return alongQuay || a.steaming(units.Knot)
	case p.TurningS > startedS:
		return alongQuay || a.steaming(units.Knot) || a.in.Seen.Wind.SteadyMS < situation.StrongWindMS
	}
	return p.Driven() || p.HasTurned && p.IdleS < kickS
}

func (w *BerthWatch) judgeMovement(a *Assessment) alert.Verdict {
	p := &a.in.Seen.Fix
	if !p.Known {
		return alert.Unknown
	}
	bow, stern := w.moved(a, p.Smoothed)
	a.Berth.BowMovedM = figure.Of(cmplx.Abs(bow))
	a.Berth.SternMovedM = figure.Of(cmplx.Abs(stern))
	furthestM := p.Least(func(antenna instrument.Place) float64 {
		bow, stern := w.moved(a, antenna)
		return max(cmplx.Abs(bow), cmplx.Abs(stern))
	})
	stands := a.in.Standing.BerthMoving
	lostHeading := w.Berth.HeadingRad.Valid && !a.in.Seen.Way.HeadingRad.Valid
	switch {
	case furthestM <= movedM && lostHeading:
		return alert.Unknown
	case furthestM < movedM/2:
		return alert.Inside
	case furthestM <= movedM:
		return alert.Marginal
	case stands && !a.steaming(situation.MooredSpeedMS):
		return alert.Exceeded
	case stands, a.underPower(w, bow, stern):
		w.Left = stands || furthestM > 3*movedM
		return alert.Marginal
	case w.Mooring.Quay == "" && w.AcrossS < acrossS: // she may be swinging to an anchor
		w.Berth = instrument.Pose{}
		return alert.Inside
	case a.blownOff(bow, stern):
		return alert.Exceeded
	}
	return alert.Marginal
}

func (a *Assessment) judgeBerthMoving() alert.Finding {
	const riseS = 10
	f := a.in.Finding(a.Berth.moving)
	if f.Verdict == alert.Off {
		return alert.NotApplicable
	}
	f.RiseS = riseS
	s := &a.Berth
	return f.With(figure.Maybe(max(s.BowMovedM.Value, s.SternMovedM.Value), s.BowMovedM.Valid), figure.Of(movedM))
}

func (a *Assessment) berthMovingGist() alert.Gist {
	s := &a.Berth
	return distanceGist(max(s.BowMovedM.Value, s.SternMovedM.Value))
}

func (a *Assessment) berthMovingText(*alert.Finding) alert.Text {
	b := &a.Berth
	cause := fmt.Sprintf("The ship is moving off the berth: bow %.0f m, stern %.0f m.", b.BowMovedM.Value, b.SternMovedM.Value)
	past := fmt.Sprintf("The ship moved off the berth: bow %.0f m, stern %.0f m.", b.BowMovedM.Value, b.SternMovedM.Value)
	return alert.Text{Cause: cause, Past: past, Then: "Clear the gangway. Start the engine and thrusters. Call the master."}
}

// downwind returns a metre in the direction toward which the wind blows, or zero if that is unknown.
func (a *Assessment) downwind() instrument.Offset {
	from := a.in.Seen.Wind.FromNorth
	if !a.in.Seen.Wind.Known || !from.Valid {
		return 0
	}
	return -cmplx.Rect(1, from.Value)
}

package instrument

import (
	"math"
	"math/cmplx"
	"strings"
	"time"

	"beamwind/model/wind"
	"beamwind/nmea"
)

const (
	// speedsApartMS is the least difference between two speeds that is not noise.
	speedsApartMS = 3 * knot
	// Over a longer gap between two fixes, she may have done anything.
	longestFixGapS = 15
	// With nothing to confirm it, a receiver that is true to itself for this long is believed again.
	unconfirmedTicks = 600
	earthRadiusM     = 6_371_000 // the mean
)

// track is the motion over the ground by GNSS.
type track struct {
	SpeedMS   float64       `json:"speedMS"`
	CourseRad nmea.Optional `json:"courseRad"`
	Doubtful  bool          `json:"doubtful"`
}

// changeMS returns the size of the change in velocity from an earlier track.
func (t *track) changeMS(earlier *track) float64 {
	if !t.CourseRad.Valid || !earlier.CourseRad.Valid {
		return math.Abs(t.SpeedMS - earlier.SpeedMS)
	}
	// This is the cosine rule, in a form that is never negative.
	alongMS := t.SpeedMS - earlier.SpeedMS
	chord := 2 * math.Sin((t.CourseRad.Value-earlier.CourseRad.Value)/2)
	return math.Sqrt(alongMS*alongMS + t.SpeedMS*earlier.SpeedMS*chord*chord)
}

// Position is a point on the earth.
type Position struct {
	LatitudeRad  float64 `json:"latitudeRad"`
	LongitudeRad float64 `json:"longitudeRad"`
}

// From returns the way from an earlier position nearby, in metres north and east.
func (p Position) From(earlier Position) complex128 {
	east := wind.Signed(p.LongitudeRad-earlier.LongitudeRad) * math.Cos(p.LatitudeRad)
	return earthRadiusM * complex(p.LatitudeRad-earlier.LatitudeRad, east)
}

// receiver is what one GNSS sender says. The witness's time is that of the track.
type receiver struct {
	Track track `json:"track"`
	// Leapt is set when the track has changed faster than she can. The next tick asks the log about it.
	Leapt bool `json:"leapt"`

	Position   Position      `json:"position"`
	PositionAt instant       `json:"positionAt"`
	FixTimeS   nmea.Optional `json:"fixTimeS"` // of that position, by the receiver's clock
	Moved      bool          `json:"moved"`    // its position has ever changed
	// How far its positions have lately strayed from where its course and speed lead.
	StrayNorthM float64 `json:"strayNorthM"`
	StrayEastM  float64 `json:"strayEastM"`

	HeadingRad nmea.Optional `json:"headingRad"` // when the track last changed
	QuietTicks int           `json:"quietTicks"` // since it was last contradicted
}

// noFix is a receiver's latest word that it has no fix.
type noFix struct {
	From Sender  `json:"from"`
	At   instant `json:"at"`
}

// covers reports whether a reading comes from that receiver. One receiver may use several G talkers.
func (n *noFix) covers(r Arrival, stale time.Duration) bool {
	if !r.At.Within(stale, n.At) || r.Input != n.From.Input || r.Source.Tag != n.From.Tag {
		return false
	}
	return r.Source.Talker == n.From.Talker || strings.HasPrefix(r.Source.Talker, "G") && strings.HasPrefix(n.From.Talker, "G")
}

func (p *Panel) readReceiver(r Arrival) {
	in := &p.Instruments
	hasPosition := r.LatitudeRad.Valid && r.LongitudeRad.Valid
	switch {
	case !hasPosition && !r.GroundSpeedMS.Valid:
		if r.NoFix() {
			in.NoFix = noFix{r.Sender(), r.At}
		}
		return
	case !in.NoFix.covers(r, p.stale):
	case !hasPosition:
		return
	case r.IsFrom(&in.NoFix.From):
		in.NoFix.At = never
	}
	w := in.Receivers.hear(r, 0)
	if hasPosition {
		p.checkPosition(w, r)
	}
	if r.GroundSpeedMS.Valid {
		t := track{r.GroundSpeedMS.Value, r.CourseRad, r.Doubtful || r.Estimated}
		if !t.CourseRad.Valid && r.MagneticCourseRad.Valid {
			t.CourseRad = p.FromMagnetic(r.At, r.MagneticCourseRad.Value)
		}
		gapS := r.At.SecondsSince(w.At)
		if gapS <= longestFixGapS && p.Checks.Fails(accelerationID, gnssAcceleration.ratio(t.changeMS(&w.Says.Track), gapS, p.ship.LengthM)) {
			w.Says.Leapt = true
		}
		w.Says.Track = t
		w.At = r.At
		if p.ship.MaxSpeedMS > 0 && p.Checks.Fails(gnssTooFastID, gnssTooFast.ratio(t.SpeedMS, p.ship.MaxSpeedMS)) {
			doubtReceiver(w, Disagrees)
		}
	}
	if !w.Trust.Believed() || w.Says.Leapt {
		return
	}
	if hasPosition {
		in.Position.offer(r, 0, p.stale, w.Says.Position)
	}
	if r.GroundSpeedMS.Valid {
		in.Track.offer(r, 0, p.stale, w.Says.Track)
	}
}

func doubtReceiver(w *witness[receiver], why Health) {
	w.Trust.Contradict(why)
	w.Says.QuietTicks = 0
}

// checkPosition holds a new position against where the receiver's own course and speed lead.
func (p *Panel) checkPosition(w *witness[receiver], r Arrival) {
	g := &w.Says
	next := Position{r.LatitudeRad.Value, r.LongitudeRad.Value}
	gapS := r.At.SecondsSince(g.PositionAt)
	if ownS := r.TimeOfDayS.Value - g.FixTimeS.Value; r.TimeOfDayS.Valid && g.FixTimeS.Valid && math.Abs(ownS-gapS) < longestFixGapS {
		if ownS == 0 && gapS < 1 {
			return // another sentence of the same fix
		}
		if ownS > 0 {
			gapS = ownS // a logger's stamps may be late
		}
	}
	var stray Offset
	if g.PositionAt != 0 && gapS <= longestFixGapS && w.fresh(r.At, longestFixGapS*time.Second) {
		g.Moved = g.Moved || next != g.Position
		step := next.From(g.Position) - cmplx.Rect(g.Track.SpeedMS*gapS, g.Track.CourseRad.Value)
		const strayLastsS = 30
		stray = Scaled(complex(g.StrayNorthM, g.StrayEastM), 1-gapS/strayLastsS) + step
		switch {
		case p.Checks.Fails(gnssJumpID, gnssJump.ratio(cmplx.Abs(step), p.ship.LengthM, g.Track.SpeedMS, gapS)):
			doubtReceiver(w, Jumps)
			stray = 0
		case !g.Moved || !g.Track.CourseRad.Valid: // as from a test signal
			stray = 0
		case p.Checks.Fails(gnssStrayID, gnssStray.ratio(cmplx.Abs(stray), p.ship.LengthM, g.Track.SpeedMS, 0)):
			doubtReceiver(w, Disagrees)
		}
	}
	g.Position = next
	g.PositionAt = r.At
	g.FixTimeS = r.TimeOfDayS
	g.StrayNorthM = real(stray)
	g.StrayEastM = imag(stray)
}

// checkReceivers holds each receiver against the heading and the log, and against the others.
func (p *Panel) checkReceivers(now instant) {
	in := &p.Instruments
	heading := reading(&in.Heading, now, p.stale)
	inUse := in.Receivers.feeding(&in.Track.source, now, p.stale)
	if inUse.sound() {
		in.SoundTrack = in.Track
	}
	for i := range in.Receivers {
		w := &in.Receivers[i]
		if !w.fresh(now, p.stale) {
			continue
		}
		g := &w.Says
		g.QuietTicks++
		// A leap that the log has made too is a gap in the recording. A leap back ends no doubt by itself.
		if g.Leapt && !p.logAgrees(now, &g.Track, heading) {
			doubtReceiver(w, Jumps)
		}
		g.Leapt = false
		if w.spoke(now) && p.receiverStuck(w, heading) {
			doubtReceiver(w, Frozen)
		}
		// With no log, it must come back to the last sound track, or be true to itself for long.
		alone := !in.Log.fresh(now, p.stale)
		cameBack := alone && in.SoundTrack.Heard && g.Track.changeMS(&in.SoundTrack.Value) < speedsApartMS
		lasted := alone && g.Track.SpeedMS > CourseSpeedMS && g.QuietTicks > unconfirmedTicks
		if !inUse.sound() && (cameBack || lasted || p.logAgrees(now, &g.Track, heading)) {
			w.confirm()
		}
	}
	in.Receivers.compare(inUse, now, p.stale, receiversApart.forTicks, func(other *receiver) bool {
		t := &inUse.Says.Track
		return p.Checks.Fails(receiversApartID, receiversApart.ratio(other.Track.changeMS(t), t.SpeedMS))
	})
}

// logAgrees reports whether log and heading give much the same velocity as a receiver.
func (p *Panel) logAgrees(now instant, t *track, heading nmea.Optional) bool {
	log := &p.Instruments.Log
	heading.Value += math.Atan2(log.Value.StarboardMS, log.Value.AheadMS)
	return log.fresh(now, p.stale) && t.changeMS(&track{SpeedMS: SpeedOf(log.Value), CourseRad: heading}) < speedsApartMS
}

// receiverStuck reports whether a course and speed that used to flutter have stood still while she turned.
func (p *Panel) receiverStuck(w *witness[receiver], heading nmea.Optional) bool {
	const courseWeight = 1000 // so that no change of speed cancels a change of course
	g := &w.Says
	if w.Still.Note(g.Track.SpeedMS+courseWeight*g.Track.CourseRad.Value) || !heading.Valid || !g.HeadingRad.Valid {
		g.HeadingRad = heading
	}
	return heading.Valid && g.Track.SpeedMS > CourseSpeedMS &&
		p.Checks.Fails(gnssFrozenID, gnssFrozen.ratio(ApartRad(heading.Value, g.HeadingRad.Value), w.Still.missedChanges()))
}

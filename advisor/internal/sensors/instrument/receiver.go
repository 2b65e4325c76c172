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
)

// track is the motion over the ground by GNSS.
type track struct {
	SpeedMS   float64       `json:"speedMS"`
	CourseRad nmea.Optional `json:"courseRad"`
	Doubtful  bool          `json:"doubtful"`
}

// velocity has north as its real part and east as its imaginary part. With no course it points north.
func (t *track) velocity() complex128 { return cmplx.Rect(t.SpeedMS, t.CourseRad.Value) }

// changeMS returns the size of the change in velocity from an earlier track.
func (t *track) changeMS(earlier *track) float64 {
	if !t.CourseRad.Valid || !earlier.CourseRad.Valid {
		return math.Abs(t.SpeedMS - earlier.SpeedMS)
	}
	return cmplx.Abs(t.velocity() - earlier.velocity())
}

// earthRadiusM is the mean radius.
const earthRadiusM = 6_371_000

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
	CurrentMS  float64       `json:"currentMS"`  // that it implied while it was believed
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

func (in *instruments) readReceiver(r Arrival, ship *Ship, stale time.Duration) {
	hasPosition := r.LatitudeRad.Valid && r.LongitudeRad.Valid
	switch {
	case !hasPosition && !r.GroundSpeedMS.Valid:
		if r.NoFix() {
			in.NoFix = noFix{r.Sender(), r.At}
		}
		return
	case !in.NoFix.covers(r, stale):
	case !hasPosition:
		return
	case r.IsFrom(&in.NoFix.From):
		in.NoFix.At = never
	}
	w := in.Receivers.hear(r, 0)
	if hasPosition {
		checkPosition(w, r, ship)
	}
	if r.GroundSpeedMS.Valid {
		t := track{r.GroundSpeedMS.Value, r.CourseRad, r.Doubtful || r.Estimated}
		if !t.CourseRad.Valid && r.MagneticCourseRad.Valid {
			t.CourseRad = in.fromMagnetic(r.At, r.MagneticCourseRad.Value)
		}
		if gapS := r.At.SecondsSince(w.At); gapS <= longestFixGapS {
			mostMS := speedsApartMS + ship.mostAccelerationMS2()*max(gapS, 1)
			// The cheap bound spares most sentences the exact sum.
			boundMS := math.Abs(t.SpeedMS-w.Says.Track.SpeedMS) + t.SpeedMS*math.Abs(t.CourseRad.Value-w.Says.Track.CourseRad.Value)
			w.Says.Leapt = w.Says.Leapt || boundMS > mostMS && t.changeMS(&w.Says.Track) > mostMS
		}
		w.Says.Track = t
		w.At = r.At
		if t.SpeedMS > ship.mostSpeedMS() && !(in.Log.fresh(r.At, stale) && in.Log.Value.AheadMS > t.SpeedMS/2) {
			doubtReceiver(w, Disagrees)
		}
	}
	if !w.Trust.Believed() || w.Says.Leapt {
		return
	}
	if hasPosition {
		in.Position.offer(r, 0, stale, w.Says.Position)
	}
	if r.GroundSpeedMS.Valid {
		in.Track.offer(r, 0, stale, w.Says.Track)
	}
}

func doubtReceiver(w *witness[receiver], why Health) {
	w.Trust.Contradict(why)
	w.Says.QuietTicks = 0
}

// checkPosition holds a new position against where the receiver's own course and speed lead.
func checkPosition(w *witness[receiver], r Arrival, ship *Ship) {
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
	stray := complex(g.StrayNorthM, g.StrayEastM)
	if g.PositionAt == 0 || gapS > longestFixGapS || !w.fresh(r.At, longestFixGapS*time.Second) {
		stray = 0
	} else {
		g.Moved = g.Moved || next != g.Position
		step := next.From(g.Position) - g.Track.velocity()*complex(gapS, 0)
		const strayLastsS = 30
		stray = stray*complex(1-gapS/strayLastsS, 0) + step
		// Two antennas may share a talker, and a position may be some seconds old.
		mostM := max(60, ship.LengthM) + 3*g.Track.SpeedMS
		switch {
		case cmplx.Abs(step) > mostM+g.Track.SpeedMS*gapS:
			doubtReceiver(w, Jumps)
			stray = 0
		case !g.Moved || !g.Track.CourseRad.Valid: // as from a test signal
			stray = 0
		case cmplx.Abs(stray) > mostM:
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
func (in *instruments) checkReceivers(now instant, stale time.Duration) {
	heading := reading(&in.Heading, now, stale)
	hasLog := in.Log.fresh(now, stale)
	var water complex128
	if hasLog && heading.Valid {
		water = complex(in.Log.Value.AheadMS, in.Log.Value.StarboardMS) * cmplx.Rect(1, heading.Value)
	}
	inUse := in.Receivers.feeding(&in.Track.source, now, stale)
	for i := range in.Receivers {
		w := &in.Receivers[i]
		if !w.fresh(now, stale) {
			continue
		}
		g := &w.Says
		g.QuietTicks++
		currentMS := math.Abs(g.Track.SpeedMS - math.Abs(in.Log.Value.AheadMS))
		if hasLog && heading.Valid && g.Track.CourseRad.Valid {
			currentMS = cmplx.Abs(g.Track.velocity() - water)
		}
		agrees := hasLog && currentMS < max(speedsApartMS, g.CurrentMS+speedsApartMS/2)
		// A leap that the log has made too is a gap in the recording. A leap back ends no doubt by itself.
		if g.Leapt && !agrees {
			doubtReceiver(w, Jumps)
		}
		g.Leapt = false
		if w.spoke(now) && receiverStuck(w, heading) {
			doubtReceiver(w, Frozen)
		}
		if !hasLog { // then it must come back to what it said before, or be true to itself for long
			underWay := g.Track.SpeedMS > CourseSpeedMS
			agrees = in.Track.Heard && g.Track.changeMS(&in.Track.Value) < speedsApartMS || underWay && g.QuietTicks > unconfirmedTicks
		}
		switch {
		case w.Trust.Believed() && hasLog:
			g.CurrentMS += (currentMS - g.CurrentMS) / oneMinute
		case inUse == nil && agrees && (w.Trust.Doubt != Frozen || w.Still.Alive()):
			w.Trust.Confirm(RecoveryTicks)
		}
	}
	if inUse != nil && len(in.Receivers) > 1 {
		in.Receivers.compare(inUse, now, stale, comparison[receiver]{
			claim: func(g *receiver) complex128 { return g.Track.velocity() },
			// A damped receiver lags in a turn.
			tolerance: speedsApartMS + inUse.Says.Track.SpeedMS/4, oddTicks: 30,
			outside: water, hasOutside: hasLog && heading.Valid,
		})
	}
}

// receiverStuck reports whether a course and speed that used to flutter have stood still while she turned.
func receiverStuck(w *witness[receiver], heading nmea.Optional) bool {
	g := &w.Says
	if w.Still.Note(g.Track.SpeedMS+1000*g.Track.CourseRad.Value) || !heading.Valid || !g.HeadingRad.Valid {
		g.HeadingRad = heading
		return false
	}
	return g.Track.SpeedMS > CourseSpeedMS && w.Still.Missed(15) && ApartRad(heading.Value, g.HeadingRad.Value) > StuckTurnRad
}

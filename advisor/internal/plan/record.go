package plan

import (
	"cmp"
	"math"
	"time"

	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/window"
)

// withdrawal says why no more advice is given. The values are kept in histories, and must not change.
type withdrawal string

const (
	gotWorse        withdrawal = "worse"
	stillRolls      withdrawal = "rolls"
	wouldReverse    withdrawal = "reverses"
	heelsToWindward withdrawal = "windward"
)

const (
	// An order takes this long to show in a ship's speed and heading.
	standsFor = 3 * time.Minute
	// The heel of the turn has left her two-minute peak after this long.
	judgedAfter = 2 * time.Minute
	// Her heavy rolls are remembered for this long, so a change shows its full result no sooner.
	settlesFor = 10 * time.Minute
	// worseFactor is beyond the difference between one group of waves and the next.
	worseFactor = 1.3
	// The weather of an hour ago is other weather.
	recordLasts = time.Hour
)

// record is what has lately been advised, and how she did. The zero value is none.
type record struct {
	GivenAt    window.Instant `json:"givenAt"`
	FollowedAt window.Instant `json:"followedAt"` // zero until she has made the turn of the last plan, or its change of speed
	Decided    bool           `json:"decided"`    // that plan was a decided change against her rolling
	Changed    bool           `json:"changed"`    // it took the place of another
	// These are as they were when that plan was given.
	For        demand  `json:"for"`
	SpeedMS    float64 `json:"speedMS"`
	SeaFromDeg float64 `json:"seaFromDeg"`
	HeelDeg    float64 `json:"heelDeg"` // her greatest, until she began to follow it
	WindMS     float64 `json:"windMS"`

	LastSide  float64    `json:"lastSide"`
	Reversed  bool       `json:"reversed"` // a turn has been advised against the one before
	Withdrawn withdrawal `json:"withdrawn"`
}

// note records that a plan is about to take the place of another, which may be empty.
func (r *record) note(in *Input, s *search, old, next plan) {
	if next.empty() {
		return
	}
	reverses := next.Side != 0 && next.Side == -r.LastSide
	if reverses && r.Reversed {
		r.Withdrawn = wouldReverse
	}
	r.Reversed = r.Reversed || reverses
	r.Changed = reverses || !old.empty()
	r.LastSide = cmp.Or(next.Side, r.LastSide)
	r.GivenAt = in.At
	if !r.hasTriedAChange() { // what follows that change only helps her to keep to it
		r.Decided = next.Decided && s.Roll
		r.FollowedAt = 0
	}
	r.HeelDeg = max(in.Stability.Heel.PeakDeg, in.Stability.Heel.RollingDeg)
	r.WindMS = in.Seen.Wind.SteadyMS
	r.For = s.demand
	r.SpeedMS = s.now.SpeedMS
	r.SeaFromDeg = s.sea.fromDeg
}

// watch withdraws the advice if she has followed it, and now heels past her limit and much more than before,
// or still rolls heavily after a decided change. A wind that has risen explains some of her heel.
func (a *Stage) watch(in *Input) {
	r := &a.record
	if r.FollowedAt == 0 || r.HeelDeg == 0 || r.awaitsVerdict(in.At) || r.Withdrawn != "" {
		return
	}
	risen := max(1, in.Seen.Wind.TenMinuteMS/max(r.WindMS, situation.StrongWindMS))
	switch soon := in.At.Within(judgedAfter+settlesFor, r.FollowedAt); {
	case soon && in.Stability.Heel.PeakDeg > max(worseFactor*risen*risen*r.HeelDeg, in.Loading.HeelLimitDeg()):
		r.Withdrawn = gotWorse
	case !soon && r.Decided && in.Stability.RollsHeavily():
		r.Withdrawn = stillRolls
	}
}

// committed reports whether the plan is to be kept without being checked again: it is new, or she is in the
// middle of its turn, and neither the weather nor the danger is other than it was. Every ship loses speed
// in a turn, and the wind always wanders. A plan that followed each such change could not be carried out.
func (a *Stage) committed(in *Input, s *search) bool {
	const windShare, windDeg = 0.2, 20
	was := a.For
	grown := s.Roll && !was.Roll || s.HeavySea && !was.HeavySea || s.Waves && !was.Waves || s.OffBeamDeg > was.OffBeamDeg
	shifted := math.Abs(in.Seen.Wind.SteadyMS-a.WindMS) > windShare*a.WindMS || math.Abs(figure.SignedDeg(s.sea.fromDeg-a.SeaFromDeg)) > windDeg
	return !a.Unsettled && !grown && !shifted && (a.inTheTurn(in, s) || in.At.Within(standsFor, a.GivenAt))
}

func (r *record) hasTriedAChange() bool { return r.Decided && r.FollowedAt != 0 }

func (a *Stage) forgetOldAdvice(now window.Instant) {
	if a.GivenAt != 0 && a.Plan.empty() && !now.Within(recordLasts, a.GivenAt) {
		a.record = record{}
	}
}

// awaitsVerdict reports whether she has only just followed the advice. Rolling that begins then may be its result.
func (r *record) awaitsVerdict(now window.Instant) bool {
	return r.FollowedAt != 0 && now.Within(judgedAfter, r.FollowedAt)
}

package gate

import "seatrial/internal/score"

// figure is one exact count.
type figure struct {
	name  string
	count int
}

// measure is a figure as it is now, with the rule by which it is compared.
type measure struct {
	figure
	// size marks a count that only the simulator decides. If it differs, the voyages are
	// not the recorded ones. For every other count, less is better.
	size bool
}

func size(name string, count int) measure { return measure{figure{name, count}, true} }

func failures(name string, count int) measure { return measure{figure{name, count}, false} }

// measures lists the figures of each group that the totals have something to say of.
func measures(t score.Totals) []measure {
	all := []measure{size("trials", t.Trials)}
	if t.Ordinary.Days > 0 {
		all = append(all,
			failures("needless-sounds", t.Ordinary.NeedlessSounds),
			failures("needless-cautions", t.Ordinary.NeedlessCautions),
			failures("wind-lost-seconds", t.Ordinary.WindLostS),
		)
	}
	if t.Danger.Spells > 0 {
		all = append(all,
			size("dangers", t.Danger.Spells),
			failures("dangers-missed", t.Danger.Missed),
		)
	}
	if t.Advice.Runs > 0 {
		all = append(all,
			failures("made-worse", t.Advice.MadeWorse),
			size("lost-courses", t.Advice.LostCourses),
			failures("lost-courses-not-cured", t.Advice.LostCourses-t.Advice.Cured),
			failures("reversals", t.Advice.Reversals),
			failures("speeds-not-reached", t.Advice.SpeedsNotReached),
		)
	}
	if t.Fault != (score.FaultTotals{}) {
		all = append(all,
			// A program that stopped warning would have no false all-clears. This count would show it.
			failures("faults-begun-before-warning", t.Fault.BeforeWarning.Faults),
			failures("false-all-clears-under-warning", t.Fault.UnderWarning.FalseAllClears),
			failures("false-all-clears-before-warning", t.Fault.BeforeWarning.FalseAllClears),
		)
	}
	return all
}

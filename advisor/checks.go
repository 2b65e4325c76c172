package advisor

import (
	"iter"

	"beamwind/advisor/internal/sensors/check"
)

// TakeChecks returns how near each check of an instrument has come to failing since the
// last call: its name and its highest ratio, which is 1 at its threshold. The ratio is missing
// if the check was not made. The names may change from one version to the next.
// The call changes no advice.
func (a *Advisor) TakeChecks() iter.Seq2[string, Number] {
	taken := a.live.Sensors.Checks
	a.live.Sensors.Checks = check.Log{}
	return func(yield func(string, Number) bool) {
		for name, ratio := range taken.All() {
			if !yield(name, Number{Value: ratio.Value, Valid: ratio.Made}) {
				return
			}
		}
	}
}

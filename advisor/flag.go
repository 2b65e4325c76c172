package advisor

import (
	"beamwind/advisor/internal/lookout"
)

// Flag names a fallback, an estimate or an extrapolation behind a state.
// [Advisor.Describe] puts each in plain words.
type Flag string

// flag is a stage's flag, bound to its findings.
type flag struct {
	FlagDescription
	raised func() bool
}

func bindFlags[A any](defined []lookout.Flag[A], latest *A) []flag {
	flags := make([]flag, len(defined))
	for i, f := range defined {
		raised := f.Raised
		flags[i] = flag{FlagDescription{Flag(f.Name), f.Text, f.Degraded}, func() bool { return raised(latest) }}
	}
	return flags
}

// flagList finds the flags of each tick.
type flagList struct {
	all    []flag
	raised []bool
	names  []Flag // of those raised; states share it, so it is never changed in place
}

// newFlagList puts the degraded flags first.
func newFlagList(defined []flag) flagList {
	var all []flag
	for _, degraded := range [...]bool{true, false} {
		for _, f := range defined {
			if f.Degraded == degraded {
				all = append(all, f)
			}
		}
	}
	return flagList{all: all, raised: make([]bool, len(all)), names: []Flag{}}
}

// update returns the names of the flags that a tick raises.
func (l *flagList) update() []Flag {
	changed := false
	for i := range l.all {
		raised := l.all[i].raised()
		changed = changed || raised != l.raised[i]
		l.raised[i] = raised
	}
	if changed {
		l.names = []Flag{}
		for i, f := range l.all {
			if l.raised[i] {
				l.names = append(l.names, f.Flag)
			}
		}
	}
	return l.names
}

func (l *flagList) describe() []FlagDescription {
	descriptions := make([]FlagDescription, len(l.all))
	for i, f := range l.all {
		descriptions[i] = f.FlagDescription
	}
	return descriptions
}

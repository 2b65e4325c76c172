package advisor

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/lookout"
	"beamwind/advisor/internal/port"
	"beamwind/advisor/internal/situation"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/steering"
	"beamwind/internal/testenv"
)

func TestEveryRuleHasAllItsParts(t *testing.T) {
	wantWholeRules(t, lookout.Rules(alert.Caution))
	wantWholeRules(t, situation.Rules)
	wantWholeRules(t, stability.Rules)
	wantWholeRules(t, steering.Rules)
	wantWholeRules(t, port.Rules)
}

func TestEveryFlagHasAllItsParts(t *testing.T) {
	var names []Flag
	for _, f := range newAdvisor().Describe().Flags {
		if f.Flag == "" || f.Text == "" || slices.Contains(names, f.Flag) {
			t.Errorf("a part is missing from %+v, or its name is taken", f)
		}
		names = append(names, f.Flag)
	}
}

func TestThereIsNoLimitOnTheNumberOfFlags(t *testing.T) {
	l := flagList{raised: make([]bool, 200)}
	for i := range l.raised {
		l.all = append(l.all, flag{FlagDescription{Flag: Flag(fmt.Sprint(i))}, func() bool { return i%64 == 0 }})
	}
	if got, want := l.update(), []Flag{"0", "64", "128", "192"}; !slices.Equal(got, want) {
		t.Errorf("raised %v, want %v", got, want)
	}
}

func TestAnUnknownCommandListsEveryCommand(t *testing.T) {
	a, err := New(DefaultConfig())
	if err != nil {
		t.Fatal(err)
	}
	_, err = a.Command(time.Time{}, Command{Verb: "jump"})
	for _, o := range orders {
		if err == nil || !strings.Contains(err.Error(), " "+string(o.verb)) {
			t.Errorf("%s is not in: %v", o.verb, err)
		}
	}
}

func newAdvisor() *Advisor { return testenv.Must(New(DefaultConfig())) }

func wantWholeRules[A any](t *testing.T, rules []alert.Rule[A]) {
	t.Helper()
	all := newAdvisor().Alerts()
	for _, r := range rules {
		named := r.ID > 10000 && r.ID < 10064 && r.Key != "" && r.Title != "" && len(r.Title) <= 16
		if !named || !slices.Contains([]Priority{Caution, Warning, Alarm}, Priority(r.Priority)) || r.Judge == nil || r.Text == nil {
			t.Errorf("a part is missing from %+v", r)
		}
		if slices.ContainsFunc(all, func(a Alert) bool { return (a.Key == r.Key) != (a.ID == int(r.ID)) }) {
			t.Errorf("%s shares its key or id", r.Key)
		}
		isAbove := func(a Alert) bool { return a.ID == int(r.SupersededBy) && a.Priority == Alarm }
		if r.SupersededBy != 0 && !slices.ContainsFunc(all, isAbove) {
			t.Errorf("%s is superseded by %d, which is no alarm", r.Key, r.SupersededBy)
		}
	}
}

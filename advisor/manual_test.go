package advisor

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func manualPage(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestTheManualGivesEveryAlertItsMeaningActionAndEnd(t *testing.T) {
	page := manualPage(t, "officer/alerts.md")
	rules := newAdvisor().Alerts()
	if n := strings.Count(page, "\n### "); n != len(rules) {
		t.Errorf("alerts.md describes %d alerts, and there are %d", n, len(rules))
	}
	for _, r := range rules {
		_, section, _ := strings.Cut(page, "\n### "+r.Key+"\n\n")
		section, _, _ = strings.Cut(section, "\n#")
		if want := fmt.Sprintf("%s %d.", r.Priority, r.ID); !strings.HasPrefix(strings.ToLower(section), want) {
			t.Errorf("alerts.md lacks a section %s that begins with %q", r.Key, want)
		}
		for _, part := range []string{"Meaning", "Action", "Clears"} {
			if !strings.Contains(section, "\n- **"+part+":** ") {
				t.Errorf("in alerts.md, %s lacks its %s", r.Key, part)
			}
		}
	}
}

func TestTheManualQuotesEveryFlag(t *testing.T) {
	page := manualPage(t, "reference/flags.md")
	flags := newAdvisor().Describe().Flags
	if n := strings.Count(page, "\n- `"); n != len(flags) {
		t.Errorf("flags.md lists %d flags, and there are %d", n, len(flags))
	}
	_, degraded, _ := strings.Cut(page, "\n## Something is wrong or missing\n")
	degraded, _, _ = strings.Cut(degraded, "\n#")
	for _, f := range flags {
		line := fmt.Sprintf("\n- `%s`: %s\n", f.Flag, f.Text)
		switch {
		case !strings.Contains(page, line):
			t.Errorf("flags.md lacks %q", line)
		case strings.Contains(degraded, line) != f.Degraded:
			t.Errorf("flags.md has %s under the wrong heading", f.Flag)
		}
	}
}

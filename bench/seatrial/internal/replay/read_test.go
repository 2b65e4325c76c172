package replay

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func stateLine(second int) string {
	return fmt.Sprintf(`{"type":"state","time":"2027-02-03T00:00:%02dZ","stability":{"limit_ms":30}}`+"\n", second)
}

func alertLine(second int, key, state, supersededBy string) string {
	return fmt.Sprintf(`{"type":"alert","time":"2027-02-03T00:00:%02dZ","key":%q,"priority":"warning","state":%q,"superseded_by":%q}`+"\n",
		second, key, state, supersededBy)
}

func TestOneStateInTenIsKept(t *testing.T) {
	var jsonl strings.Builder
	for second := 1; second <= 20; second++ {
		jsonl.WriteString(stateLine(second))
	}
	got, err := read(strings.NewReader(jsonl.String()), 20)
	want := []State{{AtS: 1, StabilityLimitMS: 30}, {AtS: 11, StabilityLimitMS: 30}}
	if err != nil || !slices.Equal(got.States, want) {
		t.Errorf("got %+v, %v; want %+v", got.States, err, want)
	}
}

func TestChangesOfAnAlertBecomeSpells(t *testing.T) {
	jsonl := stateLine(1) +
		alertLine(2, "heel", "active-unacknowledged", "") +
		alertLine(3, "heel", "active-acknowledged", "") +
		alertLine(4, "imo-wind", "active-unacknowledged", "stability-limit") +
		alertLine(5, "heel", "rectified-unacknowledged", "") +
		alertLine(6, "heel", "normal", "") +
		alertLine(7, "heel", "active-unacknowledged", "")
	got, err := read(strings.NewReader(jsonl), 60)
	want := []Alert{
		{Key: "heel", Priority: Warning, FromS: 2, UntilS: 5},
		{Key: "imo-wind", Priority: Warning, FromS: 4, UntilS: 60, Hidden: true},
		{Key: "heel", Priority: Warning, FromS: 7, UntilS: 60},
	}
	if err != nil || !slices.Equal(got.Alerts, want) {
		t.Errorf("got %+v, %v; want %+v", got.Alerts, err, want)
	}
}

func TestOutputThatCannotBeScoredIsAnError(t *testing.T) {
	for _, test := range []struct{ jsonl, want string }{
		{"", "no state"},
		{stateLine(1) + "hello\n", "line 2"},
		{stateLine(1) + strings.Repeat("x", longestLineBytes+1), "too long"},
	} {
		if _, err := read(strings.NewReader(test.jsonl), 60); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an error with %q", err, test.want)
		}
	}
}

package alert

import (
	"slices"
	"strings"
)

// Text is what an alert says, in its parts. The board fills in the advice.
type Text struct {
	Cause  string `json:"cause,omitempty"`
	Advice string `json:"advice,omitempty"`
	Then   string `json:"then,omitempty"` // what else to do
}

// String joins the parts.
func (t Text) String() string {
	parts := slices.DeleteFunc([]string{t.Cause, t.Advice, t.Then}, func(part string) bool { return part == "" })
	return strings.Join(parts, " ")
}

// Gist is what an alert's text asserts, to tell when it no longer holds. Texts
// are not rewritten for every knot of wind: each rewriting is a change that is
// published and recorded.
type Gist struct {
	Words     string  `json:"words,omitempty"`     // any change matters
	Limit     float64 `json:"limit,omitempty"`     // likewise
	Magnitude float64 `json:"magnitude,omitempty"` // matters when a tenth greater
	PeakKn    float64 `json:"peak_kn,omitempty"`   // any rise matters
}

func (g Gist) outdates(old Gist) bool {
	return g.Words != old.Words || g.Limit != old.Limit || g.Magnitude > 1.1*old.Magnitude || g.PeakKn > old.PeakKn
}

// FixedGist is for a text in which only the advice changes.
func FixedGist[A any](*A) Gist { return Gist{} }

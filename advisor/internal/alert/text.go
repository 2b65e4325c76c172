package alert

import (
	"cmp"
	"slices"
	"strings"
)

// Text is what an alert says, in its parts. A rule gives Cause, Past and Then. The board fills in the rest.
type Text struct {
	Cause string `json:"cause,omitempty"`
	// Past takes the place of Cause once that may no longer be true. It is empty where Cause is in the past tense.
	Past string `json:"past,omitempty"`
	Then string `json:"then,omitempty"` // what to do, beside the advice

	Course   course `json:"course,omitempty"`
	Question string `json:"question,omitempty"` // why the wind may be more than it reads
	Advice   string `json:"advice,omitempty"`
}

// String joins the parts.
func (t Text) String() string {
	past := cmp.Or(t.Past, t.Cause)
	var parts []string
	switch t.Course {
	case present:
		parts = []string{t.Cause, t.Question, t.Advice, t.Then}
	case near:
		parts = []string{past, cmp.Or(t.Question, "The danger has not passed."), t.Advice, t.Then}
	case unseen:
		parts = []string{past, cmp.Or(t.Question, "This cannot be checked now."), t.Advice, t.Then}
	case clearing:
		parts = []string{past, "This is clearing."}
	default:
		return past
	}
	return joined(parts)
}

// joined leaves out a sentence that an earlier part has said.
func joined(parts []string) string {
	var said []string
	for _, part := range parts {
		earlier := len(said)
		for sentence := range strings.SplitAfterSeq(part+" ", ". ") {
			if strings.TrimSpace(sentence) != "" && !slices.Contains(said[:earlier], sentence) {
				said = append(said, sentence)
			}
		}
	}
	return strings.TrimSpace(strings.Join(said, ""))
}

// Gist is what an alert's text asserts, to tell when it no longer holds. Texts
// are not rewritten for every knot of wind: each rewriting is a change that is
// published and recorded.
type Gist struct {
	Words     string  `json:"words,omitempty"`     // any change matters
	Limit     float64 `json:"limit,omitempty"`     // likewise
	Magnitude float64 `json:"magnitude,omitempty"` // matters when a tenth greater, or a fifth less
	PeakKn    float64 `json:"peak_kn,omitempty"`   // any rise matters
}

func (g Gist) outdates(old Gist) bool {
	return g.Words != old.Words || g.Limit != old.Limit || g.PeakKn > old.PeakKn ||
		g.Magnitude > 1.1*old.Magnitude || g.Magnitude < 0.8*old.Magnitude
}

// FixedGist is for a text in which only the advice changes.
func FixedGist[A any](*A) Gist { return Gist{} }

// course is how an alert's cause stands. The values are kept in histories, and must not change.
type course string

const (
	present  course = ""
	near     course = "near"
	unseen   course = "unseen"
	clearing course = "clearing"
	ended    course = "ended"
)

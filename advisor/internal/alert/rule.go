// Package alert keeps the state of each bridge alert.
//
// A stage declares a [Rule] for each of its alerts. A [Board] asks the rules for their findings,
// adds delay and hysteresis, and numbers each change. It does no I/O and never reads a clock.
package alert

import "cmp"

// ID numbers an alert, from 10001 to 10063.
type ID int

// Set is a set of alerts.
type Set uint64

// SetOf returns the set of these alerts.
func SetOf(ids ...ID) (s Set) {
	const first = 10000
	for _, id := range ids {
		s |= 1 << (id - first)
	}
	return s
}

// Has reports whether any of these alerts is in the set.
func (s Set) Has(ids ...ID) bool { return s&SetOf(ids...) != 0 }

// Change is a set of the changes that commands can make.
type Change uint8

// The changes.
const (
	LoadingChanged Change = 1 << iota
	MooredChosen
	WatchChanged
)

// Definition is the part of a rule that does not depend on its stage.
type Definition struct {
	ID       ID
	Key      string
	Priority Priority
	Title    string // at most 16 characters

	// SupersededBy is the alarm that stands in for this warning, or zero.
	SupersededBy ID
	// ResetOn is the crew's changes that end the alert, even with the instruments switched off.
	ResetOn Change
}

// Rule is all that defines one alert of a stage whose assessment is an A. Its functions only read that.
type Rule[A any] struct {
	Definition

	// Judge says what one tick shows of the alert's cause.
	Judge func(*A) Finding
	// Text says what is wrong and what to do, in the bridge's units. It is called only while the cause is present.
	Text func(*A, *Finding) Text

	// Gist returns what the text asserts. If it is nil, any change of the text is published.
	Gist func(*A) Gist
	// Quote returns what the alert says of the advice, which may be empty. If it is nil, the alert quotes none.
	Quote func(assessment *A, advice string) string
}

// QuoteOr quotes the advice, or says something else where there is none.
func QuoteOr[A any](otherwise string) func(*A, string) string {
	return func(_ *A, advice string) string { return cmp.Or(advice, otherwise) }
}

// Source is a rule that is bound to its stage's latest assessment.
type Source interface {
	definition() *Definition
	judge() Finding
	text(*Finding) Text
	gist(*Finding) Gist
	quote(advice string) string
}

// Bind returns sources that read whatever assessment is at latest when they are asked.
func Bind[A any](rules []Rule[A], latest *A) []Source {
	sources := make([]Source, len(rules))
	for i, r := range rules {
		sources[i] = &bound[A]{r, latest}
	}
	return sources
}

type bound[A any] struct {
	rule   Rule[A]
	latest *A
}

func (b *bound[A]) definition() *Definition { return &b.rule.Definition }
func (b *bound[A]) judge() Finding          { return b.rule.Judge(b.latest) }
func (b *bound[A]) text(f *Finding) Text    { return b.rule.Text(b.latest, f) }

func (b *bound[A]) gist(f *Finding) Gist {
	if b.rule.Gist == nil {
		return Gist{Words: b.text(f).String()}
	}
	return b.rule.Gist(b.latest)
}

func (b *bound[A]) quote(advice string) string {
	if b.rule.Quote == nil {
		return ""
	}
	return b.rule.Quote(b.latest, advice)
}

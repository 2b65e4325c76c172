package check

import (
	"bytes"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/text/words"
)

const (
	pageWidth = 92
	indent    = "  "
)

// page lays out plain text for a terminal or a printer.
type page struct{ bytes.Buffer }

func (p *page) title(text string) {
	if p.Len() > 0 {
		p.WriteString("\n\n")
	}
	fmt.Fprintf(p, "%s\n%s\n", text, strings.Repeat("=", utf8.RuneCountInString(text)))
}

func (p *page) heading(format string, args ...any) { fmt.Fprintf(p, "\n"+format+"\n", args...) }

func (p *page) text(format string, args ...any) {
	p.wrap(indent, indent, fmt.Sprintf(format, args...))
}

func (p *page) gap() { p.WriteByte('\n') }

func (p *page) notes(notes []string) {
	for _, note := range notes {
		p.wrap(indent+"* ", indent+"  ", note)
	}
}

// unbroken matches a word, or a number with its unit.
var unbroken = lazyregexp.New(`\S*\d (kn|m/s|m|%)[).,:]*(\s|$)|\S+`)

func (p *page) wrap(first, rest, text string) {
	line, empty := first, true
	for _, word := range unbroken().FindAllString(text, -1) {
		word = strings.TrimSpace(word)
		switch {
		case empty:
			line += word
			empty = false
		case utf8.RuneCountInString(line+word) >= pageWidth:
			p.WriteString(line + "\n")
			line = rest + word
		default:
			line += " " + word
		}
	}
	p.WriteString(line + "\n")
}

// table aligns each column as its letter in align says: l for left, r for right.
func (p *page) table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			width := widths[i]
			if align[i] == 'l' {
				width = -width
			}
			fmt.Fprintf(&line, "%s%*s", indent, width, cell)
		}
		p.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
}

const nothing = "-"

func show(format string, n number) string {
	if !n.known() {
		return nothing
	}
	return fmt.Sprintf(format, float64(n+0))
}

// worded is [show] for a helper of package words.
func worded(write func(float64) string, n number) string {
	if !n.known() {
		return nothing
	}
	return write(float64(n + 0))
}

// showAgainst writes a value and its limit with a unit, adding decimals where a
// miss would otherwise look like a tie.
func showAgainst(value, limit number, decimals int, unit string) (string, string) {
	for ; ; decimals++ {
		format := fmt.Sprintf("%%.%df%s", decimals, unit)
		v, l := show(format, value), show(format, limit)
		if v != l || math.Abs(float64(value-limit)) < 1e-7 || decimals >= 8 {
			return v, l
		}
	}
}

func showing(format string) func(number) string {
	return func(n number) string { return show(format, n) }
}

func speed(ms number) string { return fmt.Sprintf("%s (%.1f m/s)", words.Knots(float64(ms)), ms) }

func knots(ms number) string { return worded(words.Knots, ms) }

func wholePercent(share number) string { return worded(words.Percent, share) }

// percent keeps two digits of a small share.
func percent(share number) string {
	switch {
	case share >= 0.0995:
		return wholePercent(share)
	case share < 1e-6:
		return "<0.0001 %"
	}
	return show("%#.2g %%", 100*share)
}

// chance shows a probability that is given as its logarithm.
func chance(log10 number) string {
	return percent(number(math.Pow(10, float64(log10))))
}

func verdict(pass bool) string {
	if pass {
		return "pass"
	}
	return "FAIL"
}

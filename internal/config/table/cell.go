package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"beamwind/internal/text/lazyregexp"
)

const digits = "0123456789"

type cell struct {
	text string
	line int

	numeric bool
	figure  string // the number as written, with a plain sign
	unit    string // written after it, in lower case
	value   float64
}

// A figure has one decimal mark at most, and perhaps its thousands in groups.
const figure = `(?:\d+[.,]?\d*|[.,]\d+` + // 1186.5
	`|[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?` + // 1 186,5
	`|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?` + // 1,186.5
	`|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?` + // 1.186,5
	`)(?:[eE][-+]?\d{1,2})?`

var (
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "\u200B", "", "’", "'",
		"º", "°", "˚", "°")
	// A negative number is -5, (5) or 5-. A unit may follow.
	number = lazyregexp.New(`^(?:([-+]?) ?(` + figure + `)|\((` + figure + `)\)|(` + figure + `)-)` +
		` ?(°|%|m|cm|mm|ft|deg|rad|s|kn|m/s)?$`)
	// grouped matches what is a decimal in one country and thousands in another.
	grouped     = lazyregexp.New(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	numberStart = lazyregexp.New(`^[-+(<>~]? ?[.,]?\d`)
)

func newCell(field string, line int) cell {
	c := cell{text: strings.TrimSpace(plainSigns.Replace(norm.NFC.String(field))), line: line}
	if len(c.text) > maxCellBytes {
		c.text = strings.ToValidUTF8(c.text[:maxCellBytes], "")
		return c
	}
	// Spreadsheets write '5 and ="5" to keep a number as text.
	bare := strings.ToLower(strings.Trim(c.text, `'"=`))
	if !numberStart().MatchString(bare) {
		return c
	}
	if m := number().FindStringSubmatch(bare); m != nil {
		c.numeric = true
		c.figure = m[1] + m[2]
		c.unit = m[5]
		if m[2] == "" {
			c.figure = "-" + m[3] + m[4]
		}
	}
	return c
}

// meantAsNumber reports whether the cell is a number, or one that was mistyped.
func (c cell) meantAsNumber() bool { return c.numeric || numberStart().MatchString(c.text) }

func (c cell) quoted() string {
	const most = 40
	if len(c.text) > most {
		return strconv.Quote(strings.ToValidUTF8(c.text[:most], "") + "...")
	}
	return strconv.Quote(c.text)
}

// marks returns the characters that a figure uses as decimal mark and to group
// thousands. Either may be zero.
func marks(figure string) (decimal, group byte) {
	last := strings.LastIndexAny(figure, ".,")
	if last < 0 {
		return 0, 0
	}
	first := strings.IndexAny(figure, ".,")
	switch {
	case first == last:
		return figure[last], 0
	case figure[first] == figure[last]:
		return 0, figure[first]
	}
	return figure[last], figure[first]
}

// readNumbers gives each numeric cell its value. A figure such as 1,186 is a
// decimal unless the file has shown that it groups thousands so. If its rows
// otherwise use the other decimal mark, it is refused.
func (g *Grid) readNumbers() error {
	var decimals, groups [256]bool
	for _, row := range g.rows {
		if countNumbers(row) < 2 {
			continue // a title may follow other customs than the table
		}
		for _, c := range row {
			if decimal, group := marks(c.figure); !grouped().MatchString(c.figure) {
				decimals[decimal], groups[group] = true, true
			}
		}
	}
	for _, row := range g.rows {
		for i, c := range row {
			if !c.numeric {
				continue
			}
			decimal, group := marks(c.figure)
			if grouped().MatchString(c.figure) && !decimals[decimal] {
				if groups[decimal] {
					group = decimal
				} else if (decimals['.'] || decimals[',']) && countNumbers(row) >= 2 {
					return errorAt(c.line, "%s could be a decimal or thousands; "+
						"use one decimal mark throughout, and no thousands separator", c.quoted())
				}
			}
			plain := strings.NewReplacer(string(rune(group)), "", " ", "", "'", "", ",", ".").Replace(c.figure)
			var err error
			if row[i].value, err = strconv.ParseFloat(plain, 64); err != nil {
				row[i].numeric = false // too large
			}
		}
	}
	return nil
}

var (
	word      = lazyregexp.New(`\pL+|[°%]`)
	camelHump = lazyregexp.New(`(\p{Ll})(\p{Lu})`)
)

// splitWords returns the words of a heading in lower case, and after them each pair of
// neighbours run together, so that C_X gives "cx" and m/s gives "ms".
func splitWords(heading string) []string {
	all := word().FindAllString(strings.ToLower(camelHump().ReplaceAllString(heading, "$1 $2")), -1)
	for i := range max(len(all)-1, 0) {
		all = append(all, all[i]+all[i+1])
	}
	return all
}

func mentions(heading string, wanted []string) bool {
	return slices.ContainsFunc(splitWords(heading), func(w string) bool { return slices.Contains(wanted, w) })
}

// squash leaves only a heading's letters and digits, in lower case.
func squash(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(heading))
}

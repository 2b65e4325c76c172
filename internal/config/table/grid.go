// Package table finds the numbers in a table as people really save one from a
// stability booklet or a spreadsheet. Where a file can be read in two ways it
// says so, and does not guess.
//
// [Parse] splits the text into cells. [Grid.Numbers], [Grid.Matrix] and
// [Grid.Records] then look in them for a table of a given shape.
package table

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"beamwind/internal/text/lazyregexp"
)

// These bound the work on a file that is not a table at all.
const (
	maxCells     = 30_000
	maxColumns   = 400
	maxCellBytes = 200
)

// Error says why a table cannot be read, and what to do.
type Error struct {
	Line    int // zero if it concerns the whole file
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

func errorAt(line int, format string, args ...any) error {
	return &Error{line, fmt.Sprintf(format, args...)}
}

// Grid is the cells of a file, without its blank rows and comments.
type Grid struct {
	rows      [][]cell // all of one length
	separator rune
	across    bool // the rows are the file's columns
}

var separatorHint = lazyregexp.New(`(?i)^"?sep=(.)"?\s*$`) // Excel's

// Parse splits UTF-8 text with "\n" line ends at tabs, semicolons, bars, commas or
// spaces, whichever it uses.
func Parse(text []byte) (*Grid, error) {
	if strings.TrimSpace(string(text)) == "" {
		return nil, errorAt(0, "the file is empty")
	}
	separators := "\t;|, "
	if first, _, _ := strings.Cut(string(text), "\n"); separatorHint().MatchString(first) {
		separators = separatorHint().FindStringSubmatch(first)[1]
	}
	var best *Grid
	most := -1
	for _, separator := range separators {
		// Titles have spaces, so those separate only where nothing else does.
		if separator == ' ' && most >= 2 {
			break
		}
		g, err := split(string(text), separator)
		if err != nil {
			return nil, err
		}
		if n := g.cleanRows(); n > most {
			best, most = g, n
		}
	}
	if err := best.readNumbers(); err != nil {
		return nil, err
	}
	return best, nil
}

func split(text string, separator rune) (*Grid, error) {
	g := &Grid{separator: separator}
	width := 0
	for line, fields := range records(text, separator) {
		for len(fields) > 0 && strings.TrimSpace(fields[len(fields)-1]) == "" {
			fields = fields[:len(fields)-1]
		}
		if len(fields) == 0 {
			continue
		}
		width = max(width, len(fields))
		if width*(len(g.rows)+1) > maxCells {
			return nil, errorAt(0, "the file has over %d cells; save only the table that is wanted", maxCells)
		}
		row := make([]cell, len(fields))
		for i, field := range fields {
			row[i] = newCell(field, line)
		}
		g.rows = append(g.rows, row)
	}
	for i, row := range g.rows {
		g.rows[i] = append(row, slices.Repeat([]cell{{line: row[0].line}}, width-len(row))...)
	}
	return g, nil
}

// records yields each record with its line. A comment of only numbers is a row
// that was struck out; any other may be the header.
func records(text string, separator rune) func(func(int, []string) bool) {
	return func(yield func(int, []string) bool) {
		text = struckOut().ReplaceAllString(text, "")
		if separator == ' ' {
			for i, line := range strings.Split(text, "\n") {
				if !yield(i+1, splitAtSpaces(line)) {
					return
				}
			}
			return
		}
		r := csv.NewReader(strings.NewReader(text))
		r.Comma = separator
		r.LazyQuotes = true
		r.FieldsPerRecord = -1
		r.TrimLeadingSpace = separator != '\t'
		for {
			fields, err := r.Read()
			if err != nil { // with lazy quotes, only the end or an unusable separator
				return
			}
			if line, _ := r.FieldPos(0); !yield(line, fields) {
				return
			}
		}
	}
}

var (
	struckOut = lazyregexp.New(`(?m)^[ \t]*(#|//)[ \t]*[-+]?\d.*$`)
	wideGap   = lazyregexp.New(`\s{2,}|\t`)
	// spacedCell keeps a unit in brackets with the word before it.
	spacedCell = lazyregexp.New(`[^\s#]+(\s*[(\[][^\d)\]]*[)\]])?`)
)

func splitAtSpaces(line string) []string {
	line = strings.Trim(line, " \t#")
	if headings := wideGap().Split(line, -1); len(headings) > 1 && !strings.ContainsAny(line, digits) {
		return headings
	}
	return spacedCell().FindAllString(line, -1)
}

// runTogether matches numbers that the wrong separator has left in one cell.
var runTogether = lazyregexp.New(`^[-+\d.,;|\s]*\d[-+\d.,;|\s]*$`)

// cleanRows counts the rows that the separator has cut into whole numbers.
func (g *Grid) cleanRows() (n int) {
	for _, row := range g.rows {
		torn := slices.ContainsFunc(row, func(c cell) bool {
			return !c.numeric && strings.ContainsAny(c.text, ",;| \t") && runTogether().MatchString(c.text)
		})
		if !torn && countNumbers(row) >= 2 {
			n++
		}
	}
	return n
}

func countNumbers(row []cell) (n int) {
	for _, c := range row {
		if c.numeric {
			n++
		}
	}
	return n
}

// filled returns the length of a row without its trailing blanks.
func filled(row []cell) int {
	n := len(row)
	for n > 0 && row[n-1].text == "" {
		n--
	}
	return n
}

func (g *Grid) width() int {
	if len(g.rows) == 0 {
		return 0
	}
	return len(g.rows[0])
}

func (g *Grid) transposed() *Grid {
	t := &Grid{rows: make([][]cell, g.width()), separator: g.separator, across: !g.across}
	for j := range t.rows {
		for _, row := range g.rows {
			t.rows[j] = append(t.rows[j], row[j])
		}
	}
	return t
}

package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"beamwind/internal/text/lazyregexp"
)

// Matrix is a table with classes along its top and down its side.
type Matrix struct {
	Rows []Row // one for each cell: the class at the side, the class at the top, the value
	head string
}

// Mentions reports whether the text at and above the top row has one of the words.
func (m *Matrix) Mentions(words ...string) bool { return mentions(m.head, words) }

var (
	classLabel = lazyregexp.New(`^[\pL_ =<>]{0,8}(\d+(?:\.\d+)?)(?: ?(?:-|to) ?(\d+(?:\.\d+)?))? ?[(\[]?\pL?[)\]]?$`)
	// spreadsheetError matches what a failed formula leaves in a cell.
	spreadsheetError = lazyregexp.New(`(?i)^(#\pL.*|n/a|nan|inf)$`)
	totals           = []string{"sum", "total", "totals", "all", "summe", "σ"}
)

// class returns the figure in a label such as 3.5 or tz_3.5, or the middle of a range such as 3-4.
func (c cell) class() (float64, bool) {
	if c.numeric {
		return c.value, true
	}
	m := classLabel().FindStringSubmatch(strings.ReplaceAll(c.text, ",", "."))
	if m == nil {
		return 0, false
	}
	from, _ := strconv.ParseFloat(m[1], 64) // the pattern admits only numbers
	to, _ := strconv.ParseFloat(cmp.Or(m[2], m[1]), 64)
	return (from + to) / 2, true
}

// Matrix finds a matrix, or returns nil if there is none. Blank cells and dashes
// are zero, and totals are left out.
func (g *Grid) Matrix() (*Matrix, error) {
	m := &Matrix{}
	for i, row := range g.rows {
		for _, c := range row {
			m.head += c.text + " "
		}
		start, classes := topClasses(row)
		if classes == nil {
			continue
		}
		if err := checkNeighbours(row, start, start+len(classes)); err != nil {
			return nil, err
		}
		side := start - 1
		switch {
		case start > 0:
		case i+1 < len(g.rows) && filled(g.rows[i+1]) == filled(row)+1: // the top row lacks its corner
			start, side = 1, 0
		case filled(row) == len(classes)+1:
			side = len(classes)
		default: // a row of data may rise too
			return nil, nil
		}
		if err := m.read(g.rows[i+1:], side, start, classes); err != nil || len(m.Rows) == 0 {
			return nil, err
		}
		return m, nil
	}
	return nil, nil
}

// topClasses returns the classes of a row that holds three or more in order and no others.
func topClasses(row []cell) (start int, classes []float64) {
	for j, c := range row {
		if v, ok := c.class(); ok {
			if classes == nil {
				start = j
			}
			if j != start+len(classes) {
				return 0, nil
			}
			classes = append(classes, v)
		}
	}
	for j := 2; j < len(classes); j++ {
		if (classes[j]-classes[j-1])*(classes[1]-classes[0]) <= 0 {
			return 0, nil
		}
	}
	if len(classes) < 3 {
		return 0, nil
	}
	return start, classes
}

// checkNeighbours refuses a damaged class at either end of top[start:end]. Its column would
// otherwise be left out, or be taken for the classes at the side.
func checkNeighbours(top []cell, start, end int) error {
	if start == 0 { // it may be a row of data
		return nil
	}
	for _, j := range []int{start - 1, end} {
		if j == 0 || j == len(top) {
			continue
		}
		if c := top[j]; c.meantAsNumber() || spreadsheetError().MatchString(c.text) {
			return errorAt(c.line, "%s is not a number; write a plain number as the heading of this column", c.quoted())
		}
	}
	return nil
}

func (m *Matrix) read(rows [][]cell, labels, start int, top []float64) error {
	if !slices.ContainsFunc(rows, func(row []cell) bool { _, ok := row[labels].class(); return ok }) {
		return nil // it is a table that runs across the page
	}
	var sides []float64
	for _, row := range rows {
		label, cells := row[labels], row[start:start+len(top)]
		side, ok := label.class()
		switch {
		case countNumbers(cells) == 0, slices.ContainsFunc(row, func(c cell) bool { return mentions(c.text, totals) }):
			continue
		case !ok:
			return errorAt(label.line, "%s is not a number or a range; start each row with one, or with the word Total",
				label.quoted())
		case slices.Contains(sides, side):
			return errorAt(label.line, "the row %s comes twice; keep only one table in the file", label.quoted())
		}
		sides = append(sides, side)
		for j, c := range cells {
			if !c.numeric && strings.Trim(c.text, "-—") != "" {
				return errorAt(c.line, "%s is not a number; write a plain one, or leave the cell blank", c.quoted())
			}
			m.Rows = append(m.Rows, Row{c.line, []float64{side, top[j], c.value}})
		}
	}
	return nil
}

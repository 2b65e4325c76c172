package rows

import (
	"bytes"
	"slices"
	"strings"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/text/stamp"
	"beamwind/internal/text/textfile"
)

const (
	headerSearchLines = 100
	mostUnitLines     = 3 // between the headings and the first row
)

// header is where a table starts in its file, and what its columns are called.
type header struct {
	separator byte
	lines     int // up to the first row, without the empty ones
	headings  []title
	samples   [][][]byte // the cells of the first rows
	known     int        // headings that say something to us
}

// title is a column's heading.
type title struct {
	text  string // its first line
	full  string // with the units under it
	words phrase
}

var separatorHint = lazyregexp.New(`(?i)^"?sep=(.)"?\s*$`) // Excel's

// nonEmptyLines cuts text as the reader of the rows does.
func nonEmptyLines(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(c rune) bool { return c == '\n' || c == '\r' })
}

// findHeader returns the likeliest row of headings above rows of numbers, or nil.
func findHeader(lines [][]byte, c *Columns) *header {
	const sampleLines = 20
	lines = lines[:min(len(lines), headerSearchLines+sampleLines)]
	separators := []byte{'\t', ';', '|', ',', wideSpaces, anySpaces}
	if len(lines) > 0 && separatorHint().Match(lines[0]) {
		separators = separatorHint().FindSubmatch(lines[0])[1][:1]
	}
	var best *header
	for _, separator := range separators {
		// Titles have spaces, so those separate only where nothing else does.
		if separator == wideSpaces && best != nil && best.known > 0 {
			break
		}
		if separator == anySpaces && best != nil && best.known > 1 && len(split(nil, lines[best.lines], wideSpaces)) == len(best.headings) {
			break
		}
		first := 0 // the first line that may be headings
		for i := 0; i < min(len(lines), headerSearchLines); i++ {
			if !isRow(lines[i], separator) {
				continue
			}
			for top := max(first, i-1-mostUnitLines); top < i; top++ {
				if h := newHeader(lines, top, i, separator, c); h != nil && h.beats(best) {
					best = h
				}
			}
			first = i + 1
		}
	}
	if best != nil {
		for _, line := range lines[best.lines:min(len(lines), best.lines+sampleLines)] {
			if isRow(line, best.separator) {
				best.samples = append(best.samples, split(nil, line, best.separator))
			}
		}
	}
	return best
}

func (h *header) beats(other *header) bool {
	return other == nil || h.known > other.known || h.known == other.known && len(h.headings) > len(other.headings)
}

func isComment(line []byte) bool {
	line = bytes.TrimLeft(line, " \t")
	return bytes.HasPrefix(line, []byte("#")) || bytes.HasPrefix(line, []byte("//"))
}

// isRow reports whether a line has at least two numbers or times.
func isRow(line []byte, separator byte) bool {
	values := 0
	for _, cell := range split(nil, line, separator) {
		f, isNumber := readFigure(cell)
		if _, _, isTime := stamp.Cut(bareTime(cell)); isTime || isNumber && len(f.words) <= 1 && !startsWithLetter(cell) {
			values++
		}
		if values == 2 {
			return !isComment(line)
		}
	}
	return false
}

func startsWithLetter(cell []byte) bool { return cell[0]|0x20-'a' <= 'z'-'a' }

// newHeader reads the lines from top up to a first row as headings and their units.
func newHeader(lines [][]byte, top, row int, separator byte, c *Columns) *header {
	h := &header{separator: separator, lines: row}
	above := lines[top:row]
	for len(above) > 1 && bytes.Count(above[0], []byte(`"`))%2 == 1 { // a line break within a heading
		above = append([][]byte{slices.Concat(above[0], []byte(" "), above[1])}, above[2:]...)
	}
	cells := headingCells(above[0], separator)
	if len(cells) < 2 {
		return nil
	}
	for _, cell := range cells {
		h.headings = append(h.headings, title{text: cell, full: cell})
	}
	for _, line := range above[1:] {
		under := headingCells(line, separator)
		for j := range min(len(under), len(h.headings)) {
			if len(under) > 1 && strings.Trim(under[j], "-=:_ ") != "" {
				h.headings[j].full += " " + under[j]
			}
		}
	}
	for j := range h.headings {
		t := &h.headings[j]
		t.words = newPhrase(t.full)
		named := func(ch choice) bool { return t.is(ch.heading) }
		own := newPhrase(t.text)
		if own.meanings(false) != nil || own.has(timeWords) || slices.ContainsFunc(c.choices, named) {
			h.known++
		}
	}
	return h
}

func (t *title) is(heading string) bool {
	return heading != "" && (sameHeading(t.text, heading) || sameHeading(t.full, heading))
}

func headingCells(line []byte, separator byte) (cells []string) {
	const longest = 200
	text, _, _ := textfile.Decode(bytes.TrimLeft(line, "#/ ")) // what is not text gives no cell
	for _, cell := range split(nil, bytes.TrimSuffix(text, []byte("\n")), separator) {
		if n := len(cells); separator == anySpaces && n > 0 && (cell[0] == '[' || cell[0] == '(') {
			cells[n-1] += " " + string(cell)
			continue
		}
		cells = append(cells, strings.ToValidUTF8(string(cell[:min(len(cell), longest)]), ""))
	}
	return cells
}

// transposed returns a table whose headings run down the page as one whose headings run across, or nil.
func transposed(lines [][]byte, c *Columns) []byte {
	const mostHeadings = 200
	if len(lines) > mostHeadings {
		return nil
	}
	for _, separator := range []byte("\t;|,") {
		var columns [][][]byte
		length := 0
		for _, line := range lines {
			if isRow(line, separator) {
				columns = append(columns, split(nil, line, separator))
				length = max(length, len(columns[len(columns)-1]))
			}
		}
		var text []byte
		for i := range length {
			for _, cells := range columns {
				if i < len(cells) {
					text = append(text, cells[i]...)
				}
				text = append(text, '\t')
			}
			text = append(text, '\n')
		}
		if h := findHeader(nonEmptyLines(text), c); h != nil && h.known >= 2 {
			return text
		}
	}
	return nil
}

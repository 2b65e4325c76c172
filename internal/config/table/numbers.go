package table

import (
	"slices"
	"strconv"
	"strings"

	"beamwind/internal/text/lazyregexp"
)

// Table is the numbers that were asked for.
type Table struct {
	Rows  []Row
	Has   []bool   // for each column asked for
	Notes []string // what was assumed
}

// Row has a value for each column asked for, and zero for one that is absent.
type Row struct {
	Line   int
	Values []float64
}

// Numbers finds the columns, whether the table runs down the page or across it.
// If the first is Ordered and falls, the rows are turned round.
func (g *Grid) Numbers(columns []Column) (*Table, error) {
	b := g.block(columns)
	if across := g.transposed().block(columns); b == nil || across != nil && across.beats(b, columns) {
		b = across
	}
	if b == nil {
		return nil, errorAt(0, "found no table of %s against %s; save one as CSV, with a column for each", columns[1].Name,
			columns[0].Name)
	}
	if err := g.checkCommas(b, len(columns)); err != nil {
		return nil, err
	}
	where, notes, err := b.assign(columns)
	if err != nil {
		return nil, err
	}
	t := &Table{Notes: notes}
	for _, j := range where {
		t.Has = append(t.Has, j >= 0)
	}
	if t.Rows, err = b.read(columns, where); err != nil {
		return nil, err
	}
	if columns[0].Ordered && len(t.Rows) > 0 && t.Rows[0].Values[0] > t.Rows[len(t.Rows)-1].Values[0] {
		slices.Reverse(t.Rows)
	}
	return t, nil
}

// block is the part of a grid that holds rows of numbers.
type block struct {
	*Grid
	start    int      // the first row that must be one of the table's
	data     []int    // the rows of numbers
	used     []int    // the columns with a number in two or more of those
	full     []int    // and in most
	headings []string // of every column
}

func (g *Grid) block(wanted []Column) *block {
	if g.width() > maxColumns {
		return nil
	}
	b := &block{Grid: g, headings: make([]string, g.width())}
	for i, row := range g.rows {
		if countNumbers(row) >= 2 {
			b.data = append(b.data, i)
		}
	}
	for j := range g.width() {
		if 2*len(b.values(j)) > len(b.data) {
			b.full = append(b.full, j)
		}
	}
	if len(b.full) < 2 {
		return nil
	}
	// Particulars above the table and totals below it have a label at the left.
	b.data = slices.DeleteFunc(b.data, func(i int) bool { return !g.rows[i][b.full[0]].numeric })
	if len(b.data) < 2 {
		return nil
	}
	b.full = slices.DeleteFunc(b.full, func(j int) bool { return len(b.values(j)) < 2 })
	for j := range g.width() {
		if len(b.values(j)) >= 2 {
			b.used = append(b.used, j)
		}
	}
	b.readHeadings(wanted)
	return b
}

// values returns the numbers of a column.
func (b *block) values(j int) (values []float64) {
	for _, i := range b.data {
		if c := b.rows[i][j]; c.numeric {
			values = append(values, c.value)
		}
	}
	return values
}

func (b *block) line() int { return b.rows[b.data[0]][b.full[0]].line }

// readHeadings takes the row above the numbers, and the one above that if the
// first holds only units. Rules and lone titles are passed over.
func (b *block) readHeadings(wanted []Column) {
	const reach = 4
	b.start = b.data[0]
	damaged := b.start
	for i := b.data[0] - 1; i >= max(b.data[0]-reach, 0); i-- {
		row, filled, names, units := b.rows[i], 0, false, false
		for _, j := range b.used {
			if strings.Trim(row[j].text, "-=:_ ") != "" {
				filled++
			}
			for _, c := range wanted {
				names = names || mentions(row[j].text, c.Words) || mentions(row[j].text, c.Not)
				units = units || slices.ContainsFunc(splitWords(row[j].text), func(w string) bool { return c.Units[w] != 0 })
			}
		}
		if !names && b.hasValues(row) { // a first row whose first cell is wrong, or a line of particulars
			damaged = i
			if len(b.full) > 2 {
				b.start = i
			}
			continue
		}
		if filled < 2 && (!units || names) {
			continue
		}
		for _, j := range b.used {
			b.headings[j] = strings.Join(strings.Fields(row[j].text+" "+b.headings[j]), " ")
		}
		if names {
			b.start = damaged
		}
		if names || !units {
			return
		}
	}
}

// hasValues reports whether a row has all the table's numbers but perhaps the first.
func (b *block) hasValues(row []cell) bool {
	return !slices.ContainsFunc(b.full[1:], func(j int) bool { return !row[j].numeric })
}

// beats reports whether b is a likelier reading of the file than other.
func (b *block) beats(other *block, wanted []Column) bool {
	known := func(b *block) (n int) {
		for _, c := range wanted {
			n += min(len(b.named(c, b.used)), 1)
		}
		return n
	}
	if mine, theirs := known(b), known(other); mine != theirs && max(mine, theirs) > 1 {
		return mine > theirs
	}
	return len(b.data) > len(other.data)
}

// checkCommas refuses a file in which commas may be decimal marks as well as
// separators: 5,0,14 could be two numbers or three.
func (g *Grid) checkCommas(b *block, wanted int) error {
	if g.separator != ',' {
		return nil
	}
	var rows [][]cell
	widths, usual, whole := map[int]int{}, 0, true
	for _, row := range g.rows {
		if countNumbers(row) < 2 {
			continue
		}
		rows = append(rows, row)
		widths[filled(row)]++
		if widths[filled(row)] > widths[usual] {
			usual = filled(row)
		}
		whole = whole && !slices.ContainsFunc(row, func(c cell) bool { return strings.ContainsAny(c.figure, ".,") })
	}
	headless := slices.ContainsFunc(b.full, func(j int) bool { return b.headings[j] == "" })
	for _, row := range rows {
		last := row[filled(row)-1]
		tooLong := filled(row) > usual && strings.Trim(last.text, digits) == "" && !b.across && b.headings[filled(row)-1] == ""
		if tooLong || whole && (b.across && len(widths) > 1 || headless && len(b.full) > min(wanted, 2) && !b.across) {
			return errorAt(last.line, "commas seem to be both decimal marks and separators; "+
				"save the file with semicolons between the columns, or with decimal points")
		}
	}
	return nil
}

// notALabel matches what a spreadsheet leaves where a number should have been.
var notALabel = lazyregexp.New(`(?i)^(#.*|n/a|nan|inf|\PL*)$`)

// read takes every row that has the numbers, and refuses any that nearly has.
func (b *block) read(columns []Column, where assignment) ([]Row, error) {
	var rows []Row
	first, last := b.start, b.data[len(b.data)-1]
	for i, cells := range b.rows {
		key := cells[where[0]]
		meant := slices.ContainsFunc(where[1:], func(j int) bool { return j >= 0 && cells[j].meantAsNumber() })
		switch {
		case i >= first && i <= last && (meant || key.meantAsNumber()):
		case i == first-1 && (key.numeric && countFilled(cells) > 1 || key.meantAsNumber() && meant):
		case i > last && (key.numeric || key.meantAsNumber() && meant):
		case i == last+1 && b.hasValues(cells) && notALabel().MatchString(key.text):
		default:
			continue // a title, a heading, a remark or a total
		}
		row := Row{Line: key.line, Values: make([]float64, len(columns))}
		for k, j := range where {
			if j < 0 {
				continue
			}
			var err error
			if row.Values[k], err = columns[k].value(cells[j], b.headings[j]); err != nil {
				return nil, err
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func countFilled(row []cell) (n int) {
	for _, c := range row {
		if c.text != "" {
			n++
		}
	}
	return n
}

func (c Column) value(from cell, heading string) (float64, error) {
	switch {
	case from.text == "":
		return 0, errorAt(from.line, "a value of %s is missing; fill it in, or remove the rest of its row", c.Name)
	case !from.numeric || from.unit != "" && c.Units[from.unit] == 0:
		return 0, errorAt(from.line, "%s is not a value of %s; write a plain number", from.quoted(), c.Name)
	case from.unit != "":
		heading = from.unit
	}
	return convert(from.value, c.scale(heading)), nil
}

// convert rounds away the last bits of a product, so that 28 cm is the same as 0.28 m.
func convert(value, scale float64) float64 {
	if scale == 1 {
		return value
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value*scale, 'g', 14, 64), 64)
	return rounded
}

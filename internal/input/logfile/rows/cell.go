package rows

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"beamwind/internal/text/lazyregexp"
)

// Two separators that are no byte: a run of spaces, and a run of two or more.
const (
	anySpaces  = ' '
	wideSpaces = 0
)

// split appends the cells of a line, without their quotes and the spaces round them.
func split(cells [][]byte, line []byte, separator byte) [][]byte {
	spaced := separator == anySpaces || separator == wideSpaces
	for more := true; more; {
		line = bytes.TrimLeft(line, " ")
		var cell []byte
		if end := closingQuote(line); end > 0 {
			cell = line[1:end]
			_, line, more = cutCell(line[end+1:], separator)
		} else {
			cell, line, more = cutCell(line, separator)
		}
		if cell = bytes.TrimSpace(cell); !spaced || len(cell) > 0 {
			cells = append(cells, cell)
		}
	}
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func cutCell(line []byte, separator byte) (cell, rest []byte, more bool) {
	if separator == wideSpaces {
		return bytes.Cut(line, []byte("  "))
	}
	return bytes.Cut(line, []byte{separator})
}

// closingQuote returns where the quoted cell that starts a line ends, or 0.
func closingQuote(line []byte) int {
	for i := 1; i < len(line) && line[0] == '"'; i++ {
		switch {
		case line[i] != '"':
		case i+1 < len(line) && line[i+1] == '"':
			i++
		default:
			return i
		}
	}
	return 0
}

const figure = `(\d+[.,]?\d*(?:e[-+]?\d+)?|[.,]\d+)`

var (
	plainSigns = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "\u200B", "",
		"\xA0", " ", "\xB0", "°", "\x96", "-", "’", "'", "′", "'", "º", "°", "˚", "°")
	// A number as a person or a spreadsheet writes it: -5, (5), 5-, P 5, 5 kn, or 54° 30.5' N.
	dressedNumber = lazyregexp.New(`^([-+(]|[a-z]{1,4}\b|[nsewp]) ?|^`)
	dressedFigure = lazyregexp.New(`^` + figure + `(?:[° ] ?` + figure + `'? ?(?:` + figure + `"?)?)? ?([-)]|[^\d]*)$`)

	compassPoints = strings.Fields("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw")
	blanks        = strings.Fields("- -- --- ? na n/a #n/a nan null none nil mm vrb variable")
)

// figureCell is a cell that holds a number.
type figureCell struct {
	value float64
	words phrase // before and after it: its unit or its side
}

// readFigure reads a cell. It reports false for one that is not a number.
func readFigure(cell []byte) (figureCell, bool) {
	if value, ok := readPlain(cell); ok {
		return figureCell{value: value}, true
	}
	text := strings.ToLower(strings.TrimSpace(strings.Trim(width.Fold.String(plainSigns.Replace(string(cell))), `'"=`)))
	sign := dressedNumber().FindString(text)
	m := dressedFigure().FindStringSubmatch(text[len(sign):])
	if m == nil {
		return figureCell{}, false
	}
	f := figureCell{words: newPhrase(sign + " " + m[4])}
	for i, part := range m[1:4] {
		value, _ := readPlain([]byte(part)) // an absent part is zero
		f.value += value / math.Pow(60, float64(i))
	}
	if m[2] != "" && !strings.Contains(text, "°") && !f.words.has("n s e w") {
		return f, false // two numbers
	}
	if strings.ContainsAny(sign, "-(") || m[4] == "-" {
		f.value = -f.value
	}
	return f, true
}

// readPlain reads a number with either decimal mark.
func readPlain(cell []byte) (float64, bool) {
	var buffer [40]byte
	if len(cell) == 0 || len(cell) > len(buffer) || cell[len(cell)-1] > '9' {
		return 0, false
	}
	text := buffer[:copy(buffer[:], cell)]
	if i := bytes.IndexByte(text, ','); i >= 0 {
		text[i] = '.'
	}
	value, err := strconv.ParseFloat(string(text), 64)
	return value, err == nil
}

func isBlank(cell []byte) bool {
	return len(cell) == 0 || slices.Contains(blanks, strings.ToLower(plainSigns.Replace(string(cell))))
}

// valueOf reads a cell as a quantity, in SI. It is NaN if the cell has no usable value.
func (q quantity) valueOf(cell []byte, columnUnit *unit) float64 {
	f, ok := readFigure(cell)
	if !ok {
		if point := slices.Index(compassPoints, strings.ToLower(string(cell))); point >= 0 && q == trueFrom {
			return float64(point) * turn / float64(len(compassPoints))
		}
		return math.NaN()
	}
	d := &described[q]
	if len(f.words) > 0 {
		u := f.words.unit(d.units)
		if u != nil {
			columnUnit = u
		}
		negative, positive := q.sides()
		if f.words.has(negative) {
			f.value = -math.Abs(f.value)
		} else if u == nil && !f.words.has(positive) {
			return math.NaN()
		}
	}
	value := f.value * columnUnit.si
	const rounding = 1e-9
	if !(value >= d.least-rounding && value <= d.most+rounding) {
		return math.NaN()
	}
	switch q {
	case rudder, heel:
		if value = math.Remainder(value, turn); math.Abs(value) > turn/4 {
			return math.NaN()
		}
	case longitude:
		value = math.Remainder(value, turn)
	case heading, course, apparentAngle, trueFrom, trueAngle:
		value -= turn * math.Floor(value/turn)
	}
	return value
}

// sides returns the words beside a number that give its sign.
func (q quantity) sides() (negative, positive string) {
	switch q {
	case latitude:
		return "s", "n"
	case longitude:
		return "w", "e"
	case rudder, heel, apparentAngle, trueAngle:
		return "p ps port", "s sb stb stbd starboard"
	case heading, course, trueFrom:
		return "", "t"
	}
	return "", ""
}

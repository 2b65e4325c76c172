package config

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/text/words"
	"beamwind/internal/units"
)

// span is the range of a number, in the unit of its key.
type span struct {
	least, most float64
	scale       float64 // SI per unit of the key
	note        string  // said beside the range
}

func between(least, most float64) span { return span{least: least, most: most, scale: 1} }
func degrees(least, most float64) span { return between(least, most).in(units.Degree) }

func (s span) in(scale float64) span {
	s.scale = scale
	return s
}

func (s span) noting(note string) span {
	s.note = " (" + note + ")"
	return s
}

func (s span) holds(v float64) bool { return v >= s.least && v <= s.most }

func (s span) String() string {
	return fmt.Sprintf("from %s to %s%s", decimal(s.least), decimal(s.most), s.note)
}

// format gives the shortest number in the key's unit that reads back as exactly si.
func (s span) format(si float64) string {
	v := si / s.scale
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 15, 64), 64)
	for _, candidate := range []float64{rounded, v, math.Nextafter(v, math.Inf(1)), math.Nextafter(v, math.Inf(-1))} {
		if candidate*s.scale == si {
			return decimal(candidate)
		}
	}
	return decimal(v)
}

func decimal(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size > 1e15) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// describe names a value that is not of the kind wanted.
func describe(n *node) string {
	switch n.kind {
	case tableNode:
		return "a table"
	case arrayNode:
		return "a list"
	case stringNode:
		return "the text " + quote(n.text)
	}
	return clip(n.text)
}

// number returns n in SI.
func (d *decoder) number(n *node, s span) (float64, bool) {
	if n.kind != integerNode && n.kind != floatNode {
		d.fault(n, "must be a number, without quotes or unit, not %s", describe(n))
		return 0, false
	}
	digits := strings.ReplaceAll(n.text, "_", "")
	v, err := strconv.ParseFloat(digits, 64)
	if whole, wholeErr := strconv.ParseInt(digits, 0, 64); wholeErr == nil {
		v, err = float64(whole), nil
	}
	if err != nil || !s.holds(v) {
		d.fault(n, "%s is out of range; give a number %s", clip(n.text), s)
		return 0, false
	}
	return v * s.scale, true
}

// quantity is a number that set and get pass in SI. A zero outside its span is
// unknown, and is not written.
func quantity(name string, s span, set func(float64), get func() float64) key {
	return key{
		name: name,
		read: func(d *decoder, n *node) {
			if v, ok := d.number(n, s); ok {
				set(v)
			}
		},
		value: func() string {
			if get() == 0 && !s.holds(0) {
				return ""
			}
			return s.format(get())
		},
	}
}

func number(name string, field *float64, s span) key {
	return quantity(name, s, func(v float64) { *field = v }, func() float64 { return *field })
}

// speed gives the keys stem_ms and stem_kn.
func speed(stem string, field *float64, leastMS, mostMS float64) []key {
	knots := between(math.Ceil(leastMS/units.Knot*10)/10, math.Floor(mostMS/units.Knot)).in(units.Knot)
	return []key{
		number(stem+"_ms", field, between(leastMS, mostMS)),
		number(stem+"_kn", field, knots).insteadOf(stem + "_ms"),
	}
}

func seconds(name string, field *time.Duration, s span) key {
	return quantity(name, s,
		func(v float64) { *field = time.Duration(math.Round(v*1000)) * time.Millisecond },
		func() float64 { return float64(field.Milliseconds()) / 1000 })
}

func whole[T int | int64](name string, field *T, s span) key {
	k := quantity(name, s, nil, func() float64 { return float64(*field) })
	k.read = func(d *decoder, n *node) {
		v, ok := d.number(n, s)
		if ok && math.Mod(v, s.scale) != 0 {
			d.fault(n, "must be a whole number, not %s", clip(n.text))
		} else if ok {
			*field = T(v)
		}
	}
	return k
}

// optional is a key of the given kind whose field is nil while it is absent.
func optional[T any](kind func(string, *T, span) key, name string, field **T, s span) key {
	return key{
		name: name,
		read: func(d *decoder, n *node) {
			v := new(T)
			kind(name, v, s).read(d, n)
			if !n.refused {
				*field = v
			}
		},
		value: func() string {
			if *field == nil {
				return ""
			}
			return kind(name, *field, s).value()
		},
	}
}

func boolean(name string, field *bool) key {
	return key{
		name: name,
		read: func(d *decoder, n *node) {
			if n.kind != boolNode {
				d.fault(n, "must be true or false, without quotes, not %s", describe(n))
				return
			}
			*field = n.text == "true"
		},
		value: func() string { return strconv.FormatBool(*field) },
	}
}

// rule says what is wrong with a text and what to do, or returns "".
type rule func(string) string

func (d *decoder) text(n *node, check rule) bool {
	switch {
	case n.kind != stringNode:
		d.fault(n, "must be text in double quotes, not %s", describe(n))
	case strings.TrimSpace(n.text) == "":
		d.fault(n, "is empty; give a value, or remove the line")
	case strings.ContainsFunc(n.text, unicode.IsControl):
		d.fault(n, "%s has a control character; put text with backslashes in single quotes", quote(n.text))
	case check != nil && check(n.text) != "":
		d.fault(n, "%s", check(n.text))
	}
	return !n.refused
}

func text[T ~string](name string, field *T, check rule) key {
	return key{
		name: name,
		read: func(d *decoder, n *node) {
			if d.text(n, check) {
				*field = T(n.text)
			}
		},
		value: func() string {
			if *field == "" {
				return ""
			}
			return tomlString(string(*field))
		},
	}
}

func tomlString(text string) string {
	quoted := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			quoted = append(quoted, '\\', byte(r))
		case unicode.IsControl(r) || r == '\uFEFF':
			quoted = fmt.Appendf(quoted, `\u%04X`, r)
		default:
			quoted = utf8.AppendRune(quoted, r)
		}
	}
	return string(append(quoted, '"'))
}

// texts is a list of texts that the snapshot does not hold.
func texts(name string, field *[]string, check rule) key {
	return key{name: name, read: func(d *decoder, n *node) {
		if n.kind != arrayNode {
			d.fault(n, `must be a list, as in ["one", "two"], not %s`, describe(n))
		}
		for _, item := range n.items {
			if d.text(item, check) {
				*field = append(*field, item.text)
			}
		}
	}}
}

// path is a file or folder, which is made absolute but not looked at.
func path(name string, field *string) key {
	return key{name: name, read: func(d *decoder, n *node) {
		if d.text(n, nil) {
			*field = d.resolve(n.text)
		}
	}}
}

func (d *decoder) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	// A file that was written on Windows must also work on the ship's computer.
	return filepath.Join(d.dir, strings.ReplaceAll(path, `\`, "/"))
}

func oneOf[T ~string](choices ...T) rule {
	return func(text string) string {
		var names []string
		for _, choice := range choices {
			names = append(names, string(choice))
		}
		if slices.Contains(names, text) {
			return ""
		}
		if near := nearest(text, names); near != "" {
			return fmt.Sprintf("%s is unknown; did you mean %q?", quote(text), near)
		}
		return fmt.Sprintf("%s is unknown; choose from %s", quote(text), words.List(names, "and"))
	}
}

// matching accepts a text that pattern matches. Anchor the pattern with ^ and $.
func matching(pattern lazyregexp.Regexp, advice string) rule {
	return func(text string) string {
		if pattern().MatchString(text) {
			return ""
		}
		return quote(text) + " is not valid; " + advice
	}
}

// maxNameLength is what fits on the display.
const maxNameLength = 64

func label(text string) string {
	switch {
	case utf8.RuneCountInString(text) > maxNameLength:
		return fmt.Sprintf("is too long; the limit is %d characters", maxNameLength)
	case strings.TrimSpace(text) != text:
		return quote(text) + " starts or ends with a space; remove it"
	}
	return ""
}

// numbers returns a list with a number for each span, in SI. The last spare
// ones may be left out.
func (d *decoder) numbers(n *node, form string, spans []span, spare int) ([]float64, bool) {
	if len(n.items) < len(spans)-spare || len(n.items) > len(spans) {
		d.fault(n, "write this as %s, with decimal points", form)
		return nil, false
	}
	values := make([]float64, len(spans))
	for i, item := range n.items {
		values[i], _ = d.number(item, spans[i])
	}
	return values, !n.tainted
}

func formatNumbers(values []float64, spans []span) string {
	var cells []string
	for i, v := range values {
		if v != 0 || spans[i].holds(0) {
			cells = append(cells, spans[i].format(v))
		}
	}
	return "[" + strings.Join(cells, ", ") + "]"
}

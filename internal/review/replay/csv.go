package replay

import (
	"cmp"
	"encoding"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/internal/text/lazyregexp"
	"beamwind/nmea"
)

// CSV is an [engine.Sink] that writes a row for each state. A column is named by its
// path in the JSON, as in wind.u10.gust_ms, and a missing value is an empty cell. The
// column duration_s gives the seconds that the state stands for, and the last one the alerts that are not normal.
type CSV struct {
	engine.Discard
	out      *csv.Writer
	columns  []column
	row      []string
	standing []advisor.Alert // by id
	alerts   string          // their cell
	seconds  int             // that the next state stands for, if it rests on means
}

// NewCSV returns a sink that writes to w. End with Flush.
func NewCSV(w io.Writer) *CSV {
	columns, err := tableColumns(reflect.TypeFor[advisor.State]())
	if err != nil {
		panic(err) // it depends on the type alone, so every test of the CSV finds it
	}
	c := &CSV{out: csv.NewWriter(w), columns: columns}
	for _, col := range c.columns {
		c.row = append(c.row, col.name)
	}
	c.row = append(slices.Insert(c.row, durationAt, "duration_s"), "alerts")
	_ = c.out.Write(c.row) // the writer keeps its error for Flush
	return c
}

// Means implements [engine.MeansSink].
func (c *CSV) Means(m *nmea.Means) error {
	c.seconds = m.Seconds
	return nil
}

// State implements [engine.Sink].
func (c *CSV) State(s *advisor.State) error {
	state := reflect.ValueOf(s).Elem()
	c.row = c.row[:0]
	for _, col := range c.columns {
		c.row = append(c.row, col.cell(state))
	}
	c.row = append(slices.Insert(c.row, durationAt, strconv.Itoa(max(1, c.seconds))), c.alerts)
	c.seconds = 0
	return c.out.Write(c.row)
}

// column is one field of a struct, at any depth.
type column struct {
	name  string
	index []int // for [reflect.Value.FieldByIndex]
	format
}

// format says how the values of one type are written.
type format struct {
	write  func(reflect.Value) string // the value must be addressable
	isText bool                       // it could be taken for a formula
}

// value writes the column's field of record, or "" if a struct above the field is nil.
func (c column) value(record reflect.Value) string {
	field, err := record.FieldByIndexErr(c.index)
	if err != nil {
		return ""
	}
	return c.write(field)
}

// cell is value, made safe for a spreadsheet.
func (c column) cell(record reflect.Value) string {
	if c.isText {
		return textCell(c.value(record))
	}
	return c.value(record)
}

// tableColumns returns a message's columns in the table's order, without those that say what kind of message it is.
func tableColumns(message reflect.Type) ([]column, error) {
	columns, err := columnsOf(message, "", nil)
	columns = slices.DeleteFunc(columns, func(c column) bool {
		return c.name == "schema" || c.name == "type" || c.name == "origin"
	})
	place := func(c column) int {
		if i := slices.Index(fixedColumns, c.name); i >= 0 {
			return i
		}
		return len(fixedColumns)
	}
	slices.SortStableFunc(columns, func(a, b column) int { return place(a) - place(b) })
	return columns, err
}

// columnsOf follows the JSON tags, so that the two formats cannot drift apart.
func columnsOf(record reflect.Type, prefix string, index []int) ([]column, error) {
	var columns []column
	for field := range record.Fields() {
		tag := field.Tag.Get("json")
		if tag == "-" || field.Tag.Get("csv") == "-" || !field.IsExported() && !field.Anonymous {
			continue
		}
		tagName, _, _ := strings.Cut(tag, ",")
		name := prefix + cmp.Or(tagName, field.Name)
		path := slices.Concat(index, field.Index)
		target := field.Type
		if target.Kind() == reflect.Pointer {
			target = target.Elem()
		}
		if target.Kind() != reflect.Struct || marshalsItself(target) {
			f, err := formatOf(field.Type, " ")
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			columns = append(columns, column{name, path, f})
			continue
		}
		innerPrefix := name + "."
		if field.Anonymous && tagName == "" {
			innerPrefix = prefix
		}
		inner, err := columnsOf(target, innerPrefix, path)
		if err != nil {
			return nil, err
		}
		columns = append(columns, inner...)
	}
	return columns, nil
}

func marshalsItself(t reflect.Type) bool {
	pointer := reflect.PointerTo(t)
	return pointer.Implements(reflect.TypeFor[json.Marshaler]()) ||
		pointer.Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

// formatOf returns how a type is written in one cell, or an error if it has no such form.
// A list's items stand between separators, and an item's parts between colons: "mast:ok bow:frozen".
func formatOf(t reflect.Type, separator string) (format, error) {
	switch t {
	case reflect.TypeFor[advisor.Number](), reflect.TypeFor[advisor.Coordinate]():
		return format{write: func(v reflect.Value) string { return v.Addr().Interface().(fmt.Stringer).String() }}, nil
	case reflect.TypeFor[time.Time]():
		return format{write: writeTime}, nil
	case reflect.TypeFor[advisor.Name]():
		return format{write: reflect.Value.String, isText: true}, nil
	}
	switch kind, zero := t.Kind(), reflect.Zero(t); {
	case marshalsItself(t):
		return format{write: writeAsJSON, isText: true}, nil
	case kind == reflect.String:
		return format{write: reflect.Value.String, isText: true}, nil
	case kind == reflect.Bool || zero.CanInt() || zero.CanUint() || zero.CanFloat():
		return format{write: writeAsJSON}, nil
	case kind == reflect.Pointer:
		return pointerFormat(t, separator)
	case kind == reflect.Slice || kind == reflect.Array:
		return listFormat(t, separator)
	case kind == reflect.Struct:
		return itemFormat(t)
	}
	return format{}, fmt.Errorf("a %s cannot be written in CSV", t)
}

func writeTime(v reflect.Value) string {
	t := v.Addr().Interface().(*time.Time)
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339)
}

// writeAsJSON writes a value as JSON does, but a string without its quotes. Null and NaN are missing.
func writeAsJSON(v reflect.Value) string {
	data, err := json.Marshal(v.Addr().Interface())
	if err != nil {
		return ""
	}
	var text string
	if json.Unmarshal(data, &text) == nil {
		return text
	}
	return string(data)
}

func pointerFormat(t reflect.Type, separator string) (format, error) {
	target, err := formatOf(t.Elem(), separator)
	write := func(v reflect.Value) string {
		if v.IsNil() {
			return ""
		}
		return target.write(v.Elem())
	}
	return format{write: write, isText: target.isText}, err
}

func listFormat(t reflect.Type, separator string) (format, error) {
	item, err := formatOf(t.Elem(), ":")
	write := func(v reflect.Value) string {
		items := make([]string, v.Len())
		for i := range items {
			items[i] = item.write(v.Index(i))
		}
		return strings.Join(items, separator)
	}
	return format{write: write, isText: true}, err
}

// itemFormat is for a struct in a list, which cannot have columns of its own.
func itemFormat(t reflect.Type) (format, error) {
	fields, err := columnsOf(t, "", nil)
	write := func(v reflect.Value) string {
		parts := make([]string, len(fields))
		for i, field := range fields {
			parts[i] = field.value(v)
		}
		return strings.Join(parts, ":")
	}
	return format{write: write, isText: true}, err
}

// formulaStart finds where a spreadsheet could see a formula begin: at the start of
// the cell, or after what it may take for a separator in another locale.
var formulaStart = lazyregexp.New(`(^|[;\t\r\n])([\s"\p{Z}]*[=+\-@＝＋－＠])`)

// textCell returns text that a spreadsheet shows and does not evaluate.
func textCell(text string) string {
	if !strings.ContainsAny(text, "=+-@＝＋－＠") {
		return text
	}
	if c := text[0] | 0x20; 'a' <= c && c <= 'z' && !strings.ContainsAny(text, ";\t\r\n") {
		return text
	}
	return formulaStart().ReplaceAllString(text, "$1'$2")
}

// Alert implements [engine.Sink].
func (c *CSV) Alert(a advisor.Alert) error {
	c.standing = slices.DeleteFunc(c.standing, func(old advisor.Alert) bool { return old.Key == a.Key })
	if a.State != advisor.Normal {
		c.standing = append(c.standing, a)
		slices.SortFunc(c.standing, func(a, b advisor.Alert) int { return a.ID - b.ID })
	}
	items := make([]string, len(c.standing))
	for i, standing := range c.standing {
		items[i] = standing.Key + ":" + string(standing.State)
	}
	c.alerts = textCell(strings.Join(items, " "))
	return nil
}

// Flush writes what is buffered.
func (c *CSV) Flush() error {
	c.out.Flush()
	return c.out.Error()
}

package config

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// node is a TOML value that knows where it stands. The library's decoder stops
// at the first fault and forgets lines, so we build this from its parser.
type node struct {
	kind   unstable.Kind // Table for every table, Array for every list; Invalid if absent
	parent *node
	name   string // empty for an item of a list
	line   int
	origin string // the table file and its line, for a value that was read from one

	text   string           // of a string, number or boolean
	fields map[string]*node // of a table
	items  []*node          // of a list

	defined bool // a table that has had its own header
	refused bool // a fault has been reported here
	tainted bool // here or below
}

func newTable(parent *node, name string, line int) *node {
	return &node{kind: unstable.Table, parent: parent, name: name, line: line, fields: map[string]*node{}}
}

// at returns the value under the keys. One that is absent stands at its table's line.
func (n *node) at(keys ...string) *node {
	for _, key := range keys {
		child, ok := n.fields[key]
		if !ok {
			child = &node{parent: n, name: key, line: n.line, refused: n.refused}
		}
		n = child
	}
	return n
}

func (n *node) given() bool { return n.kind != unstable.Invalid }

// givenOf returns those of the keys that the table has.
func (n *node) givenOf(keys ...string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !n.at(key).given() })
}

// either returns the first of the keys that is given, or else the first.
func (n *node) either(keys ...string) *node {
	return n.at(append(n.givenOf(keys...), keys[0])[0])
}

// add puts item at the end of a list, and returns it.
func (n *node) add(item *node) *node {
	item.parent, n.items = n, append(n.items, item)
	return item
}

func (n *node) refuse() {
	n.refused = true
	for ; n != nil; n = n.parent {
		n.tainted = true
	}
}

func (n *node) path() string {
	var names []string
	for ; n != nil; n = n.parent {
		if n.name != "" {
			names = append(names, n.name)
		}
	}
	slices.Reverse(names)
	return strings.Join(names, ".")
}

// treeBuilder turns the parser's expressions into nodes.
type treeBuilder struct {
	*decoder
	text        []byte
	starts      []int // the offset of each line
	base        int   // the offset at which the parser began
	root, table *node
}

// parseTree returns the document, or nil if its syntax is too broken to go on.
func (d *decoder) parseTree(text []byte) *node {
	root := newTable(nil, "", 1)
	b := treeBuilder{decoder: d, text: text, starts: []int{0}, root: root, table: root}
	for i, c := range text {
		if c == '\n' {
			b.starts = append(b.starts, i+1)
		}
	}
	var p unstable.Parser
	for len(d.faults) < maxFaults {
		for p.Reset(text[b.base:]); len(d.faults) < maxFaults && p.NextExpression(); {
			if e := p.Expression(); e.Kind == unstable.KeyValue {
				b.assign(b.table, e)
			} else {
				b.open(e)
			}
		}
		syntax, broken := errors.AsType[*unstable.ParserError](p.Error())
		if !broken {
			return root
		}
		// The highlight is a slice of text, so its capacity says where it starts.
		if !b.skip(b.lineAt(cap(text)-cap(syntax.Highlight)), syntax.Message) {
			break
		}
	}
	return nil
}

func (b *treeBuilder) lineAt(offset int) int {
	line, _ := slices.BinarySearch(b.starts, max(offset, 0)+1)
	return line
}

func (b *treeBuilder) lineOf(e *unstable.Node) int { return b.lineAt(b.base + int(e.Raw.Offset)) }

func (b *treeBuilder) lineText(line int) []byte {
	text, _, _ := bytes.Cut(b.text[b.starts[line-1]:], []byte("\n"))
	return text
}

// statement matches a line that starts a key or a table, and captures the key.
var statement = regexp.MustCompile(`^\s*(?:([A-Za-z]\w*)\s*[=:]|\[+\s*[A-Za-z])`)

var syntaxAdvice = []struct {
	sign   *regexp.Regexp
	advice string
}{
	{regexp.MustCompile(`^[^#]*[“”„‘’]`), `use straight quotes (")`},
	{regexp.MustCompile(`^[^#]*[−–]`), "use a plain minus sign (-)"},
	{regexp.MustCompile(`^[^#]*\x{A0}`), "the line has a no-break space; type it again"},
	{regexp.MustCompile(`^[^#]*"[^"]*\\`), `put a path with backslashes in single quotes, as in 'C:\ship\gz.csv'`},
	{regexp.MustCompile(`=\s*-?\d+[, ]\d`), "write a number with a decimal point and no thousands separator, as in 4223.5"},
	{regexp.MustCompile(`=\s*-?\.\d`), "put a digit before the decimal point"},
	{regexp.MustCompile(`=\s*-?[\d.]+\s*[\pL°%]`), "write the number alone: the key names its unit"},
	{regexp.MustCompile(`(?i)=\s*(true|false|yes|no|on|off)\s*(#|$)`), "write true or false, in lower case"},
	{regexp.MustCompile(`=\s*([\pL/]|[\d.]+:)`), "put text in double quotes"},
	{regexp.MustCompile(`=\s*(#|$)`), "give a value, or remove the line"},
	{regexp.MustCompile(``), "look for a missing quote, comma, bracket or = here or just above"},
}

// skip reports a syntax error and moves on to the next statement, so that the
// rest of the file is checked too. It fails where the table is in doubt.
func (b *treeBuilder) skip(line int, message string) bool {
	for _, s := range syntaxAdvice {
		if s.sign.Match(b.lineText(line)) {
			message = "not valid TOML (" + message + "); " + s.advice
			break
		}
	}
	var match [][]byte
	for start := line; match == nil && start >= b.lineAt(b.base); start-- {
		match = statement.FindSubmatch(b.lineText(start))
	}
	if match == nil || match[1] == nil {
		b.fault(&node{line: line}, "%s", message)
		return false
	}
	n := &node{kind: unstable.String, parent: b.table, name: string(match[1]), line: line}
	b.table.fields[n.name] = n
	b.fault(n, "%s", message)
	for b.base = len(b.text); line < len(b.starts); line++ {
		if statement.Match(b.lineText(line + 1)) {
			b.base = b.starts[line]
			break
		}
	}
	return true
}

// descend follows all but the last part of a dotted key, making tables as it goes.
func (b *treeBuilder) descend(table *node, e *unstable.Node) (parent *node, name string, line int) {
	for parts := e.Key(); parts.Next(); {
		name, line = string(parts.Node().Data), b.lineOf(parts.Node())
		if parts.IsLast() {
			break
		}
		next := table.fields[name]
		if next == nil {
			next = newTable(table, name, line)
			table.fields[name] = next
		} else if len(next.items) > 0 {
			next = next.items[len(next.items)-1]
		}
		if next.kind != unstable.Table {
			next = b.repeated(next, newTable(table, name, line))
		}
		table = next
	}
	return table, name, line
}

// repeated reports that again clashes with first. What follows goes into again,
// which is not part of the tree.
func (b *treeBuilder) repeated(first, again *node) *node {
	b.fault(again, "already given on line %d; keep only one", first.line)
	return again
}

// open makes the table of a [header] or [[header]] the current one.
func (b *treeBuilder) open(e *unstable.Node) {
	parent, name, line := b.descend(b.root, e)
	old := parent.fields[name]
	b.table = newTable(parent, name, line)
	switch {
	case e.Kind == unstable.ArrayTable && (old == nil || old.kind == unstable.Array):
		if old == nil {
			old = &node{kind: unstable.Array, parent: parent, name: name, line: line}
			parent.fields[name] = old
		}
		b.table = old.add(newTable(old, "", line))
	case old == nil:
		parent.fields[name] = b.table
	case e.Kind == unstable.Table && old.kind == unstable.Table && !old.defined:
		b.table, old.line = old, line
	default:
		b.repeated(old, b.table)
	}
	b.table.defined = true
}

func (b *treeBuilder) assign(table *node, e *unstable.Node) {
	parent, name, line := b.descend(table, e)
	n := b.value(parent, name, line, e.Value())
	if old := parent.fields[name]; old != nil {
		b.repeated(old, n)
		return
	}
	parent.fields[name] = n
}

func (b *treeBuilder) value(parent *node, name string, line int, e *unstable.Node) *node {
	n := &node{kind: e.Kind, parent: parent, name: name, line: line, text: string(e.Data)}
	if name == "" && e.Raw.Length > 0 {
		n.line = b.lineOf(e)
	}
	switch e.Kind {
	case unstable.InlineTable:
		n = newTable(parent, name, n.line)
		n.defined = true
		for children := e.Children(); children.Next(); {
			b.assign(n, children.Node())
		}
	case unstable.Array:
		for children := e.Children(); children.Next(); {
			n.items = append(n.items, b.value(n, "", line, children.Node()))
		}
		if name == "" && len(n.items) > 0 {
			n.line = n.items[0].line // the parser does not say where a list starts
		}
	}
	return n
}

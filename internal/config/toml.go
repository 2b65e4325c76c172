package config

import (
	"bytes"
	"errors"
	"slices"

	"github.com/pelletier/go-toml/v2/unstable"

	"beamwind/internal/text/lazyregexp"
)

// Only this file imports go-toml's unstable package, whose API may change in any version.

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
var statement = lazyregexp.New(`^\s*(?:([A-Za-z]\w*)\s*[=:]|\[+\s*[A-Za-z])`)

var syntaxAdvice = []struct {
	sign   lazyregexp.Regexp
	advice string
}{
	{lazyregexp.New(`^[^#]*[“”„‘’]`), `use straight quotes (")`},
	{lazyregexp.New(`^[^#]*[−–]`), "use a plain minus sign (-)"},
	{lazyregexp.New(`^[^#]*\x{A0}`), "the line has a no-break space; type it again"},
	{lazyregexp.New(`^[^#]*"[^"]*\\`), `put a path with backslashes in single quotes, as in 'C:\ship\gz.csv'`},
	{lazyregexp.New(`=\s*-?\d+[, ]\d`), "write a number with a decimal point and no thousands separator, as in 4223.5"},
	{lazyregexp.New(`=\s*-?\.\d`), "put a digit before the decimal point"},
	{lazyregexp.New(`=\s*-?[\d.]+\s*[\pL°%]`), "write the number alone: the unit is in the key"},
	{lazyregexp.New(`(?i)=\s*(true|false|yes|no|on|off)\s*(#|$)`), "write true or false, in lower case"},
	{lazyregexp.New(`=\s*([\pL/]|[\d.]+:)`), "put text in double quotes"},
	{lazyregexp.New(`=\s*(#|$)`), "give a value, or remove the line"},
	{lazyregexp.New(``), "look for a missing quote, comma, bracket or = here or just above"},
}

// skip reports a syntax error and moves on to the next statement, so that the
// rest of the file is checked too. It fails where the table is in doubt.
func (b *treeBuilder) skip(line int, message string) bool {
	for _, s := range syntaxAdvice {
		if s.sign().Match(b.lineText(line)) {
			message = "not valid TOML (" + message + "); " + s.advice
			break
		}
	}
	var match [][]byte
	for start := line; match == nil && start >= b.lineAt(b.base); start-- {
		match = statement().FindSubmatch(b.lineText(start))
	}
	if match == nil || match[1] == nil {
		b.fault(&node{line: line}, "%s", message)
		return false
	}
	n := &node{kind: stringNode, parent: b.table, name: string(match[1]), line: line}
	b.table.fields[n.name] = n
	b.fault(n, "%s", message)
	for b.base = len(b.text); line < len(b.starts); line++ {
		if statement().Match(b.lineText(line + 1)) {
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
		if next.kind != tableNode {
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
	case e.Kind == unstable.ArrayTable && (old == nil || old.kind == arrayNode):
		if old == nil {
			old = &node{kind: arrayNode, parent: parent, name: name, line: line}
			parent.fields[name] = old
		}
		b.table = old.add(newTable(old, "", line))
	case old == nil:
		parent.fields[name] = b.table
	case e.Kind == unstable.Table && old.kind == tableNode && !old.defined:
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
	n := &node{kind: kindOf(e), parent: parent, name: name, line: line, text: string(e.Data)}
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

func kindOf(value *unstable.Node) nodeKind {
	switch value.Kind {
	case unstable.InlineTable:
		return tableNode
	case unstable.Array:
		return arrayNode
	case unstable.String:
		return stringNode
	case unstable.Integer:
		return integerNode
	case unstable.Float:
		return floatNode
	case unstable.Bool:
		return boolNode
	}
	return dateNode
}

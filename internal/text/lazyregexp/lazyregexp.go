// Package lazyregexp compiles a regular expression at its first use.
//
// One binary holds every command. A package-level [regexp.MustCompile] would take time
// and memory in all of them, also in those that never use the expression.
package lazyregexp

import (
	"regexp"
	"sync"
)

// Regexp returns the compiled expression. It may be called from any goroutine.
type Regexp func() *regexp.Regexp

// New returns a [Regexp] that compiles pattern at its first call, and panics if that fails.
// The pattern must be a constant, so that a test in package internal can compile it.
func New(pattern string) Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// Package check notes how near each check of an instrument comes to failing.
//
// A check is a struct of named parameters. It gives one number, its ratio: what it
// measures over what it allows. It fails at 1.
package check

import "iter"

// ID numbers a check. There are at most 64.
type ID uint8

var names []string

// Define names a check. Call it only to give a package's variable its first value.
func Define(name string) ID {
	names = append(names, name)
	return ID(len(names) - 1)
}

// Log holds the highest ratio of each check. The zero value is empty.
type Log struct {
	made    uint64 // a bit for each check that has been made
	highest [64]float64
}

// Fails notes a check's ratio, and reports whether it is 1 or more.
func (l *Log) Fails(id ID, ratio float64) bool {
	if bit := uint64(1) << id; l.made&bit == 0 || ratio > l.highest[id] {
		l.made |= bit
		l.highest[id] = ratio
	}
	return ratio >= 1
}

// Ratio is the highest ratio of one check.
type Ratio struct {
	Value float64
	Made  bool // false if the check has had nothing to judge
}

// All yields every check that is defined, by its name.
func (l *Log) All() iter.Seq2[string, Ratio] {
	return func(yield func(string, Ratio) bool) {
		for id, name := range names {
			if !yield(name, Ratio{l.highest[id], l.made&(1<<id) != 0}) {
				return
			}
		}
	}
}

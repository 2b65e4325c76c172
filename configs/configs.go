// Package configs holds the example ships.
package configs

import _ "embed" // for the examples

// Ferry is the configuration of the demonstration ferry.
//
//go:embed ferry.toml
var Ferry []byte

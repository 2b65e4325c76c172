// Package bench compares beamwind with other software, for results and for speed.
package bench

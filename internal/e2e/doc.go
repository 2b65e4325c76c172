// Package e2e tests the built binary with real parts: pseudo-terminals, Mosquitto,
// history files and a browser. Its tests run on Linux, and on loopback only.
package e2e

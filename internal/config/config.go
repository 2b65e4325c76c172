// Package config reads the configuration file and the tables that it names.
package config

import (
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

// Config is a checked configuration, in SI units, with defaults filled in and
// paths made absolute.
type Config struct {
	ShipID  string // safe as one level of an MQTT topic
	Advisor advisor.Config
	Inputs  []Input
	Outputs []Output
	MQTT    MQTT
	HTTP    HTTP
	History History
	// Warnings are doubts that do not stop the file from loading.
	Warnings []string
}

// Endpoint is a place where sentences come or go. Exactly one of Serial, UDP and
// TCP is set.
type Endpoint struct {
	Serial    string // a device
	Baud      int
	UDP       string // host:port; a multicast address is joined on Interface
	Interface string
	TCP       string // host:port to connect to
}

// Input is a source of sentences.
type Input struct {
	Name string
	Endpoint
	Parser      nmea.Options
	ReopenAfter time.Duration // of silence
}

// OutputFormat says what an output carries.
type OutputFormat string

// The output formats.
const (
	NMEA    OutputFormat = "nmea"
	SignalK OutputFormat = "signalk"
)

// Output sends alerts and wind to another of the ship's systems.
type Output struct {
	Name string
	Endpoint
	Format OutputFormat

	// These are for NMEA.
	Alerts       bool   // ALF, ALC and HBT out; ACN in
	LegacyAlerts bool   // ALR out; ACK in
	Wind         bool   // MWD and MWV(T)
	Talker       string // wind from this talker is never read back as input
	Manufacturer string // three characters
}

// MQTT says how to reach the broker.
type MQTT struct {
	URL    string // empty starts the built-in broker on Listen
	Listen string

	Username     string
	PasswordFile string
	CAFile       string
	CertFile     string
	KeyFile      string
}

// HTTP says where the display is served.
type HTTP struct {
	Listen    string   // empty serves nothing
	TokenFile string   // commands need its token; required unless Listen is loopback
	Hosts     []string // host names by which the page may be asked for, beside IP addresses and localhost
}

// History says where the voyage is recorded.
type History struct {
	Dir          string // empty records nothing
	MaxSizeBytes int64
}

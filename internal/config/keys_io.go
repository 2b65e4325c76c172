package config

import (
	"slices"
	"time"

	"beamwind/advisor"
	"beamwind/internal/input"
	"beamwind/internal/link"
	"beamwind/internal/output"
	"beamwind/internal/output/panel"
	"beamwind/internal/text/lazyregexp"
)

const megabyte = 1 << 20

var (
	defaultInput  = Input{Options: input.Options{ReopenAfter: 30 * time.Second}}
	defaultOutput = output.Options{Format: output.NMEA,
		Sentences: panel.Sentences{Alerts: true, Talker: "U1", Manufacturer: "BWD"}}

	topicLevel = matching(lazyregexp.New(`^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$`),
		"use up to 64 of a-z, A-Z, 0-9, - and _, starting with a letter or digit")
	talker    = matching(lazyregexp.New(`^[A-Z0-9]{2}$`), `give the two capitals or digits that follow the $, as in "WI"`)
	fieldText = matching(lazyregexp.New(`^[^,*$!\\]{1,32}$`), "copy it from the sentence, without , * $ ! or \\")
	hostName  = matching(lazyregexp.New(`^[A-Za-z0-9]([A-Za-z0-9._-]{0,251}[A-Za-z0-9])?$`),
		`give a host name without scheme or port, as in "bridge.local"`)
	canInterface = matching(lazyregexp.New(`^[A-Za-z0-9._-]{1,15}$`), `give the name of a network interface, as in "can0"`)
	mnemonic     = matching(lazyregexp.New(`^[A-Z0-9]{3}$`), "give three capitals or digits")
)

func serviceKeys(c *Config) []key {
	enabled := boolean("enabled", new(bool)) // checkServices reads it from the tree
	return []key{
		section("mqtt", []key{
			text("url", &c.MQTT.URL, brokerURL),
			text("listen", &c.MQTT.Listen, listenAddress),
			text("username", &c.MQTT.Username, nil),
			path("password_file", &c.MQTT.PasswordFile),
			path("ca_file", &c.MQTT.CAFile),
			path("cert_file", &c.MQTT.CertFile),
			path("key_file", &c.MQTT.KeyFile),
		}),
		section("http", []key{
			enabled,
			text("listen", &c.HTTP.Listen, listenAddress),
			path("token_file", &c.HTTP.TokenFile),
			texts("hosts", &c.HTTP.Hosts, hostName),
		}),
		section("history", []key{
			enabled,
			path("dir", &c.History.Dir),
			whole("max_size_mb", &c.History.MaxSizeBytes, between(1, 1e7).in(megabyte)),
		}),
	}
}

func endpointKeys(e *link.Endpoint) []key {
	return []key{
		text("serial", &e.Serial, nil),
		whole("baud", &e.Baud, between(300, 921_600)),
		text("udp", &e.UDP, listenAddress),
		text("interface", &e.Interface, nil),
		text("tcp", &e.TCP, dialAddress),
	}
}

func inputKeys(in *Input) []key {
	p := &in.Parser
	return slices.Concat([]key{text("name", &in.Name, label)}, endpointKeys(&in.Endpoint), []key{
		text("gpsd", &in.GPSD, dialAddress),
		text("can", &in.CAN, canInterface),
		seconds("reopen_after_s", &in.ReopenAfter, between(1, 86_400)),
		boolean("no_checksum", &p.NoChecksum),
		boolean("wrap_angles", &p.WrapAngles),
		text("heel_name", &p.HeelName, fieldText),
		text("pitch_name", &p.PitchName, fieldText),
		text("rudder_name", &p.RudderName, fieldText),
		text("air_temperature_name", &p.AirTemperatureName, fieldText),
		text("air_pressure_name", &p.AirPressureName, fieldText),
		boolean("reverse_heel", &p.ReverseHeel),
		boolean("reverse_rudder", &p.ReverseRudder),
	})
}

func anemometerKeys(a *advisor.Anemometer) []key {
	m := &a.Mounting
	return slices.Concat([]key{
		text("name", &a.Name, label),
		text("input", &a.Input, label),
		text("talker", &a.Talker, talker),
		text("source", &a.Source, fieldText),
		number("height_m", &m.HeightM, between(1, 150).noting("above the water")),
		number("starboard_m", &m.StarboardM, between(-65, 65)),
		number("zero_line_deg", &m.ZeroLineRad, degrees(-360, 360)),
	}, flowDistortion.keys(&m.Distortion), []key{
		seconds("averaging_s", &a.Averaging, between(0, 600)),
		boolean("correct_heel", &m.CorrectHeel),
		boolean("correct_mast_motion", &m.CorrectMastMotion),
	})
}

func outputKeys(o *output.Options) []key {
	return slices.Concat([]key{text("name", &o.Name, label)}, endpointKeys(&o.Endpoint), []key{
		text("format", &o.Format, oneOf(output.NMEA, output.SignalK)),
		boolean("alerts", &o.Alerts),
		boolean("legacy_alerts", &o.LegacyAlerts),
		boolean("wind", &o.Wind),
		text("talker", &o.Talker, talker),
		text("manufacturer", &o.Manufacturer, mnemonic),
	})
}

// The comparisons with other software. They are a module of their own so that the
// main one needs no replace directive.
module beamwind/bench

go 1.26.0

require (
	beamwind v0.0.0
	github.com/adrianmo/go-nmea v1.7.0
)

require (
	github.com/eclipse/paho.mqtt.golang v1.5.2 // indirect
	github.com/gorilla/websocket v1.5.3 // indirect
	github.com/klauspost/compress v1.20.5 // indirect
	golang.org/x/net v0.64.0 // indirect
	golang.org/x/sync v0.25.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace beamwind => ..

// From Debian's golang-github-adrianmo-go-nmea-dev.
replace github.com/adrianmo/go-nmea => /usr/share/gocode/src/github.com/adrianmo/go-nmea

package advisor_test

import (
	"fmt"
	"log"
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

func Example() {
	a, err := advisor.New(advisor.DefaultConfig())
	if err != nil {
		log.Fatal(err)
	}
	now := time.Date(2026, 3, 1, 10, 15, 0, 0, time.UTC)
	parser := nmea.NewParser(nmea.Options{})
	for _, line := range []string{
		"$HEHDT,090.0,T*26",
		"$GPRMC,120000,A,4000.000,N,03000.000,W,10.0,090.0,010625,,,A*5E",
		"$WIMWV,090.0,R,10.0,N,A*1B",
	} {
		var r nmea.Reading
		if parser.Parse([]byte(line), &r) == nmea.Used {
			a.Read(now, "bridge", &r)
		}
	}
	state, _ := a.Tick(now)
	fmt.Println(state.Wind.Ground.SpeedMS, "m/s from", state.Wind.Ground.FromDeg)

	// Then the anemometer falls silent.
	_, changes := a.Tick(now.Add(10 * time.Second))
	fmt.Println(changes[0].Key, changes[0].State)
	// Output:
	// 7.2753 m/s from 225
	// wind-lost active-unacknowledged
}

package nmea_test

import (
	"fmt"
	"math"

	"beamwind/nmea"
)

func Example() {
	var framer nmea.Framer
	framer.Feed([]byte("$WIMWV,320.0,R,36.0,K,A*12\r\n$WIMWV,,R,,N,A*23\r\n$HEHDT,191.5,T*22\r\n"))

	parser := nmea.NewParser(nmea.Options{})
	var r nmea.Reading
	for line, _, ok := framer.Next(); ok; line, _, ok = framer.Next() {
		if outcome := parser.Parse(line, &r); outcome.Dropped() {
			fmt.Println("dropped:", outcome)
		} else if w := r.ApparentWind; w.Valid {
			fmt.Printf("%.1f m/s from %.0f°\n", w.SpeedMS, w.FromRad*180/math.Pi)
		}
	}
	// Output:
	// 10.0 m/s from 320°
	// dropped: empty
	// dropped: bad-checksum
}

func ExampleUnwrap() {
	record := nmea.Unwrap([]byte("1748779200500;N;$HEHDT,091.5,T*22"))
	fmt.Printf("%v: %v %s\n", record.Wrapper, record.Time, record.Data)
	// Output: Signal K multiplexed: 2025-06-01 12:00:00.5 +0000 UTC $HEHDT,091.5,T*22
}

func ExampleAppendSentence() {
	fmt.Printf("%s\n", nmea.AppendSentence(nil, "HEHDT", "091.5", "T"))
	text := nmea.AppendSentence(nil, "U1TXT", "5°, $*\r\n風")
	fmt.Printf("%s\n", text[:len(text)-3])
	// Output:
	// $HEHDT,091.5,T*22
	// $U1TXT,5^B0^2C ^24^2A^0D^0A?
}

func ExampleParser_Field() {
	parser := nmea.NewParser(nmea.Options{})
	var r nmea.Reading
	outcome := parser.Parse([]byte("$CAACK,001*56"), &r)
	fmt.Printf("%v %s %s\n", outcome, r.Type, parser.Field(0))
	// Output: ignored ACK 001
}

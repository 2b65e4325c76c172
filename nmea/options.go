package nmea

// Options adapt a parser to one input. The zero value is strict NMEA 0183.
type Options struct {
	NoChecksum bool // accept sentences that have none; a wrong one is still refused
	WrapAngles bool // take wind angles from −180° to 0° as being to port

	// The XDR names of these quantities, where the usual ones do not fit.
	HeelName, PitchName, RudderName, AirTemperatureName, AirPressureName string
	// For senders whose sign is the opposite of the usual one.
	ReverseHeel, ReverseRudder bool
}

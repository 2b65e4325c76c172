package nmea

// Outcome says what became of a line.
type Outcome uint8

// The outcomes. All but the first two are causes for dropping a line.
const (
	Used          Outcome = iota // the reading holds at least one value
	Ignored                      // sound, but of a kind that carries no measurement of ours
	NotNMEA                      // neither a sentence nor a Gill record, or the remains of one
	Overlong                     // more than [MaxLine] bytes
	BadChecksum                  // of the sentence or of a TAG block
	NoChecksum                   // cut short, or from a sender that needs [Options.NoChecksum]
	BadField                     // a number, letter or unit that cannot be read
	OutOfRange                   // impossible values only, such as the filler 999.9
	MarkedInvalid                // the sender says not to use it
	Empty                        // the sender left out the values

	// NumOutcomes is the length for an array of counters. It grows if causes are added.
	NumOutcomes = iota
)

var outcomeNames = [NumOutcomes]string{
	"used", "ignored", "not-nmea", "overlong", "bad-checksum", "no-checksum",
	"bad-field", "out-of-range", "marked-invalid", "empty",
}

// String returns a name such as "bad-checksum".
func (o Outcome) String() string {
	if o >= NumOutcomes {
		return "unknown"
	}
	return outcomeNames[o]
}

// Dropped reports whether the line was lost to a fault of the sender or the link.
func (o Outcome) Dropped() bool { return o > Ignored }

package nmea

const addressAlphabet = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"

// addressIndex holds 1 + the place of a byte in addressAlphabet, or 0.
var addressIndex = func() (index [256]uint8) {
	for i := range len(addressAlphabet) {
		index[addressAlphabet[i]] = uint8(i + 1)
	}
	return index
}()

// talkers holds every pair from addressAlphabet, in order.
var talkers = func() string {
	var pairs []byte
	for _, a := range []byte(addressAlphabet) {
		for _, b := range []byte(addressAlphabet) {
			pairs = append(pairs, a, b)
		}
	}
	return string(pairs)
}()

// talker returns one or two bytes of addressAlphabet as a string, without allocating.
func talker(b []byte) string {
	first, last := int(addressIndex[b[0]])-1, int(addressIndex[b[len(b)-1]])-1
	i := 2 * (first*len(addressAlphabet) + last)
	return talkers[i : i+len(b)]
}

// intern returns b as a string, allocating only the first time that it is seen.
// A sender that invents names for ever costs allocations, but no memory.
func (p *Parser) intern(b []byte) string {
	const maxNames = 512
	if len(b) == 0 {
		return ""
	}
	if name, ok := p.names[string(b)]; ok {
		return name
	}
	if len(p.names) == maxNames {
		clear(p.names)
	}
	name := string(b)
	p.names[name] = name
	return name
}

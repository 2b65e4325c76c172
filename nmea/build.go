package nmea

import (
	"encoding/binary"
	"strings"
)

const (
	hexDigits = "0123456789ABCDEF"
	reserved  = `$!*,\^~`
)

// AppendSentence appends a sentence, from its "$" to its checksum, with no line
// end. The address is the talker and type, such as "WIMWV". Fields stay text
// whatever they hold: reserved, control and ISO 8859-1 characters are written as
// "^hh", and any others as "?".
func AppendSentence(dst []byte, address string, fields ...string) []byte {
	start := len(dst)
	dst = appendText(append(dst, '$'), address)
	for _, field := range fields {
		dst = appendText(append(dst, ','), field)
	}
	return AppendChecksum(dst, dst[start+1:])
}

// AppendChecksum appends "*hh" for body, which is all of a sentence after its
// "$", or of a TAG block after its first backslash. Body may be part of dst.
func AppendChecksum(dst, body []byte) []byte {
	sum := checksum(body)
	return append(dst, '*', hexDigits[sum>>4], hexDigits[sum&15])
}

func appendText(dst []byte, text string) []byte {
	for _, c := range text {
		switch {
		case c > 0xFF:
			dst = append(dst, '?')
		case c < ' ' || c > '~' || strings.IndexByte(reserved, byte(c)) >= 0:
			dst = append(dst, '^', hexDigits[c>>4], hexDigits[c&15])
		default:
			dst = append(dst, byte(c))
		}
	}
	return dst
}

// checksum returns the XOR of the bytes, taking them eight at a time.
func checksum(b []byte) byte {
	var sum uint64
	for ; len(b) >= 8; b = b[8:] {
		sum ^= binary.LittleEndian.Uint64(b)
	}
	for _, c := range b {
		sum ^= uint64(c)
	}
	sum ^= sum >> 32
	sum ^= sum >> 16
	return byte(sum ^ sum>>8)
}

// checksumMatches reports whether text starts with the checksum of body, in
// either case. Some senders leave out a leading zero.
func checksumMatches(body, text []byte) bool {
	if len(text) == 0 {
		return false
	}
	sent := hexValue(text[0])
	if len(text) > 1 && sent >= 0 {
		sent = sent<<4 | hexValue(text[1])
	}
	return sent == int(checksum(body))
}

// hexValue returns -1 if c is not a hexadecimal digit.
func hexValue(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case (c|0x20)-'a' < 6:
		return int((c|0x20)-'a') + 10
	}
	return -1
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

package nmea

import "bytes"

// isoTime reads 2025-06-01T12:00:00.5 with "Z", an offset or neither.
func isoTime(b []byte) (ms int64, rest []byte, noZone, ok bool) {
	if len(b) < 19 || b[7] != '-' || b[10] != 'T' && b[10] != ' ' {
		return 0, nil, false, false
	}
	days, dated := daysSince1970(wholeNumber(b[:4]), twoDigits(b[5:]), twoDigits(b[8:]))
	ms, rest, ok = clockTime(b[11:])
	ms += days * dayMS
	switch {
	case len(rest) > 0 && rest[0] == 'Z':
		rest = rest[1:]
	case len(rest) >= 3 && (rest[0] == '+' || rest[0] == '-'):
		sign, hours, minutes := rest[0], twoDigits(rest[1:]), 0
		if rest = bytes.TrimPrefix(rest[3:], []byte(":")); twoDigits(rest) >= 0 {
			minutes, rest = twoDigits(rest), rest[2:]
		}
		ok = ok && hours >= 0 && hours <= 14 && minutes < 60
		offset := int64(hours*60+minutes) * 60_000
		if sign == '+' {
			offset = -offset
		}
		ms += offset
	default:
		noZone = true
	}
	return ms, rest, noZone, ok && dated
}

// dayOfYearTime reads 25+152:12:00:00.5.
func dayOfYearTime(b []byte) (ms int64, rest []byte, ok bool) {
	year, day := twoDigits(b), wholeNumber(b[3:6])
	if year < 0 || day < 1 || day > 366 || b[6] != ':' {
		return 0, nil, false
	}
	days, _ := daysSince1970(fullYear(year), 1, 1)
	ms, rest, ok = clockTime(b[7:])
	return (days+int64(day)-1)*dayMS + ms, rest, ok
}

// clockTime reads 12:00:00.5 as milliseconds since midnight.
func clockTime(b []byte) (ms int64, rest []byte, ok bool) {
	if len(b) < 8 || b[2] != ':' || b[5] != ':' {
		return 0, nil, false
	}
	hour, minute, second := twoDigits(b), twoDigits(b[3:]), twoDigits(b[6:])
	ms, rest = milliseconds(b[8:])
	ok = hour|minute|second >= 0 && hour < 24 && minute < 60 && second <= 60
	return int64(hour*3600+minute*60+second)*1000 + ms, rest, ok
}

// unixTime reads seconds since 1970, or milliseconds if there are more than 10¹¹.
func unixTime(b []byte) (ms int64, rest []byte, ok bool) {
	const fewestDigits, mostDigits, year2200MS = 9, 13, 7258118400000
	i := 0
	for ; i < len(b) && i <= mostDigits && isDigit(b[i]); i++ {
		ms = ms*10 + int64(b[i]-'0')
	}
	fraction, rest := milliseconds(b[i:])
	if ms <= 1e11 {
		ms = ms*1000 + fraction
	}
	return ms, rest, i >= fewestDigits && i <= mostDigits && ms < year2200MS
}

// milliseconds reads the decimals of a second, if b starts with any, and cuts them to three.
func milliseconds(b []byte) (ms int64, rest []byte) {
	if len(b) < 2 || b[0] != '.' && b[0] != ',' || !isDigit(b[1]) {
		return 0, b
	}
	i := 1
	for scale := int64(100); i < len(b) && isDigit(b[i]); i++ {
		ms += scale * int64(b[i]-'0')
		scale /= 10
	}
	return ms, b[i:]
}

// twoDigits returns the number that starts b, or -1.
func twoDigits(b []byte) int {
	if len(b) < 2 || !isDigit(b[0]) || !isDigit(b[1]) {
		return -1
	}
	return int(b[0]-'0')*10 + int(b[1]-'0')
}

package figure

import (
	"math"
	"strconv"
)

// String returns the number as it is written in JSON, or "" if it is missing.
func (n Number) String() string {
	if !n.Valid {
		return ""
	}
	return string(n.appendRounded(nil, n.decimals()))
}

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return n.AppendJSON(make([]byte, 0, 16)), nil }

// AppendJSON appends the number to five significant digits and at most five decimals, or null.
func (n Number) AppendJSON(dst []byte) []byte { return n.AppendDecimals(dst, n.decimals()) }

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*n = Number{}
		return nil
	}
	v, err := strconv.ParseFloat(string(data), 64)
	*n = Of(v)
	return err
}

// decimals returns how many decimals leave five significant digits.
func (n Number) decimals() int {
	decimals := 5
	for limit := 1.0; math.Abs(n.Value) >= limit && decimals > -20; limit *= 10 {
		decimals--
	}
	return decimals
}

// AppendDecimals appends the number to this many decimals, or null.
func (n Number) AppendDecimals(dst []byte, decimals int) []byte {
	if !Maybe(n.Value, n.Valid).Valid {
		return append(dst, "null"...)
	}
	return n.appendRounded(dst, decimals)
}

// appendRounded writes the rounded value in as few digits as give it exactly.
func (n Number) appendRounded(dst []byte, decimals int) []byte {
	const exactBelow = 1e15 // a float64 holds this many digits
	if !(math.Abs(n.Value) < exactBelow/1e5) {
		return strconv.AppendFloat(dst, Round(n.Value, decimals), 'f', -1, 64)
	}
	if decimals <= 0 {
		return strconv.AppendInt(dst, int64(Round(n.Value, decimals)), 10)
	}
	return appendDecimal(dst, int64(math.Round(n.Value*math.Pow10(decimals))), decimals)
}

// appendDecimal writes a whole number divided by a power of ten, with no zero at the end of its decimals.
// It is several times as quick as writing a float.
func appendDecimal(dst []byte, whole int64, decimals int) []byte {
	if whole < 0 {
		dst = append(dst, '-')
	}
	digits := uint64(max(whole, -whole))
	for decimals > 0 && digits%10 == 0 {
		digits /= 10
		decimals--
	}
	var text [24]byte
	i := len(text)
	for written := 0; digits > 0 || written <= decimals; written++ {
		if written == decimals && written > 0 {
			i--
			text[i] = '.'
		}
		i--
		text[i] = '0' + byte(digits%10)
		digits /= 10
	}
	return append(dst, text[i:]...)
}

// Rounded returns the value that JSON would carry.
func (n Number) Rounded() float64 { return Round(n.Value, n.decimals()) }

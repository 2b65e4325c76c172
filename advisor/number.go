package advisor

import (
	"encoding/json"
	"math"
	"strconv"
)

// Number is a quantity that may be missing. The zero value is missing, and is
// null in JSON. A present value is written to five significant digits and at
// most five decimals.
type Number struct {
	Value float64
	Valid bool
}

// String returns the number as it is written in JSON, or "" if it is missing.
func (n Number) String() string {
	if !n.Valid {
		return ""
	}
	return string(n.appendRounded(nil, n.decimals()))
}

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return n.marshal(n.decimals()), nil }

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*n = Number{}
		return nil
	}
	v, err := strconv.ParseFloat(string(data), 64)
	*n = number(v)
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

func (n Number) marshal(decimals int) []byte {
	if !maybe(n.Value, n.Valid).Valid {
		return []byte("null")
	}
	return n.appendRounded(make([]byte, 0, 16), decimals)
}

func (n Number) appendRounded(dst []byte, decimals int) []byte {
	return strconv.AppendFloat(dst, round(n.Value, decimals), 'f', -1, 64)
}

// rounded returns the value that JSON would carry.
func (n Number) rounded() float64 { return round(n.Value, n.decimals()) }

func round(v float64, decimals int) float64 {
	if decimals >= 0 {
		v = math.Round(v*math.Pow10(decimals)) / math.Pow10(decimals)
	} else {
		v = math.Round(v/math.Pow10(-decimals)) * math.Pow10(-decimals)
	}
	if v == 0 {
		return 0 // never −0
	}
	return v
}

// Coordinate is a latitude or longitude in degrees: a [Number] written to five
// decimals, about a metre.
type Coordinate Number

const coordinateDecimals = 5

// String returns the coordinate as it is written in JSON, or "" if it is missing.
func (c Coordinate) String() string {
	if !c.Valid {
		return ""
	}
	return string(Number(c).appendRounded(nil, coordinateDecimals))
}

// MarshalJSON implements [json.Marshaler].
func (c Coordinate) MarshalJSON() ([]byte, error) { return Number(c).marshal(coordinateDecimals), nil }

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Coordinate) UnmarshalJSON(data []byte) error { return (*Number)(c).UnmarshalJSON(data) }

// Name is a name that may be missing. The empty name is null in JSON.
type Name string

// MarshalJSON implements [json.Marshaler].
func (n Name) MarshalJSON() ([]byte, error) {
	if n == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(n))
}

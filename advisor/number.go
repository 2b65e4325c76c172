package advisor

import (
	"encoding/json"

	"beamwind/advisor/internal/figure"
	"beamwind/nmea"
)

// Number is a quantity that may be missing. The zero value is missing, and is
// null in JSON. A present value is written to five significant digits and at
// most five decimals.
type Number struct {
	Value float64
	Valid bool
}

// String returns the number as it is written in JSON, or "" if it is missing.
func (n Number) String() string { return figure.Number(n).String() }

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) { return n.AppendJSON(make([]byte, 0, 16)), nil }

// AppendJSON appends what MarshalJSON returns.
func (n Number) AppendJSON(dst []byte) []byte { return figure.Number(n).AppendJSON(dst) }

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error { return (*figure.Number)(n).UnmarshalJSON(data) }

// Coordinate is a latitude or longitude in degrees: a [Number] written to five
// decimals, about a metre.
type Coordinate Number

const coordinateDecimals = 5

// String returns the coordinate as it is written in JSON, or "" if it is missing.
func (c Coordinate) String() string {
	if !c.Valid {
		return ""
	}
	return string(c.AppendJSON(nil))
}

// MarshalJSON implements [json.Marshaler].
func (c Coordinate) MarshalJSON() ([]byte, error) { return c.AppendJSON(make([]byte, 0, 16)), nil }

// AppendJSON appends what MarshalJSON returns.
func (c Coordinate) AppendJSON(dst []byte) []byte {
	return figure.Number(c).AppendDecimals(dst, coordinateDecimals)
}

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

func number(v float64) Number { return Number(figure.Of(v)) }

func maybe(v float64, ok bool) Number { return Number(figure.Maybe(v, ok)) }

func positive(v float64) Number { return Number(figure.Positive(v)) }

func degrees(rad float64) Number { return Number(figure.Degrees(rad)) }

func direction(rad nmea.Optional) Number { return Number(figure.Direction(rad)) }

func offBow(rad nmea.Optional) Number { return Number(figure.OffBow(rad)) }

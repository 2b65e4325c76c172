package figure

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumbersAreWrittenAsTheirRoundedFloats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	values := []float64{0, math.Copysign(0, -1), -1e-9, 5e-6, 0.1, 1, 9.99996, 100, 99999.5, 1e5, 1e10, 1e300}
	for range 20_000 {
		values = append(values, r.NormFloat64()*math.Pow10(r.IntN(24)-8))
	}
	for _, v := range values {
		n := Of(v)
		if got, want := n.String(), strconv.FormatFloat(n.Rounded(), 'f', -1, 64); got != want {
			t.Fatalf("%v is written %s, want %s", v, got, want)
		}
		if got, want := string(n.AppendDecimals(nil, 5)), strconv.FormatFloat(Round(v, 5), 'f', -1, 64); got != want {
			t.Fatalf("the coordinate %v is written %s, want %s", v, got, want)
		}
	}
}

package units

import (
	"math"
	"strings"
	"testing"
)

func TestSpeedReadsEachUnit(t *testing.T) {
	for text, want := range map[string]float64{
		"20m/s": 20, "36kn": 18.52, " 36 KTS ": 18.52, "-3.6 knots": -1.852, "72km/h": 20, "0": 0,
	} {
		var s Speed
		if err := s.Set(text); err != nil || math.Abs(float64(s)-want) > 1e-12 {
			t.Errorf("%q gives %v, %v; want %v", text, float64(s), err, want)
		}
	}
}

func TestSpeedRefusesWhatIsUnclear(t *testing.T) {
	for text, want := range map[string]string{
		"20": "20m/s or 20kn", "": "a number", "nan kn": "a number", "infkn": "a number", "20mph": "a number", "2,5kn": "a number",
	} {
		var s Speed
		if err := s.Set(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives error %v, want %q", text, err, want)
		}
	}
}

func FuzzSpeed(f *testing.F) {
	f.Add("35kn")
	f.Add("-1e3 m/s")
	f.Fuzz(func(t *testing.T, text string) {
		var s, again Speed
		if s.Set(text) != nil {
			return
		}
		if err := again.Set(s.String()); err != nil || again != s {
			t.Errorf("%q prints as %q, which gives %v, %v", text, s.String(), float64(again), err)
		}
	})
}

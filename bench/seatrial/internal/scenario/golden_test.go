//go:build amd64 && !amd64.v3

// Other builds fuse multiplications with additions, which rounds differently.

package scenario

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"hash"
	"testing"
)

func shortSum(h hash.Hash) string { return fmt.Sprintf("%x", h.Sum(nil)[:8]) }

// If this fails, the voyages have changed, and earlier figures cannot be compared with new ones.
// Each hash is the start of what sha256sum gives for a file that -keep saves.
func TestVoyagesStayAsRecorded(t *testing.T) {
	for _, test := range []struct {
		name        string
		seed        int64
		nmea, truth string
	}{
		{"danger/squall/ferry", 1, "d9b0437cc2f45981", "ea31c7a00c6feb10"},
		{"danger/drag/coaster", 2, "e488910278b89ebd", "c2115ff594eb1e94"},
		{"fault/buffer-loops-late/ferry", 2, "2ed2e85b1780a568", "8490b838cb961254"},
		{"ordinary/river/carcarrier", 1, "950df81f309b0127", "6677b81a8e0c2caa"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			nmea, truth := sha256.New(), sha256.New()
			outcome := sail(t, test.name, Options{Conditions: DefaultConditions(), Seed: test.seed}, nmea)
			for _, second := range outcome.Truth {
				if err := json.NewEncoder(truth).Encode(second); err != nil {
					t.Fatal(err)
				}
			}
			if got := shortSum(nmea); got != test.nmea {
				t.Errorf("the NMEA has hash %s, want %s", got, test.nmea)
			}
			if got := shortSum(truth); got != test.truth {
				t.Errorf("the truth has hash %s, want %s", got, test.truth)
			}
		})
	}
}

package advisor

import (
	"flag"
	"testing"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // repeatable, unless the command line says otherwise
	m.Run()
}

package capsize_test

import (
	"fmt"
	"time"

	"beamwind/model/capsize"
)

func ExampleGrowSea() {
	height := capsize.WaveHeight(10)
	fmt.Printf("in a fresh breeze: %.1f m\n", height)
	fmt.Printf("after a squall:    %.1f m\n", capsize.GrowSea(height, 25, 10*time.Minute))
	fmt.Printf("after a day of it: %.1f m\n", capsize.GrowSea(height, 25, 24*time.Hour))
	// Output:
	// in a fresh breeze: 2.1 m
	// after a squall:    2.3 m
	// after a day of it: 8.0 m
}

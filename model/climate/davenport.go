package climate

import (
	"math"
	"sync"
)

// turbulence sums up the spectrum of the wind's 3-second running mean.
type turbulence struct {
	intensity  float64 // standard deviation over mean
	crossingHz float64 // how often it rises through its mean
	// memorySeconds is the integral of the square of its autocorrelation. A standard
	// deviation measured over a time T has a relative variance of this over 2T.
	memorySeconds float64
}

// davenportAt integrates Davenport's spectrum with Garratt's drag coefficient
// (Blendermann, eqs 22 and 24) through a 3-second running mean.
func davenportAt(meanMS float64) turbulence {
	const (
		lengthM  = 1200
		steps    = 240
		lowestHz = 1e-5
		step     = 0.05 // in ln f, so up to 1.6 Hz
	)
	drag := (0.75 + 0.067*meanMS) / 1000
	var m0, m2, square float64
	for i := range steps {
		f := lowestHz * math.Exp(step*(float64(i)+0.5))
		x := f * lengthM / meanMS
		sinc := math.Sin(math.Pi*f*gustSeconds) / (math.Pi * f * gustSeconds)
		fS := 4 * drag * x * x / ((1 + x*x) * math.Cbrt(1+x*x)) * sinc * sinc // f·S(f) over the mean squared
		m0 += fS * step
		square += fS * fS / f * step
		// The wind is sampled once a second, so its slope is a difference, not a derivative.
		slope := math.Sin(math.Pi*f) / math.Pi
		m2 += fS * slope * slope * step
	}
	return turbulence{intensity: math.Sqrt(m0), crossingHz: math.Sqrt(m2 / m0), memorySeconds: square / (2 * m0 * m0)}
}

// davenportTable holds the turbulence for every other m/s from 2 to 80.
var davenportTable = sync.OnceValue(func() *[40]turbulence {
	var table [40]turbulence
	for i := range table {
		table[i] = davenportAt(2 * float64(i+1))
	}
	return &table
})

// davenport interpolates the table, and holds its ends.
func davenport(meanMS float64) turbulence {
	table := davenportTable()
	position := min(max(meanMS/2-1, 0), float64(len(table)-1))
	i := min(int(position), len(table)-2)
	lo, hi, share := table[i], table[i+1], position-float64(i)
	return turbulence{
		intensity:     lo.intensity + share*(hi.intensity-lo.intensity),
		crossingHz:    lo.crossingHz + share*(hi.crossingHz-lo.crossingHz),
		memorySeconds: lo.memorySeconds + share*(hi.memorySeconds-lo.memorySeconds),
	}
}

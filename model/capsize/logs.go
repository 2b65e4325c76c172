package capsize

import "math"

// In ordinary weather the rates are far below the smallest float, so they are
// carried as natural logarithms.

// logAdd returns ln(e^a + e^b).
func logAdd(a, b float64) float64 {
	hi, lo := max(a, b), min(a, b)
	if math.IsInf(lo, -1) {
		return hi
	}
	return hi + math.Log1p(math.Exp(lo-hi))
}

// logSubtract returns ln(e^a − e^b), or −∞ if the difference is not positive.
func logSubtract(a, b float64) float64 {
	if b >= a {
		return math.Inf(-1)
	}
	return a + math.Log1p(-math.Exp(b-a))
}

// logNormal returns the logarithm of the standard normal distribution function.
func logNormal(x float64) float64 {
	if x > -30 {
		return math.Log(math.Erfc(-x/math.Sqrt2) / 2)
	}
	x2 := x * x
	return -x2/2 - math.Log(-x*math.Sqrt2*math.SqrtPi) + math.Log1p(-1/x2+3/(x2*x2))
}

package wind

import (
	"math"

	"beamwind/model"
)

// Roughness lengths and Charnock's relation, from Van Zwijnsvoorde et al.
// (2019), Table 2 and eqs 4 and 5.
const (
	seaRoughnessM   = 0.0002
	grassRoughnessM = 0.1
	townRoughnessM  = 1.0
	charnockAlpha   = 0.0144
	vonKarman       = 0.4
	gravity         = 9.81
)

// The bounds that keep the log law meaningful.
const (
	// Charnock's roughness vanishes in a calm, where the sea is really a smooth
	// wall, and has no solution in a wind of some 150 m/s.
	minCharnockM = 2e-5
	maxCharnockM = 0.05
	// maxRoughnessM is rougher than a city centre, and leaves 10 m inside the profile.
	maxRoughnessM = 3.0
	minHeightM    = 1.0
)

const referenceHeightM = 10

var (
	seaProfile   = logProfile(seaRoughnessM)
	grassProfile = logProfile(grassRoughnessM)
	townProfile  = logProfile(townRoughnessM)
)

// Profile is the way that the wind grows with height: the log law of Van
// Zwijnsvoorde et al. (2019), eq. 4. The zero value is a uniform wind.
//
// The law gives no wind at the roughness length and means nothing near it. So a
// height is taken as at least 1 m and at least e roughness lengths, and the
// roughness as at most 3 m.
type Profile struct {
	roughnessM float64
	log10m     float64 // ln(10 m ÷ roughness)
}

// NewProfile returns the profile over a terrain. The wind at 10 m matters only
// for [model.Charnock]. An unknown kind, or a custom one with no roughness, is the sea.
func NewProfile(t model.Terrain, speed10mMS float64) Profile {
	return profileThrough(t, speed10mMS, referenceHeightM)
}

func profileThrough(t model.Terrain, speedMS, heightM float64) Profile {
	switch t.Kind {
	case model.Uniform:
		return Profile{}
	case model.Grass:
		return grassProfile
	case model.Town:
		return townProfile
	case model.Charnock:
		return logProfile(charnockRoughness(speedMS, max(heightM, minHeightM)))
	case model.Custom:
		if t.RoughnessM > 0 {
			return logProfile(min(t.RoughnessM, maxRoughnessM))
		}
	}
	return seaProfile
}

func logProfile(roughnessM float64) Profile {
	if roughnessM < 1e-300 { // 10 m over it would overflow
		return Profile{}
	}
	return Profile{roughnessM: roughnessM, log10m: math.Log(referenceHeightM / roughnessM)}
}

// charnockRoughness solves eqs 4 and 5 together. With L = ln(height ÷ roughness)
// they are L - 2·ln L = a, where a depends only on the speed and the height.
func charnockRoughness(speedMS, heightM float64) float64 {
	scaleM := charnockAlpha * vonKarman * vonKarman / gravity * speedMS * speedMS // roughness·L²
	if scaleM < minCharnockM {
		return minCharnockM
	}
	a := math.Log(heightM / scaleM)
	if a < 0.7 { // the two roots meet at 2 - 2·ln 2, well past the cap
		return maxCharnockM
	}
	l := 1.15*a + 3.4 // close to the root for winds at sea
	for range 8 {
		step := (l - 2*math.Log(l) - a) * l / (l - 2)
		l -= step
		if math.Abs(step) < 1e-4 { // the error left is of the order of its square
			break
		}
	}
	return min(max(scaleM/(l*l), minCharnockM), maxCharnockM)
}

// Layer describes the wind from the surface up to some height, as ratios to the
// wind at 10 m.
type Layer struct {
	Top        float64 // the speed at that height
	Mean       float64 // the speed, averaged over the height
	MeanSquare float64 // the square of the speed, averaged over the height (eq. 8)
}

// Layer returns the wind from the surface up to a height.
func (p Profile) Layer(heightM float64) Layer {
	if p.roughnessM == 0 {
		return Layer{Top: 1, Mean: 1, MeanSquare: 1}
	}
	still := p.roughnessM / max(heightM, minHeightM, math.E*p.roughnessM) // the share with no wind
	l, scale := -math.Log(still), 1/p.log10m
	mean := l - 1 + still
	return Layer{Top: l * scale, Mean: mean * scale, MeanSquare: (l*l - 2*mean) * scale * scale}
}

// At10m brings a true wind speed measured at some height to 10 m. An unknown
// height (zero) is taken as 10 m.
func At10m(t model.Terrain, speedMS, heightM float64) float64 {
	if heightM <= 0 || heightM == referenceHeightM {
		return speedMS
	}
	return speedMS / profileThrough(t, speedMS, heightM).Layer(heightM).Top
}

// AtHeight is the inverse of [At10m].
func AtHeight(t model.Terrain, speed10mMS, heightM float64) float64 {
	if heightM <= 0 || heightM == referenceHeightM {
		return speed10mMS
	}
	return speed10mMS * NewProfile(t, speed10mMS).Layer(heightM).Top
}

// TerrainFor returns the terrain of the first sector that holds the true
// direction from which the wind comes, or fallback if none does. A sector
// includes both its ends; one that ends a whole turn after it starts is the full circle.
func TerrainFor(fallback model.Terrain, sectors []model.Sector, fromRad float64) model.Terrain {
	const slack = 1e-9 // so that rounding does not decide a wind from exactly an end
	for _, s := range sectors {
		width := s.ToRad - s.FromRad
		if width >= turn-slack || Wrap(fromRad-s.FromRad+slack) <= Wrap(width)+2*slack {
			return s.Terrain
		}
	}
	return fallback
}

package sim

import (
	"embed"
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"seatrial/internal/calc"
)

//go:embed ships/*.toml
var shipFiles embed.FS

// Particulars are what a ship's configuration states. Distances forward are from midships.
type Particulars struct {
	Config string // the file itself, which beamwind is given

	OverallLengthM   float64
	LengthM          float64 // between perpendiculars
	BreadthM         float64
	DraughtM         float64
	MassKg           float64
	BlockCoefficient float64

	KGM         float64
	GMM         float64
	DeckEdgeDeg float64
	gz          calc.Curve // metres by degrees of heel

	SideAreaM2   float64
	FrontAreaM2  float64
	SideForwardM float64 // of the side area's centroid
	SideHeightM  float64 // of that centroid, above the water

	MastHeightM        float64
	AntennaForwardM    float64
	RudderAreaM2       float64
	RudderSpanM        float64
	PropellerDiameterM float64
	ThrusterN          float64
}

func readParticulars(name ShipName) (Particulars, error) {
	const kgPerTonne = 1000
	text, err := shipFiles.ReadFile("ships/" + string(name) + ".toml")
	if err != nil {
		return Particulars{}, err
	}
	file := configReader{text: string(text)}
	particulars := Particulars{
		Config:             file.text,
		OverallLengthM:     file.required("loa_m"),
		LengthM:            file.required("lpp_m"),
		BreadthM:           file.required("breadth_m"),
		DraughtM:           file.required("draught_m"),
		MassKg:             kgPerTonne * file.required("displacement_t"),
		BlockCoefficient:   file.required("block_coefficient"),
		KGM:                file.required("kg_m"),
		GMM:                file.required("gm_m"),
		DeckEdgeDeg:        file.required("deck_edge_deg"),
		gz:                 file.gz(),
		SideAreaM2:         file.required("lateral_area_m2"),
		FrontAreaM2:        file.required("frontal_area_m2"),
		SideForwardM:       file.required("centroid_forward_m"),
		SideHeightM:        file.required("centroid_height_m"),
		MastHeightM:        file.required("height_m"),
		AntennaForwardM:    file.orZero("gnss_forward_m"),
		RudderAreaM2:       file.required("area_m2"),
		RudderSpanM:        file.required("span_m"),
		PropellerDiameterM: file.required("diameter_m"),
		ThrusterN:          file.required("thrust_n"),
	}
	return particulars, file.err
}

// HeelLimitDeg is the steady heel beyond which she is in danger.
func (p *Particulars) HeelLimitDeg() float64 {
	const (
		mostDeg       = 16
		deckEdgeShare = 0.8
	)
	return min(mostDeg, deckEdgeShare*p.DeckEdgeDeg)
}

// configReader reads just enough TOML for the files in ships/, and remembers its first error.
// It ignores tables: a key is the first line that starts with that name.
type configReader struct {
	text string
	err  error
}

func (c *configReader) find(key string) (value string, found bool) {
	match := regexp.MustCompile(`(?m)^` + key + ` = (\S+)`).FindStringSubmatch(c.text)
	if match == nil {
		return "", false
	}
	return match[1], true
}

func (c *configReader) required(key string) float64 {
	value, found := c.find(key)
	if !found {
		c.fail(fmt.Errorf("%s is missing", key))
		return 0
	}
	return c.number(key, value)
}

func (c *configReader) orZero(key string) float64 {
	value, found := c.find(key)
	if !found {
		return 0
	}
	return c.number(key, value)
}

// gz takes every pair of numbers in brackets as a point of the GZ curve.
func (c *configReader) gz() calc.Curve {
	var curve calc.Curve
	for _, pair := range regexp.MustCompile(`\[(\d+), (-?[\d.]+)\]`).FindAllStringSubmatch(c.text, -1) {
		curve = append(curve, calc.Point{X: c.number("gz", pair[1]), Y: c.number("gz", pair[2])})
	}
	if len(curve) == 0 {
		c.fail(errors.New("gz is missing"))
	}
	return curve
}

func (c *configReader) number(key, value string) float64 {
	number, err := strconv.ParseFloat(value, 64)
	if err != nil {
		c.fail(fmt.Errorf("%s: %w", key, err))
	}
	return number
}

func (c *configReader) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

package stability

import (
	"fmt"
	"strings"
)

// Datum names one item of a ship's stability data, in words fit to show.
type Datum string

// The data that the criteria use.
const (
	GZTable          Datum = "GZ table"
	GM               Datum = "GM"
	KG               Datum = "KG"
	Displacement     Datum = "displacement"
	Draught          Datum = "draught"
	Breadth          Datum = "breadth"
	WaterlineLength  Datum = "waterline length"
	BlockCoefficient Datum = "block coefficient"
	FloodingAngle    Datum = "flooding angle"
	DeckEdgeAngle    Datum = "deck-edge angle"
	LateralArea      Datum = "lateral area"
	CentroidHeight   Datum = "height of the lateral area's centroid"
)

// MissingError says that a condition cannot be assessed for want of data. That is
// no fault in the condition: it may have been given for wind and steering alone.
type MissingError struct {
	Data []Datum
}

func (e *MissingError) Error() string {
	names := make([]string, len(e.Data))
	for i, d := range e.Data {
		names[i] = string(d)
	}
	return "stability data missing: " + strings.Join(names, ", ")
}

// ShortTableError says that the GZ table ends before an angle that the criteria need.
type ShortTableError struct {
	EndRad    float64 // where it ends
	NeededRad float64 // the greatest angle that they need
	Purpose   string  // what needs it, such as "area b of the weather criterion"
}

func (e *ShortTableError) Error() string {
	return fmt.Sprintf("the GZ table ends at %.4g°, but must reach %.4g° for %s", e.EndRad/degree, e.NeededRad/degree, e.Purpose)
}

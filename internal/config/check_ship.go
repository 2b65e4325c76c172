package config

import (
	"math"
	"strings"

	"golang.org/x/text/unicode/norm"

	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/units"
	"beamwind/model"
)

const seaWaterKgM3 = 1025

// checkShip applies the rules between the keys of the ship and her conditions.
func (d *decoder) checkShip(root *node, c *Config) {
	s, n, conditions := &c.Advisor.Ship, root.at("ship"), root.at("condition")
	if !n.given() {
		d.fault(n, `missing; add [ship] with loa_m, or start from "beamwind init"`)
	}
	if len(s.Conditions) == 0 {
		d.fault(conditions, `missing; add a [[condition]] with a [condition.windage] type, or start from "beamwind init"`)
	}
	if !n.at("id").given() {
		c.ShipID = deriveID(s.Name, c.ShipID)
		d.unusual(n.at("name"), c.ShipID == Default().ShipID,
			`gives the id "ship", which other ships may have too; add an id in Latin letters under [ship], as in id = "aurora"`)
	}
	d.checkDimensions(n, s)
	d.checkNames(conditions, len(s.Conditions), func(i int) *string { return &s.Conditions[i].Name })
	for i, condition := range s.Conditions {
		d.checkCondition(conditions.items[i], s, condition)
		d.checkModels(root, conditions.items[i], c.Advisor, condition)
	}
	d.checkHydrostatics(root, s)
	d.checkAnchoring(n, s)
	d.checkPorts(root.at("port"), c.Advisor.Environment.Ports)
	d.checkSettings(root, c)
	if s.LengthOverallM > 0 && !n.tainted {
		d.checkGear(n, s)
		d.checkWindReadings(root, &c.Advisor)
	}
}

var (
	plainLetters = strings.NewReplacer("ø", "o", "æ", "ae", "œ", "oe", "ß", "ss", "ð", "d", "đ", "d", "þ", "th", "ł", "l",
		"ı", "i")
	accents = lazyregexp.New(`\p{Mn}`)
	idWords = lazyregexp.New(`[a-z0-9]+`)
)

// deriveID makes a topic level from a ship's name: "M/S Bjørnøy" gives "m-s-bjornoy".
func deriveID(name, fallback string) string {
	plain := accents().ReplaceAllString(norm.NFD.String(plainLetters.Replace(strings.ToLower(name))), "")
	id := strings.Join(idWords().FindAllString(plain, -1), "-")
	if id == "" {
		return fallback
	}
	return id[:min(len(id), maxNameLength)]
}

// atMost refuses a value over a limit that other keys set. A limit of zero is unknown.
func (d *decoder) atMost(n *node, value, limit float64, what string) {
	if limit > 0 && math.Abs(value) > limit {
		d.fault(n, "%s is more than %s (%s); correct one of them", decimal(value), what, decimal(math.Round(limit*100)/100))
	}
}

func (d *decoder) checkDimensions(n *node, s *model.Ship) {
	loa := s.LengthOverallM
	d.atMost(n.at("lpp_m"), s.LppM, loa, "loa_m")
	d.atMost(n.at("breadth_m"), s.BreadthM, loa, "loa_m")
	d.atMost(n.at("bilge_keel_area_m2"), s.BilgeKeelAreaM2, loa*s.BreadthM/4, "a quarter of loa_m times breadth_m")
	// Midships is between the perpendiculars, so an end may be a little over half the length away.
	d.atMost(n.at("bow_thruster", "forward_m"), s.BowThruster.ForwardM, 0.55*loa, "the distance from midships to the bow")
	d.atMost(n.at("stern_thruster", "forward_m"), s.SternThruster.ForwardM, 0.55*loa, "the distance from midships to the stern")
	if at := n.at("bow_thruster", "forward_m"); at.given() && s.BowThruster.ForwardM <= 0 {
		d.fault(at, "a bow thruster is forward of midships; give a positive distance")
	}
	if at := n.at("stern_thruster", "forward_m"); at.given() && s.SternThruster.ForwardM >= 0 {
		d.fault(at, "a stern thruster is aft of midships; give a negative distance")
	}
}

func (d *decoder) checkCondition(n *node, s *model.Ship, c model.Condition) {
	loa := s.LengthOverallM
	d.atMost(n.at("waterline_length_m"), c.WaterlineLengthM, loa, "loa_m")
	d.atMost(n.at("draught_m"), c.DraughtM, loa/3, "a third of loa_m")
	d.atMost(n.at("trim_m"), c.TrimM, 2*c.DraughtM, "twice draught_m")
	d.atMost(n.at("underwater_centroid_m"), c.UnderwaterCentroidM, c.DraughtM, "draught_m")
	d.atMost(n.at("gm_m"), c.GMM, 2*s.BreadthM, "twice breadth_m")
	d.atMost(n.at("kg_m"), c.KGM, 2*s.BreadthM, "twice breadth_m")
	d.checkDisplacement(n.at("displacement_t"), s, c)
	d.checkLevers(n.either("gz", "gz_file"), s, c)
	d.checkWindage(n.at("windage"), c.Windage)
	if loa > 0 && s.BreadthM <= loa {
		d.checkHull(n, s, c)
		d.checkAreas(n.at("windage"), s, c.Windage)
	}
}

// checkDisplacement compares the displacement with the box that holds the hull.
// One that is too large makes every heel lever too small.
func (d *decoder) checkDisplacement(n *node, s *model.Ship, c model.Condition) {
	section := seaWaterKgM3 * s.BreadthM * c.DraughtM
	d.atMost(n, c.DisplacementKg/units.Tonne, 1.05*section*s.LengthOverallM/units.Tonne,
		"the displacement of a box with her length, breadth and draught")
	expected := section * max(c.WaterlineLengthM, s.LppM) * c.BlockCoefficient
	if ratio := c.DisplacementKg / expected; !n.refused && expected > 0 && ratio > 0 && math.Abs(ratio-1) > 0.15 {
		d.warn(n, "length, breadth, draught and block coefficient give %.0f t; check that all are for this condition",
			expected/units.Tonne)
	}
}

func (d *decoder) checkWindage(n *node, w model.Windage) {
	table := n.at("table")
	switch {
	case n.at("model").refused:
	case w.Model == model.Table && !table.given():
		d.fault(n.at("model"), "needs the coefficients; add [condition.windage.table]")
	case w.Model != model.Table && table.given():
		d.warn(table, `is not used for advice; set model = "table" to use it`)
	case table.given() && !table.tainted && len(table.givenOf("x_area_m2", "y_area_m2")) < 2:
		d.warn(table, "cx is assumed to refer to her frontal area, and cy to her lateral area; "+
			"give the table's reference areas in x_area_m2 and y_area_m2")
	}
	if table.kind == tableNode && !table.at("file").given() {
		for _, name := range coefficientColumns[:3] {
			if !table.at(name).given() {
				d.fault(table.at(name), "missing; give the lists angle_deg, cx and cy, or name a file")
			}
		}
	}
}

func (d *decoder) checkSettings(root *node, c *Config) {
	a := c.Advisor
	d.checkSectors(root.at("environment", "sector"), a.Environment.Sectors)
	if n := root.at("alerts", "counter_rudder_deg"); n.given() {
		d.atMost(n, a.Alerts.CounterRudderRad/units.Degree, a.Ship.Rudder.MaxRad/units.Degree, "the rudder's max_deg")
	}
	if n := root.at("alerts", "wind_lost_after_s"); a.Alerts.WindLostAfter < a.StaleAfter && !n.refused {
		d.fault(n, "%v is shorter than stale_after_s under [sensors] (%v); make it at least as long", a.Alerts.WindLostAfter,
			a.StaleAfter)
	}
}

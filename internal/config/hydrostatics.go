package config

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"beamwind/internal/config/table"
	"beamwind/internal/text/lazyregexp"
	"beamwind/internal/units"
	"beamwind/model"
)

var (
	draughtSpan      = between(0.01, 35)
	displacementSpan = between(0.01, 1e6).in(units.Tonne)
	heelSpan         = degrees(0, 180)
	knSpan           = between(-150, 150).noting("metres")
)

var hydrostaticTable = rowTable[model.HydrostaticRow]{
	name:  "table",
	find:  hydrostaticRows,
	form:  "[draught in m, displacement in t, KM in m, and if known the flooding and deck-edge angles in degrees]",
	spans: []span{draughtSpan, displacementSpan, between(0.1, 2000), degrees(0, 180), degrees(0, 90)},
	spare: 2,
	pack: func(v []float64) model.HydrostaticRow {
		return model.HydrostaticRow{DraughtM: v[0], DisplacementKg: v[1], KMM: v[2], FloodingRad: v[3], DeckEdgeRad: v[4]}
	},
	cells: func(r model.HydrostaticRow) []float64 {
		return []float64{r.DraughtM, r.DisplacementKg, r.KMM, r.FloodingRad, r.DeckEdgeRad}
	},
	tidy: func(d *decoder, n *node, rows []model.HydrostaticRow) []model.HydrostaticRow {
		if len(rows) < 2 {
			d.fault(n, "needs two draughts or more")
		}
		for i := 1; i < len(rows) && !n.tainted; i++ {
			if this, last := rows[i], rows[i-1]; this.DraughtM <= last.DraughtM || this.DisplacementKg <= last.DisplacementKg {
				d.fault(n.items[i], "%g m and %g t come after %g m and %g t; both must rise. Give the table for one trim only",
					this.DraughtM, this.DisplacementKg/units.Tonne, last.DraughtM, last.DisplacementKg/units.Tonne)
			}
		}
		return rows
	},
}

var (
	draughtWords      = []string{"draught", "draft", "tiefgang", "tirant", "calado", "dypgang"}
	displacementWords = []string{"displacement", "displ", "disp", "δ", "verdrängung", "déplacement",
		"deplasement", "desplazamiento"}
	tonneUnits = map[string]float64{"t": 1, "mt": 1, "tonne": 1, "tonnes": 1, "kg": 0.001, "lt": 1.0160469}
)

func hydrostaticRows(d *decoder, n *node, g *table.Grid) (*table.Table, error) {
	t, err := d.numbersIn(n, g, []table.Column{
		{Name: "draught", Ordered: true, Units: lengthUnits, Words: draughtWords, Not: []string{"aft", "fwd", "ap", "fp", "trim"}},
		{Name: "displacement", Units: tonneUnits, Words: displacementWords,
			Not: []string{"volume", "vol", "fw", "fresh", "deadweight", "dwt", "tpc", "mct", "mtc"}},
		{Name: "KM", Units: lengthUnits, Words: []string{"kmt", "tkm", "km"},
			Not: []string{"kml", "lkm", "long", "longitudinal", "kb", "vcb", "bm", "bmt", "lcb", "lcf", "tpc", "mct", "mtc"}},
		{Name: "flooding", Optional: true, Units: angleUnits, Words: []string{"flooding", "downflooding", "flood", "θf", "φf"}},
		{Name: "deck edge", Optional: true, Units: angleUnits, Words: []string{"deckedge", "deck"}},
	})
	if err == nil {
		t.Has[3], t.Has[4] = true, true // an angle of zero is unknown
	}
	return t, err
}

// crossCurves is the table of KN as it is written, by draught or by displacement.
type crossCurves struct {
	heelsRad   []float64
	rows       [][]float64 // the draught in m or the displacement in t, and then KN
	by         string
	assumedKGM float64
}

func hydrostaticsSection(field **model.Hydrostatics) key {
	k := optionalSection("hydrostatics", field, func(h *model.Hydrostatics) []key {
		written := &crossCurves{heelsRad: h.HeelsRad, by: "draught"}
		for _, curve := range h.CrossCurves {
			written.rows = append(written.rows, append([]float64{curve.DraughtM}, curve.KNM...))
		}
		return hydrostaticKeys(h, written)
	})
	k.read = func(d *decoder, n *node) {
		h, written := new(model.Hydrostatics), new(crossCurves)
		d.readTable(n, hydrostaticKeys(h, written))
		if !n.tainted {
			written.fill(d, n.either("kn", "kn_file"), h)
		}
		if !n.tainted {
			*field = h
		}
	}
	return k
}

func hydrostaticKeys(h *model.Hydrostatics, c *crossCurves) []key {
	keys := hydrostaticTable.keys(&h.Rows)
	keys[0] = keys[0].required("give the booklet's hydrostatic table here, or in table_file")
	heels := key{name: "kn_heel_deg", twin: "kn_file", read: c.readHeels, value: func() string {
		return formatNumbers(c.heelsRad, slices.Repeat([]span{heelSpan}, len(c.heelsRad)))
	}}
	levers := key{name: "kn", read: c.readRows, value: func() string {
		lines := []string{"["}
		for _, row := range c.rows {
			lines = append(lines, "  "+formatNumbers(row, c.spans())+",")
		}
		return strings.Join(append(lines, "]"), "\n")
	}}
	assumedKG := number("assumed_kg_m", &c.assumedKGM, between(0, 60))
	assumedKG.value = nil // a snapshot's levers already include it
	return append(keys,
		heels,
		levers.required("give the booklet's cross curves here, or in kn_file"),
		parsedFile("kn_file", parseCrossCurves, c.readFile).insteadOf("kn"),
		text("kn_by", &c.by, oneOf("draught", "displacement")),
		assumedKG)
}

func (c *crossCurves) spans() []span {
	return append([]span{between(0.01, 1e6)}, slices.Repeat([]span{knSpan}, len(c.heelsRad))...)
}

func (c *crossCurves) readHeels(d *decoder, n *node) {
	if len(n.items) < 3 || len(n.items) > maxTables {
		d.fault(n, "must list from 3 to %d angles of heel, as in [10, 20, 30, 40, 50, 60]", maxTables)
		return
	}
	var ok bool
	if c.heelsRad, ok = d.numbers(n, "", slices.Repeat([]span{heelSpan}, len(n.items)), 0); ok {
		checkRising(d, n, c.heelsRad, func(rad float64) float64 { return rad })
	}
}

func (c *crossCurves) readRows(d *decoder, n *node) {
	switch {
	case c.heelsRad == nil:
		d.fault(n, "needs its angles of heel in kn_heel_deg")
		return
	case len(n.items) < 2 || len(n.items) > maxRows:
		d.fault(n, "must have from 2 to %d rows, one for each draught or displacement", maxRows)
		return
	}
	for _, item := range n.items {
		row, ok := d.numbers(item, "[draught in m or displacement in t, and then KN in m at each heel]", c.spans(), 0)
		if !ok {
			return
		}
		if len(c.rows) > 0 && row[0] <= c.rows[len(c.rows)-1][0] {
			d.fault(item, "%g comes after %g; give each row once, in rising order", row[0], c.rows[len(c.rows)-1][0])
			return
		}
		c.rows = append(c.rows, row)
	}
}

// knHeading matches a heading such as "KN 10°", "KN(10)" or "KN at 10 deg (m)".
var knHeading = lazyregexp.New(`(?i)\bKN[ _(@]*(?:at )?(\d+(?:\.\d+)?)(?: ?(?:°|º|deg))?\)?(?: ?[(\[]m[)\]])?`)

// parseCrossCurves leaves only the angle of each such heading.
func parseCrossCurves(text []byte) (*table.Grid, error) {
	return table.Parse(knHeading().ReplaceAll(text, []byte("$1")))
}

// readFile takes a matrix, either way round, or a list with a row for each lever.
func (c *crossCurves) readFile(d *decoder, n *node, g *table.Grid) error {
	cells, err := leverCells(d, n, g)
	if err != nil {
		return err
	}
	type place struct{ row, heel float64 }
	levers, rows, heels := map[place]table.Row{}, map[float64]int{}, map[float64]int{}
	for _, cell := range cells {
		at := place{cell.Values[0], cell.Values[1]}
		if _, twice := levers[at]; twice {
			return &table.Error{Line: cell.Line, Message: "this KN is given twice; give the table for one trim only"}
		}
		levers[at], rows[at.row], heels[at.heel] = cell, cell.Line, cell.Line
	}
	order := slices.Sorted(maps.Keys(heels))
	heelList, rowList := n.inFile(0, arrayNode, ""), n.inFile(0, arrayNode, "")
	for _, heel := range order {
		heelList.add(n.numberInFile(0, heel))
	}
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		item := rowList.add(n.inFile(rows[row], arrayNode, ""))
		item.add(n.numberInFile(rows[row], row))
		for _, heel := range order {
			cell, ok := levers[place{row, heel}]
			if !ok || cell.Values[2] == 0 && heel > 0 { // a blank cell of a matrix reads as zero
				message := "KN is missing at " + decimal(heel) + "° for " + decimal(row) + "; fill it in"
				return &table.Error{Line: rows[row], Message: message}
			}
			item.add(n.numberInFile(cell.Line, cell.Values[2]))
		}
	}
	c.readHeels(d, heelList)
	if !n.tainted {
		c.readRows(d, rowList)
	}
	return nil
}

// leverCells returns each KN after its draught or displacement and its heel.
func leverCells(d *decoder, n *node, g *table.Grid) ([]table.Row, error) {
	m, err := g.Matrix()
	if err != nil {
		return nil, err
	}
	if m == nil {
		t, err := d.numbersIn(n, g, []table.Column{
			{Name: "draught or displacement", Words: slices.Concat(draughtWords, displacementWords)},
			{Name: "heel", Units: angleUnits, Words: append([]string{"heel"}, angleWords...), Not: []string{"kn"}},
			{Name: "KN", Units: lengthUnits, Words: []string{"kn"}},
		})
		if err != nil {
			return nil, &table.Error{Message: "found no cross curves; put the angles of heel in one row, as plain numbers, " +
				"and start each row below with its draught or displacement"}
		}
		return t.Rows, nil
	}
	// Cross curves run to between 30° and 180°, which a draught or a displacement seldom does.
	var side, top float64
	for _, cell := range m.Rows {
		side, top = max(side, cell.Values[0]), max(top, cell.Values[1])
	}
	if heels := between(30, 180); heels.holds(side) && !heels.holds(top) {
		for _, cell := range m.Rows {
			cell.Values[0], cell.Values[1] = cell.Values[1], cell.Values[0]
		}
	}
	return m.Rows, nil
}

// fill gives h, which has its hydrostatic table, the cross curves by draught and from the keel.
func (c *crossCurves) fill(d *decoder, n *node, h *model.Hydrostatics) {
	first, last := c.rows[0][0], c.rows[len(c.rows)-1][0]
	light, deep := h.Rows[0], h.Rows[len(h.Rows)-1]
	draughts := first < deep.DraughtM && last > light.DraughtM
	displacements := first*units.Tonne < deep.DisplacementKg && last*units.Tonne > light.DisplacementKg
	switch {
	case c.by == "" && draughts && displacements:
		d.fault(n, `its rows could be draughts or displacements; set kn_by to "draught" or "displacement"`)
		return
	case !draughts && !displacements, c.by == "draught" && !draughts, c.by == "displacement" && !displacements:
		d.fault(n, "its rows run from %g to %g, outside the hydrostatic table; "+
			"start each row with its draught in m or its displacement in t, and give every other column an angle as its heading",
			first, last)
		return
	}
	skip := 0
	if c.heelsRad[0] == 0 {
		skip = 1
	}
	h.HeelsRad = c.heelsRad[skip:]
	for _, row := range c.rows {
		curve := model.CrossCurve{DraughtM: row[0], KNM: row[1+skip:]}
		if c.by == "displacement" || !draughts {
			byDisplacement := func(r model.HydrostaticRow) float64 { return r.DisplacementKg }
			curve.DraughtM = hydrostaticsAt(h.Rows, row[0]*units.Tonne, byDisplacement).DraughtM
		}
		for i, heel := range h.HeelsRad {
			curve.KNM[i] += c.assumedKGM * math.Sin(heel)
		}
		if draughtSpan.holds(curve.DraughtM) {
			h.CrossCurves = append(h.CrossCurves, curve)
		}
	}
	if len(h.CrossCurves) < 2 || len(h.HeelsRad) < 3 {
		d.fault(n, "needs two rows within the hydrostatic table, and three angles above 0°")
	}
}

// hydrostaticsAt interpolates draught, displacement and KM. Beyond the table it follows the last two rows.
func hydrostaticsAt(rows []model.HydrostaticRow, value float64, by func(model.HydrostaticRow) float64) model.HydrostaticRow {
	i, _ := slices.BinarySearchFunc(rows, value, func(r model.HydrostaticRow, v float64) int { return cmp.Compare(by(r), v) })
	i = min(max(i, 1), len(rows)-1)
	a, b := rows[i-1], rows[i]
	share := (value - by(a)) / (by(b) - by(a))
	return model.HydrostaticRow{
		DraughtM:       a.DraughtM + share*(b.DraughtM-a.DraughtM),
		DisplacementKg: a.DisplacementKg + share*(b.DisplacementKg-a.DisplacementKg),
		KMM:            a.KMM + share*(b.KMM-a.KMM),
	}
}

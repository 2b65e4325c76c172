package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beamwind/model"
	"beamwind/model/windload/internal/form"
)

var (
	//go:embed fleet.csv
	fleetCSV []byte
	//go:embed kitamura2017-af.csv
	kitamuraCSV []byte
)

const (
	// tableWeight is how many real ships a whole table of design ships counts for.
	// Its rows lie on one smooth curve, which holds about three independent numbers.
	tableWeight = 3
	// overallPerLpp gives the length overall of the rows that have only Lpp.
	overallPerLpp = 1.05
	kitamura      = "Kitamura"
)

// kitamuraShips is how many real ships of each type are behind Kitamura's
// regression (Ueno et al. 2012, Table 1).
var kitamuraShips = map[string]float64{
	"tanker_full": 7, "tanker_ballast": 9, "bulk_full": 8, "bulk_ballast": 7, "lng_full": 4, "lng_ballast": 4,
	"container_full": 8, "passenger": 13, "others": 16,
}

// ship is one row of the fleet.
type ship struct {
	kind    string // one of the nine types
	subtype string // of a passenger ship
	table   string // the table of design ships that she comes from; empty for a real ship
	lengthM float64
	values  map[string]float64 // B, AF and AL; zero where unknown
}

// sample is one value to fit.
type sample struct {
	lengthM, breadthM float64
	value, weight     float64
	table             string
}

type fleet struct {
	ships    []ship
	kitamura map[string]model.Regression // the frontal area of each of the nine types
}

func loadFleet() (fleet, error) {
	f := fleet{kitamura: make(map[string]model.Regression)}
	err := readRows(fleetCSV, func(r *row) {
		source := r.text("source")
		s := ship{kind: r.text("type"), lengthM: r.number("LOA"), values: map[string]float64{
			"B": r.number("B"), "AF": r.number("AF"), "AL": r.number("AL"),
		}}
		if r.text("quality") == "typical" {
			s.table, _, _ = strings.Cut(source, " via ")
		}
		if strings.Contains(source, "length is Lpp") {
			s.lengthM *= overallPerLpp
		}
		if strings.Contains(source, "low deck stow") { // her areas are not those of a full ship
			s.values["AF"], s.values["AL"] = 0, 0
		}
		for ending, subtype := range map[string]string{"ferry": "ferry", "cruise ship": "cruise", "car carrier": "car_carrier"} {
			if strings.HasSuffix(source, "; "+ending) {
				s.subtype = subtype
			}
		}
		f.ships = append(f.ships, s)
	})
	if err != nil {
		return fleet{}, fmt.Errorf("fleet.csv: %w", err)
	}
	err = readRows(kitamuraCSV, func(r *row) {
		f.kitamura[r.text("type")] = model.Regression{
			Form: r.text("lhs"), A: r.number("a"), B: r.number("b"), C: r.number("c"),
			MinLengthM: r.number("loa_min"), MaxLengthM: r.number("loa_max"),
			MinBreadthM: r.number("b_min"), MaxBreadthM: r.number("b_max"),
		}
	})
	if err != nil {
		return fleet{}, fmt.Errorf("kitamura2017-af.csv: %w", err)
	}
	return f, nil
}

// samples returns the weighted values of one parameter for one type, shortest
// ship first.
//
// Kitamura's regression for the frontal area is read at the dimensions of the
// fleet's ships within its range, and counts for the real ships behind it. It
// does not tell the kinds of passenger ship apart, so for those it is one more table.
func (f fleet) samples(kind, parameter string) []sample {
	var all []sample
	for _, s := range f.ships {
		// A hull has one breadth, laden or in ballast.
		sameHull := parameter == "B" && hullOf(s.kind) == hullOf(kind)
		if s.kind != kind && s.subtype != kind && !sameHull {
			continue
		}
		l, b := s.lengthM, s.values["B"]
		if v := s.values[parameter]; v > 0 {
			all = append(all, sample{lengthM: l, breadthM: b, value: v, table: s.table})
		}
		k := f.kitamura[s.kind]
		if parameter == "AF" && l >= k.MinLengthM && l <= k.MaxLengthM && b >= k.MinBreadthM && b <= k.MaxBreadthM {
			all = append(all, sample{lengthM: l, breadthM: b, value: form.Value(k, l, b), table: kitamura})
		}
	}

	rows := make(map[string]float64)
	for _, s := range all {
		rows[s.table]++
	}
	for i, s := range all {
		switch s.table {
		case "":
			all[i].weight = 1
		case kitamura:
			all[i].weight = cmp.Or(kitamuraShips[kind], tableWeight) / rows[kitamura]
		default:
			all[i].weight = min(1, tableWeight/rows[s.table])
		}
	}
	slices.SortStableFunc(all, func(a, b sample) int { return cmp.Compare(a.lengthM, b.lengthM) })
	return all
}

func hullOf(kind string) string {
	return strings.TrimSuffix(strings.TrimSuffix(kind, "_full"), "_ballast")
}

// row reads cells by column name and remembers its first error.
type row struct {
	header, cells []string
	err           error
}

func (r *row) text(column string) string {
	i := slices.Index(r.header, column)
	if i < 0 {
		r.err = cmp.Or(r.err, fmt.Errorf("no column %q", column))
		return ""
	}
	return r.cells[i]
}

func (r *row) number(column string) float64 {
	v, err := strconv.ParseFloat(cmp.Or(r.text(column), "0"), 64)
	r.err = cmp.Or(r.err, err)
	return v
}

func readRows(data []byte, visit func(*row)) error {
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return err
	}
	for i := 1; i < len(records); i++ {
		r := row{header: records[0], cells: records[i]}
		if visit(&r); r.err != nil {
			return fmt.Errorf("line %d: %w", i+1, r.err)
		}
	}
	return nil
}

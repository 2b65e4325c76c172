package scenario

import "seatrial/internal/sim"

func ordinaryScenarios() []Scenario {
	return []Scenario{
		{Ordinary, "ocean", sim.Container, 24, oceanPassage(17)},
		{Ordinary, "ocean", sim.CarCarrier, 24, oceanPassage(16)},
		{Ordinary, "coastal", sim.Coaster, 24, coastalPassage(10)},
		{Ordinary, "route", sim.Ferry, 24, together(coastalDay, ferryRoute)},
		{Ordinary, "river", sim.Container, 6, together(coastalDay, river)},
		{Ordinary, "river", sim.CarCarrier, 6, together(coastalDay, river)},
		{Ordinary, "fjord", sim.Ferry, 12, fjordPassage()},
		{Ordinary, "trawling", sim.Trawler, 24, together(oceanDay, trawling)},
		{Ordinary, "station", sim.Trawler, 12, together(oceanDay, station)},
		{Ordinary, "anchored", sim.Coaster, 12, anchoredInTide(22)},
	}
}

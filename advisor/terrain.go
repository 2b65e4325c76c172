package advisor

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/figure"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/ship"
	"beamwind/internal/units"
	"beamwind/model"
)

const (
	maxSectors = 16
	// Rougher than this is no sea.
	landRoughnessM = 0.01
)

func (s *settings) surroundings(configured *model.Environment) (sensors.Surroundings, error) {
	if s.Terrain == "" {
		return sensors.Surroundings{Terrain: configured.Terrain, Sectors: configured.Sectors}, nil
	}
	terrain, err := parseTerrain(s.Terrain)
	if err != nil {
		return sensors.Surroundings{}, err
	}
	if len(s.Sectors) > maxSectors {
		return sensors.Surroundings{}, fmt.Errorf("there are %d sectors: give at most %d", len(s.Sectors), maxSectors)
	}
	result := sensors.Surroundings{Terrain: terrain}
	for i, sector := range s.Sectors {
		t, err := parseTerrain(sector.Terrain)
		if err != nil {
			return sensors.Surroundings{}, fmt.Errorf("sector %d: %w", i+1, err)
		}
		inRange := min(sector.FromDeg, sector.ToDeg) >= 0 && max(sector.FromDeg, sector.ToDeg) <= 360
		if !inRange || sector.FromDeg == sector.ToDeg {
			return sensors.Surroundings{}, fmt.Errorf("sector %d: from_deg and to_deg must differ and be from 0 to 360", i+1)
		}
		result.Sectors = append(result.Sectors,
			model.Sector{FromRad: sector.FromDeg * units.Degree, ToRad: sector.ToDeg * units.Degree, Terrain: t})
	}
	return result, nil
}

// terrainHere returns the port's terrain while she is slow inside it, unless the crew have chosen one.
func (a *Advisor) terrainHere() sensors.Surroundings {
	call := &a.live.Situation.Call
	p := call.Nearest(a.ship.Environment.Ports)
	chosen := a.settings.Terrain != "" && a.settings.Terrain != openSea(&a.cfg.Environment)
	switch {
	case p == nil || !call.InsidePort || !call.Slow || chosen:
		return a.surroundings
	case p.Terrain.Kind != "":
		return sensors.Surroundings{Terrain: p.Terrain, Sectors: p.Sectors}
	case len(p.Sectors) > 0:
		return sensors.Surroundings{Terrain: a.surroundings.Terrain, Sectors: p.Sectors}
	}
	return a.surroundings
}

func parseTerrain(s Setting) (model.Terrain, error) {
	switch kind := model.TerrainKind(s); kind {
	case model.Uniform, model.Sea, model.Charnock, model.Grass, model.Town:
		return model.Terrain{Kind: kind}, nil
	}
	if m, err := strconv.ParseFloat(string(s), 64); err == nil && m >= model.LeastRoughnessM && m <= model.MostRoughnessM {
		return model.Terrain{Kind: model.Custom, RoughnessM: m}, nil
	}
	return model.Terrain{}, fmt.Errorf(
		"unknown terrain %q: use uniform, sea, charnock, grass, town or a roughness from %f to %d m",
		s, model.LeastRoughnessM, model.MostRoughnessM)
}

func terrainName(t model.Terrain) Setting {
	switch t.Kind {
	case "":
		return Setting(model.Sea)
	case model.Custom:
		return Setting(strconv.FormatFloat(t.RoughnessM, 'f', -1, 64))
	}
	return Setting(t.Kind)
}

func isLand(t model.Terrain) bool {
	return t.Kind == model.Grass || t.Kind == model.Town || t.Kind == model.Custom && t.RoughnessM > landRoughnessM
}

func hasLand(s *sensors.Surroundings) bool {
	return isLand(s.Terrain) || slices.ContainsFunc(s.Sectors, func(s model.Sector) bool { return isLand(s.Terrain) })
}

// openSea returns the terrain setting for leaving port: none, unless the
// configuration itself describes land.
func openSea(configured *model.Environment) Setting {
	s := sensors.Surroundings{Terrain: configured.Terrain, Sectors: configured.Sectors}
	switch {
	case !hasLand(&s):
		return ""
	case !isLand(s.Terrain):
		return terrainName(s.Terrain)
	}
	return Setting(model.Sea)
}

func chooseTerrain(s *settings, c Command, _ *ship.Ship, _ alert.Stamp) error {
	if c.Value == "" {
		return errors.New(`terrain needs a value, such as "sea"`)
	}
	s.Terrain = c.Value
	s.Sectors = slices.Clone(c.Sectors)
	return nil
}

func describeSector(s model.Sector) TerrainSector {
	return TerrainSector{figure.Degrees(s.FromRad).Rounded(), figure.Degrees(s.ToRad).Rounded(), terrainName(s.Terrain)}
}

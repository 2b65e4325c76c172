package advisor

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"beamwind/model"
	"beamwind/model/capsize"
)

const (
	maxSectors = 16
	// The roughness lengths that the wind profile can use, in metres.
	leastRoughnessM, mostRoughnessM = 1e-5, 3
	// Rougher than this is no sea.
	landRoughnessM = 0.01
)

// settings are the crew's choices. What they have not chosen follows the configuration.
type settings struct {
	Condition string          `json:"condition,omitempty"`
	Mode      Mode            `json:"mode"`
	Terrain   Setting         `json:"terrain,omitempty"`
	Sectors   []TerrainSector `json:"sectors,omitempty"`
	SeaState  *int            `json:"sea_state,omitempty"`
}

// surroundings is the terrain in force.
type surroundings struct {
	terrain model.Terrain
	sectors []model.Sector
}

func (s *settings) surroundings(configured *model.Environment) (surroundings, error) {
	if s.Terrain == "" {
		return surroundings{configured.Terrain, configured.Sectors}, nil
	}
	terrain, err := parseTerrain(s.Terrain)
	if err != nil {
		return surroundings{}, err
	}
	if len(s.Sectors) > maxSectors {
		return surroundings{}, fmt.Errorf("%d sectors are too many: the most is %d", len(s.Sectors), maxSectors)
	}
	result := surroundings{terrain: terrain}
	for i, sector := range s.Sectors {
		t, err := parseTerrain(sector.Terrain)
		if err != nil {
			return surroundings{}, fmt.Errorf("sector %d: %w", i+1, err)
		}
		if !(min(sector.FromDeg, sector.ToDeg) >= 0 && max(sector.FromDeg, sector.ToDeg) <= 360) || sector.FromDeg == sector.ToDeg {
			return surroundings{}, fmt.Errorf("sector %d: from_deg and to_deg must differ and be from 0 to 360", i+1)
		}
		result.sectors = append(result.sectors, model.Sector{FromRad: sector.FromDeg * degree, ToRad: sector.ToDeg * degree, Terrain: t})
	}
	return result, nil
}

func parseTerrain(s Setting) (model.Terrain, error) {
	switch kind := model.TerrainKind(s); kind {
	case model.Uniform, model.Sea, model.Charnock, model.Grass, model.Town:
		return model.Terrain{Kind: kind}, nil
	}
	if m, err := strconv.ParseFloat(string(s), 64); err == nil && m >= leastRoughnessM && m <= mostRoughnessM {
		return model.Terrain{Kind: model.Custom, RoughnessM: m}, nil
	}
	return model.Terrain{}, fmt.Errorf("no terrain is called %q: use uniform, sea, charnock, grass, town or a roughness from 0.00001 to 3 m", s)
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

func (s *surroundings) hasLand() bool {
	return isLand(s.terrain) || slices.ContainsFunc(s.sectors, func(s model.Sector) bool { return isLand(s.Terrain) })
}

// with returns the settings after a command that changes one of them.
func (s settings) with(c Command, cfg *Config) (settings, error) {
	switch c.Verb {
	case SetCondition:
		s.Condition = string(c.Value)
		if conditionIndex(cfg, s.Condition) < 0 {
			return s, noSuchCondition(cfg, s.Condition)
		}
	case SetMode:
		if s.Mode = Mode(c.Value); !s.Mode.known() {
			return s, fmt.Errorf("no mode is called %q: use sea, harbour or moored", c.Value)
		}
		if s.Mode == AtSea {
			s.Terrain, s.Sectors = openSea(&cfg.Environment), nil
		}
	case SetTerrain:
		if c.Value == "" {
			return s, errors.New("terrain needs a value, such as \"sea\"")
		}
		s.Terrain, s.Sectors = c.Value, slices.Clone(c.Sectors)
	case SetSeaState:
		if s.SeaState = nil; c.Value != "auto" {
			code, err := strconv.Atoi(string(c.Value))
			if _, ok := capsize.SeaStateHeight(code); err != nil || !ok {
				return s, fmt.Errorf("%q is no sea state: use a WMO code from 0 to 9, or \"auto\"", c.Value)
			}
			s.SeaState = &code
		}
	default:
		return s, fmt.Errorf("no command is called %q: use acknowledge, silence, condition, mode, terrain or sea_state", c.Verb)
	}
	return s, nil
}

func (m Mode) known() bool { return m == AtSea || m == Harbour || m == Moored }

// openSea returns the terrain setting for leaving port: none, unless the
// configuration itself describes land.
func openSea(configured *model.Environment) Setting {
	switch s := (surroundings{configured.Terrain, configured.Sectors}); {
	case !s.hasLand():
		return ""
	case !isLand(s.terrain):
		return terrainName(s.terrain)
	}
	return Setting(model.Sea)
}

func conditionIndex(cfg *Config, name string) int {
	return slices.IndexFunc(cfg.Ship.Conditions, func(c model.Condition) bool { return c.Name == name })
}

func noSuchCondition(cfg *Config, name string) error {
	if len(cfg.Ship.Conditions) == 0 {
		return errors.New("no ship is configured, so there are no loading conditions")
	}
	var names []string
	for _, c := range cfg.Ship.Conditions {
		names = append(names, strconv.Quote(c.Name))
	}
	return fmt.Errorf("no loading condition is called %q: use %s", name, strings.Join(names, ", "))
}

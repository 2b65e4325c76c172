package advisor

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/ship"
	"beamwind/advisor/internal/stability"
	"beamwind/advisor/internal/window"
	"beamwind/model/capsize"
	"beamwind/model/seaway"
)

// Waves are the waves that the crew observe.
type Waves struct {
	HeightM float64 `json:"height_m"` // significant
	PeriodS float64 `json:"period_s"` // from crest to crest, at a fixed place
	FromDeg float64 `json:"from_deg"` // true
}

// UnmarshalJSON implements [json.Unmarshaler]. It needs all three fields, since a missing direction is not north.
func (w *Waves) UnmarshalJSON(data []byte) error {
	var given map[string]*float64
	err := json.Unmarshal(data, &given)
	height, period, from := given["height_m"], given["period_s"], given["from_deg"]
	if err != nil || len(given) != 3 || height == nil || period == nil || from == nil {
		return errors.New("waves need exactly three numbers: height_m, period_s and from_deg")
	}
	*w = Waves{*height, *period, *from}
	return nil
}

// WavesState is what the crew entered, and what follows from it by MSC.1/Circ.1228.
type WavesState struct {
	HeightM   Number    `json:"height_m"`
	PeriodS   Number    `json:"period_s"`
	FromDeg   Number    `json:"from_deg"`
	EnteredAt time.Time `json:"entered_at"`
	ExpiresAt time.Time `json:"expires_at"`
	LengthM   Number    `json:"length_m"`

	// The rest need a ship, her heading and her speed. Without them Zones and Sectors are nil.

	EncounterPeriodS Number `json:"encounter_period_s"`
	// RollPeriodS is the period for which the two kinds of roll are judged. They are not, if it is missing.
	RollPeriodS Number `json:"roll_period_s"`
	// Zones are those that she is in: "surf-riding", "high-waves", "synchronous-roll" and "parametric-roll".
	Zones   []string     `json:"zones"`
	Sectors []WaveSector `json:"sectors"` // at her present speed
}

// WaveSector is the true headings, clockwise from FromDeg to ToDeg, that lie in a zone. All round is 0 to 360.
type WaveSector struct {
	Zone    string  `json:"zone"`
	FromDeg float64 `json:"from_deg"`
	ToDeg   float64 `json:"to_deg"`
}

// observationLasts is one watch: the time after which entered waves and a sea state expire.
const observationLasts = 4 * time.Hour

// enteredWaves is kept in the settings, and never changed in place.
type enteredWaves struct {
	Waves Waves          `json:"waves"`
	At    window.Instant `json:"at"`
	UTC   time.Time      `json:"utc"`
}

// expired also holds for an entry made on a clock that ran far ahead of this one.
func expired(now, enteredAt window.Instant, lasts time.Duration) bool {
	return !now.Within(lasts, enteredAt) || !enteredAt.Within(lasts, now)
}

func chooseWaves(s *settings, c Command, _ *ship.Ship, now alert.Stamp) error {
	s.WavesExpired = false
	w := c.Waves
	switch {
	case w == nil && (c.Value == "none" || c.Value == "auto"):
		s.Waves = nil
		return nil
	case w == nil:
		return errors.New(`give "waves" with height_m, period_s and from_deg, or the value "none"`)
	case !(w.HeightM > 0 && w.HeightM <= 25):
		return errors.New("the wave height must be over 0 and at most 25 m")
	case !(w.PeriodS >= 2 && w.PeriodS <= 30):
		return errors.New("the wave period must be from 2 to 30 s")
	case !(w.FromDeg >= 0 && w.FromDeg <= 360):
		return errors.New("the waves' direction must be from 0 to 360 degrees")
	}
	// Waves break at a seventh of their length.
	if lengthM := (seaway.Waves{PeriodS: w.PeriodS}).LengthM(); w.HeightM > lengthM/7 {
		return fmt.Errorf("waves of %g s are %.0f m long and cannot be %g m high: check the height and the period",
			w.PeriodS, lengthM, w.HeightM)
	}
	s.Waves = &enteredWaves{*w, now.At, now.UTC}
	return nil
}

func chooseSeaState(s *settings, c Command, _ *ship.Ship, now alert.Stamp) error {
	s.SeaStateExpired = false
	if c.Value == "auto" {
		s.SeaState = nil
		s.SeaStateAt = 0
		return nil
	}
	code, err := strconv.Atoi(string(c.Value))
	if _, ok := capsize.SeaStateHeight(code); err != nil || !ok {
		return fmt.Errorf(`unknown sea state %q: use a WMO code from 0 to 9, or "auto"`, c.Value)
	}
	s.SeaState = &code
	s.SeaStateAt = now.At
	return nil
}

// expire ends the waves and the sea state that were entered a watch ago. At sea, a sea state
// ends sooner if the wind has raised far more.
func (s *settings) expire(now window.Instant, raisedM float64, alongside bool) {
	const contradictedLasts, timesHigher, metresHigher = 30 * time.Minute, 2, 2
	if s.Waves != nil && expired(now, s.Waves.At, observationLasts) {
		s.Waves = nil
		s.WavesExpired = true
	}
	s.WavesExpired = s.WavesExpired && !alongside
	s.SeaStateExpired = s.SeaStateExpired && !alongside
	if s.SeaState == nil {
		return
	}
	if s.SeaStateAt == 0 {
		s.SeaStateAt = now
	}
	lasts := observationLasts
	heightM, _ := capsize.SeaStateHeight(*s.SeaState)
	if s.Mode == AtSea && raisedM > max(timesHigher*heightM, heightM+metresHigher) {
		lasts = contradictedLasts
	}
	if expired(now, s.SeaStateAt, lasts) {
		s.SeaStateExpired = true
		s.SeaState = nil
		s.SeaStateAt = 0
	}
}

// wavesState is nil unless the crew have entered waves.
func wavesState(e *enteredWaves, found *stability.WaveZones, speedMS float64) *WavesState {
	if e == nil {
		return nil
	}
	enteredAt := e.UTC.Truncate(time.Second)
	s := &WavesState{
		HeightM:          number(e.Waves.HeightM),
		PeriodS:          number(e.Waves.PeriodS),
		FromDeg:          number(e.Waves.FromDeg),
		EnteredAt:        enteredAt,
		ExpiresAt:        enteredAt.Add(observationLasts),
		LengthM:          number(seaway.Waves{PeriodS: e.Waves.PeriodS}.LengthM()),
		EncounterPeriodS: Number(found.EncounterPeriodS),
		RollPeriodS:      Number(found.RollPeriodS),
	}
	if !found.Known {
		return s
	}
	s.Zones = found.Names()
	s.Sectors = []WaveSector{}
	for _, sector := range found.Field.Sectors(speedMS) {
		s.Sectors = append(s.Sectors, WaveSector(sector))
	}
	return s
}

// expiredEntries names those that have expired, or is empty.
func (s *settings) expiredEntries() string {
	switch {
	case s.WavesExpired && s.SeaStateExpired:
		return "waves and sea state"
	case s.WavesExpired:
		return "waves"
	case s.SeaStateExpired:
		return "sea state"
	}
	return ""
}

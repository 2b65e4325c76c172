package sensors

import (
	"encoding/json"
	"errors"
	"slices"

	"beamwind/advisor/internal/sensors/instrument"
)

// UnmarshalJSON starts from a new anemometer, so that its windows have their
// lengths and a field that the checkpoint lacks has its starting value.
func (s *anemometer) UnmarshalJSON(data []byte) error {
	type fields anemometer // without this method
	*s = *newAnemometer("", unmatched, Setup{})
	s.Samples = provenSamples
	return json.Unmarshal(data, (*fields)(s))
}

// Validate makes decoded sensors ready for use. The anemometers start afresh unless
// they were set up under these names, and their setups still pick the same senders.
func (s *Sensors) Validate(setupNames []string) error {
	a := &s.Anemometers
	damaged := func(s *anemometer) bool { return s == nil || !s.Averages.valid() || !s.Zigzag.valid() }
	if !s.Roll.Valid() || slices.ContainsFunc(a.Series, damaged) {
		return errors.New("its averages are damaged")
	}
	sameNames := slices.EqualFunc(setupNames, a.setups, func(name string, s Setup) bool { return name == s.Name })
	if !sameNames || !a.mount() {
		usableAt := a.UsableAt
		*a = newAnemometers(a.setups, a.stale)
		a.UsableAt = usableAt
	}
	return nil
}

func (z *zigzag) valid() bool { return z.Count >= 0 && z.Period >= 0 && z.Period <= longestZigzag }

func (a *averages) valid() bool {
	return a.Newest.Rank <= instrument.GroundWind && a.ApparentTicks >= 0 && a.Bucket.Count >= 0 && a.Running.Valid()
}

// mount gives decoded anemometers their setups, and reports whether these still pick the same senders.
func (a *anemometers) mount() bool {
	for i, s := range a.Series {
		switch {
		case s.Match == unmatched && len(a.setups) == 0:
		case s.Match < 0 || s.Match >= len(a.setups) || i < len(a.setups) && s.Match != i:
			return false
		case s.Heard && a.setups[s.Match].fit(s.From) < 0:
			return false
		default:
			s.mount(a.setups[s.Match])
		}
	}
	return len(a.Series) >= len(a.setups)
}

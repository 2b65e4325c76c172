package display_test

import (
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/configs"
	"beamwind/internal/config"
	"beamwind/internal/output/display"
	"beamwind/internal/output/display/displaytest"
	"beamwind/internal/testenv"
	"beamwind/internal/testenv/voyage"
	"beamwind/nmea"
)

// sailed returns a real advisor and its state after some hours. Waves were entered at the start,
// and have expired. Then came a storm, and the anemometer fell to half in a gap.
func sailed(t *testing.T) (*advisor.Advisor, *advisor.State) {
	const stormAt, gapAt, halvedAt, end = 14400, 14700, 14740, 15500
	cfg := testenv.Must(config.Parse("ferry.toml", configs.Ferry)).Advisor
	a := testenv.Must(advisor.New(cfg))
	ship := voyage.NewShip(cfg.Anemometers[0].Mounting.HeightM, 0.02, 1)
	parser := nmea.NewParser(nmea.Options{})
	if _, err := a.Command(voyage.Start, advisor.Command{Verb: advisor.SetWaves, Waves: &advisor.Waves{HeightM: 1, PeriodS: 6}}); err != nil {
		t.Fatal(err)
	}
	var state *advisor.State
	for i := range end {
		second := voyage.Second{WindMS: voyage.Ramp(i, stormAt-600, 15, stormAt, 30, gapAt, 30, halvedAt, 15), WindFromDeg: 20, SpeedKn: 15}
		second.Anemometers = []voyage.Anemometer{{Talker: "WI", Silent: i >= gapAt && i < halvedAt}}
		now := voyage.Start.Add(time.Duration(i) * time.Second)
		for _, line := range ship.Sentences(i, second) {
			var reading nmea.Reading
			if parser.Parse(line, &reading) == nmea.Used {
				a.Read(now, "bridge", &reading)
			}
		}
		state, _ = a.Tick(now)
	}
	return a, state
}

// The page reads some of the advisor's words. This fails if they change.
func TestPageUnderstandsTheAdvisorsWords(t *testing.T) {
	t.Parallel()
	a, state := sailed(t)
	p := displaytest.Start(t).Open(t, display.PlayAdvisor(t, a, state)+"?units=ms")
	p.Await("#answer", "Confirm wind")
	p.Await("[data-alert=check-mode] button", "Enter again")
	p.Await("[data-gauge=wind]", "May be up to")
	p.Await("#alert-list", "m/s. Check it, then confirm.")
	p.Await("#governing", "not known")
}

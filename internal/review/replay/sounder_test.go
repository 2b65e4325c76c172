package replay

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/nmea"
)

func TestASounderWithNoBottomIsNotLostAndASilentOneIs(t *testing.T) {
	sentence := func(body string) string {
		return "%s " + strings.TrimSpace(string(nmea.AppendChecksum([]byte("$"+body), []byte(body))))
	}
	const frame = "%s,3,128267,35,255,8,00,"
	for _, c := range []struct {
		name, heading string
		before, after string // the line of each second, with a place for its time
		lost          bool
	}{
		{name: "empty.log", before: sentence("SDDPT,40.0,6.0"), after: sentence("SDDPT,,6.0")},
		{name: "filler.log", before: sentence("SDDPT,40.0,6.0"), after: sentence("SDDPT,99999.9,6.0")},
		{name: "n2k.log", before: frame + "a0,0f,00,00,70,17,ff", after: frame + "ff,ff,ff,ff,70,17,ff"},
		{name: "table.csv", heading: "Time (UTC),Heading (deg),SOG (kn),Rel wind speed (m/s),Rel wind angle (deg),Depth (m)\n",
			before: "%s,10,5,12,40,40.0", after: "%s,10,5,12,40,"},
		{name: "silent.log", before: sentence("SDDPT,40.0,6.0"), after: sentence("HEHDT,10.0,T"), lost: true},
		{name: "silent-beside-another.log", before: sentence("SDDPT,40.0,6.0"), after: sentence("IIDPT,,6.0"), lost: true},
		{name: "silent-n2k.log", before: frame + "a0,0f,00,00,70,17,ff", after: "%s,2,127250,1,255,8,00,10,27,ff,7f,ff,7f,fc", lost: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := []byte(c.heading)
			for s := range 100 {
				line := c.after
				if s < 20 {
					line = c.before
				}
				text = fmt.Appendf(text, line+"\n", at(s).Format(time.RFC3339))
			}
			p := play(t, Options{Inputs: []string{save(t, c.name, text)}, Config: ferry()})
			if first, last := p.states[10].Ship.DepthM, p.states[len(p.states)-1].Ship.DepthM; !first.Valid || last.Valid {
				t.Errorf("the depth is %q at first and %q at the end", first, last)
			}
			if lost := slices.ContainsFunc(p.alerts, func(a advisor.Alert) bool { return a.Key == "input-lost" }); lost != c.lost {
				t.Errorf("input-lost rose: %v, want %v", lost, c.lost)
			}
		})
	}
}

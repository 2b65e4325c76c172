package display

import (
	"testing"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
)

func expired() *scene {
	s := calm()
	s.alerts = append(s.alerts, alert(10020, "check-mode", advisor.Caution, advisor.Acknowledged, "CHECK MODE",
		"The entry of the waves and sea state has expired. Enter it again, or remove it."))
	return s
}

func answersForExpiredEntries(t *testing.T, browser *displaytest.Browser) {
	b := play(t, expired(), Options{})
	p := browser.Open(t, b.URL())
	p.Resize(800, 480)
	p.Click("#answer")
	p.Await("#settings", "The waves have expired.")
	p.Fill("#waves [name=height_m]", "4")
	p.Fill("#waves [name=period_s]", "9")
	p.Fill("#waves [name=from_deg]", "200")
	p.Click("#set-waves")
	wantCommand(t, b, `{"command":"waves","waves":{"height_m":4,"period_s":9,"from_deg":200}}`)

	p.Click("#answer")
	p.Click("#clear-waves")
	wantCommand(t, b, `{"command":"waves","value":"none"}`)

	p.Click("#answer")
	p.Await("#settings", "The sea state has expired.")
	p.Click("[data-key='sea_state auto']")
	p.Click("#confirm [value=yes]")
	wantCommand(t, b, `{"command":"sea_state","value":"auto"}`)

	b.change(func(s *scene) { s.alerts[1].State = advisor.Normal })
	p.AwaitTrue(`document.querySelector("#answer").hidden && document.querySelector("#sea-state-expired").hidden`)
}

package display

import (
	"testing"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
)

const redSectors = `document.querySelectorAll("#rose .sector.alarm").length`

func drawsTheRoseForTheAdvice(t *testing.T, browser *displaytest.Browser) {
	s := advised()
	s.polar.AdvisedWaves = s.polar.AdvisedWaves[:1]
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("#rose", "Rose for 14 kn")
	p.AwaitTrue(redSectors + ` === 1 && document.querySelectorAll("#rose [data-zone]").length === 1`)

	// The polar is still that of the advice before.
	b.change(func(s *scene) { s.state.Advice.SpeedMS = num(8.23) })
	p.Await("#rose", "Headings not checked Waves not checked")

	b.change(func(s *scene) { s.state.Advice.SpeedMS = advisor.Number{} })
	p.AwaitTrue(redSectors + ` === 3 && !document.querySelector("#rose").innerText.includes("Rose for")`)
}

func changedAdvice() *scene {
	s := advised()
	s.adviceMark = "changed"
	s.state.Advice.Text = "New advice. " + s.state.Advice.Text
	s.alerts[len(s.alerts)-1].Text = "Cannot hold course. " + string(s.state.Advice.Text)
	return s
}

func marksChangedAndWithdrawnAdvice(t *testing.T, browser *displaytest.Browser) {
	b := play(t, changedAdvice(), Options{})
	p := browser.Open(t, b.URL())
	p.Await("#rose mark", "NEW")
	for _, place := range []string{"#banner", "#alert-list", "[data-gauge=critical]"} {
		p.Await(place+" mark", "New advice.")
		p.Await(place, "Increase to 14")
	}
	wantFit(t, p)

	b.change(func(s *scene) { s.adviceMark = "withdrawn" })
	p.Await("[data-gauge=critical]", "The advice is withdrawn. Call the master.")
	p.AwaitTrue(redSectors + ` === 3 && !document.querySelector("#rose :is(.turn, .advised, mark)")`)
}

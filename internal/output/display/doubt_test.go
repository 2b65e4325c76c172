package display

import (
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
)

// questioned is a storm whose anemometer now reads half, so that the alarm is held.
func questioned() *scene {
	s := calm()
	s.state.Wind.U10 = advisor.Wind10{Mean1MinMS: num(15), Mean10MinMS: num(15), GustMS: num(19), Beaufort: num(7), UpperMS: num(30), WindowS: num(600)}
	s.state.Governing = advisor.Governing{Subject: "stability", Use: num(0.56)}
	held := alert(10004, "stability-limit", advisor.Alarm, advisor.Acknowledged, "STABILITY LIMIT",
		"Wind reached 58 kn, limit 54 kn. Wind fell from 58 to 29 kn. Check it, then confirm. Keep propulsion. Call the master.")
	held.Held = true
	held.Limit = num(28)
	s.alerts = []advisor.Alert{held}
	return s
}

func showsWhatTheWindMayBe(t *testing.T, browser *displaytest.Browser) {
	s := questioned()
	s.alerts = calm().alerts
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("[data-gauge=wind] .value", "29")
	p.Await("[data-gauge=wind]:has(.upper):not(.alarm, .warning, .caution)", "May be up to 58 kn")
	p.AwaitTrue(`document.querySelector("#answer").hidden`)

	b.change(func(s *scene) { s.state.Wind.U10.UpperMS = num(15) })
	p.AwaitTrue(`document.querySelector("[data-gauge=wind]:not(:has(.upper)) .note")?.innerText.startsWith("10-min mean")`)
}

func confirmsAWindInQuestion(t *testing.T, browser *displaytest.Browser) {
	s := questioned()
	s.alerts[0].State = advisor.Unacknowledged
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("#banner-actions", "Confirm wind Silence Acknowledge")
	wantFit(t, p)
	for _, button := range []string{"#answer", "[data-key='answer stability-limit']"} {
		p.Click(button)
		p.Await("#confirm", "Is the wind really 29 kn?")
		p.Click("#confirm [value=yes]")
		wantCommand(t, b, `{"command":"trust","value":"mast"}`)
	}

	b.change(func(s *scene) { s.alerts[0].Text = "Wind reached 58 kn, limit 54 kn. This cannot be checked now." })
	p.AwaitTrue(`document.querySelector("#answer").hidden && !document.querySelector(".alert-answer")`)
}

func showsAndWithdrawsTrust(t *testing.T, browser *displaytest.Browser) {
	s := calm()
	s.state.Sensors = []advisor.SensorState{{Name: "mast", Health: "dropped"}, {Name: "bow", Health: "speed-stuck"}}
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("#sensor-list", "Anemometer mast: dropped too fast Trust Anemometer bow: speed stuck Trust")

	until := time.Date(2026, 3, 1, 14, 5, 0, 0, time.UTC)
	b.change(func(s *scene) {
		s.state.Sensors = []advisor.SensorState{{Name: "mast", Health: "ok", TrustedUntil: until}}
		s.state.Instruments = []advisor.SensorState{{Name: "log", Health: "ok", TrustedUntil: until}}
	})
	p.Await("#sensor-list", "Anemometer mast: in use · trusted until 14:05 UTC Withdraw Log: ok · trusted until 14:05 UTC Withdraw")
	for _, name := range []string{"mast", "log"} {
		p.Click("[data-key='withdraw " + name + "']")
		wantCommand(t, b, `{"command":"trust","value":"`+name+`","withdraw":true}`)
	}
}

func saysThatALimitIsNotKnown(t *testing.T, browser *displaytest.Browser) {
	s := calm()
	s.state.Governing = advisor.Governing{Subject: "heel", Use: num(0.28), Complete: true}
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("#governing:has(.fill)", "Nearest limit Heel 28 %")

	b.change(func(s *scene) { s.state.Governing.Complete = false })
	p.Await("#governing:has(.bar.unknown):not(:has(.fill))", "Nearest limit not known Nearest known: Heel 28 %")
	wantFit(t, p)

	b.change(func(s *scene) { s.state.Governing = advisor.Governing{Subject: "stability", Use: num(1.08)} })
	p.Await("#governing.alarm:has(.fill)", "Stability 108 % A limit is not known")
	wantFit(t, p)
}

func neverReassuresAboutCapsizing(t *testing.T, browser *displaytest.Browser) {
	b := play(t, calm(), Options{})
	p := browser.Open(t, b.URL())
	show := func(edit func(*advisor.State)) {
		b.change(func(s *scene) {
			s.state = calm().state
			s.state.Stability.CapsizeLog10PerHour = num(-9)
			s.state.Governing = advisor.Governing{Subject: "capsize", Use: num(0.25), Complete: true}
			edit(&s.state)
		})
	}
	for _, c := range []struct {
		edit func(*advisor.State)
		want string
	}{
		{func(s *advisor.State) { s.Ship.HeelDeg = num(-15) }, "very low"},
		{func(s *advisor.State) { s.Ship.HeelDeg = num(-17) }, "may be high"},
		{func(s *advisor.State) { s.Governing.Subject, s.Governing.Use = "steering", num(1.1) }, "not known"},
		{func(s *advisor.State) { s.Stability.GustMarginMS = num(-1) }, "may be high"},
		{func(s *advisor.State) { s.Stability.MarginMS, s.Stability.CapsizeLog10PerHour = num(-1), num(-2) }, "at least 1 % in 1 h"},
		{func(s *advisor.State) { s.Stability.CapsizeLog10PerHour = advisor.Number{} }, "not known"},
	} {
		show(c.edit)
		p.Await("#stability-facts", "Capsize risk if power fails "+c.want)
	}
	p.Await("#governing", "Nearest limit not known") // a missing figure does not lead

	show(func(s *advisor.State) {
		s.Stability.GustLeverM, s.Stability.GustHeelDeg = advisor.Number{}, advisor.Number{}
	})
	p.Await("#stability-facts", "Heel in gusts –")
	show(func(s *advisor.State) {
		s.Stability.GustLeverM, s.Stability.GustHeelDeg = num(-0.9), advisor.Number{}
		s.Flags = []advisor.Flag{"no-equilibrium"}
	})
	p.Await("#stability-facts", "Heel from wind 0° Heel in gusts no equilibrium")
	p.Await("#stability-facts", "may be high")
}

func saysHowShortAWindowIs(t *testing.T, browser *displaytest.Browser) {
	b := play(t, calm(), Options{})
	p := browser.Open(t, b.URL())
	for _, c := range []struct {
		windowS    float64
		mean, gust string
	}{
		{40, "Mean of only 40 s: 10 kn", "peak of only 40 s"},
		{539, "Mean of only 8 min: 10 kn", "peak of only 8 min"},
		{540, "10-min mean 10 kn", "10-min peak"},
	} {
		b.change(func(s *scene) { s.state.Wind.U10.WindowS = num(c.windowS) })
		p.Await("[data-gauge=wind]", c.mean)
		p.Await("[data-gauge=gust]", c.gust)
	}
}

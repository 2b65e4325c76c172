package display

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
	"beamwind/internal/output/question"
)

func showsOneUnitOfWind(t *testing.T, browser *displaytest.Browser) {
	s := questioned()
	told := questioned()
	asked := make(chan question.Question, 16)
	ask := func(_ context.Context, q question.Question) question.Answer {
		asked <- q
		a := question.NewAnswer(q, nil)
		standing := question.Standing{LimitMS: num(28), GustLimitMS: num(34), Criteria: []advisor.Criterion{}}
		a.Preview = &question.Preview{Present: standing, Proposed: standing, Notes: []string{}, Doubts: []string{}}
		a.Outcome = &question.Outcome{State: &told.state, Alerts: told.alerts}
		a.History = &question.Events{Events: []question.Event{{Time: t0, Alert: &told.alerts[0]}}}
		return a
	}
	b := play(t, s, Options{Ask: ask})
	p := browser.Open(t, b.URL())
	p.Await("#alert-list", "Wind fell from 58 to 29 kn.")
	p.Click("#open-settings")
	p.Click("#settings [value=ms]")
	p.Click("#close-settings")

	const text = "Wind reached 29.8 m/s, limit 28.0 m/s. Wind fell from 29.8 to 14.9 m/s."
	p.Await("#banner", text)
	p.Await("#alert-list", text)
	p.Await("#wind-legend", "Wind, m/s")
	wantNoKnots(t, p, "#wind, #helm")

	p.Click("nav [data-opens=what-if]")
	p.Await("#what-if-form", "True wind, m/s")
	p.Fill("#what-if [name=wind]", "30")
	p.Fill("#what-if [name=from_deg]", "170")
	p.Click("#ask-what-if")
	p.Await("#what-if-alerts", text)
	wantNoKnots(t, p, "#what-if table")
	if got := string(encode(t, (<-asked).Forecast)); !strings.Contains(got, `"wind_ms":30,`) {
		t.Errorf("the page asked about %s", got)
	}
	p.Click("#what-if [data-closes]")

	p.Click("nav [data-opens=departure]")
	p.Click("#preview-loading")
	p.Await("#departure-answer", "Wind limit 28.0 m/s")
	p.Click("#departure [data-closes]")

	p.Click("nav [data-opens=look-back]")
	p.Await("#events", text)
	p.Click("#look-back [data-closes]")

	b.change(func(s *scene) {
		s.state.Mode = advisor.Moored
		s.state.Phase = "alongside"
		s.state.Mooring = &advisor.MooringState{EnteredAt: t0, Quay: "port", CapacityT: num(200), Use: num(0.6), LimitMS: num(26), LowestLimitMS: num(24)}
	})
	p.Await("[data-gauge=moorings]", "26.0 m/s")
	wantNoKnots(t, p, "body")
}

func wantNoKnots(t *testing.T, p *displaytest.Page, selector string) {
	t.Helper()
	if text := p.Text(selector); strings.Contains(text+" ", " kn ") {
		t.Errorf("%s shows knots: %s", selector, text)
	}
}

func convertsOnlyWinds(t *testing.T, browser *displaytest.Browser) {
	s := calm()
	s.ship.Conditions[1].Name = "trial (18 kn)"
	s.state.Sensors[0].Name = "max 80 kn"
	p := browser.Open(t, play(t, s, Options{}).URL()+"?units=ms")
	p.Await("#banner", "No alerts")
	p.Do(chromedp.Evaluate[chromedp.Void](`import("./windunit.js").then((module) => (window.inWindUnit = module.inWindUnit))`))
	p.AwaitTrue("window.inWindUnit")
	for text, want := range map[string]string{
		"Gusts reached 35 kn. Increase to 14 kn, turn port to 020.":              "Gusts reached 18.0 m/s. Increase to 14 kn, turn port to 020.",
		"New advice. Reduce to 8 kn.":                                            "New advice. Reduce to 8 kn.",
		"Wind 35 kn is over the limit of 30 kn for St. Anne 5 kn zone. Wait.":    "Wind 18.0 m/s is over the limit of 15.4 m/s for St. Anne 5 kn zone. Wait.",
		"Wind was over the limit for Quay 5 kn. Wind fell from 58 to 29 kn.":     "Wind was over the limit for Quay 5 kn. Wind fell from 29.8 to 14.9 m/s.",
		"Anemometer max 80 kn reads zero. Condition trial (18 kn): limit 35 kn.": "Anemometer max 80 kn reads zero. Condition trial (18 kn): limit 18.0 m/s.",
	} {
		got := displaytest.Run(p, chromedp.Evaluate[string](fmt.Sprintf("inWindUnit(%q)", text)))
		if strings.ReplaceAll(got, "\u00a0", " ") != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

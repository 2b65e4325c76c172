package display

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
	"beamwind/internal/testenv"
)

func TestPage(t *testing.T) {
	t.Parallel()
	browser := displaytest.Start(t)
	for name, test := range map[string]func(*testing.T, *displaytest.Browser){
		"shows a storm and fits every screen": showsAStorm,
		"blanks when the data stop":           blanks,
		"never says that all is well falsely": isNeverFalselyWell,
		"confirms and sends commands":         sendsCommands,
		"shows the advice and the waves":      showsAdviceAndWaves,
		"quotes no flattering limit":          quotesNoFlatteringLimit,
		"confirms only what was previewed":    confirmsOnlyWhatWasPreviewed,
		"reads a decimal comma":               readsADecimalComma,
		"tells one truth":                     tellsOneTruth,
		"keeps an anchor watch":               keepsAnAnchorWatch,
		"keeps a berth watch":                 keepsABerthWatch,
		"shows what the wind may be":          showsWhatTheWindMayBe,
		"confirms a wind in question":         confirmsAWindInQuestion,
		"shows and withdraws trust":           showsAndWithdrawsTrust,
		"says that a limit is not known":      saysThatALimitIsNotKnown,
		"never reassures about capsizing":     neverReassuresAboutCapsizing,
		"says how short a window is":          saysHowShortAWindowIs,
		"answers for expired entries":         answersForExpiredEntries,
		"shows one unit of wind":              showsOneUnitOfWind,
		"converts only winds":                 convertsOnlyWinds,
		"draws the rose for the advice":       drawsTheRoseForTheAdvice,
		"marks changed and withdrawn advice":  marksChangedAndWithdrawnAdvice,
		"sounds":                              sounds,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, browser)
		})
	}
}

// misfits lists what is off the screen or spills out of its panel, and targets under 48 px.
const misfits = `[...document.querySelectorAll("#name, #situation, #loading, #governing, #governing > *, #rose .legend > *, #banner, #banner-text, #origin, #muted, main > .panel, .reading > *, .bar, .corner, button")]
	.filter((e) => {
		if (!e.checkVisibility() || e.closest("#alerts")) return false;
		const box = e.getBoundingClientRect(), room = (e.parentElement.closest(".gauge, main") ?? document.body).getBoundingClientRect();
		const small = e.tagName === "BUTTON" ? Math.min(box.width, box.height) < 47.9 : e.closest("header") && box.width < 40;
		return small || box.right > Math.min(room.right, innerWidth) + 1 || box.bottom > Math.min(room.bottom, innerHeight) + 1;
	}).map((e) => e.outerHTML.slice(0, 70)).join("\n")`

func showsAStorm(t *testing.T, browser *displaytest.Browser) {
	s := storm()
	const markup = `<img src=x onerror=alert(1)>`
	s.ship.Name, s.state.Origin, s.state.Sensors[0].Name, s.alerts[0].Text = markup, "demo", markup, markup
	p := browser.Open(t, play(t, s, Options{}).URL())
	for selector, want := range map[string]string{
		"#banner":                   "STABILITY LIMIT Alarm Gusts 68 kn",
		"#origin":                   "DEMO · NOT LIVE",
		"[data-gauge=wind]":         "51 kn limit 54", // 26 and 28 m/s
		"[data-gauge=gust].alarm":   "68 kn limit 66",
		"[data-gauge=rudder]":       "22° port ▼ actual 19°P",
		"[data-gauge=rudder] .note": "26 deg of rudder needed.",
		"#rose":                     "True, ground 170° 1 min",
		"#alert-list b":             "STABILITY LIMIT COUNTER-RUDDER HIGH WIND", // and not the superseded warning
		"#gz-legend":                "Wind 0.20 Gust 0.36",
		"#caveats":                  "Estimates and assumptions (1)",
		"#name":                     markup,
		".equipment":                markup,
		"#alert-list":               markup,
	} {
		p.Await(selector, want)
	}
	p.AwaitTrue(`document.querySelectorAll("#rose .sector.alarm").length === 3`)

	p.Click("#caveats-title")
	p.Await("#caveats", "The hull's forces are estimated.")

	wantFit(t, p)

	p.Click("nav [value=night]")
	p.Click("#open-settings")
	p.Click("#settings [value=ms]")
	p.Do(chromedp.Reload())
	p.Await("[data-gauge=wind]", "26.0 m/s limit 28.0")
	p.AwaitTrue(`getComputedStyle(document.body).color === "rgb(234, 167, 94)"`)
	p.AwaitTrue(`document.querySelector("#wind-trend .line.steady:not(.limit)")?.getAttribute("d")`)
}

// advised is a storm with the advice and waves that the advisor would add.
func advised() *scene {
	s := storm()
	const text = "Increase to 14 kn, turn port to 020 at up to 30 deg/min."
	s.state.Advice = advisor.Advice{HeadingDeg: num(20), Turn: "port", RateDegMin: num(30), SpeedMS: num(7.2), Text: text}
	s.state.Governing = advisor.Governing{Subject: "steering", Use: num(1.12), Complete: true}
	s.state.Helm.GustStatus = "no_root"
	s.state.Waves = &advisor.WavesState{
		HeightM: num(5), PeriodS: num(12), FromDeg: num(200), ExpiresAt: t0, RollPeriodS: num(18.9),
		Sectors: []advisor.WaveSector{{Zone: "synchronous-roll", FromDeg: 327, ToDeg: 5}, {Zone: "parametric-roll", FromDeg: 125, ToDeg: 275}},
	}
	s.polar.Advised = &advisor.PolarRing{SpeedMS: s.state.Advice.SpeedMS, Helm: calm().polar.Present.Helm}
	s.polar.Advised.Helm[11] = "cannot-hold"
	s.polar.AdvisedWaves = []advisor.WaveSector{{Zone: "synchronous-roll", FromDeg: 320, ToDeg: 0}, {Zone: "parametric-roll", FromDeg: 130, ToDeg: 270}}
	s.alerts = append(s.alerts,
		alert(10007, "critical-wind", advisor.Alarm, advisor.Unacknowledged, "CRITICAL WIND", "Cannot hold course. "+text))
	return s
}

func showsAdviceAndWaves(t *testing.T, browser *displaytest.Browser) {
	b := play(t, advised(), Options{})
	p := browser.Open(t, b.URL())
	p.Await("#governing.alarm", "Steering 112 %")
	p.Await("#banner-title", "CRITICAL WIND") // before the other alarm, whose id is lower
	p.Await("[data-gauge=critical]", "Increase to 14 kn, turn port to 020 at up to 30 deg/min.")
	p.Await("[data-gauge=rudder]", "Cannot hold in gusts")
	p.Await("#rose", "Heading 090° 020°")
	p.AwaitTrue(`document.querySelectorAll("#rose [data-zone]").length === 2 && document.querySelectorAll("#rose .advised").length === 1`)
	wantFit(t, p)

	p.Click("#open-settings")
	p.Await("#waves", "5.0 m, 12 s, from 200°")
	p.Click("#waves [name=height_m]")
	p.Do(chromedp.KeyEvent("6,5" + kb.Tab + "10" + kb.Tab + "180" + kb.Enter))
	testenv.Eventually(t, "a command", func() bool { return len(b.commands) > 0 })
	if c := <-b.commands; c.Verb != advisor.SetWaves || c.Waves == nil || *c.Waves != (advisor.Waves{HeightM: 6.5, PeriodS: 10, FromDeg: 180}) {
		t.Errorf("got %+v", c)
	}
}

func quotesNoFlatteringLimit(t *testing.T, browser *displaytest.Browser) {
	s := calm()
	s.state.Stability.LimitMS, s.state.Stability.GustLimitMS, s.state.Stability.IMOWindMS = num(71), num(87), num(23)
	s.state.Helm = advisor.HelmState{Status: "astern", NotJudged: "astern"}
	p := browser.Open(t, play(t, s, Options{}).URL())
	p.Await("[data-gauge=wind]", "10 kn IMO wind 45")
	p.Await("#banner.unchecked", "Steering is not checked")
	p.Await("#rose", "Steering is not checked Waves not checked")
	if text := p.Text("body"); strings.Contains(text, "138") {
		t.Errorf("the page quotes her limit: %s", text)
	}
}

func wantFit(t *testing.T, p *displaytest.Page) {
	t.Helper()
	for _, size := range [][2]int64{{800, 480}, {390, 750}, {1920, 1080}, {1280, 720}} {
		p.Resize(size[0], size[1])
		p.AwaitTrue(fmt.Sprint("innerWidth === ", size[0]))
		if got := displaytest.Run(p, chromedp.Evaluate[string](misfits)); got != "" {
			t.Errorf("at %v these do not fit:\n%s", size, got)
		}
	}
}

func blanks(t *testing.T, browser *displaytest.Browser) {
	s := storm()
	s.silent = true
	b := play(t, s, Options{})
	b.Publish("state", stateAt(t, -60, 26), true)
	p := browser.Open(t, b.URL())
	wantBlank := func(cause string) {
		t.Helper()
		p.Await("#banner", cause)
		p.Await("#banner-title", "NO DATA")
		p.Await("#alert-list", "STABILITY LIMIT Last known")
		if text := p.Text(".reading, .corner, .facts dd, .chart, #clock"); strings.ContainsAny(text, "0123456789") || p.Text("#acknowledge") != "" {
			t.Errorf("with no data the page shows %q", text)
		}
	}
	wantBlank("Waiting for live data")
	b.board.mu.Lock()
	b.board.lasts = staleAfter
	b.board.mu.Unlock()
	b.change(func(s *scene) { s.silent = false })
	p.Await("[data-gauge=wind]", "51")
	b.change(func(s *scene) { s.silent = true })
	wantBlank("No new data are coming")
}

func isNeverFalselyWell(t *testing.T, browser *displaytest.Browser) {
	s := calm()
	alerts := s.alerts
	s.alerts = nil
	b := play(t, s, Options{})
	p := browser.Open(t, b.URL())
	p.Await("#banner.unchecked", "Alerts unknown")

	b.change(func(s *scene) { s.alerts = alerts })
	p.Await("#banner.quiet", "No alerts")
	p.Await("#rose", "Holds any heading")

	b.change(func(s *scene) { s.state.Condition, s.state.Stability = "ballast", advisor.StabilityState{} })
	p.Await("#banner.unchecked", "Stability not checked")
	p.Await("#gz", "No stability booklet data")
	p.Await("#wind .gauge:has(.bar.unknown)", "10 kn limit – 39 No limit")

	b.change(func(s *scene) { s.state.Wind, s.state.Helm = advisor.WindState{}, advisor.HelmState{} })
	p.Await("#banner.unchecked", "No wind data")
	p.Await("[data-gauge=wind] .value", "–")
	p.Await("#rose", "Headings not checked") // though the polar is still there

	b.change(func(s *scene) {
		s.alerts = storm().alerts
		s.alerts[2].State, s.alerts[2].Held, s.alerts[3].State = advisor.Acknowledged, true, advisor.Rectified
	})
	p.Await("#banner", "STABILITY LIMIT Alarm, acknowledged · held") // what has passed does not hide it
}

func sendsCommands(t *testing.T, browser *displaytest.Browser) {
	const token = "a-long-enough-token"
	b := play(t, storm(), Options{HTTP: Settings{TokenFile: writeToken(t, token)}})
	wantCommand := func(verb advisor.Verb, argument string) {
		t.Helper()
		testenv.Eventually(t, "a command", func() bool { return len(b.commands) > 0 })
		if c := <-b.commands; c.Verb != verb || c.Key+string(c.Value) != argument {
			t.Fatalf("got %+v, want %s %s", c, verb, argument)
		}
	}
	p := browser.Open(t, b.URL())
	p.Await("#access", "No token")
	p.Click("#open-settings")
	p.Click("#enter-token")
	p.Await("#token", "need the token")
	p.Do(chromedp.KeyEvent("wrong" + kb.Enter))
	p.Await("#token", "refused") // before any command
	p.Click("#token [value=no]")
	p.Click("#close-settings")
	p.Await("#access", "No token")
	p.Click("#acknowledge")
	p.Await("#token", "need the token")
	p.Do(chromedp.KeyEvent("wrong" + kb.Enter))
	p.Await("#token", "refused")
	p.Do(chromedp.KeyEvent(token + kb.Enter))
	wantCommand(advisor.Acknowledge, "stability-limit")
	p.Do(chromedp.KeyEvent("s"))
	wantCommand(advisor.Silence, "")
	p.Click("#alert-list [data-key=counter-rudder]")
	wantCommand(advisor.Acknowledge, "counter-rudder")

	p.Click("#open-settings")
	p.Click("[data-key='mode moored']")
	p.Await("#confirm", "Set mode to “Moored”?")
	p.Click("#confirm [value=no]")
	p.Click("[data-key='condition ballast']")
	p.Click("#confirm [value=yes]")
	wantCommand(advisor.SetCondition, "ballast") // and not the mode

	// A tap in the instant that another alert takes the banner is not for that alert.
	p.Do(chromedp.Evaluate[chromedp.Void](`new MutationObserver(() => { document.querySelector("#acknowledge").click(); window.tapped = true; })
		.observe(document.querySelector("#banner-title"), {childList: true})`))
	b.change(func(s *scene) { s.alerts[2].State = advisor.Acknowledged })
	p.AwaitTrue("window.tapped")
	p.Click("#silence")
	wantCommand(advisor.Silence, "")
}

func sounds(t *testing.T, browser *displaytest.Browser) {
	b := play(t, calm(), Options{})
	p := browser.Open(t, b.URL())
	p.Await("#muted", "Sound blocked")
	p.Do(chromedp.Evaluate[chromedp.Void](`window.tones = [];
		const start = OscillatorNode.prototype.start;
		OscillatorNode.prototype.start = function (at) { tones.push(this.frequency.value); start.call(this, at); }`))
	p.Click("#name")
	p.AwaitTrue(`document.querySelector("#muted").hidden`)

	b.change(func(s *scene) { s.alerts[0].State = advisor.Unacknowledged })
	p.AwaitTrue(`tones.join() === "800,800"`)
	b.change(func(s *scene) { s.alerts[0].Repeats++ })
	p.AwaitTrue(`tones.join() === "800,800,800,800"`)
	b.change(func(s *scene) { s.alerts = storm().alerts })
	p.AwaitTrue(`tones.slice(4, 7).join() === "1000,1000,1000"`)
}

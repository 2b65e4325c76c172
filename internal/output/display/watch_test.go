package display

import (
	"encoding/json"
	"testing"

	"beamwind/advisor"
	"beamwind/internal/output/display/displaytest"
	"beamwind/internal/testenv"
)

func inPort(phase advisor.Name) *scene {
	s := calm()
	s.ship.LOAM, s.ship.BreadthM = num(161), num(29)
	s.state.Phase = phase
	s.state.Wind.U10.FromDeg, s.state.Wind.U10.AngleDeg = num(10), num(-80)
	return s
}

func wantCommand(t *testing.T, b *bridge, want string) {
	t.Helper()
	c := <-b.commands
	c.By = ""
	if got := string(testenv.Must(json.Marshal(c))); got != want {
		t.Errorf("the page sent %s, want %s", got, want)
	}
}

func fitsEveryScreen(p *displaytest.Page) {
	for _, size := range [][2]int64{{1920, 1080}, {390, 844}, {800, 480}} {
		p.Resize(size[0], size[1])
		p.AwaitTrue(misfits + ` === ""`)
	}
}

func keepsAnAnchorWatch(t *testing.T, browser *displaytest.Browser) {
	b := play(t, inPort("at-anchor"), Options{})
	p := browser.Open(t, b.URL())
	p.Await("#helm", "Anchor watch Not set")
	p.Click("#open-watch")
	p.Fill("#anchor-form [name=cable_m]", "190")
	p.Click("#let-go")
	p.Await("#confirm", "Is the anchor under the bow now?")
	p.Click("#confirm [value=yes]")
	wantCommand(t, b, `{"command":"mode","value":"anchored","anchor":{"cable_m":190,"ground":"poor"}}`)

	b.change(func(s *scene) {
		s.state.Mode = advisor.Anchored
		s.state.Anchor = &advisor.AnchorState{
			EnteredAt: t0, CableM: num(190), DepthM: num(25), Ground: "poor", Watching: true, HawseForwardM: num(72),
			BearingDeg: num(20), DistanceM: num(180), RadiusM: num(203), HoldingT: num(22), Use: num(0.5), LimitMS: num(13),
		}
	})
	p.Await("[data-gauge=swing]", "180 m limit 203")
	p.Await("[data-gauge=holding]", "Rough estimate")
	p.AwaitTrue(`document.querySelector("#governing").hidden`) // it leaves out the anchor
	// The anchor bears north of her, so she is drawn below it.
	p.AwaitTrue(`document.querySelector("#rose .hawse").getBoundingClientRect().top > document.querySelector("#rose .anchor").getBoundingClientRect().bottom`)
	fitsEveryScreen(p)

	b.change(func(s *scene) {
		s.alerts = append(s.alerts, alert(10030, "anchor-drag", advisor.Alarm, advisor.Acknowledged, "ANCHOR DRAG", "Dragging."))
	})
	p.Await("[data-gauge=swing].alarm", "The anchor is dragging")
	b.change(func(s *scene) { s.alerts[len(s.alerts)-1].State = advisor.Normal })
	p.Await("[data-gauge=swing]", "The anchor watch is on")

	p.Click("#open-watch")
	p.Fill("#anchor-form [name=bearing_deg]", "0")
	p.Fill("#anchor-form [name=distance_m]", "150")
	p.Click("#place-anchor")
	wantCommand(t, b, `{"command":"mode","value":"anchored","anchor":{"cable_m":190,"depth_m":25,"ground":"poor","bearing_deg":0,"distance_m":150}}`)

	b.change(func(s *scene) { s.state.Anchor.DistanceM, s.state.Anchor.Watching = advisor.Number{}, false })
	p.Await("#rose", "NO POSITION")
	p.Await("[data-gauge=swing].missing", "Dragging is not checked")
	p.Click("#open-watch")
	p.Click("#end-watch")
	p.Click("#confirm [value=yes]")
	wantCommand(t, b, `{"command":"mode","value":"sea"}`)
}

func keepsABerthWatch(t *testing.T, browser *displaytest.Browser) {
	b := play(t, inPort("alongside"), Options{})
	p := browser.Open(t, b.URL())
	p.Click("#open-watch")
	p.Fill("#berth-form [name=quay]", "port")
	p.Fill("#berth-form [name=capacity_t]", "200")
	p.Click("#set-berth")
	wantCommand(t, b, `{"command":"mode","value":"moored","mooring":{"quay":"port","capacity_t":200,"bollards":"edge"}}`)

	b.change(func(s *scene) {
		s.state.Mode = advisor.Moored
		s.state.Mooring = &advisor.MooringState{
			EnteredAt: t0, Quay: "port", CapacityT: num(200), Watching: true, BowMovedM: num(1), SternMovedM: num(2),
			BowForceT: num(61), SternForceT: num(44), Use: num(0.61), LimitMS: num(26), LowestLimitMS: num(24),
		}
	})
	p.Await("#rose", "61 t 44 t")
	p.Await("[data-gauge=moorings]", "61 % 100 % at 51 kn")
	p.Await("[data-gauge=moved]", "2 m limit 10")
	fitsEveryScreen(p)

	b.change(func(s *scene) { s.state.Mooring.Watching = false })
	p.Await("#banner.unchecked", "Movement not checked")

	b.change(func(s *scene) {
		s.state.Governing = advisor.Governing{Subject: "mooring", Use: num(0.61), Complete: true}
		s.alerts = append(s.alerts,
			alert(10032, "berth-moving", advisor.Alarm, advisor.Acknowledged, "BERTH MOVING", "Moving."),
			alert(10033, "mooring-load", advisor.Warning, advisor.Acknowledged, "MOORING LOAD", "High load."))
	})
	p.Await("[data-gauge=moved].alarm", "The ship has moved")
	p.Await("#governing.warning", "Moorings 61 %")
	p.AwaitTrue(`document.querySelector("#rose > svg.warning") !== null`)

	b.change(func(s *scene) { s.state.Phase = "under-way" })
	p.Await("[data-gauge=rudder]", "Rudder needed")
}

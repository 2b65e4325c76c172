package display

import (
	"bytes"
	"sync"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/output/status"
)

// scene is what a daemon might publish at one moment. The figures are made up.
type scene struct {
	ship     advisor.Description
	state    advisor.State
	polar    advisor.Polar
	alerts   []advisor.Alert
	warnings []string
	silent   bool // no states are sent
	// adviceMark is "changed" or "withdrawn": a field that is sent as true in the advice.
	adviceMark string
}

func alert(id int, key string, priority advisor.Priority, state advisor.AlertState, title, text string) advisor.Alert {
	return advisor.Alert{Time: t0, ID: id, Key: key, Priority: priority, State: state, Title: title, Text: text}
}

func calm() *scene {
	s := &scene{
		ship: advisor.Description{
			Name: "Example Ferry", Terrain: "sea",
			Conditions: []advisor.ConditionDescription{
				{Name: "loaded", GMM: num(1.6), FloodingDeg: num(50), HeelLimitDeg: num(16), LW1M: num(0.185), LW2M: num(0.277)},
				{Name: "ballast"},
			},
			Limits: advisor.Limits{HighWindMS: num(20), GustMarginFraction: num(0.85), CounterRudderDeg: num(20), RudderMaxDeg: num(35)},
			Flags:  []advisor.FlagDescription{{Flag: "estimated-hull", Text: "The hull's forces are estimated."}},
		},
		state: advisor.State{
			Condition: "loaded", Mode: advisor.AtSea, Terrain: "sea",
			Ship: advisor.ShipState{HeadingDeg: num(90), WaterSpeedMS: num(7), HeelDeg: num(-1), RudderDeg: num(-1)},
			Wind: advisor.WindState{
				Sensor: "mast", Basis: "ground",
				Apparent: advisor.ApparentWind{SpeedMS: num(10), AngleDeg: num(36)},
				Ground:   advisor.TrueWind{SpeedMS: num(6), AngleDeg: num(80), FromDeg: num(170)},
				U10:      advisor.Wind10{Mean1MinMS: num(5.2), Mean10MinMS: num(5), GustMS: num(7), Beaufort: num(3)},
			},
			Stability: advisor.StabilityState{
				LeverM: num(-0.01), GustLeverM: num(-0.02), WindHeelDeg: num(-0.4), GustHeelDeg: num(-0.7), LimitMS: num(28), GustLimitMS: num(34),
			},
			Helm:    advisor.HelmState{Status: "ok", RudderDeg: num(-1), ApparentWindMS: num(9), CriticalWindMS: num(41), AdvisoryWindMS: num(31)},
			Sensors: []advisor.SensorState{{Name: "mast", Health: "ok"}},
			Flags:   []advisor.Flag{"estimated-hull"},
		},
		polar:  advisor.Polar{WindFromDeg: num(170), Present: &advisor.PolarRing{}},
		alerts: []advisor.Alert{alert(10005, "heel", advisor.Warning, advisor.Normal, "HEEL", "")},
	}
	for i, lever := range []float64{0, 0.28, 0.54, 0.65, 0.5, 0.12, -0.38} {
		s.ship.Conditions[0].GZ = append(s.ship.Conditions[0].GZ, [2]advisor.Number{num(float64(10 * i)), num(lever)})
	}
	for heading := 0.0; heading < 360; heading += 10 {
		s.polar.HeadingsDeg = append(s.polar.HeadingsDeg, heading)
		s.polar.Present.Helm = append(s.polar.Present.Helm, "ok")
	}
	return s
}

func storm() *scene {
	s := calm()
	s.state.Wind.Apparent, s.state.Wind.Ground.SpeedMS = advisor.ApparentWind{SpeedMS: num(33), AngleDeg: num(68)}, num(31)
	s.state.Wind.U10 = advisor.Wind10{Mean1MinMS: num(26), Mean10MinMS: num(24), GustMS: num(35), Beaufort: num(9), FromDeg: num(170), AngleDeg: num(80)}
	s.state.Wind.Forecast = advisor.GustForecast{Gust60MinMS: num(38), PLimit60Min: num(0.9)}
	stability, helm := &s.state.Stability, &s.state.Helm
	stability.LeverM, stability.GustLeverM, stability.WindHeelDeg, stability.GustHeelDeg = num(-0.2), num(-0.36), num(-7), num(-13)
	helm.RudderDeg, helm.WorstRudderDeg, helm.CarriedRudderDeg, helm.ApparentWindMS = num(-22), num(-26), num(-19), num(33)
	helm.AdvisedSpeedMS, helm.PortHeadingDeg, helm.StarboardHeadingDeg = num(8.2), num(20), num(120)
	copy(s.polar.Present.Helm[3:], []string{
		"counter-rudder", "counter-rudder", "cannot-hold", "cannot-hold", "cannot-hold", "counter-rudder", "counter-rudder", "counter-rudder",
	})
	s.alerts = []advisor.Alert{
		alert(10001, "high-wind", advisor.Caution, advisor.Acknowledged, "HIGH WIND", "Wind 51 kn, over the master's limit of 39 kn."),
		alert(10003, "gust-margin", advisor.Warning, advisor.Acknowledged, "GUST MARGIN", "Gusts 58 kn, limit 66 kn."),
		alert(10004, "stability-limit", advisor.Alarm, advisor.Unacknowledged, "STABILITY LIMIT",
			"Gusts 68 kn, limit 66 kn. Keep propulsion; head to wind, avoid lying beam-on and call the master."),
		alert(10006, "counter-rudder", advisor.Warning, advisor.Unacknowledged, "COUNTER-RUDDER",
			"26 deg of rudder needed. Increase to 16 kn or come to 020 or 120."),
	}
	s.alerts[1].SupersededBy = "stability-limit"
	return s
}

// bridge plays a scene into a server, twice a second.
type bridge struct {
	*Server
	commands chan advisor.Command

	mu    sync.Mutex
	scene *scene
}

func play(t *testing.T, first *scene, opts Options) *bridge {
	t.Helper()
	b := &bridge{scene: first}
	opts.Command, b.commands = acceptAll()
	b.Server = serve(t, opts)
	var playing sync.WaitGroup
	t.Cleanup(playing.Wait)
	playing.Go(func() {
		for now := t0; t.Context().Err() == nil; now = now.Add(time.Second) {
			b.change(func(s *scene) { s.publish(t, b.Server, now) })
			time.Sleep(500 * time.Millisecond)
		}
	})
	return b
}

// PlayAdvisor plays what an advisor last found, and returns the page's address.
// It is for tests outside the package, which may import the configuration.
func PlayAdvisor(t *testing.T, a *advisor.Advisor, state *advisor.State) string {
	t.Helper()
	return play(t, &scene{ship: a.Describe(), state: *state, polar: a.Polar(), alerts: a.Alerts()}, Options{}).URL()
}

func (b *bridge) change(edit func(*scene)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	edit(b.scene)
}

func (s *scene) publish(t *testing.T, server *Server, now time.Time) {
	s.state.Time, s.polar.Time = now, now
	server.Publish("ship", encode(t, s.ship), false)
	server.Publish("polar", encode(t, s.polar), false)
	server.Publish("status", encode(t, status.Status{Online: true, Warnings: s.warnings, Broker: status.Broker{Connected: true}}), false)
	for _, a := range s.alerts {
		server.Publish("alerts/"+a.Key, encode(t, a), false)
	}
	if !s.silent {
		server.Publish("state", s.encodedState(t), false)
	}
}

func (s *scene) encodedState(t *testing.T) []byte {
	state := encode(t, s.state)
	if s.adviceMark == "" {
		return state
	}
	const endOfAdvice = `},"governing":`
	return bytes.Replace(state, []byte(endOfAdvice), []byte(`,"`+s.adviceMark+`":true`+endOfAdvice), 1)
}

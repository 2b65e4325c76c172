package scenario

import (
	"fmt"
	"io"
	"math"
	"math/rand"

	"seatrial/internal/calc"
	"seatrial/internal/sim"
)

// Conditions are the settings that a user may vary for all scenarios.
type Conditions struct {
	TopWindMS  float64 // the strongest mean wind of an ordinary day
	Distortion float64 // scales the distortion of the flow at the mast; zero is a perfect site
}

// DefaultConditions returns force 8 and a typical mast.
func DefaultConditions() Conditions { return Conditions{TopWindMS: 19, Distortion: 1} }

// Options choose one voyage of a scenario. The same options give the same voyage.
type Options struct {
	Conditions
	Seed         int64
	WithoutFault bool    // the instruments stay sound, whatever the scenario does to them
	Orders       []Order // in order of time, each in a second of its own
}

// Order is a change of course or speed that is not in the script. What is nil stays as it is.
type Order struct {
	AtS        int
	HeadingDeg *float64
	Side       sim.Side
	RateDegMin float64
	SpeedMS    *float64
}

// Outcome is what a voyage leaves besides its NMEA.
type Outcome struct {
	Config      string   // beamwind's configuration of the ship
	ReplayFlags []string // what the officer tells beamwind
	Truth       []sim.Truth

	HeelLimitDeg float64
	// These hold at the end of the voyage.
	Listing    bool // a weight has shifted
	Tender     bool // her GM is less than is stated
	EngineDead bool
}

// Sail makes one voyage, and writes its NMEA log to nmea.
func (s Scenario) Sail(options Options, nmea io.Writer) (Outcome, error) {
	simulated, err := sim.NewVoyage(s.Ship, options.Seed, nmea)
	if err != nil {
		return Outcome{}, err
	}
	v := &voyage{Voyage: simulated, options: options, random: rand.New(rand.NewSource(options.Seed))}
	v.Instruments.Distortion = options.Distortion
	prepare := s.script(v)

	truth := make([]sim.Truth, int(s.Hours*calc.HourS))
	orders := options.Orders
	for second := range truth {
		prepare(float64(second))
		if len(orders) > 0 && orders[0].AtS == second {
			v.obey(orders[0])
			orders = orders[1:]
		}
		truth[second] = v.SailSecond()
		if math.IsNaN(truth[second].SpeedKn) {
			return Outcome{}, fmt.Errorf("the simulation became unstable at %d s", second)
		}
	}
	if err := v.Flush(); err != nil {
		return Outcome{}, err
	}
	return Outcome{
		Config:       v.Ship.Config,
		ReplayFlags:  v.replayFlags,
		Truth:        truth,
		HeelLimitDeg: v.Ship.HeelLimitDeg(),
		Listing:      v.Ship.ListLeverM != 0,
		Tender:       v.Ship.LostGMM > 0,
		EngineDead:   v.Orders.EngineDead,
	}, nil
}

func (v *voyage) obey(order Order) {
	if order.HeadingDeg != nil {
		v.Orders.CourseDeg = *order.HeadingDeg
		v.Orders.RateDegMin = order.RateDegMin
		v.Orders.TurnSide = order.Side
	}
	if order.SpeedMS != nil {
		v.Orders.SpeedKn = *order.SpeedMS / calc.MSPerKn
	}
}

package sim

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand"
	"time"

	"seatrial/internal/calc"
)

// Weather and instruments draw from streams of their own, so that a change to one leaves the
// other as it was. The seed itself is left for the caller's stream.
const (
	weatherSeedOffset    = 500
	instrumentSeedOffset = 1000
)

// Every voyage starts at this place.
const (
	startLatitudeDeg = 50
	startWestDeg     = 20
	metresPerDeg     = 111200 // of latitude
)

// StartTime is when every voyage starts.
func StartTime() time.Time { return time.Date(2027, 2, 3, 0, 0, 0, 0, time.UTC) }

// Voyage is a ship under way. The caller may change the exported fields between seconds.
// It is not safe for concurrent use.
type Voyage struct {
	Ship        *Ship
	Weather     Weather
	Orders      Orders
	Instruments Instruments
	Anchor      *Anchor     // nil unless she is at anchor
	PositionM   EarthVector // from the start

	timeS    float64
	groundMS EarthVector
	eastingM float64 // her change of longitude, as metres at the equator

	weatherRandom *rand.Rand
	wind          wind
	sea           sea
	autopilot     autopilot
	telegraph     telegraph
	sensors       sensors
	talker        talker

	truth    Truth
	lostForS int
}

// NewVoyage returns a voyage in a calm on the open sea. It writes its NMEA log to nmea.
// The seed chooses the gusts, the waves and the instruments.
func NewVoyage(name ShipName, seed int64, nmea io.Writer) (*Voyage, error) {
	ship, err := NewShip(name)
	if err != nil {
		return nil, err
	}
	instrumentRandom := rand.New(rand.NewSource(seed + instrumentSeedOffset))
	return &Voyage{
		Ship:          ship,
		Weather:       Weather{Turbulence: OpenSeaTurbulence, LocalShare: 1, SeaShare: 1},
		Instruments:   chooseInstruments(instrumentRandom, seed),
		weatherRandom: rand.New(rand.NewSource(seed + weatherSeedOffset)),
		wind:          newWind(),
		sensors:       sensors{random: instrumentRandom},
		talker:        talker{random: instrumentRandom, out: bufio.NewWriter(nmea)},
	}, nil
}

// SailSecond sails for one second, and returns what really happened.
// In the first second she is already at the ordered course and speed, in a full sea.
func (v *Voyage) SailSecond() Truth {
	if v.timeS == 0 {
		v.start()
	}
	v.sea.grow(&v.Weather)
	v.sea.meet(v.Ship, &v.Weather)
	for range int(1 / StepS) {
		v.step()
	}
	v.updateTruth()
	return v.truth
}

// Flush writes the rest of the NMEA log, and returns the first error in writing any of it.
func (v *Voyage) Flush() error {
	if err := v.talker.out.Flush(); err != nil {
		return fmt.Errorf("write NMEA: %w", err)
	}
	return nil
}

func (v *Voyage) start() {
	v.Ship.HeadingRad = v.Orders.CourseDeg * calc.RadPerDeg
	v.Ship.SurgeMS = v.Orders.SpeedKn * calc.MSPerKn
	v.Ship.Shaft = v.Orders.SpeedKn / v.Ship.TopSpeedKn
	v.autopilot.aimRad = v.Ship.HeadingRad
	v.truth.WindMS = v.Weather.WindMS * v.Weather.LocalShare
	v.truth.GustMS = v.truth.WindMS
	v.sea.start(v.weatherRandom, &v.Weather)
}

func (v *Voyage) step() {
	ship := v.Ship
	v.wind.blow(v.weatherRandom, &v.Weather, v.wind.overHullMS.Minus(v.groundMS).Length())
	waves := v.sea.advance(ship)
	controls, gear := v.handle()

	// The stream is the same at every height, so it must not be scaled with the wind.
	streamMS := Toward(v.Weather.StreamSetDeg, v.Weather.StreamMS)
	unscaledMS := EarthVector{North: streamMS.North / ship.sideWindShare, East: streamMS.East / ship.sideWindShare}
	ship.Step(controls, Surroundings{
		AirMS:        v.wind.overHullMS.Minus(unscaledMS).inShipAxes(ship.HeadingRad),
		Load:         waves.load.plus(gear),
		WaveSlopeRad: waves.slopeRad,
		WaveGMM:      waves.gmM,
	})
	v.moveOverGround(streamMS)
	v.instrument(waves)
	v.timeS += StepS
}

// handle returns the orders to helm and engine, and the load of a cable, tugs or a trawl.
func (v *Voyage) handle() (Controls, Load) {
	controls := Controls{
		RudderRad: v.autopilot.steer(v.Ship, &v.Orders, v.groundMS),
		Shaft:     v.telegraph.shaft(v.Ship, v.Orders.SpeedKn),
	}
	switch {
	case v.Anchor != nil:
		return Controls{}, v.ride()
	case v.Orders.Held:
		v.autopilot.integralRad = 0
		v.telegraph.correction = 0
		return Controls{Shaft: v.Orders.SpeedKn / v.Ship.TopSpeedKn}, v.hold()
	case v.Orders.EngineDead:
		controls.Shaft = 0
	}
	return controls, trawlLoad(v.Ship, v.Orders.TrawlPullN)
}

func (v *Voyage) moveOverGround(streamMS EarthVector) {
	waterMS := v.Ship.WaterVelocityMS()
	v.groundMS = EarthVector{North: waterMS.North + streamMS.North, East: waterMS.East + streamMS.East}
	v.PositionM.North += StepS * v.groundMS.North
	v.PositionM.East += StepS * v.groundMS.East
	v.eastingM += StepS * v.groundMS.East / math.Cos(latitudeDeg(v.PositionM)*calc.RadPerDeg)
}

// instrument advances the sensors by one step, and sends a reading when one is due.
func (v *Voyage) instrument(waves seaEffect) {
	v.sensors.followWind(v.Ship, &v.Instruments, v.groundMS, v.wind.atMastMS, waves.swayMS)
	v.sensors.followAntenna(v.Ship, v.groundMS, waves.swayMS)
	v.sensors.followLog(v.Ship, &v.Instruments, v.sea.heightM)
	v.sensors.followHeel(v.Ship, &v.Instruments, waves.slopeRad)
	v.sensors.wander()
	if math.Mod(v.timeS, ReadingIntervalS) != 0 {
		return
	}
	reading := v.sensors.read(v.Ship, &v.Instruments, v.PositionM, v.eastingM)
	if v.Instruments.Fault != nil {
		v.Instruments.Fault(v.timeS, &reading)
	}
	v.talker.send(v.timeS, reading, &v.Instruments)
}

func latitudeDeg(positionM EarthVector) float64 {
	return startLatitudeDeg + positionM.North/metresPerDeg
}

package advisor

// Flag names a fallback, an estimate or an extrapolation behind a state.
// [Advisor.Describe] puts each in plain words.
type Flag string

type flagIndex uint

const (
	flagNoWind flagIndex = iota
	flagUnmatchedWind
	flagIntermittentWind
	flagWaterWind
	flagSensorWind
	flagApparentWind
	flagNoHeading
	flagAssumedCourse
	flagNoSpeed
	flagGroundSpeedSteering
	flagDoubtfulFix
	flagDoubtedSensor
	flagNoStabilityData
	flagNoEquilibrium
	flagNoShip
	flagConditionMissing

	flagWindowFilling
	flagSlowAnemometer
	flagSpikeDropped
	flagAssumedHeight
	flagAssumedAirDensity
	flagAssumedTerrain
	flagMagneticHeading
	flagSystemTime
	flagWeekRollover

	flagEstimatedWindage
	flagExtrapolatedWindage
	flagWindModelRange
	flagBorrowedHeelArm
	flagBorrowedYawArm

	flagAssumedStabilityData
	flagRollFormulaRange
	flagAssumedSea
	flagAssumedDamping
	flagCapsizeClamped

	flagEstimatedHull
	flagEstimatedSteering
	flagHullRange
	flagTwinScrew
	flagUncalibrated
	flagShallowWater
	flagCoasting
	flagRudderStall
	flagThrusterAssist
	flagSternByRudder
	flagCount
)

var flagTable = [flagCount]FlagDescription{
	flagNoWind:              {"no-wind", "No usable wind: no margin or steering advice.", true},
	flagUnmatchedWind:       {"unmatched-wind", "Wind is arriving from a sender that matches no configured anemometer.", true},
	flagIntermittentWind:    {"intermittent-wind", "The anemometer sends less often than stale_after_s allows, so alerts cannot clear.", true},
	flagWaterWind:           {"water-wind", "Advice uses the wind over the water, for want of course and speed over the ground.", true},
	flagSensorWind:          {"sensor-wind", "Advice uses the instrument's own true wind.", true},
	flagApparentWind:        {"apparent-wind", "Advice uses the apparent wind, which understates a following wind.", true},
	flagNoHeading:           {"no-heading", "No heading: the wind is known off the bow only.", true},
	flagAssumedCourse:       {"assumed-course", "The ground wind assumes that she moves the way she points.", true},
	flagNoSpeed:             {"no-speed", "No speed: no steering advice.", true},
	flagGroundSpeedSteering: {"ground-speed-steering", "No working log: steering advice uses the speed over the ground.", true},
	flagDoubtfulFix:         {"doubtful-fix", "The GNSS receiver marks its fix as estimated or in doubt.", true},
	flagDoubtedSensor:       {"doubted-sensor", "The only anemometer left read low beside its twin.", true},
	flagNoStabilityData:     {"no-stability-data", "Stability needs booklet data: there are no margins for this condition.", true},
	flagNoEquilibrium:       {"no-equilibrium", "The wind's heeling lever is greater than any righting lever.", true},
	flagNoShip:              {"no-ship", "No ship is configured: wind only.", true},
	flagConditionMissing:    {"condition-missing", "The chosen loading condition is no longer configured, so the first is used. Choose one.", true},

	flagWindowFilling:     {"window-filling", "The means and the gust cover less than ten minutes.", false},
	flagSlowAnemometer:    {"slow-anemometer", "The anemometer is too slow to see 3-second gusts: a gust factor is applied.", false},
	flagSpikeDropped:      {"spike-dropped", "A lone sample far above both its neighbours was left out.", false},
	flagAssumedHeight:     {"assumed-height", "The anemometer's height is unknown, and taken as 10 m.", false},
	flagAssumedAirDensity: {"assumed-air-density", "No barometer and thermometer: the configured air density is used.", false},
	flagAssumedTerrain:    {"assumed-terrain", "With no heading, the terrain sectors cannot be used.", false},
	flagMagneticHeading:   {"magnetic-heading", "The heading is from a magnetic compass, corrected for variation.", false},
	flagSystemTime:        {"system-time", "The time is the computer's or the logger's, not confirmed by GNSS.", false},
	flagWeekRollover:      {"week-rollover", "The GNSS receiver's date is corrected for the GPS week rollover.", false},

	flagEstimatedWindage:    {"estimated-windage", "Wind areas or heights are estimated from her type and size.", false},
	flagExtrapolatedWindage: {"extrapolated-windage", "She is unlike the ships from which the windage is estimated.", false},
	flagWindModelRange:      {"wind-model-range", "She is outside the range of the wind load model.", false},
	flagBorrowedHeelArm:     {"borrowed-heel-arm", "The wind load model has no heeling moment: Blendermann's arm is used.", false},
	flagBorrowedYawArm:      {"borrowed-yaw-arm", "The wind load table has no yaw moment: Blendermann's arm is used.", false},

	flagAssumedStabilityData: {"assumed-stability-data", "The condition lacks a flooding angle, deck-edge angle, waterline length or block coefficient.", false},
	flagRollFormulaRange:     {"roll-formula-range", "She is outside the range of the IS Code's formula for the roll to windward.", false},
	flagAssumedSea:           {"assumed-sea", "The sea is taken to have been fully grown at start-up.", false},
	flagAssumedDamping:       {"assumed-damping", "The roll damping behind the capsizing estimate is assumed.", false},
	flagCapsizeClamped:       {"capsize-clamped", "The capsizing estimate leaves out part of the area under GZ, and errs high.", false},

	flagEstimatedHull:     {"estimated-hull", "The hull's manoeuvring coefficients are estimated.", false},
	flagEstimatedSteering: {"estimated-steering", "Dimensions of the hull, rudder or propeller are estimated.", false},
	flagHullRange:         {"hull-range", "Her hull or trim is outside the range of the manoeuvring estimates.", false},
	flagTwinScrew:         {"twin-screw", "Two screws or rudders are treated as if on the centreline.", false},
	flagUncalibrated:      {"uncalibrated", "Steering advice has not been calibrated against her own rudder.", false},
	flagShallowWater:      {"shallow-water", "Shallow water: steering advice is uncertain.", false},
	flagCoasting:          {"coasting", "The propeller gives no thrust, so the rudder is weak.", false},
	flagRudderStall:       {"rudder-stall", "The rudder may be stalled, which the model leaves out.", false},
	flagThrusterAssist:    {"thruster-assist", "Steering advice counts on the bow thruster.", false},
	flagSternByRudder:     {"stern-by-rudder", "The stern is taken to be held by kicks of rudder and propeller.", false},
}

// flagSet has a bit for each flagIndex.
type flagSet uint64

func (s *flagSet) setIf(raised bool, f flagIndex) {
	if raised {
		*s |= 1 << f
	}
}

func (s flagSet) has(f flagIndex) bool { return s&(1<<f) != 0 }

func (s flagSet) list() []Flag {
	flags := []Flag{}
	for f := range flagCount {
		if s.has(f) {
			flags = append(flags, flagTable[f].Flag)
		}
	}
	return flags
}

func describeFlags() []FlagDescription {
	table := flagTable
	return table[:]
}

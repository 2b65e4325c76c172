package lookout

import (
	"slices"
	"strings"

	"beamwind/advisor/internal/alert"
	"beamwind/advisor/internal/sensors"
	"beamwind/advisor/internal/sensors/instrument"
)

func (a *Assessment) judgeRecorder() alert.Finding {
	e := &a.in.Equipment
	return a.in.Finding(alert.ExceededIf(e.RecorderFault != "" || e.MemoryLost))
}

func (a *Assessment) recorderText(*alert.Finding) alert.Text {
	e := &a.in.Equipment
	var causes, actions []string
	if e.MemoryLost {
		causes = append(causes, "The alerts and settings from before the restart are lost.")
		actions = append(actions, "Set the loading, the mode and any watch again.")
	}
	if e.RecorderFault != "" {
		causes = append(causes, "The voyage is not being recorded: "+e.RecorderFault+". Alerts still work.")
		actions = append(actions, "Call the technician.")
	}
	return alert.Text{Cause: strings.Join(causes, " "), Past: "The recorder had a fault.", Then: strings.Join(actions, " ")}
}

func (a *Assessment) judgeBroker() alert.Finding {
	return a.in.Finding(alert.ExceededIf(a.in.Equipment.BrokerLost))
}

func (a *Assessment) brokerText(*alert.Finding) alert.Text {
	return alert.Text{Cause: "No link to the MQTT broker: other displays get no alerts.", Past: "The link to the MQTT broker was lost.", Then: "Call the technician."}
}

func (a *Assessment) judgeInputLost() alert.Finding {
	return a.in.Finding(alert.ExceededIf(len(a.in.Equipment.LostInputs) > 0 || len(a.in.Seen.Lost) > 0))
}

func (a *Assessment) inputLostText(_ *alert.Finding) alert.Text {
	names := slices.Clone(a.in.Seen.Lost)
	for _, name := range a.in.Equipment.LostInputs {
		names = append(names, "input "+name)
	}
	lost := strings.Join(names, ", ")
	return alert.Text{Cause: "No data from " + lost + ".", Past: "Data from " + lost + " were lost.", Then: "Check the instrument and its cable."}
}

func (a *Assessment) judgeSensorSuspect() alert.Finding {
	o := &a.in.Seen
	suspect := o.DoubtfulTime || slices.ContainsFunc(o.Instruments, instrument.Status.Suspect) ||
		slices.ContainsFunc(o.Anemometers, func(s instrument.Status) bool { return anemometerSuspect(o, s) })
	return a.in.Finding(alert.ExceededIf(suspect))
}

// anemometerSuspect counts a silent one only while another stands in. Otherwise wind-lost reports it.
func anemometerSuspect(o *sensors.Observation, s instrument.Status) bool {
	return s.Suspect() || s.Health == instrument.Silent && o.Wind.Known
}

func (a *Assessment) sensorSuspectText(_ *alert.Finding) alert.Text {
	o := &a.in.Seen
	var sentences, anemometers []string
	for _, s := range o.Instruments {
		if s.Suspect() {
			sentences = append(sentences, instrumentFault(o, s))
		}
	}
	if o.DoubtfulTime {
		sentences = append(sentences, "GNSS time has jumped and is not used.")
	}
	advice := "Compare with other instruments."
	for _, s := range o.Anemometers {
		if anemometerSuspect(o, s) {
			anemometers = append(anemometers, s.Name+" "+anemometerFault(s.Health))
			advice = anemometerAdvice(s.Health)
		}
	}
	if len(anemometers) > 0 {
		sentences = append(sentences, "Anemometer "+strings.Join(anemometers, "; ")+".")
	}
	return alert.Text{Cause: strings.Join(slices.Compact(sentences), " "), Past: "An instrument was in doubt.", Then: advice}
}

func instrumentFault(o *sensors.Observation, s instrument.Status) string {
	switch {
	case s.Name == instrument.Heading && s.Health == instrument.Frozen:
		return "Heading doubtful: a compass reading does not change."
	case s.Name == instrument.Heading:
		return "Heading doubtful: a compass disagrees with the other instruments."
	case o.SpeedsDisagree:
		return "Log or position doubtful: log and GNSS disagree."
	case s.Name == instrument.Log && s.Health == instrument.Disagrees:
		return "Log doubtful: it disagrees with the other instruments."
	case s.Name == instrument.Log:
		return "Log doubtful: it has stopped."
	case s.Health == instrument.Frozen:
		return "Position doubtful: the GNSS position does not change."
	}
	return "Position doubtful: GNSS shows a movement that the ship is not making."
}

func anemometerFault(h instrument.Health) string {
	switch h {
	case instrument.AtZero:
		return "reads zero"
	case instrument.Disagrees:
		return "disagrees with another anemometer"
	case sensors.SpeedStuck:
		return "has a stuck speed"
	case instrument.VaneStuck:
		return "has a stuck vane"
	case instrument.Misaligned:
		return "gives a true wind that changes when the ship turns"
	case instrument.Dropped:
		return "dropped faster than real wind can"
	case instrument.ReadsLow:
		return "may read too low"
	case sensors.WrongSide:
		return "shows the wind on the side to which the ship heels"
	case instrument.TwoSensors:
		return "is two sensors with one talker ID: the higher reading is used"
	}
	return "is " + string(h)
}

func anemometerAdvice(h instrument.Health) string {
	switch h {
	case instrument.Misaligned:
		return "Ask the technician to check its alignment."
	case instrument.ReadsLow:
		return "First check for a list. Then check it for ice or damage."
	case sensors.WrongSide:
		return "First check for a list. Then check that port and starboard are not swapped."
	case instrument.TwoSensors:
		return "Call the technician."
	}
	return "Check it for ice or damage."
}

var equipmentFlags = []Flag[Assessment]{
	{Name: "no-heading", Degraded: true,
		Text:   "No heading: the wind direction is known only relative to the bow.",
		Raised: func(a *Assessment) bool { return !a.in.Seen.Way.HeadingRad.Valid }},
	{Name: "assumed-course", Degraded: true,
		Text:   "The true wind assumes that the course equals the heading.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.ApparentWay.AssumedCourse }},
	{Name: "no-speed", Degraded: true,
		Text:   "The ship's speed is missing, so there is no steering advice.",
		Raised: func(a *Assessment) bool { return !a.in.Seen.Way.HasGround && !a.in.Seen.Way.HasWater }},
	{Name: "ground-speed-steering", Degraded: true,
		Text:   "No working log: steering advice uses the speed over the ground.",
		Raised: func(a *Assessment) bool { return a.in.CanJudgeSteering() && !a.in.Seen.Way.HasWater }},
	{Name: "doubtful-fix", Degraded: true,
		Text:   "The GNSS position is doubtful. The receiver reports this, or other instruments disagree.",
		Raised: func(a *Assessment) bool { return a.in.Seen.DoubtfulFix }},
	{Name: "doubted-sensor", Degraded: true,
		Text:   "The only working anemometer read lower than the one that failed.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Wind.Rank == instrument.DoubtedWind }},
	{Name: "doubtful-time", Degraded: true,
		Text:   "The GNSS time has jumped. Messages keep the time from before the jump.",
		Raised: func(a *Assessment) bool { return a.in.Seen.DoubtfulTime }},
	{Name: "doubt-overruled", Degraded: true,
		Text:   "A doubtful instrument is used because the crew chose to trust it.",
		Raised: func(a *Assessment) bool { return a.in.Seen.Overruled }},
	{Name: "allowing-for-doubt", Degraded: true,
		Text: "Alerts clear only at a lower wind, because the current is unknown or the anemometer may read low.",
		Raised: func(a *Assessment) bool {
			return (a.in.Seen.Wind.Questioned() || a.in.Seen.Wind.CurrentMS > 0) && a.in.AnyStands
		}},
	{Name: "magnetic-heading",
		Text:   "The heading is from a magnetic compass, corrected for variation.",
		Raised: func(a *Assessment) bool { return a.in.Seen.MagneticHeading }},
	{Name: "system-time",
		Text:   "The time is from the computer or the logger. GNSS has not confirmed it.",
		Raised: func(a *Assessment) bool { return a.in.Seen.SystemTime }},
	{Name: "week-rollover",
		Text:   "The GNSS receiver's date is corrected for the GPS week rollover.",
		Raised: func(a *Assessment) bool { return a.in.Seen.WeekRollover }},
}

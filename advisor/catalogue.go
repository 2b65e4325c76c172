package advisor

// alertKind indexes the catalogue.
type alertKind int

const (
	highWind alertKind = iota
	imoWind
	gustMargin
	stabilityLimit
	heel
	counterRudder
	criticalWind
	thrusterLimit
	capsizeRisk
	lowGM
	conditionFails
	lowSteerage
	checkMode
	windLost
	inputLost
	sensorSuspect
	recorderFault
	brokerLost
	alertKinds

	noAlert alertKind = -1
)

// definition is what never changes about an alert.
type definition struct {
	id           int
	key          string
	priority     Priority
	title        string
	supersededBy alertKind
}

var catalogue = [alertKinds]definition{
	highWind:       {10001, "high-wind", Caution, "HIGH WIND", noAlert},
	imoWind:        {10002, "imo-wind", Warning, "IMO WIND", stabilityLimit},
	gustMargin:     {10003, "gust-margin", Warning, "GUST MARGIN", stabilityLimit},
	stabilityLimit: {10004, "stability-limit", Alarm, "STABILITY LIMIT", noAlert},
	heel:           {10005, "heel", Warning, "HEEL", noAlert},
	counterRudder:  {10006, "counter-rudder", Warning, "COUNTER-RUDDER", criticalWind},
	criticalWind:   {10007, "critical-wind", Alarm, "CRITICAL WIND", noAlert},
	thrusterLimit:  {10008, "thruster-limit", Warning, "THRUSTER LIMIT", noAlert},
	capsizeRisk:    {10009, "capsize-risk", Caution, "CAPSIZE RISK", noAlert},
	lowGM:          {10010, "low-gm", Warning, "LOW GM", noAlert},
	conditionFails: {10011, "condition-fails", Caution, "CONDITION FAILS", noAlert},
	lowSteerage:    {10012, "low-steerage", Caution, "LOW STEERAGE", noAlert},
	checkMode:      {10013, "check-mode", Caution, "CHECK MODE", noAlert},
	windLost:       {10020, "wind-lost", Warning, "WIND LOST", noAlert},
	inputLost:      {10021, "input-lost", Caution, "INPUT LOST", noAlert},
	sensorSuspect:  {10022, "sensor-suspect", Caution, "SENSOR SUSPECT", noAlert},
	recorderFault:  {10023, "recorder-fault", Caution, "RECORDER FAULT", noAlert},
	brokerLost:     {10024, "broker-lost", Caution, "BROKER LOST", noAlert},
}

func kindOf(key string) (alertKind, bool) {
	for kind, d := range catalogue {
		if d.key == key {
			return alertKind(kind), true
		}
	}
	return noAlert, false
}

package stability

import (
	"cmp"
	"slices"

	"beamwind/advisor/internal/alert"
)

// The alerts.
const (
	IMOWind        alert.ID = 10002
	GustMargin     alert.ID = 10003
	StabilityLimit alert.ID = 10004
	SteadyHeel     alert.ID = 10005
	CapsizeRisk    alert.ID = 10009
	LowGM          alert.ID = 10010
	ConditionFails alert.ID = 10011
	HeavyRoll      alert.ID = 10014
	ExtremeHeel    alert.ID = 10015
	DangerousSea   alert.ID = 10017
	CheckLoading   alert.ID = 10018
)

// Rules are the stage's rules.
var Rules = []alert.Rule[Assessment]{
	{Definition: alert.Definition{ID: IMOWind, Key: "imo-wind", Priority: alert.Warning, Title: "IMO WIND",
		SupersededBy: StabilityLimit},
		Judge: (*Assessment).judgeIMOWind, Text: (*Assessment).imoWindText,
		Gist: (*Assessment).conditionGist, Quote: quoteInStorm},
	{Definition: alert.Definition{ID: GustMargin, Key: "gust-margin", Priority: alert.Warning, Title: "GUST MARGIN",
		SupersededBy: StabilityLimit},
		Judge: (*Assessment).judgeGustMargin, Text: (*Assessment).gustMarginText,
		Gist: (*Assessment).windLimitGist, Quote: quoteInStorm},
	{Definition: alert.Definition{ID: StabilityLimit, Key: "stability-limit", Priority: alert.Alarm, Title: "STABILITY LIMIT"},
		Judge: (*Assessment).judgeStabilityLimit, Text: (*Assessment).stabilityLimitText,
		Gist: (*Assessment).windLimitGist, Quote: quoteInStorm},
	{Definition: alert.Definition{ID: SteadyHeel, Key: "heel", Priority: alert.Warning, Title: "HEEL",
		SupersededBy: ExtremeHeel},
		Judge: (*Assessment).judgeHeel, Text: (*Assessment).heelText,
		Gist: (*Assessment).heelGist, Quote: quoteInHeel},
	{Definition: alert.Definition{ID: CapsizeRisk, Key: "capsize-risk", Priority: alert.Caution, Title: "CAPSIZE RISK"},
		Judge: (*Assessment).judgeCapsizeRisk, Text: (*Assessment).capsizeRiskText,
		Gist: (*Assessment).conditionGist, Quote: quoteInStorm},
	{Definition: alert.Definition{ID: LowGM, Key: "low-gm", Priority: alert.Warning, Title: "LOW GM",
		ResetOn: alert.LoadingChanged},
		Judge: (*Assessment).judgeLowGM, Text: (*Assessment).lowGMText,
		Gist: (*Assessment).lowGMGist, Quote: alert.QuoteOr[Assessment]("Turn gently.")},
	{Definition: alert.Definition{ID: ConditionFails, Key: "condition-fails", Priority: alert.Caution, Title: "CONDITION FAILS"},
		Judge: (*Assessment).judgeConditionFails, Text: (*Assessment).conditionFailsText},
	{Definition: alert.Definition{ID: HeavyRoll, Key: "heavy-roll", Priority: alert.Warning, Title: "HEAVY ROLL",
		SupersededBy: ExtremeHeel},
		Judge: (*Assessment).judgeHeavyRoll, Text: (*Assessment).heavyRollText,
		Gist: (*Assessment).peakGist, Quote: quoteInRoll},
	{Definition: alert.Definition{ID: ExtremeHeel, Key: "extreme-heel", Priority: alert.Alarm, Title: "EXTREME HEEL"},
		Judge: (*Assessment).judgeExtremeHeel, Text: (*Assessment).extremeHeelText,
		Gist: (*Assessment).peakGist, Quote: (*Assessment).extremeHeelAdvice},
	{Definition: alert.Definition{ID: DangerousSea, Key: "dangerous-sea", Priority: alert.Caution, Title: "DANGEROUS SEA"},
		Judge: (*Assessment).judgeDangerousSea, Text: (*Assessment).dangerousSeaText,
		Gist: (*Assessment).dangerousSeaGist, Quote: alert.QuoteOr[Assessment]("Watch the ship's motion.")},
	{Definition: alert.Definition{ID: CheckLoading, Key: "check-loading", Priority: alert.Caution, Title: "CHECK LOADING"},
		Judge: (*Assessment).judgeCheckLoading, Text: (*Assessment).checkLoadingText},
}

var (
	quoteInHeel = alert.QuoteOr[Assessment]("Check for flooding. Check cargo and tanks.")
	quoteInRoll = alert.QuoteOr[Assessment]("Change heading or speed.")
)

// The stage's flags, in the two groups that a state lists apart.
var (
	Flags       = slices.Concat(windageFlags, stabilityFlags, capsizeFlags, loadingFlags)
	MotionFlags = slices.Concat(rollFlags, wavesFlags)
)

// quoteInStorm tells her to keep her propulsion only while she has it.
func quoteInStorm(a *Assessment, advice string) string {
	if a.in.Situation.Propulsion.Stopped && advice != "" {
		return advice
	}
	return cmp.Or(advice, "Avoid wind on the beam.") + " Keep propulsion."
}

// Package score sails scenarios, plays them through beamwind, and judges what it said against the truth.
//
// Each group has a file with its rules. A sound is an alarm or a warning.
package score

import (
	"context"
	"fmt"
	"strings"

	"seatrial/internal/replay"
	"seatrial/internal/scenario"
)

// Scorer holds the settings for judging a program. It is safe for concurrent use.
type Scorer struct {
	Beamwind   replay.Program
	Conditions scenario.Conditions
	KeepDir    string // each run's files are kept in a folder under it; empty keeps none
	Verbose    bool   // reports list every alert and advice
	Jobs       int    // how many trials run side by side; zero means one
}

// report is the verdict on one trial.
type report struct {
	text   string
	totals Totals
}

func (s Scorer) score(ctx context.Context, trial Trial) (report, error) {
	options := scenario.Options{Conditions: s.Conditions, Seed: trial.Seed}
	r, err := s.sail(ctx, trial, options)
	if err != nil {
		return report{}, err
	}

	totals := Totals{Trials: 1}
	var text string
	switch trial.Scenario.Group {
	case scenario.Ordinary:
		text = ": " + r.judgeOrdinary(trial.Scenario, &totals.Ordinary) + r.judgeDangers(&totals.Danger)
	case scenario.Danger:
		text = ": " + r.ending().String() + r.judgeDangers(&totals.Danger)
	case scenario.Helm:
		text = ": " + r.describeLearning() + r.judgeDangers(&totals.Danger)
	case scenario.Fault:
		options.WithoutFault = true
		twin, err := s.sail(ctx, trial, options)
		if err != nil {
			return report{}, fmt.Errorf("without the fault: %w", err)
		}
		text = ": " + r.judgeFault(twin, &totals.Fault)
	case scenario.Advice:
		ignored := r.ending()
		r, err = s.obey(ctx, trial, options, r)
		if err != nil {
			return report{}, fmt.Errorf("with the advice obeyed: %w", err)
		}
		text = r.judgeAdvice(ignored, &totals.Advice)
	}

	text = trial.String() + text + "\n"
	if s.Verbose {
		text += r.listAdvice() + r.listAlerts()
	}
	return report{text: text, totals: totals}, nil
}

func (r *run) listAdvice() string {
	var text strings.Builder
	for _, state := range r.obeyed {
		truth := r.truthAt(state.AtS)
		fmt.Fprintf(&text, "    %5d head %03.0f %s %s\n", state.AtS, truth.HeadingDeg, truth, state.Advice.Text)
	}
	return text.String()
}

func (r *run) listAlerts() string {
	var text strings.Builder
	for _, a := range r.Alerts {
		fmt.Fprintf(&text, "    %6d-%-6d %-15s true=%-5v %s %s\n", a.FromS, a.UntilS, a.Key, r.justified(a), r.truthAt(a.FromS), a.Text)
	}
	return text.String()
}

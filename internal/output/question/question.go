// Package question holds what a display may ask the daemon, and the answers.
// Unlike a command, a question changes nothing and is not recorded.
package question

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"beamwind/advisor"
	"beamwind/internal/engine"
	"beamwind/model/departure"
)

// Kind says what is asked.
type Kind string

// The kinds of question.
const (
	Loading Kind = "loading" // what would these figures do to her limits?
	WhatIf  Kind = "what-if" // what would she be told in this wind?
	History Kind = "history" // what happened in the last days?
)

// MaxDays is how far back a question may look.
const MaxDays = 7

// Question is one question. Only the field of its kind is read.
type Question struct {
	Kind     Kind             `json:"question"`
	ID       string           `json:"id,omitempty"` // the sender's own, returned in the answer
	Loading  *departure.Entry `json:"loading,omitempty"`
	Forecast *Forecast        `json:"forecast,omitempty"`
	Days     int              `json:"days,omitempty"`
}

// Forecast is a wind, and what she would do in it. A missing direction is not north,
// so the first four are required.
type Forecast struct {
	WindMS     *float64     `json:"wind_ms"` // steady and true, at 10 m
	FromDeg    *float64     `json:"from_deg"`
	HeadingDeg *float64     `json:"heading_deg"`
	SpeedMS    *float64     `json:"speed_ms"`
	GustMS     float64      `json:"gust_ms,omitempty"` // zero is the highest to expect in an hour
	Mode       advisor.Mode `json:"mode,omitempty"`    // empty is the present one
}

// Parse reads one question from JSON. With an error it returns what it could read, for the id.
func Parse(data []byte) (Question, error) {
	var q Question
	if len(data) > engine.MaxCommandBytes {
		return q, fmt.Errorf("the question has more than %d bytes", engine.MaxCommandBytes)
	}
	d := json.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields()
	if err := d.Decode(&q); err != nil {
		return q, fmt.Errorf(`send an object such as {"question": "loading", "loading": {"gm_m": 1.1}}: %w`, err)
	}
	if len(bytes.TrimSpace(data[d.InputOffset():])) > 0 {
		return q, errors.New("there is more after the question: send one at a time")
	}
	return q, q.check()
}

func (q Question) check() error {
	switch q.Kind {
	case Loading:
		if q.Loading == nil {
			return errors.New(`the field "loading" is missing`)
		}
	case WhatIf:
		f := q.Forecast
		if f == nil || f.WindMS == nil || f.FromDeg == nil || f.HeadingDeg == nil || f.SpeedMS == nil {
			return errors.New(`"forecast" needs wind_ms, from_deg, heading_deg and speed_ms`)
		}
		if *f.FromDeg < 0 || *f.FromDeg > 360 {
			return errors.New("the wind's direction must be from 0 to 360 degrees")
		}
	case History:
		if q.Days < 1 || q.Days > MaxDays {
			return fmt.Errorf("days must be a whole number from 1 to %d", MaxDays)
		}
	default:
		return fmt.Errorf("no question is called %q: use loading, what-if or history", q.Kind)
	}
	return nil
}

// Answer answers a question. If OK is set, so is the field of its kind.
type Answer struct {
	Schema int    `json:"schema"`
	Type   string `json:"type"` // "answer"
	ID     string `json:"id,omitempty"`
	Kind   Kind   `json:"question"`
	OK     bool   `json:"ok"`
	Error  string `json:"error,omitempty"`

	Preview *Preview `json:"preview,omitempty"`
	Outcome *Outcome `json:"outcome,omitempty"`
	History *Events  `json:"history,omitempty"`
}

// NewAnswer begins the answer to q, which failed unless err is nil.
func NewAnswer(q Question, err error) Answer {
	a := Answer{Schema: advisor.Schema, Type: "answer", ID: q.ID, Kind: q.Kind, OK: err == nil}
	if err != nil {
		a.Error = err.Error()
	}
	return a
}

// Preview puts a loading beside the one in force.
type Preview struct {
	Present  Standing `json:"present"`
	Proposed Standing `json:"proposed"`
	// Notes say how the proposed figures were found, and Doubts what the crew should check.
	Notes  []string `json:"notes"`
	Doubts []string `json:"doubts"`
}

// Standing is one loading with its limits, which are those of a state.
type Standing struct {
	Condition   string              `json:"condition"`
	GMM         advisor.Number      `json:"gm_m"`
	DraughtM    advisor.Number      `json:"draught_m"`
	LimitMS     advisor.Number      `json:"limit_ms"`
	GustLimitMS advisor.Number      `json:"gust_limit_ms"`
	IMOWindMS   advisor.Number      `json:"imo_wind_ms"`
	Criteria    []advisor.Criterion `json:"criteria"`
	// These are as in [advisor.ConditionDescription].
	TurnRateDegMin advisor.Number `json:"turn_rate_deg_min"`
	TurnSpeedMS    advisor.Number `json:"turn_speed_ms"`
}

// Outcome is what the bridge would be told.
type Outcome struct {
	State  *advisor.State  `json:"state"`
	Alerts []advisor.Alert `json:"alerts"` // the most urgent first
}

// Events are the alert changes, commands and starts of a span.
type Events struct {
	Events []Event `json:"events"` // newest first
	// More counts older ones that are left out.
	More    int  `json:"more"`
	Damaged bool `json:"damaged"` // part of the history cannot be read
}

// Event is one thing that happened. Of Alert, Command and Start only one is set.
type Event struct {
	Time    time.Time        `json:"time"`
	Alert   *advisor.Alert   `json:"alert,omitempty"`
	Command *advisor.Command `json:"command,omitempty"`
	Refused string           `json:"refused,omitempty"` // why the command was
	Start   string           `json:"start,omitempty"`   // "start" of the program, "reload", or the end of a "gap"
}

// Trim leaves out the oldest events, until the JSON of the rest has about so many bytes.
func (e *Events) Trim(size int) {
	for i := range e.Events {
		data, err := json.Marshal(&e.Events[i])
		if size -= len(data); size < 0 || err != nil {
			e.More += len(e.Events) - i
			e.Events = e.Events[:i]
			return
		}
	}
}

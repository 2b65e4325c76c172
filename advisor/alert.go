package advisor

import (
	"time"

	"beamwind/advisor/internal/alert"
)

// Priority is how soon an alert needs the officer.
type Priority string

// The priorities, modelled on Bridge Alert Management (IMO MSC.302(87)).
const (
	Caution Priority = "caution"
	Warning Priority = "warning"
	Alarm   Priority = "alarm"
)

// AlertState is where an alert stands.
type AlertState string

// The states of an alert. A caution is only ever Normal or Acknowledged.
const (
	Normal         AlertState = "normal"
	Unacknowledged AlertState = "active-unacknowledged"
	Silenced       AlertState = "active-silenced"
	Acknowledged   AlertState = "active-acknowledged"
	Rectified      AlertState = "rectified-unacknowledged"
	Transferred    AlertState = "transferred"
)

// Active reports whether the alert's cause is present.
func (s AlertState) Active() bool { return alert.State(s).Active() }

// Alert is one alert as it stood after a change.
type Alert struct {
	Schema int       `json:"schema"`
	Type   string    `json:"type"` // "alert"
	Time   time.Time `json:"time"` // of the change, UTC
	Origin string    `json:"origin,omitempty"`
	// Seq counts the changes of all alerts together. It is 0 for an alert that has never changed.
	Seq      uint64     `json:"seq"`
	Key      string     `json:"key"`
	ID       int        `json:"id"`
	Priority Priority   `json:"priority"`
	State    AlertState `json:"state"`
	Title    string     `json:"title"` // at most 16 characters
	Text     string     `json:"text"`  // what is wrong and what to do
	Value    Number     `json:"value"`
	Limit    Number     `json:"limit"`
	// SupersededBy is the key of the alarm that stands in for this warning.
	SupersededBy string `json:"superseded_by,omitempty"`
	// Repeats counts how often an unacknowledged warning has sounded again.
	Repeats int `json:"repeats,omitempty"`
	// Held is set while the data that could clear the alert is missing or in doubt.
	Held bool `json:"held,omitempty"`
	// RaisedAt is when it last became active. It is zero if it never has.
	RaisedAt time.Time `json:"raised_at,omitzero"`
}

// published returns the board's messages as they are published.
func published(messages []alert.Message) (alerts []Alert) {
	for _, m := range messages {
		alerts = append(alerts, Alert{
			Schema:       Schema,
			Type:         m.Type,
			Time:         m.Time,
			Seq:          m.Seq,
			Key:          m.Key,
			ID:           int(m.ID),
			Priority:     Priority(m.Priority),
			State:        AlertState(m.State),
			Title:        m.Title,
			Text:         m.Text,
			Value:        Number(m.Value),
			Limit:        Number(m.Limit),
			SupersededBy: m.SupersededBy,
			Repeats:      m.Repeats,
			Held:         m.Held,
			RaisedAt:     m.RaisedAt,
		})
	}
	return alerts
}

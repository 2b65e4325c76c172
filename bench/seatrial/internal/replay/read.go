package replay

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"seatrial/internal/sim"
)

const longestLineBytes = 1 << 20

// message is a line of beamwind's output: a state, or a change of an alert.
type message struct {
	Type string    `json:"type"`
	Time time.Time `json:"time"`

	Key          string   `json:"key"`
	Priority     Priority `json:"priority"`
	State        string   `json:"state"`
	Text         string   `json:"text"`
	SupersededBy string   `json:"superseded_by"`

	Advice    Advice `json:"advice"`
	Stability struct {
		LimitMS float64 `json:"limit_ms"`
	} `json:"stability"`
	Helm struct {
		LearnedFactor float64 `json:"learned_factor"`
		RudderDeg     float64 `json:"rudder_deg"`
	} `json:"helm"`
}

func (m *message) atS() int { return int(m.Time.Sub(sim.StartTime()).Seconds()) }

func read(jsonl io.Reader, lengthS int) (Transcript, error) {
	lines := bufio.NewScanner(jsonl)
	lines.Buffer(make([]byte, longestLineBytes), longestLineBytes)
	r := reader{lengthS: lengthS}
	for number := 1; lines.Scan(); number++ {
		if err := r.take(lines.Bytes()); err != nil {
			return Transcript{}, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return Transcript{}, err
	}
	if len(r.States) == 0 {
		return Transcript{}, errors.New("it holds no state")
	}
	return r.Transcript, nil
}

type reader struct {
	Transcript
	lengthS    int
	statesSeen int
	standing   []int // indexes of the alerts that have not cleared
}

func (r *reader) take(line []byte) error {
	// States are skipped before they are decoded, which saves most of the work.
	if bytes.Contains(line, []byte(`"type":"state"`)) {
		kept := r.statesSeen%StateIntervalS == 0
		r.statesSeen++
		if !kept {
			return nil
		}
	}
	var m message
	if err := json.Unmarshal(line, &m); err != nil {
		return err
	}
	switch m.Type {
	case "state":
		r.States = append(r.States, State{
			AtS:                m.atS(),
			Advice:             m.Advice,
			StabilityLimitMS:   m.Stability.LimitMS,
			LearnedFactor:      m.Helm.LearnedFactor,
			PredictedRudderDeg: m.Helm.RudderDeg,
		})
	case "alert":
		r.changeAlert(&m)
	}
	return nil
}

func (r *reader) changeAlert(m *message) {
	active := strings.HasPrefix(m.State, "active")
	place := slices.IndexFunc(r.standing, func(i int) bool { return r.Alerts[i].Key == m.Key })
	stands := place >= 0
	switch {
	case active && !stands:
		r.standing = append(r.standing, len(r.Alerts))
		r.Alerts = append(r.Alerts, Alert{
			Key:      m.Key,
			Priority: m.Priority,
			Text:     m.Text,
			FromS:    m.atS(),
			UntilS:   r.lengthS,
			Hidden:   m.SupersededBy != "",
		})
	case !active && stands:
		r.Alerts[r.standing[place]].UntilS = m.atS()
		r.standing = slices.Delete(r.standing, place, place+1)
	}
}

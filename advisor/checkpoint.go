package advisor

import (
	"encoding/json"
	"errors"
	"fmt"
)

// checkpointLayout numbers the layout of [live] as JSON.
//
// A field may be added under the same number: where a checkpoint lacks it, it starts
// as in a new advisor. To rename or move a field, or to change its meaning, its type
// or a window's length, raise the number and add a migration.
const checkpointLayout = 3

type checkpoint struct {
	Memory      memory          `json:"memory"`
	Layout      int             `json:"layout"`
	Anemometers []string        `json:"anemometers"` // as configured
	Live        json.RawMessage `json:"live"`
}

// Checkpoint returns all that the advisor knows, averages included, as JSON.
func (a *Advisor) Checkpoint() ([]byte, error) {
	gathered, err := json.Marshal(&a.live)
	if err != nil {
		return nil, fmt.Errorf("write checkpoint: %w", err)
	}
	c := checkpoint{Memory: a.memory(true), Layout: checkpointLayout, Anemometers: []string{}, Live: gathered}
	for _, each := range a.cfg.Anemometers {
		c.Anemometers = append(c.Anemometers, each.Name)
	}
	return json.Marshal(c)
}

// Resume takes up a checkpoint made on the same steady clock, by this version or an
// earlier one. With the same version and configuration the advisor then goes on exactly
// as the first would have. With other anemometers, or from a later version, all that a
// restart keeps carries on, and the averages start afresh. If there is an error, nothing has changed.
func (a *Advisor) Resume(data []byte) error {
	var c checkpoint
	if err := json.Unmarshal(data, &c); err != nil {
		return fmt.Errorf("read checkpoint: %w", err)
	}
	gathered, err := c.live(a.newLive())
	if err != nil {
		return fmt.Errorf("read checkpoint: %w", err)
	}
	return a.takeUp(&c.Memory, gathered)
}

// live reads the checkpoint into the live state of a new advisor.
func (c *checkpoint) live(l live) (live, error) {
	if c.Layout < 1 {
		return l, errors.New("it has no layout number")
	}
	if c.Layout > checkpointLayout {
		return l, nil
	}
	data := c.Live
	for i, migrate := range migrations[c.Layout-1:] {
		var err error
		if data, err = migrate(data); err != nil {
			return l, fmt.Errorf("layout %d: %w", c.Layout+i, err)
		}
	}
	if err := json.Unmarshal(data, &l); err != nil {
		return l, err
	}
	err := l.Sensors.Validate(c.Anemometers)
	return l, err
}

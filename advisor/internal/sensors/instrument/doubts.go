package instrument

import "slices"

// Doubts are what is held against each instrument. They outlast a restart.
type Doubts struct {
	Compasses []witnessMemory `json:"compasses,omitempty"`
	Receivers []witnessMemory `json:"receivers,omitempty"`
	Logs      []witnessMemory `json:"logs,omitempty"`
	Speeds    Trust           `json:"speeds,omitzero"`
}

type witnessMemory struct {
	From     Sender `json:"from"`
	Standing int    `json:"standing"`
	Trust    Trust  `json:"trust"`
}

// Doubts returns what should survive a restart.
func (p *Panel) Doubts() Doubts {
	in := &p.Instruments
	return Doubts{in.Compasses.memory(), in.Receivers.memory(), in.Logs.memory(), in.Speeds}
}

// Restore takes up what [Panel.Doubts] returned.
func (p *Panel) Restore(d Doubts) {
	in := &p.Instruments
	in.Compasses.restore(d.Compasses)
	in.Receivers.restore(d.Receivers)
	in.Logs.restore(d.Logs)
	in.Speeds = d.Speeds
}

func (all witnesses[T]) memory() (kept []witnessMemory) {
	for _, w := range all {
		if w.Trust.Doubt != "" || w.Trust.Overruled != "" {
			kept = append(kept, witnessMemory{w.From, w.Standing, w.Trust})
		}
	}
	return kept
}

// restore adds the witnesses that it does not know yet.
func (all *witnesses[T]) restore(kept []witnessMemory) {
	for _, m := range kept {
		known := slices.ContainsFunc(*all, func(w witness[T]) bool { return w.From == m.From && w.Standing == m.Standing })
		if !known && len(*all) < maxWitnesses {
			*all = append(*all, witness[T]{From: m.From, Standing: m.Standing, At: never, Trust: m.Trust})
		}
	}
}

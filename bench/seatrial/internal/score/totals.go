package score

// Totals are the counts of some trials.
type Totals struct {
	Trials   int
	Ordinary OrdinaryTotals
	Danger   DangerTotals
	Advice   AdviceTotals
	Fault    FaultTotals
}

func (t *Totals) add(other Totals) {
	t.Trials += other.Trials
	t.Ordinary.add(other.Ordinary)
	t.Danger.add(other.Danger)
	t.Advice.add(other.Advice)
	t.Fault.add(other.Fault)
}

// Summary gives whole lines of text for each group that has something to count.
func (t *Totals) Summary() string {
	return t.Ordinary.summary() + t.Danger.summary() + t.Advice.summary() + t.Fault.summary()
}

package score

import (
	"context"
	"fmt"
	"io"
	"sync"
)

// Score judges the trials, writes a report of each to out, and returns their totals.
// The reports and totals are in the trials' order, however many jobs there are.
// It stops at the first trial that fails.
func (s Scorer) Score(ctx context.Context, trials []Trial, out io.Writer) (Totals, error) {
	type result struct {
		report report
		err    error
	}
	queue := make(chan int, len(trials))
	results := make([]chan result, len(trials))
	for i := range trials {
		queue <- i
		results[i] = make(chan result, 1)
	}
	close(queue)

	// The workers must have removed their files before Score returns.
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	for range min(max(1, s.Jobs), len(trials)) {
		workers.Go(func() {
			for i := range queue {
				report, err := s.score(ctx, trials[i])
				results[i] <- result{report: report, err: err}
			}
		})
	}

	var totals Totals
	for i, trial := range trials {
		done := <-results[i]
		if done.err != nil {
			return Totals{}, fmt.Errorf("%s: %w", trial, done.err)
		}
		if _, err := io.WriteString(out, done.report.text); err != nil {
			return Totals{}, fmt.Errorf("write the report: %w", err)
		}
		totals.add(done.report.totals)
	}
	return totals, nil
}

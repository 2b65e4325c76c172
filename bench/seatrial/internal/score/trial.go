package score

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"seatrial/internal/scenario"
)

// Trial is a scenario with a seed.
type Trial struct {
	Scenario scenario.Scenario
	Seed     int64
}

// String is the scenario's name and the seed.
func (t Trial) String() string { return fmt.Sprintf("%s %d", t.Scenario.Name(), t.Seed) }

// Select returns a trial for each seed of each scenario whose name matches a regular expression.
// The seeds are separated by commas. It is an error if no scenario matches.
func Select(pattern, seedList string) ([]Trial, error) {
	names, err := regexp.Compile(pattern)
	if err != nil {
		return nil, fmt.Errorf("pattern %q: %w", pattern, err)
	}
	seeds, err := parseSeeds(seedList)
	if err != nil {
		return nil, fmt.Errorf("seeds %q: %w", seedList, err)
	}
	var trials []Trial
	for _, s := range scenario.All() {
		if !names.MatchString(s.Name()) {
			continue
		}
		for _, seed := range seeds {
			trials = append(trials, Trial{Scenario: s, Seed: seed})
		}
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf(`no scenario matches %q; "seatrial list" names them`, pattern)
	}
	return trials, nil
}

func parseSeeds(list string) ([]int64, error) {
	var seeds []int64
	for word := range strings.SplitSeq(list, ",") {
		seed, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return nil, fmt.Errorf("%q is not a whole number", word)
		}
		if slices.Contains(seeds, seed) {
			return nil, fmt.Errorf("%d is given twice", seed)
		}
		seeds = append(seeds, seed)
	}
	return seeds, nil
}

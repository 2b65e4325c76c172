package gate

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"seatrial/internal/score"
)

// record is a file of recorded totals.
type record struct {
	sections    []section
	endComments []string
}

// section is one "score" line, and the figures under it.
type section struct {
	comments []string // comments and blank lines since the last "score" line
	seeds    string
	pattern  string
	trials   []score.Trial
	figures  []figure
}

func (s section) String() string { return "score " + s.seeds + " " + s.pattern }

func (s section) find(name string) (count int, found bool) {
	i := slices.IndexFunc(s.figures, func(f figure) bool { return f.name == name })
	if i < 0 {
		return 0, false
	}
	return s.figures[i].count, true
}

func parse(text string) (record, error) {
	var r record
	for i, line := range strings.Split(strings.TrimRight(text, "\n"), "\n") {
		if err := r.parseLine(strings.TrimSpace(line)); err != nil {
			return record{}, fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if len(r.sections) == 0 {
		return record{}, errors.New(`there is no line "score SEEDS PATTERN"`)
	}
	return r, nil
}

func (r *record) parseLine(line string) error {
	words := strings.Fields(line)
	switch {
	case line == "" || strings.HasPrefix(line, "#"):
		r.endComments = append(r.endComments, line)
		return nil
	case words[0] == "score" && len(words) == 3:
		return r.addSection(words[1], words[2])
	case words[0] != "score" && len(words) == 2 && len(r.sections) > 0:
		return r.sections[len(r.sections)-1].addFigure(words[0], words[1])
	default:
		return errors.New(`expected "score SEEDS PATTERN", or under it "NAME COUNT"`)
	}
}

func (r *record) addSection(seeds, pattern string) error {
	trials, err := score.Select(pattern, seeds)
	if err != nil {
		return err
	}
	r.sections = append(r.sections, section{comments: r.endComments, seeds: seeds, pattern: pattern, trials: trials})
	r.endComments = nil
	return nil
}

func (s *section) addFigure(name, word string) error {
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 {
		return fmt.Errorf("%q is not a count", word)
	}
	if _, found := s.find(name); found {
		return fmt.Errorf("%s is given twice", name)
	}
	s.figures = append(s.figures, figure{name: name, count: count})
	return nil
}

func (r *record) format() string {
	var lines []string
	for _, s := range r.sections {
		lines = append(lines, s.comments...)
		lines = append(lines, s.String())
		for _, f := range s.figures {
			lines = append(lines, fmt.Sprintf("  %s %d", f.name, f.count))
		}
	}
	lines = append(lines, r.endComments...)
	return strings.Join(lines, "\n") + "\n"
}

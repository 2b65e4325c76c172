package replay

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"beamwind/advisor"
)

// minuteColumn heads the first column of a [ChecksFile].
const minuteColumn = "minute"

// ChecksFile is a CSV file with a row for each minute and a column for each check of an
// instrument. A cell holds the highest ratio of its minute, and is empty if the check was not made.
type ChecksFile struct {
	path string
	file *os.File // nil until the first second, so that a replay which cannot start replaces nothing
	out  *bufio.Writer

	names   []string // sorted
	minute  time.Time
	highest map[string]advisor.Number
}

// NewChecksFile refuses a path that holds anything but an earlier file of checks.
func NewChecksFile(path string) (*ChecksFile, error) {
	// With its name left out, --checks takes the first log for its file, and a log may be CSV too.
	if info, err := os.Stat(path); err == nil && info.Size() > 0 && !holdsChecks(path) {
		return nil, fmt.Errorf("--checks would replace %s, which is not a file of checks", path)
	}
	return &ChecksFile{path: path, highest: make(map[string]advisor.Number)}, nil
}

// holdsChecks reports whether a file starts with the heading of a [ChecksFile].
func holdsChecks(path string) bool {
	const longestHeading = 4096
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	heading, _ := bufio.NewReader(io.LimitReader(file, longestHeading)).ReadString('\n')
	columns := strings.Split(heading, ",")
	return columns[0] == minuteColumn && slices.Contains(columns, "compass-frozen")
}

// Add takes the ratios of one state. It suits [Options.OnChecks].
func (c *ChecksFile) Add(utc time.Time, ratios iter.Seq2[string, advisor.Number]) error {
	minute := utc.Truncate(time.Minute)
	var err error
	switch {
	case c.file == nil:
		err = c.create(slices.Sorted(maps.Keys(maps.Collect(ratios))))
	case !minute.Equal(c.minute):
		err = c.writeRow()
	}
	c.minute = minute
	for name, ratio := range ratios {
		if before := c.highest[name]; ratio.Valid && (!before.Valid || ratio.Value > before.Value) {
			c.highest[name] = ratio
		}
	}
	return c.explain(err)
}

// Close writes the last minute.
func (c *ChecksFile) Close() error {
	if c.file == nil {
		return nil
	}
	return c.explain(cmp.Or(c.writeRow(), c.out.Flush(), c.file.Close()))
}

func (c *ChecksFile) create(names []string) error {
	file, err := os.Create(c.path)
	if err != nil {
		return err
	}
	c.file = file
	c.out = bufio.NewWriter(file)
	c.names = names
	_, err = fmt.Fprintf(c.out, "%s,%s\n", minuteColumn, strings.Join(names, ","))
	return err
}

func (c *ChecksFile) writeRow() error {
	row := c.minute.AppendFormat(c.out.AvailableBuffer(), time.RFC3339)
	for _, name := range c.names {
		row = append(row, ',')
		if ratio := c.highest[name]; ratio.Valid {
			// Rounded down, so that only a check which failed shows 1.
			row = strconv.AppendFloat(row, math.Floor(1000*ratio.Value)/1000, 'f', -1, 64)
		}
	}
	clear(c.highest)
	_, err := c.out.Write(append(row, '\n'))
	return err
}

func (c *ChecksFile) explain(err error) error {
	if cause, ok := errors.AsType[*os.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return fmt.Errorf("write the checks to %s: %w", c.path, err)
	}
	return nil
}

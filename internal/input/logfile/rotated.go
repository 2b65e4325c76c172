package logfile

import (
	"strings"

	"beamwind/internal/text/lazyregexp"
)

var numbers = lazyregexp.New(`[0-9]+`)

// rotatedFiles joins the daily or hourly files of an instrument into one input, so that
// its averages run on from file to file. It holds the latest file of each instrument,
// by its path without the numbers.
type rotatedFiles map[string][]*logFile

// join is called at a file's first line. The file continues the one whose path
// shares the most numbers with its own, if that has ended.
func (s rotatedFiles) join(f *logFile) {
	pattern := numbers().ReplaceAllString(strings.TrimSuffix(f.path, ".gz"), "0")
	own := numbers().FindAllString(f.path, -1)
	latest := s[pattern]
	best, most := 0, -1
	for i, other := range latest {
		shared := 0
		for j, number := range numbers().FindAllString(other.path, -1) {
			if number == own[j] {
				shared++
			}
		}
		if shared > most || shared == most && other.current == nil {
			best, most = i, shared
		}
	}
	if most < 0 || latest[best].current != nil {
		s[pattern] = append(latest, f)
		return
	}
	f.input, latest[best] = latest[best].input, f
}

package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// newProgress returns a function that shows progress on w, if that is a terminal and
// the work has taken over a second, and one that wipes it. A total of -1 is unknown.
func newProgress(w io.Writer, doing string) (show func(done, total int64), wipe func()) {
	var bar *progressbar.ProgressBar
	start, visible := time.Now(), isTerminal(w)
	show = func(done, total int64) {
		if !visible || total == 0 || time.Since(start) < time.Second {
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(doing),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0),
				progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false))
		}
		if total > 0 {
			done = min(done, total-1) // a full bar would stay on the screen
		}
		_ = bar.Set64(done) // a fault in the terminal is no reason to stop
	}
	return show, func() {
		if bar != nil {
			_ = bar.Clear()
		}
	}
}

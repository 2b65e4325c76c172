package recorder

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestASlowDiskIsWaitedForAndAHungOneIsReported(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for takes, unread := range map[time.Duration]bool{20 * time.Second: false, time.Minute: true} {
			p := within(readWait, func() past {
				time.Sleep(takes)
				return past{memory: []byte(`{"mode":"anchored"}`)}
			})
			if got := p.recovered(); got.Unread != unread || (got.Memory == nil) != unread {
				t.Errorf("a read of %v gives %+v", takes, got)
			}
		}
		time.Sleep(time.Minute) // for the read that was given up
	})
}

package link

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestAnHourOfFailuresBacksOffAndLogsLittle(t *testing.T) {
	for name, flaps := range map[string]bool{"absent": false, "flapping": true} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
				defer cancel()
				var logged bytes.Buffer
				var attempts []time.Time
				Retry(ctx, slog.New(slog.NewTextHandler(&logged, nil)), func(up func()) error {
					if attempts = append(attempts, time.Now()); flaps {
						up()
					}
					return errors.New("gone")
				})
				n := len(attempts)
				if first, last := attempts[1].Sub(attempts[0]), attempts[n-1].Sub(attempts[n-2]); first != firstDelay || last != longestDelay {
					t.Errorf("waited %v at first and %v at last", first, last)
				}
				if lines := strings.Count(logged.String(), "\n"); lines < 6 || lines > 20 {
					t.Errorf("%d lines for %d failures:\n%s", lines, n, &logged)
				}
			})
		})
	}
}

package daemon

import (
	"context"
	"io"
	"log/slog"
	"strings"
	"testing"
	"time"
)

func TestLogLimitsEachKindOfMessageByItself(t *testing.T) {
	var text strings.Builder
	log := slog.New(limitedHandler{Handler: slog.NewTextHandler(&text, nil), limits: &limits{kinds: make(map[string]*limit)}})
	say := func(ctx context.Context, input string, after time.Duration) {
		if err := log.With("input", input).Handler().Handle(ctx, slog.NewRecord(epoch.Add(after), slog.LevelWarn, "lost", 0)); err != nil {
			t.Fatal(err)
		}
	}
	for range 1000 {
		say(t.Context(), "mast", 0)
	}
	say(t.Context(), "gyro", 0)
	say(context.WithValue(t.Context(), unlimited{}, true), "mast", 0)
	say(t.Context(), "mast", 61*time.Second)
	for piece, want := range map[string]int{"input=mast": logBurst + 2, "input=gyro": 1, "suppressed=990\n": 1} {
		if got := strings.Count(text.String(), piece); got != want {
			t.Errorf("%q appears %d times, want %d", piece, got, want)
		}
	}
}

func TestAStalledLogHoldsUpNobody(t *testing.T) {
	reader, writer := io.Pipe()
	s := NewSpooler(writer)
	for range 10 * maxUnwritten {
		if n, err := s.Write([]byte("line\n")); n != 5 || err != nil {
			t.Fatalf("wrote %d, error %v", n, err)
		}
	}
	reader.Close()
	<-s.Failed()
}

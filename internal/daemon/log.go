package daemon

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"os"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	logBurst     = 10          // lines of one kind before the limit applies
	logInterval  = time.Minute // between them after that
	maxLogKinds  = 1024
	maxUnwritten = 256
	flushTimeout = time.Second
)

// NewLog returns a logger that never blocks and limits the rate of each kind of
// message, and a function that flushes it.
func NewLog(w io.Writer, level slog.Level) (log *slog.Logger, flush func()) {
	out := NewSpooler(w)
	journal := os.Getenv("JOURNAL_STREAM") != "" // which stamps the lines itself
	text := slog.NewTextHandler(out, &slog.HandlerOptions{
		Level: level,
		ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			switch {
			case a.Key != slog.TimeKey || a.Value.Kind() != slog.KindTime:
				return a
			case journal:
				return slog.Attr{}
			}
			return slog.Time(a.Key, a.Value.Time().UTC())
		},
	})
	return slog.New(limitedHandler{Handler: text, limits: &limits{kinds: make(map[string]*limit)}}), out.Flush
}

// unlimited marks the context of a message that answers something a person did.
type unlimited struct{}

// limitedHandler counts messages as one kind if they have the same text and come
// from loggers with the same attributes, such as an input's name.
type limitedHandler struct {
	slog.Handler
	scope  string
	limits *limits
}

func (h limitedHandler) Handle(ctx context.Context, r slog.Record) error {
	if ctx.Value(unlimited{}) != nil {
		return h.Handler.Handle(ctx, r)
	}
	allowed, suppressed := h.limits.allow(h.scope+r.Message, r.Time)
	if !allowed {
		return nil
	}
	if suppressed > 0 {
		r = r.Clone()
		r.AddAttrs(slog.Int("suppressed", suppressed))
	}
	return h.Handler.Handle(ctx, r)
}

func (h limitedHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	for _, a := range attrs {
		h.scope += a.String() + " "
	}
	h.Handler = h.Handler.WithAttrs(attrs)
	return h
}

func (h limitedHandler) WithGroup(name string) slog.Handler {
	h.Handler = h.Handler.WithGroup(name)
	return h
}

type limits struct {
	mu    sync.Mutex
	kinds map[string]*limit
}

type limit struct {
	*rate.Limiter
	suppressed int
}

// allow reports whether a message may be written, and if so how many of its kind
// were not since the last.
func (ls *limits) allow(kind string, at time.Time) (allowed bool, suppressed int) {
	ls.mu.Lock()
	defer ls.mu.Unlock()
	if len(ls.kinds) >= maxLogKinds && ls.kinds[kind] == nil {
		kind = "" // the rest share one limit
	}
	l := ls.kinds[kind]
	if l == nil {
		l = &limit{Limiter: rate.NewLimiter(rate.Every(logInterval), logBurst)}
		ls.kinds[kind] = l
	}
	if !l.AllowN(at, 1) {
		l.suppressed++
		return false, 0
	}
	suppressed, l.suppressed = l.suppressed, 0
	return true, suppressed
}

// Spooler writes from a goroutine of its own, so that a stalled pipe or terminal
// holds up nobody. What does not fit in its queue is lost.
type Spooler struct {
	queue  chan spooled
	failed chan struct{}
}

// spooled is text to write, or a request to be told when all before it is written.
type spooled struct {
	text    []byte
	reached chan struct{}
}

// NewSpooler returns a spooler to w, which lasts as long as the process.
func NewSpooler(w io.Writer) *Spooler {
	s := &Spooler{queue: make(chan spooled, maxUnwritten), failed: make(chan struct{})}
	fail := sync.OnceFunc(func() { close(s.failed) })
	go func() {
		for item := range s.queue {
			if item.reached != nil {
				close(item.reached)
			} else if _, err := w.Write(item.text); err != nil {
				fail()
			}
		}
	}()
	return s
}

// Write never blocks and never fails.
func (s *Spooler) Write(p []byte) (int, error) {
	select {
	case s.queue <- spooled{text: bytes.Clone(p)}:
	default:
	}
	return len(p), nil
}

// Failed is closed once a write has failed.
func (s *Spooler) Failed() <-chan struct{} { return s.failed }

// Flush waits up to a second for the queue to be written.
func (s *Spooler) Flush() {
	reached, late := make(chan struct{}), time.After(flushTimeout)
	select {
	case s.queue <- spooled{reached: reached}:
	case <-late:
		return
	}
	select {
	case <-reached:
	case <-late:
	}
}

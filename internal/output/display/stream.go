package display

import (
	"fmt"
	"io"
	"net/http"
	"time"

	"beamwind/internal/output"
)

const (
	pollEvery  = 500 * time.Millisecond
	heartbeat  = time.Second
	stallAfter = 5 * time.Second
	// pace is the least time between two writes to one client, which bounds the
	// work that a fast replay gives a browser.
	pace = 250 * time.Millisecond
)

// serveStream sends the board as server-sent events: all of it first, then what
// changes. Each batch ends with a "feed" event that says whether it is live.
//
// A client that adds "?poll" is never refused. Where there is no room for its stream
// it gets one batch, and asks again.
func (s *Server) serveStream(w http.ResponseWriter, r *http.Request) {
	who := viewerOf(r)
	canPoll := r.URL.Query().Has("poll")
	streams := s.viewers.enter(who, canPoll)
	if streams {
		defer s.viewers.leave(who)
	} else if !canPoll {
		w.Header().Set("Retry-After", "5")
		w.Header().Set("Connection", "close")
		writeError(w, http.StatusServiceUnavailable, "too many displays are open")
		return
	}

	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // tells nginx not to hold events back
	if r.Method == http.MethodHead {
		return
	}
	sent, resumed := s.board.resume(r.Header.Get("Last-Event-ID"))
	if !resumed {
		writeEvent(w, "hello", s.helloPayload())
	}
	if !streams {
		v := s.board.since(sent, time.Now())
		writeBatch(w, v)
		fmt.Fprintf(w, "id: %s\nretry: %d\n", s.board.bookmark(v.version), pollEvery.Milliseconds())
		writeEvent(w, "pause", []byte("{}"))
		return
	}

	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Time{}) // the request is read, and the reply has no end
	for {
		v := s.board.since(sent, time.Now())
		sent = v.version
		_ = control.SetWriteDeadline(time.Now().Add(stallAfter)) // a broken connection shows in Flush
		writeBatch(w, v)
		if err := control.Flush(); err != nil {
			s.log.Debug("display: client dropped", "client", who.address, "error", err)
			return
		}
		time.Sleep(pace)
		select {
		case <-v.changed:
		case <-time.After(heartbeat):
		case <-r.Context().Done():
			return
		}
	}
}

func writeBatch(w io.Writer, v view) {
	for _, m := range v.messages {
		switch {
		case m.isAlert():
			writeEvent(w, "alert", m.payload)
		case m.topic != output.TopicState || v.live():
			writeEvent(w, m.topic, m.payload)
		}
	}
	if v.live() {
		writeEvent(w, "feed", fmt.Appendf(nil, `{"live":true,"for_ms":%d}`, v.liveFor.Milliseconds()))
	} else {
		writeEvent(w, "feed", fmt.Appendf(nil, `{"live":false,"cause":%q}`, v.silence))
	}
}

func writeEvent(w io.Writer, name string, data []byte) {
	fmt.Fprintf(w, "event: %s\ndata: %s\n\n", name, data)
}

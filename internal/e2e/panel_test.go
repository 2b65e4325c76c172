//go:build linux

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

// alertPanel is the far end of a TCP output.
type alertPanel struct {
	t     *testing.T
	conn  net.Conn
	lines *bufio.Scanner
}

// await reads on to a sentence that holds want.
func (p *alertPanel) await(want string) string {
	p.t.Helper()
	testenv.Check(p.t, p.conn.SetReadDeadline(time.Now().Add(time.Minute)))
	for p.lines.Scan() {
		line := p.lines.Text()
		if len(line)+len("\r\n") > 82 {
			p.t.Errorf("%q is too long", line)
		}
		if strings.Contains(line, want) {
			return line
		}
	}
	p.t.Fatalf("no sentence with %q: %v", want, p.lines.Err())
	return ""
}

func sendSentences(t *testing.T, w io.Writer, bodies ...string) {
	t.Helper()
	for _, body := range bodies {
		_, err := w.Write(sentence("%s", body))
		testenv.Check(t, err)
	}
}

func TestAlertPanelSeesAndAnswersAnAlarm(t *testing.T) {
	t.Parallel()
	server, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	testenv.Check(t, err)
	defer server.Close()
	r := newRig(t, "[[output]]", `name = "panel"`, fmt.Sprintf("tcp = %q", server.Addr()), "wind = true")
	w := r.watch()
	r.port.blow(hurricane)
	daemon := r.start(fast)
	testenv.Check(t, server.SetDeadline(time.Now().Add(time.Minute)))
	conn, err := server.Accept()
	testenv.Check(t, err)
	defer conn.Close()
	panel := &alertPanel{t, conn, bufio.NewScanner(conn)}

	if line := panel.await(",B,A,V,BWD,10004,1,"); !strings.Contains(line, ",STABILITY LIMIT*") {
		t.Errorf("the alarm is %s", line)
	}
	panel.await(",T,87.") // 45 m/s in knots, without the ship's 14

	sendSentences(t, conn, "CAACN,,BWD,10004,1,O,C")
	panel.await(",BWD,10004,1,O*") // refused, as the panel has no heartbeat
	sendSentences(t, conn, "CAHBT,60,A,0", "CAACN,,BWD,10004,1,O,C")
	panel.await(",B,A,O,BWD,10004,")
	w.alert("stability-limit", advisor.Transferred)
	sendSentences(t, conn, "CAHBT,60,V,1")
	panel.await(",B,A,V,BWD,10004,")

	sendSentences(t, r.port, "CAACN,,BWD,10004,1,A,C") // as through a multiplexer
	panel.await(",B,A,A,BWD,10004,")
	w.alert("stability-limit", advisor.Acknowledged)

	daemon.stop()
	r.verify()
	if exported := beamwind(t, "export", r.history).succeed(); !strings.Contains(exported, "panel CA on panel") {
		t.Error("the history does not say who acknowledged")
	}
}

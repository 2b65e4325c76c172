package main

// Each folder in testdata/released is named for the commit of a release, and lists the names that
// its users rely on. The program may gain names, but a line of those lists must never stop being true.
// The exported Go API is compared with the same commits in .ci/run.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"beamwind/advisor"
	"beamwind/internal/config"
	"beamwind/internal/output/question"
	"beamwind/internal/output/status"
	"beamwind/internal/testenv"
	"beamwind/internal/tools/check"
)

const releasesDir = "testdata/released"

// releases returns the commit of each release.
func releases(t *testing.T) []string {
	t.Helper()
	var commits []string
	for _, entry := range testenv.Must(os.ReadDir(releasesDir)) {
		if entry.IsDir() {
			commits = append(commits, entry.Name())
		}
	}
	if len(commits) == 0 {
		t.Fatalf("%s holds no release", releasesDir)
	}
	return commits
}

// listOf returns the lines of one release's list, without its comments.
func listOf(t *testing.T, release, list string) []string {
	t.Helper()
	data := testenv.Must(os.ReadFile(filepath.Join(releasesDir, release, list+".txt")))
	lines := slices.DeleteFunc(strings.Split(string(data), "\n"), func(line string) bool {
		return line == "" || strings.HasPrefix(line, "#")
	})
	if len(lines) == 0 {
		t.Fatalf("the list %s of release %s is empty", list, release)
	}
	return lines
}

// released returns the lines that any release has in a list, each once.
func released(t *testing.T, list string) []string {
	t.Helper()
	var lines []string
	for _, release := range releases(t) {
		lines = append(lines, listOf(t, release, list)...)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// wantReleased fails for each line of a list that is not among the present ones.
func wantReleased(t *testing.T, list string, present []string) {
	t.Helper()
	for _, line := range released(t, list) {
		if !slices.Contains(present, line) {
			t.Errorf("%s: a release has %q, which is gone or changed", list, line)
		}
	}
}

// beamwind prepares the program, which TestMain has put on the path.
func beamwind(t *testing.T, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "beamwind", args...)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// printed runs the program and returns its standard output.
func printed(t *testing.T, args ...string) string {
	t.Helper()
	out, err := beamwind(t, args...).Output()
	if err != nil {
		t.Fatalf("beamwind %s: %v", strings.Join(args, " "), err)
	}
	return string(out)
}

// matches returns the first group of every match.
func matches(pattern, text string) []string {
	var groups []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) {
	var present []string
	addFlags := func(command, help string) {
		present = append(present, command)
		_, flags, _ := strings.Cut(help, "\nFlags:")
		for _, flag := range slices.Concat(matches(`(?m)^  (-\w),`, flags), matches(`(?m)^  ....(--[\w-]+)`, flags)) {
			present = append(present, command+" "+flag)
		}
	}
	help := printed(t, "--help")
	addFlags("beamwind", help)
	for _, name := range matches(`(?m)^  ([a-z-]+)  `, help) {
		addFlags("beamwind "+name, printed(t, name, "--help"))
	}
	wantReleased(t, "command-line", present)
}

func TestReleasedConfigurationKeysRemain(t *testing.T) {
	// A line of the list is the headers above a key, then the key. Its value may be refused, but not its name.
	unknown := func(line string) bool {
		_, err := config.Parse("ship.toml", []byte(strings.ReplaceAll(line, " ", "\n")+" = 1\n"))
		return err != nil && strings.Contains(err.Error(), "unknown key")
	}
	for _, line := range released(t, "configuration") {
		if unknown(line) {
			t.Errorf("a release has the key %s, which is now unknown", line)
		}
		if !unknown(line + "_misspelt") {
			t.Errorf("a misspelling of %s is not reported as an unknown key, so this test cannot judge it", line)
		}
	}
}

// jsonFields returns the path and the JSON type of every field under t. A field that may be left out says so.
func jsonFields(path string, t reflect.Type, note string) []string {
	if t.Kind() == reflect.Pointer {
		return jsonFields(path, t.Elem(), note)
	}
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		return jsonFields(path+"[]", t.Elem(), note)
	}
	if t.Kind() != reflect.Struct || t.Implements(reflect.TypeFor[json.Marshaler]()) {
		return []string{path + " " + jsonType(t) + note}
	}
	var fields []string
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		switch {
		case field.Anonymous && name == "":
			fields = append(fields, jsonFields(path, field.Type, note)...)
		case !field.IsExported() || name == "-":
		case strings.Contains(options, "omit"):
			fields = append(fields, jsonFields(path+"."+name, field.Type, " (optional)")...)
		default:
			fields = append(fields, jsonFields(path+"."+name, field.Type, note)...)
		}
	}
	return fields
}

func jsonType(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case t == reflect.TypeFor[advisor.Number]() || t == reflect.TypeFor[advisor.Coordinate]():
		return "number"
	case zero.CanInt() || zero.CanUint() || zero.CanFloat():
		return "number"
	case t.Kind() == reflect.String:
		return "string"
	}
	return t.String()
}

func TestReleasedJSONFieldsRemain(t *testing.T) {
	wantReleased(t, "json", slices.Concat(
		jsonFields("state", reflect.TypeFor[advisor.State](), ""),
		jsonFields("alert", reflect.TypeFor[advisor.Alert](), ""),
		jsonFields("ship", reflect.TypeFor[advisor.Description](), ""),
		jsonFields("polar", reflect.TypeFor[advisor.Polar](), ""),
		jsonFields("command", reflect.TypeFor[advisor.Command](), ""),
		jsonFields("reply", reflect.TypeFor[status.Reply](), ""),
		jsonFields("question", reflect.TypeFor[question.Question](), ""),
		jsonFields("answer", reflect.TypeFor[question.Answer](), ""),
		jsonFields("status", reflect.TypeFor[status.Status](), ""),
		jsonFields("check", reflect.TypeFor[check.Result](), ""),
	))
}

func TestReleasedCSVColumnsKeepTheirPlaces(t *testing.T) {
	ferry := filepath.Join(testenv.Root(t), "configs", "ferry.toml")
	log := filepath.Join(t.TempDir(), "storm.nmea")
	if err := os.WriteFile(log, []byte(printed(t, "sim", "storm", "--duration", "5s")), 0o600); err != nil {
		t.Fatal(err)
	}
	header := func(args ...string) []string {
		line, _, _ := strings.Cut(printed(t, append(args, "--config", ferry, "--format", "csv")...), "\n")
		return strings.Split(line, ",")
	}
	wantFirst := func(list string, columns []string) {
		for _, release := range releases(t) {
			want := listOf(t, release, list)
			if len(columns) < len(want) || !slices.Equal(columns[:len(want)], want) {
				t.Errorf("%s: the columns are\n%q\nand must begin with those of release %s:\n%q", list, columns, release, want)
			}
		}
	}
	wantFirst("csv-polar", header("calc", "--wind", "30kn", "--polar"))
	states := header("replay", log)
	wantFirst("csv-states", states)
	if last := states[len(states)-1]; last != "alerts" {
		t.Errorf("the last column is %s, and the releases promise alerts", last)
	}
}

// startDemo runs the demo until the test ends, and returns the URLs of its display and its broker.
func startDemo(t *testing.T) (display, broker string) {
	address := testenv.FreeAddress(t)
	cmd := beamwind(t, "demo", "--listen", address, "--http", "127.0.0.1:0", "--speed", "50", "--history", t.TempDir())
	out := testenv.Must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test's context kills it
	for lines := bufio.NewScanner(out); lines.Scan(); {
		if urls := matches(`(http://[\d.:]+)`, lines.Text()); len(urls) > 0 {
			go func() { _, _ = io.Copy(io.Discard, out) }()
			return urls[0], "tcp://" + address
		}
	}
	t.Fatal("the demo did not say where its display is")
	return "", ""
}

// request returns the status of an HTTP request, and the body unless it is an endless stream.
func request(t *testing.T, method, url, body string) (int, []byte) {
	t.Helper()
	r := testenv.Must(http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body)))
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if strings.HasPrefix(response.Header.Get("Content-Type"), "text/event-stream") {
		return response.StatusCode, nil
	}
	return response.StatusCode, testenv.Must(io.ReadAll(response.Body))
}

// sampleBodies holds a valid message for each topic that the daemon reads. A POST route has the same name.
var sampleBodies = map[string]string{
	"command":  `{"command": "silence"}`,
	"question": `{"question": "loading", "loading": {"gm_m": 1.5}}`,
}

// wantReleasedRoutes requests each route. In a route, FROM and TO stand for an hour before and after now.
func wantReleasedRoutes(t *testing.T, display string, now time.Time) {
	t.Helper()
	span := strings.NewReplacer("FROM", now.Add(-time.Hour).Format(time.RFC3339), "TO", now.Add(time.Hour).Format(time.RFC3339))
	for _, route := range released(t, "routes") {
		method, path, _ := strings.Cut(route, " ")
		code, body := request(t, method, display+span.Replace(path), sampleBodies[strings.TrimPrefix(path, "/api/")])
		if code != http.StatusOK && code != http.StatusNoContent {
			t.Errorf("%s answers %d: %s", route, code, body)
		}
	}
}

func TestReleasedTopicsRoutesAlertsAndFlagsRemain(t *testing.T) {
	display, broker := startDemo(t)
	// The built-in broker can lose a message for a client that is subscribing just then.
	// By the second state, the daemon's opening messages are stored.
	early := testenv.NewClient(t, broker, "beamwind/demo/state")
	early.Next("beamwind/demo/state")
	early.Next("beamwind/demo/state")
	client := testenv.NewClient(t, broker, "beamwind/demo/#")
	for topic, body := range sampleBodies {
		client.Publish("beamwind/demo/"+topic, body, false)
	}
	for _, topic := range released(t, "topics") {
		client.Next(topic)
	}

	// The demo raises its first alert within a minute. The history then has states on disk for a report.
	change := testenv.Decode[advisor.Alert](t, client.Next("beamwind/demo/events").Payload)
	wantReleasedRoutes(t, display, change.Time)
	get := func(path string) []byte {
		_, body := request(t, http.MethodGet, display+path, "")
		return body
	}
	wantReleased(t, "metrics", matches(`(?m)^# TYPE (.*)`, string(get("/metrics"))))
	wantReleased(t, "trends", matches(`"(\w+)":`, string(get("/api/trends"))))

	var alerts, flags []string
	for _, a := range testenv.Decode[[]advisor.Alert](t, get("/api/alerts")) {
		alerts = append(alerts, fmt.Sprintf("%d %s %s", a.ID, a.Key, a.Priority))
		client.Next("beamwind/demo/alerts/" + a.Key)
	}
	wantReleased(t, "alerts", alerts)
	for _, f := range testenv.Decode[advisor.Description](t, get("/api/ship")).Flags {
		flags = append(flags, string(f.Flag))
	}
	wantReleased(t, "flags", flags)
}

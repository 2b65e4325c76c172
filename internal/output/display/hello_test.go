package display

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"beamwind/advisor"
	"beamwind/internal/testenv"
)

func schemaPath(t *testing.T, name string) string {
	return filepath.Join(testenv.Root(t), "docs", "schemas", name+".schema.json")
}

// advisorKeys returns the key of every alert that the advisor has.
func advisorKeys() []string {
	var keys []string
	for _, a := range testenv.Must(advisor.New(advisor.DefaultConfig())).Alerts() {
		keys = append(keys, a.Key)
	}
	return keys
}

func TestHelloFitsItsSchema(t *testing.T) {
	t.Parallel()
	schema := testenv.Must(jsonschema.NewCompiler().Compile(schemaPath(t, "hello")))
	payload := serve(t, Options{}).helloPayload()
	testenv.Check(t, schema.Validate(testenv.Must(jsonschema.UnmarshalJSON(bytes.NewReader(payload)))))
	for subject := range alertKeys {
		if !slices.Contains(schema.Properties["alert_keys"].Required, subject) {
			t.Errorf("the schema does not require the subject %s", subject)
		}
	}
}

func TestHelloNamesOnlyAlertsThatTheAdvisorHas(t *testing.T) {
	t.Parallel()
	known := advisorKeys()
	for subject, keys := range alertKeys {
		for _, key := range keys {
			if !slices.Contains(known, key) {
				t.Errorf("%s: there is no alert %s", subject, key)
			}
		}
	}
}

func TestEveryGoverningSubjectHasAlerts(t *testing.T) {
	t.Parallel()
	state := testenv.Must(jsonschema.NewCompiler().Compile(schemaPath(t, "state")))
	for _, value := range state.Properties["governing"].Properties["subject"].Enum.Values {
		if subject, named := value.(string); named && len(alertKeys[subject]) == 0 {
			t.Errorf("hello gives no alerts for %s", subject)
		}
	}
}

func TestPageHasNoCopyOfAnAlertKey(t *testing.T) {
	t.Parallel()
	// These texts are spelled like an alert's key, and mean something else.
	allowed := map[string]string{
		"page/rose.js":    "counter-rudder", // a verdict of the polar
		"page/capsize.js": "heel",           // a subject of alertKeys
	}
	keys := advisorKeys()
	for _, name := range pageFiles() {
		text := string(testenv.Must(page.ReadFile(name)))
		for _, key := range keys {
			if key != allowed[name] && strings.Contains(text, `"`+key+`"`) {
				t.Errorf("%s names the alert %s: add a subject to alertKeys, and use that", name, key)
			}
		}
	}
}

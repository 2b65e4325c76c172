package config

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"beamwind/configs"
	"beamwind/internal/testenv"
	"beamwind/model"
)

func mustParse(t *testing.T, text string) *Config {
	t.Helper()
	c, err := Parse("ship.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestFerryLoadsInSI(t *testing.T) {
	dir := filepath.Join(testenv.Root(t), "configs")
	c, err := Load(filepath.Join(dir, "ferry.toml"))
	if err != nil || len(c.Warnings) > 0 {
		t.Fatal(err, c)
	}
	ship := c.Advisor.Ship
	loaded := ship.Conditions[0]
	for _, v := range []struct{ got, want any }{
		{c.ShipID, "ferry"},
		{ship.BowThruster, model.Thruster{ThrustN: 250e3, ForwardM: 62}},
		{loaded.DisplacementKg, 21e6},
		{len(loaded.GZ), 13},
		{loaded.GZ[6].LeverM, 0.65},
		{math.Abs(loaded.GZ[6].HeelRad-math.Pi/6) < 1e-15, true},
		{loaded.Windage.Model, model.Blendermann},
		{*loaded.Windage.CentroidForwardM, 0.0},
		{loaded.Windage.AboveDeckAreaM2 == nil, true},
		{c.Advisor.Anemometers[0].Mounting.HeightM, 38.0},
		{c.Inputs[0], Input{Name: "bridge", Endpoint: Endpoint{Serial: "/dev/ttyUSB0", Baud: 4800}, ReopenAfter: 30 * time.Second}},
		{c.MQTT.URL, "tcp://127.0.0.1:1883"},
		{c.History, History{filepath.Join(dir, "history"), 4 << 30}},
	} {
		if v.got != v.want {
			t.Errorf("got %v, want %v", v.got, v.want)
		}
	}
}

func TestFerryAsSavedOnWindows(t *testing.T) {
	text := strings.Replace(string(configs.Ferry), "Example Ferry", "Bjørnøy", 1)
	want := mustParse(t, text)
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	wide := "\xFF\xFE"
	for _, r := range crlf {
		wide += string([]byte{byte(r), 0})
	}
	for name, saved := range map[string]string{"mark": "\uFEFF" + crlf, "UTF-16": wide, "Windows-1252": strings.ReplaceAll(crlf, "ø", "\xF8")} {
		got := mustParse(t, saved)
		if !reflect.DeepEqual(got.Advisor, want.Advisor) || (len(got.Warnings) > 0) != (name == "Windows-1252") {
			t.Errorf("%s gives %+v", name, got)
		}
	}
}

func TestLargeFileIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ship.toml")
	if err := os.WriteFile(path, []byte(strings.Repeat("#\n", MaxFileBytes/2)+string(configs.Ferry)), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(path); err == nil || !strings.Contains(err.Error(), "limit of 1 MB") {
		t.Errorf("got error %v", err)
	}
}

func TestIDComesFromTheName(t *testing.T) {
	for name, want := range map[string]string{
		"M/S Bjørnøy": "m-s-bjornoy", "Île d'Ré #2 +": "ile-d-re-2", "새누리": "ship", "": "ship",
	} {
		if got := deriveID(name, "ship"); got != want || topicLevel(got) != "" {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}

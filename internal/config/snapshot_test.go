package config

import (
	"reflect"
	"testing"

	"beamwind/configs"
)

func wantRoundTrip(t *testing.T, c *Config) {
	t.Helper()
	snapshot := c.Snapshot()
	again, err := Parse("/elsewhere/snapshot", snapshot)
	if err != nil {
		t.Fatalf("%v\n%s", err, snapshot)
	}
	got := []any{again.ShipID, again.Advisor, again.Inputs, again.Outputs}
	if want := []any{c.ShipID, c.Advisor, c.Inputs, c.Outputs}; !reflect.DeepEqual(got, want) {
		t.Errorf("got\n%+v\nwant\n%+v\nfrom\n%s", got, want, snapshot)
	}
}

func TestSnapshotGivesTheSameConfiguration(t *testing.T) {
	wantRoundTrip(t, Default())
	c := mustParse(t, string(configs.Ferry))
	wantRoundTrip(t, c)
	c.Inputs[0].Endpoint = Endpoint{} // as the demonstration has it
	wantRoundTrip(t, c)
}

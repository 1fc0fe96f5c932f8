package arcs

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestNamesTellSuppliesFromDemands(t *testing.T) {
	for name, want := range map[string]string{
		"SUP1": "supply", "c_u_Supply(3)_": "supply", "x.factory": "supply", "sup": "supply",
		"dem[2]": "demand", "9Destination": "demand", "é_sink": "demand",
		"": "", "super": "", "resource": "", "demo": "", "plant_to_market": "", "s212_CSP_1": "",
	} {
		got := ""
		if supply, ok := nameSays([]byte(name)); ok && supply {
			got = "supply"
		} else if ok {
			got = "demand"
		}
		assert.Equal(t, want, got, name)
	}
}

package formattest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// Reading is a file, with "|" for a line end, and what it means.
type Reading struct {
	Name, Text string
	Want       string // as Describe gives it
	Warning    string // part of the warnings, or empty if there must be none
}

// CheckReadings checks that each file is read as it should be.
func CheckReadings(t *testing.T, f Format, readings []Reading) {
	for _, r := range readings {
		t.Run(r.Name, func(t *testing.T) {
			p, warnings := f.MustRead(t, strings.ReplaceAll(r.Text, "|", "\n"))
			assert.Equal(t, r.Want, Describe(p))
			assert.Contains(t, warnings, r.Warning)
			assert.Equal(t, r.Warning == "", warnings == "", warnings)
		})
	}
}

// CheckRefusals checks that each file, with "|" for a line end, gives an error
// that holds the text beside it.
func CheckRefusals(t *testing.T, f Format, causes map[string]string) {
	for text, cause := range causes {
		_, err := f.Read(strings.NewReader(strings.ReplaceAll(text, "|", "\n")), nil)
		assert.ErrorContains(t, err, cause, text)
	}
}

package textio

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseFloatAgreesWithStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		value := rng.NormFloat64() * math.Pow(10, float64(rng.IntN(30)-10))
		text := strconv.FormatFloat(value, "ffe"[rng.IntN(3)], rng.IntN(18), 64)
		want, err := strconv.ParseFloat(text, 64)
		require.NoError(t, err)
		got, ok := ParseFloat([]byte(text))
		require.True(t, ok && got == want, text)

		got, ok = ParseFloat(AppendFloat(nil, value))
		require.True(t, ok && got == value, value)
	}
}

func TestParseFloatSpellings(t *testing.T) {
	for text, want := range map[string]float64{
		"+5": 5, "-.5": -0.5, "5.": 5, "1E+2": 100, "Inf": math.Inf(1), "-INFINITY": math.Inf(-1), "1e999": math.Inf(1),
	} {
		got, ok := ParseFloat([]byte(text))
		assert.True(t, ok && got == want, text)
	}
	for _, text := range []string{"", "-", ".", "-.", "nan", "0x1p2", "1_0", "1,5", "1.2.3", "1e", " 1", "--1"} {
		_, ok := ParseFloat([]byte(text))
		assert.False(t, ok, text)
	}
	long := []byte("1.2345678901234567890123456789012345678901234567890e-7")
	assert.Zero(t, testing.AllocsPerRun(10, func() { ParseFloat(long) }))
}

func TestRoundedInteger(t *testing.T) {
	for text, want := range map[string]bool{
		"9007199254740992": false, "9007199254740993": true, "-09007199254740993.00": true,
		"9007199254740994": false, "1e23": false, "0.1": false, "inf": false,
	} {
		value, _ := ParseFloat([]byte(text))
		assert.Equal(t, want, RoundedInteger([]byte(text), value), text)
	}
}

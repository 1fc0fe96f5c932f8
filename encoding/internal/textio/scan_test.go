package textio

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

// longText has enough lines for several threads, with every kind of line end.
func longText(rng *rand.Rand, middle, end string) string {
	var text strings.Builder
	for k := range 5 * soloLines {
		text.WriteString(strings.Repeat("x", rng.IntN(40)) + []string{"\n", "\r\n", "y\ry\n"}[rng.IntN(3)])
		if k == 3*soloLines {
			text.WriteString(middle)
		}
	}
	return text.String() + end
}

func TestThreadsScanTheLinesThatNextGives(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	rng := rand.New(rand.NewPCG(1, 1))
	for name, text := range map[string]string{
		"plain":       longText(rng, "", ""),
		"unended":     longText(rng, "", "last"),
		"a long line": longText(rng, strings.Repeat("z", 20*blockSize), ""),
		"binary":      longText(rng, "ab\x00", ""),
	} {
		want, got := NewLines(strings.NewReader(text)), NewLines(iotest.HalfReader(strings.NewReader(text)))
		err := Scan(got, func(line []byte, copied *string) { *copied = string(line) }, func(line []byte, copied *string) error {
			if next, ok := want.Next(); !ok || string(next) != string(line) || *copied != string(line) || want.Number() != got.Number() {
				return got.Errorf("differs")
			}
			return nil
		})
		require.NoError(t, err, name)
		_, more := want.Next()
		require.False(t, more, name)
		require.Equal(t, want.Err(), got.Err(), name)
		require.Equal(t, want.Unended(), got.Unended(), name)
	}
}

func TestThreadsStopAtTheFirstError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	lines := NewLines(strings.NewReader(longText(rand.New(rand.NewPCG(1, 2)), "", "")))
	const faulty = 2*soloLines + 7
	fault := errors.New("fault")
	err := Scan(lines, func([]byte, *int) {}, func([]byte, *int) error {
		if lines.Number() >= faulty {
			return fault
		}
		return nil
	})
	require.ErrorIs(t, err, fault)
	require.Equal(t, faulty, lines.Number())
}

package nl_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/nl"
	"github.com/sideflow/sideflow/network"
)

var format = formattest.Format{
	Read: func(r io.Reader, warn func(string)) (*network.Model, error) {
		return nl.Read(r, nl.Options{Relax: true, Warn: warn})
	},
}

// In these tables "|" stands for a line end.
const (
	// Two variables, a row, an objective and a defined variable. Line 17 comes next.
	start  = "g3 1 1 0|2 1 1 0 0|0 1|0 0|0 0 0|0 0 0 1|0 0 0 0 0|0 0|0 0|0 0 0 1 0|b|2 0|2 0|r|0 1 9|O0 0|"
	sample = start + "n5 # a constant|V2 1 0|0 2|n1|C0|o54|3|o2|n3|v2|o3|o16|v1|n4|o1|s2|v0|J0 1|1 1|S4 1 ref|0 0.5|d1|0 2|G0 1|1 7|"
)

func lines(text string) *strings.Reader {
	return strings.NewReader(strings.ReplaceAll(text, "|", "\n"))
}

func TestRead(t *testing.T) {
	formattest.CheckReadings(t, format, []formattest.Reading{
		// The row is 3(2x + 1) - y/4 + (2 - x) + y.
		{Name: "linear expressions", Text: sample, Want: "min 0 x1 7 x2 +5; r1: 5 x1 0.75 x2 in [-4,4]"},
		{Name: "terms that cancel", Text: start + "o2|v1|l2|C0|o0|v0|n0|J0 2|0 -1|1 0|", Want: "min 0 x1 2 x2; r1: in [1,9]"},
		{Name: "an old header, a binary and huge bounds", Text: "g|2 0 0|0 0|0 0|0 0|0 0|1 0|0 0|0 0|0 0 0 0 0|b|0 -1e20 Infinity|3|",
			Want: "min 0 x1 0 x2; x1 in [-Inf,+Inf]; x2 in [0,1]"},
		{Name: "no last line end", Text: start + "n12", Want: "min 0 x1 0 x2 +12; r1: in [1,9]", Warning: "line 17: the last line has no end"},
		{Name: "two objectives", Text: strings.Replace(start, "2 1 1", "2 1 2", 1) + "n1|O1 1|n2|G1 1|0 3|", Warning: "first of the 2 objectives",
			Want: "min 0 x1 0 x2 +1; r1: in [1,9]"},
	})
}

func TestReadRefuses(t *testing.T) {
	formattest.CheckRefusals(t, format, map[string]string{
		"":                                  "the file is empty",
		"ROWS|":                             "line 1: an .nl file starts with",
		"g3 1 1 0|2000000000 1 1|":          "line 2: the count, 2000000000, is not between",
		start:                               "line 16: the file ends early",
		start + "n1,5|":                     `line 17: "1,5" is not a number`,
		start + "n1 000|":                   `line 17: unexpected "000"`,
		start + "n1e999|":                   "the objective has a number that is not finite",
		start + "n0|C0|o3|v0|n0|":           `line 18: the constraint "r1" has a number that is not finite`,
		start + "n0|C0|n-1e30|":             `line 18: "r1" has a lower bound of +infinity`,
		start + "n0|C1|n0|":                 "line 18: there is no constraint 1",
		start + "n0|J0 1|2 1|":              "line 19: there is no variable 2",
		start + "n0|J0 0|J0 0|":             "line 19: a segment repeats",
		start + "n0|b|":                     "line 18: the bounds are given twice",
		start + "n0|Q|":                     `line 18: unknown segment "Q"`,
		start + "v2|":                       "line 17: variable 2 is used before",
		start + "o44|v0|":                   "line 17: the model has a nonlinear term (exp) in the objective",
		start + "o3|n1|v0|":                 "a division by a variable",
		start + "n0|C0|o2|v0|v1|":           `(a product of variables) in the constraint "r1"`,
		start + "n0|V2 0 0|o5|v0|n2|":       "(a power) in a named expression",
		start + "n0|F0 0 1 gsl|":            "imported functions",
		start + "n0|L0|":                    "logical constraints",
		start + "n0|S0 1 sosno|0 1|":        "special ordered sets",
		start[:len(start)-11] + "5 1 1|":    "complementarity",
		start + strings.Repeat("o16|", 2e4): "nested deeper",
	})
}

func TestEveryFormKeepsTheNumbers(t *testing.T) {
	for seed := range uint64(200) {
		p := formattest.Random(rand.New(rand.NewPCG(seed, 1)))
		for _, f := range forms {
			again, warnings := format.MustRead(t, string(f.write(p)))
			formattest.RequireSame(t, formattest.Open(formattest.Seal(p).Relaxed()), again)
			require.Empty(t, warnings)
		}
	}
}

func TestACutOffFileIsRefused(t *testing.T) {
	for _, f := range forms {
		file := f.write(formattest.Network(4, 6))
		for n := range file {
			warned := false
			_, err := nl.Read(bytes.NewReader(file[:n]), nl.Options{Warn: func(string) { warned = true }})
			inLastLine := f.order == nil && bytes.Count(file[n:], []byte("\n")) == 1
			require.True(t, err != nil || inLastLine && warned, "%q", file[:n])
		}
	}
}

func TestIntegers(t *testing.T) {
	for counts, want := range map[string][]bool{"0 1 0 0 0": {false, true}, "1 1 0 0 0": {true, true}, "0 0 0 1 0": {true, false}} {
		text := strings.Replace(sample, "0 0 0|0 0 0 1|0 0 0 0 0", "1 0 0|0 0 0 1|"+counts, 1)
		m, err := nl.Read(lines(text), nl.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, formattest.Open(m).Whole, counts)
		relaxed, err := nl.Read(lines(text), nl.Options{Relax: true})
		require.NoError(t, err)
		assert.Equal(t, m.Relaxed(), relaxed)
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ rows, columns, want, warning string }{
		{"need['a b']\r|cost\r|", "x[1]|x[2]", "need['a b'] cost x[2]", ""},
		{"a|b|c|", "x|y|", "r1  y", "more than the model needs"},
		{"a|", "x|", "a  x2", "there are 1, and the model needs 2"},
		{"a|", "x|x|", "a  x2", `"x" comes twice`},
	} {
		warning := ""
		m, err := nl.Read(lines(sample), nl.Options{RowNames: lines(c.rows), ColumnNames: lines(c.columns), Warn: func(w string) { warning = w }})
		require.NoError(t, err)
		assert.Equal(t, c.want, m.RowName(0)+" "+formattest.Open(m).ObjectiveName+" "+m.ColumnName(1))
		assert.Contains(t, warning, c.warning)
		assert.Equal(t, c.warning == "", warning == "")
	}
}

func TestASmallFileTakesLittleMemory(t *testing.T) {
	doubling := "g|1 0 0|0 0|0 0|0 0|0 0|0 0|0 0|0 0|60 0 0 0 0|"
	for k := range 60 {
		doubling += fmt.Sprintf("V%d 0 0|o0|v%d|v%d|", k+1, k, k)
	}
	for text, most := range map[string]uint64{
		"g|1000000000 1000000000 1|0 0|0 0|0 0|0 0|0 0|2000000000 0|0 0|0 0 0 0 0|J999999999 1000000000|999999999 1|": 1 << 20,
		doubling: 1 << 29,
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := nl.Read(lines(text), nl.Options{})
		runtime.ReadMemStats(&after)
		assert.Error(t, err)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, most)
	}
}

func TestWriteSolution(t *testing.T) {
	header, err := nl.ReadHeader(lines(sample))
	require.NoError(t, err)
	var text strings.Builder
	require.NoError(t, nl.WriteSolution(&text, header, &network.Solution{Status: network.Stopped, Values: []float64{0.1, 2}}, "Options\n\n"+strings.Repeat("é", 900)))
	message, rest, _ := strings.Cut(text.String(), "\n")
	assert.Regexp(t, `^stopped Options é{200,250}\.\.\.$`, message)
	assert.Equal(t, "\nOptions\n3\n1\n1\n0\n1\n0\n2\n2\n0.1\n2\nobjno 0 400\n", rest)

	assert.Error(t, nl.WriteSolution(io.Discard, header, &network.Solution{Values: []float64{1}}, ""))
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(strings.ReplaceAll(sample, "|", "\n")))
	for _, form := range forms {
		f.Add(form.write(formattest.Network(2, 2)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		rewritten := format
		rewritten.Write = func(w io.Writer, m *network.Model, _ func(string)) error {
			_, err := w.Write(forms[1].write(formattest.Open(m)))
			return err
		}
		formattest.CheckAnyInput(t, rewritten, file)
	})
}

package dimacs_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/dimacs"
	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

const (
	minFile = "p min 3 4\nn 1 2.5\nn 3 -2.5\na 1 2 0 -1 3\na 2 3 -2 inf 0.1\na 2 2 0 4 -1\na 1 2 -inf -1 1000000000000000000\n"
	maxFile = "p max 3 3\nn 1 s\nn 3 t\na 1 2 4\na 2 3 -1\na 2 1 7\n"
	asnFile = "p asn 3 2\nn 2\na 2 1 5\na 2 3 -4\n"
)

var inf = math.Inf(1)

func read(t *testing.T, text string) (*network.Model, *lp.Problem) {
	t.Helper()
	m, err := dimacs.Read(strings.NewReader(text), dimacs.Options{})
	require.NoError(t, err)
	return m, (*lp.Sealed)(m).Open()
}

func TestReadMin(t *testing.T) {
	_, p := read(t, minFile)
	assert.Equal(t, &lp.Problem{
		Matrix:   lp.Matrix{Start: []int32{0, 2, 4, 4, 6}, Index: []int32{0, 1, 1, 2, 0, 1}, Value: []float64{1, -1, 1, -1, 1, -1}},
		Cost:     []float64{3, 0.1, -1, 1e18},
		Lower:    []float64{0, -2, 0, -inf},
		Upper:    []float64{inf, inf, 4, -1},
		RowLower: []float64{2.5, 0, -2.5},
		RowUpper: []float64{2.5, 0, -2.5},
		ColNames: lp.Names{Prefix: "a"},
		Loops:    []lp.Loop{{Column: 2, Tail: 1, Head: 1, Gain: 1}},
	}, p)

	_, untidy := read(t, "\ufeffc A title\r\n\r\n"+strings.NewReplacer("\n", " \r\n  ", " ", "\t ", "1000000000000000000", "+1E18 c dear").Replace(minFile))
	assert.Equal(t, p, untidy)
}

func TestReadMax(t *testing.T) {
	_, p := read(t, maxFile)
	assert.True(t, p.Maximize)
	assert.Equal(t, []float64{1, 0, -1}, p.Cost)
	assert.Equal(t, []float64{4, inf, 7}, p.Upper)
	assert.Equal(t, []float64{0, 0, -inf}, p.RowLower)
	assert.Equal(t, []float64{inf, 0, 0}, p.RowUpper)
}

func TestReadAssignment(t *testing.T) {
	_, p := read(t, asnFile)
	assert.Equal(t, []float64{5, -4}, p.Cost)
	assert.Equal(t, []float64{-1, 1, -1}, p.RowLower)
	assert.Equal(t, []float64{inf, 1, inf}, p.RowUpper)
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                                 "no problem line",
		"a 1 2 0 1 1":                      "line 1: the problem line",
		"p sp 2 1":                         `line 1: the problem type "sp"`,
		"p min -1 0":                       "line 1: the node count -1",
		"p min 2000000000 1":               "line 1: the node count",
		"p min 900000000 0":                "line 1: of the 900000000 nodes",
		"p min 2 0\np min 2 0":             "line 2: a second problem line",
		"p min 2 0\nx 1":                   "line 2: a line starts with",
		"p min 2 0\nn 1 1\nn 1 2":          "line 3: node 1 is already on line 2",
		"p min 2 0\nn 1 inf":               "line 2: the supply must be finite",
		"p min 2 0\na 1 2 0 1 1":           "line 2: more arcs than the 0",
		"p min 2 2\na 1 2 0 1 1":           "line 2: the file ends after 1 of the 2 arcs",
		"p min 2 1\na 1 3 0 1 1":           "line 2: the head node 3 is not",
		"p min 2 1\na 1.5 2 0 1 1":         "line 2: the tail node 1.5 is not",
		"p min 2 1\na 1 2 0 1":             "line 2: the cost is missing",
		"p min 2 1\na 1 2 0 1 nan":         `line 2: the cost "nan" is not a number`,
		"p min 2 1\na 1 2 0 1 1 0.9":       `line 2: unexpected "0.9"`,
		"p min 2 1\na 1 2 inf inf 1":       "line 2: a lower bound of inf",
		"p max 2 0\nn 1 s":                 "needs a source",
		"p max 2 0\nn 1 s\nn 1 t":          "line 3: node 1 is both",
		"p max 2 0\nn 1 s\nn 2 s":          "line 3: a second source",
		"p max 2 1\nn 1 s\na 1 2 1\nn 2 t": "line 4: node lines must come before",
		"p asn 2 1\nn 1\na 2 1 1":          "line 3: an arc must go from a left node",
	} {
		_, err := dimacs.Read(strings.NewReader(text), dimacs.Options{})
		assert.ErrorContains(t, err, want, "%q", text)
	}
}

func TestReadWarnsOfRoundedInteger(t *testing.T) {
	var warnings []string
	_, err := dimacs.Read(strings.NewReader("p min 2 1\na 1 2 0 1 9007199254740993"),
		dimacs.Options{Warn: func(w string) { warnings = append(warnings, w) }})
	require.NoError(t, err)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0], "line 2")
}

func TestReadAllocatesLittle(t *testing.T) {
	allocated := func(text string) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _ = dimacs.Read(strings.NewReader(text), dimacs.Options{})
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	const arcs = 2_000_000
	assert.Less(t, allocated(fmt.Sprintf("p min 2 %d\n", arcs)+strings.Repeat("a 1 2 0 10 3.5\n", arcs)), uint64(60*arcs))
	assert.Less(t, allocated("p min 1000000000 1000000000\nn 999999999 1\na 1 999999999 0 1 1\n"), uint64(1<<20))
}

func TestWriteReproducesFile(t *testing.T) {
	withNoCapacity := strings.NewReplacer("p m", "c no capacity = 2147483647\np m", "0 -1 3", "0 2147483647 3", "-2 inf", "-2 2147483647", "3 -1\n", "3 2147483647\n")
	for kind, text := range map[dimacs.Kind]string{dimacs.Min: minFile, dimacs.Max: maxFile, dimacs.Assignment: asnFile} {
		m, _ := read(t, text)
		for _, as := range []dimacs.Kind{dimacs.Min, dimacs.Max, dimacs.Assignment} {
			var out bytes.Buffer
			if err := dimacs.Write(&out, m, dimacs.Options{Kind: as}); as == kind {
				assert.NoError(t, err)
				assert.Equal(t, withNoCapacity.Replace(text), out.String())
			} else {
				assert.ErrorContains(t, err, "cannot hold")
				assert.Empty(t, out.String())
			}
		}
	}
}

func TestMinusOneIsNoCapacityOverAnyLowerBound(t *testing.T) {
	_, p := read(t, "p min 2 2\na 1 2 3 -1 1\na 1 2 -3 -1 1\n")
	assert.Equal(t, []float64{inf, -1}, p.Upper)
}

func TestGLPKTakesNoCapacity(t *testing.T) {
	for text, objective := range map[string]string{
		"p min 2 1\nn 1 4\nn 2 -4\na 1 2 1 inf 3\n":                  "12",
		"p min 2 1\nn 1 5e9\nn 2 -5e9\na 1 2 0 inf 1\n":              "5000000000",
		"p min 2 3\na 1 2 0 2e9 -1\na 1 2 0 2e9 -1\na 2 1 0 inf 0\n": "-4000000000",
	} {
		m, p := read(t, text)
		var out bytes.Buffer
		require.NoError(t, dimacs.Write(&out, m, dimacs.Options{}))
		_, again := read(t, out.String())
		assert.Equal(t, p, again)

		path := filepath.Join(t.TempDir(), "flow.min")
		require.NoError(t, os.WriteFile(path, out.Bytes(), 0o600))
		formattest.Run(t, "glpsol", "--mincost", path, "--write", path+".sol")
		solution, err := os.ReadFile(path + ".sol")
		require.NoError(t, err)
		assert.Contains(t, string(solution), " f f "+objective+"\n")
	}
}

func TestWriteRefuses(t *testing.T) {
	for want, spoil := range map[string]func(*lp.Problem){
		"has a constant":       func(p *lp.Problem) { p.Offset = 1 },
		"a1 must be whole":     func(p *lp.Problem) { p.MarkWhole(0) },
		"has fixed costs":      func(p *lp.Problem) { p.Links = []lp.Link{{}} },
		"a1 has a gain":        func(p *lp.Problem) { p.Value[1] = -0.9 },
		"2 is not an equation": func(p *lp.Problem) { p.RowUpper[1] = 1 },
		"3 is a side row":      func(p *lp.Problem) { p.SideRow = []bool{false, false, true} },
		"would read as none":   func(p *lp.Problem) { p.Upper[0] = -1 },
		"a1 is not an arc":     func(p *lp.Problem) { p.Start[1] = 1 },
	} {
		m, p := read(t, minFile)
		spoil(p)
		assert.ErrorContains(t, dimacs.Write(&bytes.Buffer{}, m, dimacs.Options{}), want)
	}
}

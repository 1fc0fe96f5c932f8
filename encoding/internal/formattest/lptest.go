// Package formattest holds the tests that the MPS and LP formats share.
package formattest

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Format is a reader and its writer.
type Format struct {
	Extension string
	Read      func(r io.Reader, warn func(string)) (*network.Model, error)
	Write     func(w io.Writer, m *network.Model, warn func(string)) error
}

// Open returns a model's arrays.
func Open(m *network.Model) *lp.Problem { return (*lp.Sealed)(m).Open() }

// Seal returns p as a model.
func Seal(p *lp.Problem) *network.Model { return (*network.Model)(lp.Seal(p)) }

// MustRead reads text, and returns the model and the warnings, one a line.
func (f Format) MustRead(t testing.TB, text string) (*lp.Problem, string) {
	t.Helper()
	var warnings []string
	m, err := f.Read(strings.NewReader(text), func(w string) { warnings = append(warnings, w) })
	require.NoError(t, err)
	return Open(m), strings.Join(warnings, "\n")
}

// MustWrite returns p as text.
func (f Format) MustWrite(t testing.TB, p *lp.Problem) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, f.Write(&text, Seal(p), nil))
	return text.String()
}

// Conform runs the tests that every format must pass.
func Conform(t *testing.T, f Format) {
	t.Run("numbers survive exactly", func(t *testing.T) {
		for seed := range uint64(500) {
			p := Random(rand.New(rand.NewPCG(seed, 1)))
			again, warnings := f.MustRead(t, f.MustWrite(t, p))
			RequireSame(t, p, again)
			require.Empty(t, warnings)
		}
	})
	t.Run("awkward names are replaced", f.testAwkwardNames)
	t.Run("a cut-off file is refused", func(t *testing.T) {
		text := f.MustWrite(t, Network(4, 6))
		for n := range len(text) - 1 {
			_, err := f.Read(strings.NewReader(text[:n]), nil)
			require.Error(t, err, text[:n])
		}
	})
	t.Run("a huge finite bound is refused", func(t *testing.T) {
		p := Network(2, 1)
		p.Upper[0] = 1e25
		require.ErrorContains(t, f.Write(io.Discard, Seal(p), nil), "1e20")
	})
	t.Run("a failed write is reported", func(t *testing.T) {
		r, w := io.Pipe()
		require.NoError(t, r.Close())
		require.ErrorIs(t, f.Write(w, Seal(Network(100, 5000)), nil), io.ErrClosedPipe)
	})
	t.Run("no allocation for each line", func(t *testing.T) {
		text := f.MustWrite(t, Network(2000, 20000))
		require.Less(t, testing.AllocsPerRun(1, func() { f.MustRead(t, text) }), 1000.0)
	})
}

// AwkwardNames holds names that some format cannot hold, or that may mislead a reader.
var AwkwardNames = []string{
	"a b", "a_b", "", "x3", "r3", "obj", "end", "Bounds", "st", "free", "inf", "1", "2x", ".5", "e9", "$a", "*", "-",
	"'MARKER'", "MARKER", "RHS", "BND", "Zürich", "a:b", "a\nb", "x[1,2]", "~range_1", "(a", "b)",
	"RNG", "name", "OBJSENSE", "subject", "such", "inflow", "Nancy", "~constant",
	strings.Repeat("n", 300), strings.Repeat("n", 301),
}

// Awkward returns a small network whose rows and columns have the AwkwardNames.
func Awkward() *lp.Problem {
	p := Network(len(AwkwardNames), 3*len(AwkwardNames))
	p.RowLower[0]--
	p.Offset = 70
	for _, name := range AwkwardNames {
		p.RowNames.Append([]byte(name))
		p.ColNames.Append([]byte(name))
	}
	return p
}

func (f Format) testAwkwardNames(t *testing.T) {
	p := Awkward()
	var text bytes.Buffer
	var warnings []string
	require.NoError(t, f.Write(&text, Seal(p), func(w string) { warnings = append(warnings, w) }))
	require.Len(t, warnings, 2)
	again, _ := f.MustRead(t, text.String())
	RequireSame(t, p, again)
	for _, i := range []int{1, 3, 4, 5} {
		require.Equal(t, AwkwardNames[i], again.RowName(i))
		require.Equal(t, AwkwardNames[i], again.ColName(i))
	}
}

// CheckAnyInput is the body of a fuzz target. Any text must give either an error
// with its line, or a sound model that survives being written.
func CheckAnyInput(t *testing.T, f Format, text []byte) {
	m, err := f.Read(bytes.NewReader(text), func(string) {})
	if err != nil {
		_, ok := errors.AsType[*textio.Error](err)
		require.True(t, ok, err)
		return
	}
	requireSound(t, Open(m))
	var written strings.Builder
	if f.Write(&written, m, nil) == nil {
		again, _ := f.MustRead(t, written.String())
		RequireSame(t, Open(m), again)
	}
}

// requireSound checks the invariants of lp.Problem.
func requireSound(t *testing.T, p *lp.Problem) {
	require.Len(t, p.Start, p.Cols()+1)
	require.Len(t, entries(p), len(p.Index))
	require.NotContains(t, p.Value, 0.0)
	if p.Whole != nil {
		require.Len(t, p.Whole, p.Cols())
		require.Contains(t, p.Whole, true)
	}
	allBelowInfinity := func(sign float64, lists ...[]float64) {
		for _, list := range lists {
			for _, value := range list {
				require.True(t, sign*value < math.Inf(1))
			}
		}
	}
	allBelowInfinity(1, p.Value, p.Cost, []float64{p.Offset}, p.Lower, p.RowLower)
	allBelowInfinity(-1, p.Value, p.Cost, []float64{p.Offset}, p.Upper, p.RowUpper)
}

// RequireSame checks that two models have exactly the same numbers.
func RequireSame(t testing.TB, want, got *lp.Problem) {
	t.Helper()
	numbers := func(p *lp.Problem) (lists [6][]float64) {
		for i, list := range [...][]float64{p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper, {p.Offset}} {
			lists[i] = append([]float64{}, list...)
		}
		return lists
	}
	require.Equal(t, numbers(want), numbers(got))
	require.Equal(t, entries(want), entries(got))
	require.Equal(t, want.Whole, got.Whole)
	require.Equal(t, want.Maximize, got.Maximize)
}

func entries(p *lp.Problem) map[[2]int]float64 {
	all := make(map[[2]int]float64, len(p.Index))
	for j := range p.Cols() {
		rows, values := p.Column(j)
		for k, i := range rows {
			all[[2]int{int(i), j}] = values[k]
		}
	}
	return all
}

// BenchmarkRead times reading a large network whose arcs join random nodes.
func BenchmarkRead(b *testing.B, f Format) {
	text := f.MustWrite(b, Network(100_000, 500_000))
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		f.MustRead(b, text)
	}
}

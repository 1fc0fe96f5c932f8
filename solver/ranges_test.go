package solver_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// withLimit moves the limit of a row that its range is about, and returns the old one.
func withLimit(r network.Range, activity, limit float64) (moved network.Range, old float64) {
	switch {
	case r.Lower == r.Upper:
		return network.Exactly(limit), r.Lower
	case r.Upper-activity <= activity-r.Lower:
		return network.Between(r.Lower, limit), r.Upper
	}
	return network.Between(limit, r.Upper), r.Lower
}

// probeRanges changes each number of m to both ends of its range, where the objective
// must have moved at the optimum's rate. If sharp, it must have bent just beyond them.
func probeRanges(t *testing.T, m *network.Model, s *network.Solution, sharp bool) {
	t.Helper()
	probe := func(r network.Range, now, rate float64, set func(*network.Builder, float64)) {
		require.True(t, r.Lower <= now && now <= r.Upper, "%v is outside %v", now, r)
		miss := func(x float64) float64 {
			b := m.Edit()
			set(b, x)
			moved, err := solver.Solve(t.Context(), build(t, b), solver.Options{})
			if err != nil {
				return math.Inf(1)
			}
			return math.Abs(moved.Objective-s.Objective-rate*(x-now)) / (1 + math.Abs(moved.Objective) + math.Abs(s.Objective))
		}
		for way, end := range map[float64]float64{-1: r.Lower, 1: r.Upper} {
			require.Less(t, miss(now+way*min(1000, 0.999*math.Abs(end-now))), 1e-9, "%v within %v", now, r)
			if sharp && !math.IsInf(end, 0) {
				require.Greater(t, miss(end+way*0.01*(1+math.Abs(end))), 1e-11, "%v beyond %v", now, r)
			}
		}
	}
	for j := range network.Column(m.Columns()) {
		probe(s.CostRanges[j], m.Cost(j), s.Values[j], func(b *network.Builder, x float64) { b.SetCost(j, x) })
	}
	for i := range network.Row(m.Rows()) {
		r, activity := m.Range(i), s.Activities[i]
		midway := r.Lower < r.Upper && math.Abs(r.Lower+r.Upper-2*activity) < 1e-9
		if _, now := withLimit(r, activity, 0); !math.IsInf(now, 0) && !midway {
			probe(s.RHSRanges[i], now, s.Duals[i], func(b *network.Builder, x float64) {
				moved, _ := withLimit(r, activity, x)
				b.SetRange(i, moved)
			})
		}
	}
}

func TestTheObjectiveIsLinearWithinRanges(t *testing.T) {
	for seed := range *models / 10 {
		rng := rand.New(rand.NewPCG(uint64(seed), 15))
		m := modelOf(lptest.Random(rng, rng.IntN(9), rng.IntN(17)))
		if s, err := solver.Solve(t.Context(), m, solver.Options{Ranges: true}); err == nil {
			probeRanges(t, m, s, false)
		} else {
			require.Nil(t, s.CostRanges)
		}
	}
}

// generic returns a transport model with gains, a side row and a side column, whose
// numbers leave no ties.
func generic(t *testing.T, seed int, maximize bool) *network.Model {
	rng := rand.New(rand.NewPCG(uint64(seed), 16))
	draw := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }
	var b network.Builder
	sign := 1.0
	if maximize {
		sign = -1
		b.Maximize()
	}
	for range 3 {
		b.AddNode("", network.AtMost(draw(200, 400)))
	}
	budget := b.AddSideRow("", network.AtMost(draw(2000, 4000)))
	for range 4 {
		to := b.AddNode("", network.Demand(draw(50, 150)))
		b.AddColumn(sign*draw(0.5, 0.6), []network.Entry{{Row: to, Coefficient: -1}})
		for from := range network.Row(3) {
			arc := b.AddArc(from, to, sign*draw(0.01, 0.2), network.Gain(draw(0.7, 1)), network.Capacity(draw(40, 120)))
			b.AddTerms(budget, network.Term{Column: arc, Coefficient: draw(1, 16)})
		}
	}
	b.AddColumn(sign*draw(0.1, 0.4), []network.Entry{{Row: 0, Coefficient: 3}, {Row: 4, Coefficient: -1}, {Row: 5, Coefficient: -draw(1, 2)}})
	return build(t, &b)
}

func TestTheObjectiveBendsAtTheEndsOfRanges(t *testing.T) {
	for seed := range 20 {
		m := generic(t, seed, seed%2 == 1)
		s, err := solver.Solve(t.Context(), m, solver.Options{Ranges: true})
		require.NoError(t, err)
		probeRanges(t, m, s, true)
	}
}

// runPeer runs another solver in a folder that holds model.mps and basis.bas.
func runPeer(t *testing.T, m *network.Model, basis *network.Basis, program string, args ...string) (folder, output string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
	var model, basisFile bytes.Buffer
	require.NoError(t, mps.Write(&model, m, mps.Options{}))
	require.NoError(t, mps.WriteBasis(&basisFile, m, basis, mps.Options{}))
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(command.Dir, "model.mps"), model.Bytes(), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(command.Dir, "basis.bas"), basisFile.Bytes(), 0o600))
	out, err := command.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return command.Dir, string(out)
}

// glpkEntry matches the two lines that GLPK gives a row or a column, which hold the
// low and the high ends of its activity's range and of its cost's.
var glpkEntry = regexp.MustCompile(`(?m)^ +\d+ ([rx])(\d+) +(\w\w)(?: +\S+){3} +(\S+) +(\S+).*\n(?: +\S+){2} +(\S+) +(\S+)`)

func TestRangesAgreeWithGLPK(t *testing.T) {
	for seed := range 10 {
		m := generic(t, seed, false)
		s, err := solver.Solve(t.Context(), m, solver.Options{Ranges: true})
		require.NoError(t, err)
		folder, _ := runPeer(t, m, s.Basis, "glpsol", "--freemps", "model.mps", "--nopresol", "--ranges", "ranges.txt")
		report, err := os.ReadFile(filepath.Join(folder, "ranges.txt"))
		require.NoError(t, err)
		entries := glpkEntry.FindAllStringSubmatch(string(report), -1)
		require.Len(t, entries, m.Rows()+m.Columns())
		agree := func(theirs string, ours float64, entry []string) {
			if theirs == "." {
				theirs = "0"
			}
			want, err := strconv.ParseFloat(theirs, 64)
			require.NoError(t, err, entry[0])
			if want != ours {
				assert.InDelta(t, want, ours, 1e-5*(1+min(math.Abs(want), 1e9)), entry[0])
			}
		}
		for _, e := range entries {
			number, err := strconv.Atoi(e[2])
			require.NoError(t, err)
			if e[1] == "x" {
				agree(e[5], s.CostRanges[number-1].Lower, e)
				agree(e[7], s.CostRanges[number-1].Upper, e)
			} else if e[3] != "BS" { // GLPK ranges something else for a row that is not tight
				agree(e[4], s.RHSRanges[number-1].Lower, e)
				agree(e[6], s.RHSRanges[number-1].Upper, e)
			}
		}
	}
}

func TestClpAcceptsTheBasis(t *testing.T) {
	cases := []*network.Model{generic(t, 0, false), mesh(t, 0), mesh(t, 1), mesh(t, 7)}
	for _, file := range []string{"netlib/afiro.mps", "netlib/blend.mps", "netlib/boeing1.mps.gz", "netlib/ganges.mps.gz"} {
		if m, err := encoding.ReadFile(filepath.Join(sharedData, file), encoding.Options{}); err == nil {
			cases = append(cases, m)
		}
	}
	for k, m := range cases {
		s, err := solver.Solve(t.Context(), m, solver.Options{})
		require.NoError(t, err)
		_, out := runPeer(t, m, s.Basis, "clp", "model.mps", "-presolve", "off", "-basisIn", "basis.bas", "-primalSimplex")
		assert.Regexp(t, `Optimal objective \S+ - 0 iterations`, out, "model %d", k)
	}
}

package formattest

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

// Peer writes p in a format and solves the file with another solver. The status
// is "optimal", "infeasible" or "unbounded".
type Peer func(t *testing.T, f Format, p *lp.Problem) (status string, objective float64)

// Run runs a program and returns its output. It skips the test if the program
// is not installed.
func Run(t *testing.T, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
	output, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	require.NoError(t, err, string(output))
	return string(output)
}

// Save writes p to a temporary file and returns its path.
func Save(t *testing.T, f Format, p *lp.Problem) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model"+f.Extension)
	require.NoError(t, os.WriteFile(path, []byte(f.MustWrite(t, p)), 0o600))
	return path
}

// Clp is a Peer.
func Clp(t *testing.T, f Format, p *lp.Problem) (string, float64) {
	direction := "-minimize"
	if p.Maximize {
		direction = "-maximize" // Clp ignores OBJSENSE
	}
	output := Run(t, "clp", Save(t, f, p), direction, "-solve")
	switch {
	case strings.Contains(output, "PrimalInfeasible"):
		return "infeasible", 0
	case strings.Contains(output, "DualInfeasible"):
		return "unbounded", 0
	}
	return "optimal", findNumber(t, `Optimal objective (\S+)`, output)
}

// GLPK is a Peer. It refuses an MPS file that maximises.
func GLPK(t *testing.T, f Format, p *lp.Problem) (string, float64) {
	path := Save(t, f, p)
	output := Run(t, "glpsol", map[string]string{".lp": "--lp", ".mps": "--freemps"}[f.Extension], path, "--nopresol", "--write", path+".sol")
	switch {
	case strings.Contains(output, "NO PRIMAL FEASIBLE"), strings.Contains(output, "NO FEASIBLE"):
		return "infeasible", 0
	case strings.Contains(output, "UNBOUNDED"):
		return "unbounded", 0
	}
	solution, err := os.ReadFile(path + ".sol")
	require.NoError(t, err)
	return "optimal", findNumber(t, `s (?:bas \d+ \d+ f f|mip \d+ \d+ o) (\S+)`, string(solution))
}

// Cbc is a Peer for models that have whole columns and an optimum.
func Cbc(t *testing.T, f Format, p *lp.Problem) (string, float64) {
	return "optimal", findNumber(t, `Objective value:\s*(\S+)`, Run(t, "cbc", Save(t, f, p), "solve"))
}

// HiGHS is a Peer for models that have an optimum.
func HiGHS(t *testing.T, f Format, p *lp.Problem) (string, float64) {
	path := Save(t, f, p)
	t.Chdir(t.TempDir()) // it leaves a log where it runs
	return "optimal", findNumber(t, `(?:Objective value\s*:|Primal bound)\s*(\S+)`, Run(t, "highs", path))
}

func findNumber(t *testing.T, pattern, text string) float64 {
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	require.NotNil(t, match, text)
	value, err := strconv.ParseFloat(match[1], 64)
	require.NoError(t, err)
	return value
}

// CheckOptimum checks what the peer makes of p.
func CheckOptimum(t *testing.T, f Format, peer Peer, p *lp.Problem, status string, objective float64) {
	t.Helper()
	gotStatus, got := peer(t, f, p)
	require.Equal(t, status, gotStatus)
	require.InDelta(t, objective, got, 1e-7*max(1, math.Abs(objective)))
}

// CheckPeersAgree checks that neither awkward names nor a constant change any peer's answer.
func CheckPeersAgree(t *testing.T, f Format) {
	p := Awkward()
	plain := *p
	plain.RowNames = lp.Names{Prefix: "r"}
	plain.ColNames = lp.Names{Prefix: "x"}
	plain.Offset = 0
	for name, peer := range map[string]Peer{"Clp": Clp, "GLPK": GLPK, "HiGHS": HiGHS} {
		t.Run(name, func(t *testing.T) {
			status, objective := peer(t, f, &plain)
			CheckOptimum(t, f, peer, p, status, objective+p.Offset)
		})
	}
}

// CheckPeersReadWholeColumns checks that the peers see each kind of bound on a whole
// column. Each column has a row to itself, which keeps it within ±7.5.
func CheckPeersReadWholeColumns(t *testing.T, f Format) {
	inf := math.Inf(1)
	p := empty()
	p.Offset = 100
	want := p.Offset
	for _, bounds := range [][2]float64{{0, inf}, {0, 1}, {2, inf}, {-3, inf}, {-inf, inf}, {-inf, 4}, {-inf, -2}, {-5, -1}, {3, 3}, {0, 20}} {
		for _, kind := range []struct {
			whole       bool
			sign, reach float64
		}{{true, 1, 7}, {true, -1, 7}, {false, -1, 7.5}} {
			cost := kind.sign * float64(1+p.Cols())
			want += min(cost*max(bounds[0], -kind.reach), cost*min(bounds[1], kind.reach))
			p.Index = append(p.Index, int32(p.Rows()))
			p.Value = append(p.Value, 2)
			p.Start = append(p.Start, int32(len(p.Index)))
			p.RowLower = append(p.RowLower, -15)
			p.RowUpper = append(p.RowUpper, 15)
			p.Cost = append(p.Cost, cost)
			p.Lower = append(p.Lower, bounds[0])
			p.Upper = append(p.Upper, bounds[1])
			p.Whole = append(p.Whole, kind.whole)
		}
	}
	for name, peer := range map[string]Peer{"Cbc": Cbc, "GLPK": GLPK, "HiGHS": HiGHS} {
		t.Run(name, func(t *testing.T) { CheckOptimum(t, f, peer, p, "optimal", want) })
	}
}

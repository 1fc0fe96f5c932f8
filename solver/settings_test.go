package solver_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func TestOptionsChangeBetweenSolves(t *testing.T) {
	s := solver.New(mesh(t, 0), solver.Options{})
	first, err := s.Solve(t.Context())
	require.NoError(t, err)

	s.SetOptions(solver.Options{Threads: -1})
	_, err = s.Solve(t.Context())
	require.ErrorContains(t, err, "invalid options")

	s.SetOptions(solver.Options{Ranges: true})
	ranged, err := s.Solve(t.Context())
	require.NoError(t, err)
	assert.Len(t, ranged.CostRanges, len(first.Values))
	assert.Zero(t, ranged.Iterations, "the basis is kept")

	s.SetOptions(solver.Options{Start: new(network.Basis)})
	for _, restarts := range []bool{true, false} {
		plan, err := s.Solve(t.Context())
		require.NoError(t, err)
		assert.Equal(t, restarts, plan.Iterations > 0)
		assert.InEpsilon(t, first.Objective, plan.Objective, 1e-9)
		assert.Nil(t, plan.CostRanges)
	}
}

// The request cannot be taken back, so each case runs in a process of its own,
// where the kernel shows it as the flag "hg".
func TestDisableHugePages(t *testing.T) {
	const variable = "SIDEFLOW_TEST_HUGE_PAGES"
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("there are no transparent huge pages")
	}
	setting := os.Getenv(variable)
	if setting == "" {
		for _, setting := range []string{"on", "off"} {
			child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestDisableHugePages$")
			child.Env = append(os.Environ(), variable+"="+setting)
			output, err := child.CombinedOutput()
			require.NoError(t, err, "%s: %s", setting, output)
		}
		return
	}
	if setting == "off" {
		solver.DisableHugePages()
	}
	before := countHugeMappings(t)
	_, err := solver.Solve(t.Context(), mesh(t, 0), solver.Options{})
	require.NoError(t, err)
	assert.Equal(t, setting == "on", countHugeMappings(t) > before)
}

func countHugeMappings(t *testing.T) int {
	mappings, err := os.ReadFile("/proc/self/smaps")
	require.NoError(t, err)
	return strings.Count(string(mappings), " hg")
}

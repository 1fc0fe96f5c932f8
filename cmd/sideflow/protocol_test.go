package main

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// toolAnswer is what a script in testdata prints for one model.
type toolAnswer struct {
	Status, Message string
	Numbers         map[string]float64
}

func runIn(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = folder
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	require.NoError(t, err, "%s%s", output, &complaints)
	return string(output)
}

// askTool runs a modelling tool's script with a solver. It skips the test without either.
func askTool(t *testing.T, module, solver string) (answers map[string]toolAnswer) {
	path, err := exec.LookPath(solver)
	if err != nil {
		t.Skip(solver, "is not installed")
	}
	script, err := filepath.Abs(filepath.Join("testdata", module+"_models.py"))
	require.NoError(t, err)
	if module == "pyomo" {
		path = solver // Pyomo finds it
	}
	// Debian's packages serve only its own Python, which may not be the first on the path.
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil {
			require.NoError(t, json.Unmarshal([]byte(runIn(t, t.TempDir(), python, script, path)), &answers))
			return answers
		}
	}
	t.Skip(module, "is not installed")
	return nil
}

func requireCbcsAnswers(t *testing.T, answers map[string]toolAnswer) {
	cbc := askTool(t, "pulp", "cbc")
	for name, status := range map[string]string{
		"minimize": "Optimal", "maximize": "Optimal", "options": "Optimal", "relaxed": "Optimal",
		"integer": "Optimal", "trucks": "Optimal", "infeasible": "Infeasible", "no whole plan": "Infeasible", "unbounded": "Unbounded",
	} {
		got := answers[name]
		require.Equal(t, status, cbc[name].Status, name)
		require.Equal(t, status, got.Status, name)
		if status == "Optimal" {
			require.Subset(t, keysOf(got.Numbers), []string{"objective", "road", "need.pi"}, name)
		}
		for key, number := range got.Numbers {
			assert.InDelta(t, cbc[name].Numbers[key], number, 1e-4, "%s: %s", name, key) // Cbc writes 8 digits
		}
	}
	assert.Equal(t, 120.0, answers["integer"].Numbers["road"])
}

func keysOf(numbers map[string]float64) []string { return slices.Collect(maps.Keys(numbers)) }

func TestPuLPGetsCbcsAnswers(t *testing.T) { requireCbcsAnswers(t, askTool(t, "pulp", "sideflow")) }

func TestPyomoGetsCbcsAnswers(t *testing.T) {
	answers := askTool(t, "pyomo", "sideflow")
	assert.Contains(t, answers["integer"].Message, "a gap of")
	assert.Contains(t, answers["no whole plan"].Message, "wholeness is the cause")
	assert.Contains(t, answers["infeasible"].Message, "depot")
	assert.Equal(t, "Error", answers["nonlinear"].Status)
	assert.Contains(t, answers["nonlinear"].Message, `(a product of variables) in the constraint "mix"`)
	requireCbcsAnswers(t, answers)
}

func TestAMPLsLibraryAgrees(t *testing.T) {
	const headers = "/usr/include/ampl-netlib-solvers"
	_, noHeaders := os.Stat(headers)
	if _, noCompiler := exec.LookPath("gcc"); noHeaders != nil || noCompiler != nil {
		t.Skip("needs gcc and libamplsolver-dev")
	}
	folder := t.TempDir()
	peer := filepath.Join(folder, "peer")
	runIn(t, "testdata", "gcc", "-I", headers, "-o", peer, "asl_peer.c", "-lamplsolver", "-ldl", "-lm")
	script, err := txtar.ParseFile("testdata/ampl.txtar")
	require.NoError(t, err)
	ship := string(script.Files[0].Data)
	// With a second option of 3, a tolerance follows the options.
	for _, firstLine := range []string{"g3 1 1 0", "g4 1 3 0 0 1e-06"} {
		text := strings.Replace(ship, "g3 1 1 0", firstLine, 1)
		require.NoError(t, os.WriteFile(filepath.Join(folder, "text.nl"), []byte(text), 0o600))
		runIn(t, folder, peer, "binary", "text", "binary")
		written, err := os.ReadFile(filepath.Join(folder, "binary.nl"))
		require.NoError(t, err)
		require.EqualValues(t, 'b', written[0])
		for _, stub := range []string{"text", "binary"} {
			runIn(t, folder, "sideflow", stub, "-AMPL")
			assert.Equal(t, "code 0 objective 28 values 7 3 duals 3 0\n", runIn(t, folder, peer, "read", stub))
		}
	}
}

func TestToolsSettings(t *testing.T) {
	want := newToolSolve()
	want.timeLimit = timeLimit{length: 1500 * time.Millisecond, set: true}
	want.threads = 2
	want.method = "dual"
	want.noPresolve = true
	want.relax = true
	want.gap = 0.05

	ampl := newToolSolve()
	ignored, err := ampl.setAMPLOptions(`threads=9 relax method dual note="a b" TimeLimit = 1.5 presolve=False threads 2 mipgap=0.05 note=c`)
	require.NoError(t, err)
	assert.Equal(t, []string{"note"}, ignored)
	assert.Equal(t, want.solveCommand, ampl.solveCommand)

	cbc, err := parseCbcCall(strings.Fields("m.mps -sec 1.5 -ratio 0.05 -allow 3 -increment -1 -threads=102 presolve off -dualS -solu out"))
	require.NoError(t, err)
	assert.Equal(t, want.solveCommand, cbc.solveCommand)

	require.NoError(t, cbc.setTimeLimit("1e+100"))
	assert.False(t, cbc.timeLimit.set)
}

func TestAnAbsoluteGapIsNeverExceeded(t *testing.T) {
	for words, want := range map[string]gap{
		"":                   0,
		"ratio 0":            solver.NoGap,
		"allow 5":            solver.NoGap,
		"allow 5 ratio 0.01": 0.01,
	} {
		cbc, err := parseCbcCall(strings.Fields("m.mps " + words + " branch solution out"))
		require.NoError(t, err)
		assert.Equal(t, want, cbc.gap, words)
	}
}

// PuLP takes "Stopped" for optimal if the line's fifth word is "objective".
func TestPuLPTakesNoOtherStatusForOptimal(t *testing.T) {
	for _, s := range []*network.Solution{
		{Status: network.Stopped, Objective: math.NaN()},
		{Status: network.Stopped, Values: []float64{}},
		{Status: network.Inaccurate, Objective: math.NaN()},
	} {
		var text strings.Builder
		require.NoError(t, writeCbcSolution(&text, &answer{solution: s}, true))
		words := strings.Fields(text.String())
		assert.Equal(t, "Stopped", words[0])
		assert.NotEqual(t, "objective", words[4])
	}
}

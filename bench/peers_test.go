package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// awkwardModel is read in more than one way. It has its outcome, and the programs that
// cannot hold it.
type awkwardModel struct {
	text, status string
	objective    float64
	leftOut      string
}

var awkwardModels = map[string]awkwardModel{
	"constant.mps": {"NAME m FREE\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\nRHS\n b cost -7 need 3\nENDATA\n", "optimal", 13, "glpsol"},
	"whole.mps": {
		"NAME m FREE\nROWS\n N cost\n G need\nCOLUMNS\n a 'MARKER' 'INTORG'\n x cost 1 need 4\n z 'MARKER' 'INTEND'\n" +
			"RHS\n b need 5\nBOUNDS\n UP b x 9\nENDATA\n", "optimal", 2, "",
	},
	"knapsack.lp":   {"Maximize\n 5 x + 4 y\nSubject To\n 6 x + 4 y <= 24\n x + 2 y <= 6\nGeneral\n x y\nEnd\n", "optimal", 20, ""},
	"odd.lp":        {"Minimize\n x + y\nSubject To\n 4 x + 6 y = 5\nGeneral\n x y\nEnd\n", "infeasible", 0, ""},
	"profit.lp":     {"Maximize\n 3 x + y\nSubject To\n x + y <= 4\n x - y <= 2\nEnd\n", "optimal", 10, ""},
	"short.min":     {"p min 2 1\nn 1 2\nn 2 -3\na 1 2 0 9 1\n", "infeasible", 0, "lemon"},
	"unlimited.min": {"p min 3 2\nn 1 6\nn 3 -6\na 1 2 2 inf 1e1\na 2 3 0 -1 2.0\n", "optimal", 72, "glpsol"},
	"fraction.min":  {"p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 9 1.75\n", "optimal", 3.5, "lemon"},
	"dear.min":      {"p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 9 1e19\n", "optimal", 2e19, "lemon"},
	"paid.min":      {"p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 inf -1\n", "optimal", -2, "glpsol lemon-scaling"},
}

// The peers that are not installed have no records.
func TestEveryPeerIsRightOrLeftOut(t *testing.T) {
	table := requireRightOrLeftOut(t, awkwardModels)
	if _, err := exec.LookPath("cbc"); err == nil {
		assert.Contains(t, table, "Geometric mean, integer programs")
	}
}

func TestRelaxTakesIntegerFilesAsLinear(t *testing.T) {
	relaxed := awkwardModels["whole.mps"]
	relaxed.objective = 1.25
	assert.NotContains(t, requireRightOrLeftOut(t, map[string]awkwardModel{"whole.mps": relaxed}, "-relax"), "integer programs")
}

// requireRightOrLeftOut runs the models, and returns the table.
func requireRightOrLeftOut(t *testing.T, models map[string]awkwardModel, flags ...string) string {
	t.Chdir(t.TempDir())
	out := t.TempDir()
	args := slices.Concat(flags, []string{"-out", out})
	for name, m := range models {
		require.NoError(t, os.WriteFile(name, []byte(m.text), 0o600))
		args = append(args, name)
	}
	var table, progress bytes.Buffer
	require.NoError(t, run(t.Context(), args, &table, &progress), &progress)

	files, err := os.ReadDir(".")
	require.NoError(t, err)
	assert.Len(t, files, len(models), "a peer left a file behind")

	text, err := os.ReadFile(filepath.Join(out, "suite.csv"))
	require.NoError(t, err)
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	require.NoError(t, err)
	for _, record := range records[1:] {
		model, solver, status, objective := record[0], record[3], record[4], record[5]
		want := models[model]
		program, _, _ := strings.Cut(solver, "-")
		switch leftOut := strings.Fields(want.leftOut); {
		case slices.Contains(leftOut, solver) || slices.Contains(leftOut, program):
			assert.Contains(t, table.String(), model+": "+solver+" is left out: ")
		case solver == "gonum" && want.status != "optimal": // only its optima count
		case assert.Equal(t, want.status, status, record) && status == "optimal":
			value, err := strconv.ParseFloat(objective, 64)
			require.NoError(t, err)
			assert.InEpsilon(t, want.objective, value, 1e-9, record)
		}
	}
	return table.String()
}

package solver_test

import (
	"context"
	"encoding/csv"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/solver"
)

const sharedData = "../../shared/data"

var slowFiles = flag.Bool("slow", false, "also solve the public models that take many seconds")

func TestPublicModels(t *testing.T) {
	table, err := os.Open(filepath.Join(sharedData, "expected.tsv"))
	if err != nil {
		t.Skip("the public models are not beside the checkout")
	}
	defer func() { require.NoError(t, table.Close()) }()
	reader := csv.NewReader(table)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	require.NoError(t, err)
	slow := []string{"netlib/dfl001.mps.gz", "netlib/pilot87.mps.gz"}
	for _, record := range records[1:] {
		file, status := record[0], record[1]
		if slices.Contains(slow, file) && !*slowFiles {
			continue
		}
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			m, err := encoding.ReadFile(filepath.Join(sharedData, file), encoding.Options{Relax: true})
			if status == "refused" {
				require.Error(t, err)
				return
			}
			require.NoError(t, err)
			s, err := solver.Solve(context.Background(), m, solver.Options{})
			require.Equal(t, status, s.Status.String(), "%v", err)
			require.NoError(t, solver.Check(m, s))
			if want, err := strconv.ParseFloat(record[2], 64); err == nil {
				require.InDelta(t, want, s.Objective, 1e-8*max(1, math.Abs(want)))
			}
		})
	}
}

package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/bench/internal/family"
	"github.com/sideflow/sideflow/bench/internal/runner"
	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/solver"
)

func TestMain(m *testing.M) {
	runner.ServeIfWorker()
	os.Exit(m.Run())
}

func TestTinyRunWritesEveryReport(t *testing.T) {
	out := t.TempDir()
	var table bytes.Buffer
	args := []string{"-scale", "0.00001", "-only", "pure-transport", "-peers", "gonum", "-runs", "2", "-out", out}
	require.NoError(t, run(t.Context(), args, &table, io.Discard))
	assert.Regexp(t, `pure-transport .* gonum .* agrees`, table.String())
	for _, name := range []string{"suite.md", "suite.txt", "suite.csv", "suite.svg"} {
		assert.FileExists(t, filepath.Join(out, name))
	}
}

func TestTakesFilesAndNamesMissingPeers(t *testing.T) {
	t.Setenv("PATH", "")
	file := filepath.Join(t.TempDir(), "pair.min")
	require.NoError(t, os.WriteFile(file, []byte("p min 2 2\nn 1 3\nn 2 -3\na 1 2 1 2 2\na 1 2 0 5 4\n"), 0o600))
	var table, progress bytes.Buffer
	require.NoError(t, run(t.Context(), []string{"-out", t.TempDir(), file}, &table, &progress))
	assert.Regexp(t, `pair.min .* agrees`, table.String())
	assert.Contains(t, progress.String(), "coinor-clp")
}

func TestRefusesBadFlags(t *testing.T) {
	for _, args := range [][]string{
		{"-run", "nothing"}, {"-only", "nothing"}, {"-peers", "nobody"}, {"-scale", "NaN"},
		{"-limit", "-1"}, {"-threads", "0"}, {"absent.mps"}, {"-run", "sides", "main.go"},
	} {
		assert.Error(t, run(t.Context(), args, io.Discard, io.Discard), "%v", args)
	}
}

func TestEveryFamilySolvesToClpsValue(t *testing.T) {
	clp, err := runner.Peer(t.Context(), "clp-dual", "")
	if err != nil {
		t.Skip(err)
	}
	for _, f := range family.Suite() {
		t.Run(f.Name, func(t *testing.T) {
			instance, text := written(t, f, encoding.MPS)
			in := runner.Input{Path: filepath.Join(t.TempDir(), "model.mps"), Format: encoding.MPS}
			require.NoError(t, os.WriteFile(in.Path, text, 0o600))
			theirs := clp.Solve(t.Context(), in, 60)
			require.Equal(t, runner.Optimal, theirs.Status, theirs.Reason)

			model, err := encoding.ReadFile(in.Path, encoding.Options{})
			require.NoError(t, err)
			ours, err := solver.Solve(t.Context(), model, solver.Options{Threads: 1})
			require.NoError(t, err)
			assert.InEpsilon(t, theirs.Objective, ours.Objective, 1e-8)
			assert.LessOrEqual(t, ours.Structure.SideRows+ours.Structure.SideColumns, instance.SideRows+instance.SideColumns+2)
		})
	}
}

// written generates a family at the quick scale, and writes it in a format.
func written(tb testing.TB, f family.Family, format encoding.Format) (family.Instance, []byte) {
	tb.Helper()
	instance, err := f.Generate(tb.Context(), quickScale, 1)
	require.NoError(tb, err)
	var text bytes.Buffer
	require.NoError(tb, encoding.Write(&text, instance.Model, format, encoding.WriteOptions{}))
	return instance, text.Bytes()
}

func BenchmarkSolve(b *testing.B) {
	for _, f := range family.Suite() {
		b.Run(f.Name, func(b *testing.B) {
			instance, _ := written(b, f, f.Format)
			b.ReportAllocs()
			pivots := 0
			for b.Loop() {
				solution, err := solver.Solve(b.Context(), instance.Model, solver.Options{Threads: 1})
				require.NoError(b, err)
				pivots = solution.Iterations
			}
			b.ReportMetric(float64(pivots), "pivots/op")
		})
	}
}

func BenchmarkRead(b *testing.B) {
	f, err := family.Find("pure-sparse")
	require.NoError(b, err)
	for _, format := range []encoding.Format{encoding.MinCostFlow, encoding.MPS, encoding.LP} {
		b.Run(string(format), func(b *testing.B) {
			_, text := written(b, f, format)
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				_, err := encoding.Read(bytes.NewReader(text), encoding.Options{})
				require.NoError(b, err)
			}
		})
	}
}

package encoding_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

const dataDir = "../../shared/data"

// TestPublicModelsSurviveEveryFormat writes each model in each format that will
// have it, and expects the same numbers back.
func TestPublicModelsSurviveEveryFormat(t *testing.T) {
	list, err := os.ReadFile(filepath.Join(dataDir, "expected.tsv"))
	if err != nil || testing.Short() {
		t.Skip("needs the public models, and some seconds")
	}
	// Beyond MPS and LP, which hold anything, these may not refuse.
	mustHold := map[string][]encoding.Format{"pure": {encoding.MinCostFlow, encoding.CSV}, "calvin": {encoding.CSV}, "gain": {encoding.CSV}}
	for line := range strings.Lines(string(list)) {
		fields := strings.Split(line, "\t")
		folder, _, isModel := strings.Cut(fields[0], "/")
		if !isModel {
			continue
		}
		t.Run(fields[0], func(t *testing.T) {
			m, err := encoding.ReadFile(filepath.Join(dataDir, fields[0]), encoding.Options{})
			if fields[1] == "refused" {
				require.Error(t, err)
				return
			}
			require.NoError(t, err)
			for _, format := range []encoding.Format{encoding.MPS, encoding.LP, encoding.MinCostFlow, encoding.CSV} {
				again, err := trip(t, m, format)
				if format == encoding.MPS || format == encoding.LP || slices.Contains(mustHold[folder], format) {
					require.NoError(t, err, format)
				}
				if err != nil {
					require.ErrorContains(t, err, "cannot hold")
					continue
				}
				want, got := formattest.Open(m), formattest.Open(again)
				if format == encoding.CSV {
					got = inRowOrderOf(want, got)
				}
				require.True(t, sameNumbers(want, got), format)
			}
		})
	}
}

// trip writes m and reads it back. The error is the writer's refusal.
func trip(t *testing.T, m *network.Model, format encoding.Format) (*network.Model, error) {
	var text, nodes, limits bytes.Buffer
	if err := encoding.Write(&text, m, format, encoding.WriteOptions{Nodes: &nodes, Limits: &limits}); err != nil {
		return nil, err
	}
	var opts encoding.Options
	if nodes.Len() > 0 {
		opts.Nodes = &nodes
	}
	if limits.Len() > 0 {
		opts.Limits = &limits
	}
	again, err := encoding.Read(&text, opts)
	require.NoError(t, err, format)
	return again, nil
}

// inRowOrderOf undoes the order of tables, which put the side rows last.
func inRowOrderOf(want, got *lp.Problem) *lp.Problem {
	place := map[string]int32{}
	for i := range want.Rows() {
		place[want.RowName(i)] = int32(i)
	}
	p := *got
	p.Index, p.RowLower, p.RowUpper = slices.Clone(got.Index), slices.Clone(got.RowLower), slices.Clone(got.RowUpper)
	moved := make([]int32, got.Rows())
	for i := range moved {
		to, ok := place[got.RowName(i)]
		if !ok { // a side row named like a heading has gained a suffix
			to = place[strings.TrimSuffix(got.RowName(i), "_limit")]
		}
		moved[i] = to
		p.RowLower[to], p.RowUpper[to] = got.RowLower[i], got.RowUpper[i]
	}
	for k, i := range got.Index {
		p.Index[k] = moved[i]
	}
	return &p
}

// sameNumbers compares by row, where the order of the entries is fixed.
func sameNumbers(p, q *lp.Problem) bool {
	a, b := p.Transpose(p.Rows()), q.Transpose(q.Rows())
	return slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index) && slices.Equal(a.Value, b.Value) &&
		slices.Equal(p.Cost, q.Cost) && slices.Equal(p.Lower, q.Lower) && slices.Equal(p.Upper, q.Upper) &&
		slices.Equal(p.RowLower, q.RowLower) && slices.Equal(p.RowUpper, q.RowUpper) &&
		slices.Equal(p.Whole, q.Whole) && p.Offset == q.Offset && p.Maximize == q.Maximize
}

package shape_test

import (
	"compress/gzip"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/testing/lptest"
)

func TestFindsTrueSplitOfPublicModels(t *testing.T) {
	// The counts are the resource rows of a constrained shortest path, or the
	// shared rows of a multicommodity flow.
	for name, sideRows := range map[string]int{
		"rcsp7": 10, "rcsp23": 10, "grid3": 360, "planar50": 250, "pds-02": 181, "pds-10": 1169,
		"ken-07": 2426 - 49*49, "ken-11": 14694 - 121*121,
	} {
		t.Run(name, func(t *testing.T) {
			p := readPublicModel(t, name)
			rng := rand.New(rand.NewPCG(1, 1))
			for _, q := range []*lp.Problem{p, lptest.Permute(rng, p), lptest.Rescale(rng, p)} {
				s := shape.Find(q, nil)
				assert.Equal(t, []int{sideRows, 0}, []int{s.SideRows, s.SideCols})
				assert.True(t, s.Pure)
			}
		})
	}
}

func readPublicModel(t *testing.T, name string) *lp.Problem {
	t.Helper()
	file, err := os.Open(filepath.Join("..", "..", "..", "..", "shared", "data", "side", name+".mps.gz"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the public models are not beside the checkout")
	}
	require.NoError(t, err)
	defer func() { assert.NoError(t, file.Close()) }()
	text, err := gzip.NewReader(file)
	require.NoError(t, err)
	m, err := mps.Read(text, mps.Options{Relax: true})
	require.NoError(t, err)
	return (*lp.Sealed)(m).Open()
}

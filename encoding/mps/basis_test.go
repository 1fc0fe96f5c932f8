package mps_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
)

func TestReadBasis(t *testing.T) {
	p, _ := format.MustRead(t, fixedSample)
	read := func(text string, warn func(string)) (*network.Basis, error) {
		return mps.ReadBasis(strings.NewReader(text), formattest.Seal(p), mps.Options{Warn: warn})
	}
	want := &network.Basis{
		Columns: []network.Standing{network.AtUpper, network.Basic},
		Rows:    []network.Standing{network.AtUpper, network.Basic},
	}
	for _, text := range []string{
		"NAME\n XU COL$2 ROW_1\n UL COL_1\nENDATA",
		"NAME\n XL COL$2     ROW 1\n UL COL 1\nENDATA", // the row has no lower bound
	} {
		basis, err := read(text, nil)
		require.NoError(t, err)
		assert.Equal(t, want, basis)
	}

	var warning string
	basis, err := read("NAME\n XU COL$2 gone\nENDATA", func(w string) { warning = w })
	require.NoError(t, err)
	assert.Contains(t, warning, "line 2: basis records with a name that is not in the model")
	assert.Equal(t, []network.Standing{network.AtLower, network.AtLower}, basis.Columns)

	for text, cause := range map[string]string{
		"NAME\n UL COL_1":            "without ENDATA",
		"NAME\nROWS":                 "line 2: unknown basis record",
		"NAME\n XU COL_1":            "line 2: the record XU lacks a name",
		"NAME\n UL COL_1\n LL COL_1": "line 3: \"LL COL_1\" repeats",
	} {
		_, err := read(text, nil)
		assert.ErrorContains(t, err, cause)
	}
}

func TestWriteBasisRefusesMisfits(t *testing.T) {
	m := formattest.Seal(formattest.Network(2, 1))
	for _, basis := range []*network.Basis{nil, {}, {Columns: make([]network.Standing, 1), Rows: make([]network.Standing, 2)}} {
		assert.Error(t, mps.WriteBasis(io.Discard, m, basis, mps.Options{}))
	}
}

// Clp's optimal basis, read and written again, must leave Clp no pivot to make.
func TestBasisWithClp(t *testing.T) {
	for _, name := range []string{"default names", "awkward names"} {
		t.Run(name, func(t *testing.T) {
			p := formattest.Network(30, 200)
			if name == "awkward names" {
				p = formattest.Awkward()
			}
			for i := 0; i < p.Rows(); i += 2 {
				p.RowLower[i], p.RowUpper[i] = -float64(i+1), 7
			}
			model, saved := formattest.Save(t, format, p), filepath.Join(t.TempDir(), "model.bas")
			formattest.Run(t, "clp", model, "-presolve", "off", "-primalS", "-basisOut", saved)
			text, err := os.ReadFile(saved)
			require.NoError(t, err)
			basis, err := mps.ReadBasis(bytes.NewReader(text), formattest.Seal(p), mps.Options{Warn: func(w string) { t.Error(w) }})
			require.NoError(t, err)

			var ours bytes.Buffer
			require.NoError(t, mps.WriteBasis(&ours, formattest.Seal(p), basis, mps.Options{}))
			require.NoError(t, os.WriteFile(saved, ours.Bytes(), 0o600))
			assert.Contains(t, formattest.Run(t, "clp", model, "-presolve", "off", "-basisIn", saved, "-primalS"), " - 0 iterations")
		})
	}
}

package mps_test

import (
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
)

var format = formattest.Format{
	Extension: ".mps",
	Read: func(r io.Reader, warn func(string)) (*network.Model, error) {
		return mps.Read(r, mps.Options{Warn: warn})
	},
	Write: func(w io.Writer, m *network.Model, warn func(string)) error {
		return mps.Write(w, m, mps.Options{Warn: warn})
	},
}

func TestConformance(t *testing.T) { formattest.Conform(t, format) }

func BenchmarkRead(b *testing.B) { formattest.BenchmarkRead(b, format) }

func TestSharedFiles(t *testing.T) { formattest.CheckSharedFiles(t, format, formattest.Clp) }

func TestPeersReadWholeColumns(t *testing.T) { formattest.CheckPeersReadWholeColumns(t, format) }

func TestPeersAgree(t *testing.T) { formattest.CheckPeersAgree(t, format) }

func TestRangeThatNoFloatSpans(t *testing.T) {
	p := formattest.Network(2, 1)
	p.RowLower[0], p.RowUpper[0] = -1, math.Nextafter(1, 2)
	again, _ := format.MustRead(t, format.MustWrite(t, p))
	formattest.RequireSame(t, p, again)
	formattest.CheckOptimum(t, format, formattest.Clp, p, "optimal", 0)
}

func TestWriteRefusesCrossedRow(t *testing.T) {
	p := formattest.Network(2, 1)
	p.RowLower[1] = 3
	require.ErrorContains(t, format.Write(io.Discard, formattest.Seal(p), nil), `row "r2" lies between 3 and 0`)
}

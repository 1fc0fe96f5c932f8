package mps_test

import (
	"io"
	"testing"

	"github.com/sideflow/sideflow/encoding/internal/lptest"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
)

var format = lptest.Format{
	Extension: ".mps",
	Read: func(r io.Reader, warn func(string)) (*network.Model, error) {
		return mps.Read(r, mps.Options{Relax: true, Warn: warn})
	},
	Write: func(w io.Writer, m *network.Model, warn func(string)) error {
		return mps.Write(w, m, mps.Options{Warn: warn})
	},
}

func TestConformance(t *testing.T) { lptest.Conform(t, format) }

func BenchmarkRead(b *testing.B) { lptest.BenchmarkRead(b, format) }

package lpfile_test

import (
	"io"
	"testing"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/lpfile"
	"github.com/sideflow/sideflow/network"
)

var format = formattest.Format{
	Extension: ".lp",
	Read: func(r io.Reader, warn func(string)) (*network.Model, error) {
		return lpfile.Read(r, lpfile.Options{Warn: warn})
	},
	Write: func(w io.Writer, m *network.Model, warn func(string)) error {
		return lpfile.Write(w, m, lpfile.Options{Warn: warn})
	},
}

func TestConformance(t *testing.T) { formattest.Conform(t, format) }

func BenchmarkRead(b *testing.B) { formattest.BenchmarkRead(b, format) }

func TestSharedFiles(t *testing.T) { formattest.CheckSharedFiles(t, format, formattest.GLPK) }

func TestPeersReadWholeColumns(t *testing.T) { formattest.CheckPeersReadWholeColumns(t, format) }

func TestPeersAgree(t *testing.T) { formattest.CheckPeersAgree(t, format) }

package formattest

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/lpfile"
	"github.com/sideflow/sideflow/encoding/mps"
	"github.com/sideflow/sideflow/network"
)

// sharedData is the folder of public models, seen from a format's package.
const sharedData = "../../../shared/data"

var largestFile = flag.Int("largest", 400_000, "skip public models that unpack to more `bytes` than this")

// CheckSharedFiles reads each public MPS and LP file, writes it in the format f,
// and checks that it comes back the same and that the peer finds the known answer
// to its relaxation.
func CheckSharedFiles(t *testing.T, f Format, peer Peer) {
	table, err := os.ReadFile(filepath.Join(sharedData, "expected.tsv"))
	if err != nil {
		t.Skip("the public models are not there:", err)
	}
	for line := range strings.Lines(string(table)) {
		fields := strings.Split(line, "\t")
		extension := filepath.Ext(strings.TrimSuffix(fields[0], ".gz"))
		if extension != ".mps" && extension != ".lp" {
			continue
		}
		t.Run(fields[0], func(t *testing.T) {
			m, err := readShared(t, fields[0], extension)
			if fields[1] == "refused" {
				require.ErrorContains(t, err, "only linear programs")
				return
			}
			require.NoError(t, err)
			again, _ := f.MustRead(t, f.MustWrite(t, Open(m)))
			RequireSame(t, Open(m), again)
			objective := 0.0
			if fields[1] == "optimal" {
				objective, err = strconv.ParseFloat(fields[2], 64)
				require.NoError(t, err)
			}
			CheckOptimum(t, f, peer, Open(m.Relaxed()), fields[1], objective)
		})
	}
}

func readShared(t *testing.T, name, extension string) (*network.Model, error) {
	text, err := os.ReadFile(filepath.Join(sharedData, name))
	require.NoError(t, err)
	if strings.HasSuffix(name, ".gz") {
		unpacked, err := gzip.NewReader(bytes.NewReader(text))
		require.NoError(t, err)
		text, err = io.ReadAll(io.LimitReader(unpacked, int64(*largestFile)+1))
		require.NoError(t, err)
	}
	if len(text) > *largestFile {
		t.Skip("larger than -largest")
	}
	if extension == ".lp" {
		return lpfile.Read(bytes.NewReader(text), lpfile.Options{})
	}
	return mps.Read(bytes.NewReader(text), mps.Options{})
}

package dimacs_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/dimacs"
	"github.com/sideflow/sideflow/internal/lp"
)

// FuzzRead checks that whatever is read can be written, and reads back the same.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{minFile, maxFile, asnFile, "p min 2000000000 2000000000\na 1 2 0 1 1"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		m, err := dimacs.Read(bytes.NewReader(text), dimacs.Options{})
		if err != nil || m.Rows() > 1000 {
			return
		}
		var written bytes.Buffer
		for _, kind := range []dimacs.Kind{dimacs.Min, dimacs.Max, dimacs.Assignment} {
			if err = dimacs.Write(&written, m, dimacs.Options{Kind: kind}); err == nil {
				break
			}
		}
		require.NoError(t, err)
		again, err := dimacs.Read(&written, dimacs.Options{})
		require.NoError(t, err)
		require.Equal(t, (*lp.Sealed)(m).Open(), (*lp.Sealed)(again).Open())
	})
}

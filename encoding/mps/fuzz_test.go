package mps_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/mps"
)

const freeSample = `NAME sample
OBJSENSE
 MAX
ROWS
 N cost
 L a
 G b
 E c
COLUMNS
 m 'MARKER' 'INTORG'
 x cost 1 a 2
 m 'MARKER' 'INTEND'
 y cost -1.5e0 b 1
 y c 1 $ note
 z a 1
RHS
 rhs a 10 cost 3
 rhs c 4
RANGES
 rng b 2.000000000000000000001e+00 c -1
BOUNDS
 UP bnd y 8
 MI bnd y
 FR bnd z
ENDATA
`

const fixedSample = `NAME          TWO WORDS
ROWS
 N  COST
 L  ROW 1     $ a comment
 G  ROW 2
COLUMNS
    COL 1     COST               1.5   ROW 1              2.0           00000010
              ROW 2            1.0D1   $ a comment
    COL$2     ROW 1            - 1.0
RHS
              ROW 1              4.0
BOUNDS
 UP BND 1     COL 1              3.0
 FR           COL$2
ENDATA
`

func FuzzRead(f *testing.F) {
	f.Add([]byte(freeSample))
	f.Add([]byte(fixedSample))
	f.Fuzz(func(t *testing.T, text []byte) { formattest.CheckAnyInput(t, format, text) })
}

func FuzzReadBasis(f *testing.F) {
	m, err := mps.Read(strings.NewReader(fixedSample), mps.Options{})
	require.NoError(f, err)
	f.Add([]byte("NAME\n XU COL 1     ROW 1\n LL COL$2\nENDATA\n"))
	f.Add([]byte("NAME x VALUES\n XL COL$2 ROW_2 1.5\n UL COL_1 _dummy_ 3\nENDATA\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		basis, err := mps.ReadBasis(bytes.NewReader(text), m, mps.Options{})
		var written bytes.Buffer
		if err != nil || mps.WriteBasis(&written, m, basis, mps.Options{}) != nil {
			return
		}
		again, err := mps.ReadBasis(&written, m, mps.Options{})
		require.NoError(t, err)
		require.Equal(t, basis, again)
	})
}

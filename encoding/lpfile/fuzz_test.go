package lpfile_test

import (
	"testing"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
)

const sample = `\ A comment
Maximize
 obj: 2 x + 3.5e-1y - z[a-b] + 4 + [ ] / 2
Subject To
 a: x + y
  + 2 x <= 10
 -1 <= x - z[a-b] + 1 <= 5
 c: y - ~range_3 = 0
User Cuts
 x >= 0
Bounds
 -inf <= y <= 8
 z[a-b] free
 1 <= ~range_3 <= 2
Generals
 y
Binaries
 x
End
`

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("min\nst\n1: 0 >= -1\nend"))
	f.Fuzz(func(t *testing.T, text []byte) { formattest.CheckAnyInput(t, format, text) })
}

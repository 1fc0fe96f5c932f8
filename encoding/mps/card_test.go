package mps

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSplitFindsTheWords(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	alphabet := []byte("  \t\x01!a~\x7f\x80\xa0\xff")
	for range 20000 {
		buffer := make([]byte, 3*shortLine)
		for i := range buffer {
			buffer[i] = alphabet[rng.IntN(len(alphabet))]
		}
		line := buffer[:rng.IntN(2*shortLine)]
		var w words
		var o outline
		o.split(line)
		w.set(line, &o)
		want := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
		require.Equal(t, want[:min(len(want), len(w.at))], w.at[:w.count])
	}
}

package textio

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var names lp.Names
	index, want := NewIndex(&names), map[string]int{}
	for range 50_000 {
		// The bytes past the name's end must not matter.
		name := make([]byte, 1+rng.IntN(20))
		for i := range name {
			name[i] = "\x00\xff"[rng.IntN(2)]
		}
		name = name[:1+rng.IntN(len(name))]
		_, known := want[string(name)]
		if !known {
			want[string(name)] = len(want)
		}
		number, added := index.Add(name)
		require.True(t, added != known && number == want[string(name)])
	}
	names.Append(names.Given(7))
	rebuilt := NewIndex(&names)
	for name, number := range want {
		got, found := rebuilt.Find([]byte(name))
		require.True(t, found && got == number)
	}
	repeat, found := rebuilt.FirstRepeat()
	assert.True(t, found && repeat == len(want))
}

func TestRename(t *testing.T) {
	names := lp.Names{Prefix: "x"}
	long := strings.Repeat("n", 32)
	for _, name := range []string{"a b", "a_b", "", "x3", "end", "Zürich", "a_b", long + "n", long} {
		names.Append([]byte(name))
	}
	renaming := Rename(&names, 10, NameRule{
		MaxLength: 32,
		Char:      func(c byte) bool { return ' ' < c && c < 0x7f },
		Reserved:  func(name []byte) bool { return string(name) == "end" },
	})
	for i, want := range []string{"a_b_1", "a_b", "x3_2", "x3", "_end", "Z_rich", "a_b_3", long[:20] + "_4", long, "x10"} {
		assert.Equal(t, want, string(renaming.Names.Given(i)))
	}
	assert.Equal(t, 5, renaming.Replaced)
}

func TestPileKeepsOrder(t *testing.T) {
	var pile Pile[int]
	want := rand.New(rand.NewPCG(1, 1)).Perm(100_000)
	for _, entry := range want {
		pile.Push(entry)
	}
	assert.Equal(t, want, pile.Take())
	assert.Zero(t, pile.Len())
}

package engine

import (
	"math/rand/v2"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
)

// fewNeighbours reports whether most rows share columns with few other rows, as they do in
// networks through time or over a map. It reads the matrix once, for a random sample of
// the rows. A long column counts as one neighbour.
func fewNeighbours(p *lp.Problem) bool {
	const samples = 63
	if p.Rows() == 0 {
		return false
	}
	sampleOf := make([]uint8, p.Rows()) // from 1
	random := rand.New(rand.NewPCG(1, 1))
	drawn := 0
	for range samples {
		if i := random.IntN(p.Rows()); sampleOf[i] == 0 {
			drawn++
			sampleOf[i] = uint8(drawn)
		}
	}
	var neighbours [samples + 1][]int32
	crowded, j := 0, 0
	for k, i := range p.Index {
		if sampleOf[i] == 0 {
			continue
		}
		passed, _ := slices.BinarySearch(p.Start[j:], int32(k)+1)
		j += passed - 1
		others, _ := p.Column(j)
		if len(others) > localDegree {
			others = []int32{^int32(j)}
		}
		list := &neighbours[sampleOf[i]]
		for _, other := range others {
			if other != i && !slices.Contains(*list, other) {
				*list = append(*list, other)
			}
		}
		if len(*list) > localDegree {
			sampleOf[i] = 0
			crowded++
		}
		if 2*crowded > drawn {
			return false
		}
	}
	return true
}

package table

import (
	"bytes"
	"math"

	"github.com/sideflow/sideflow/internal/lp"
)

// comparedBytes is how much of a name is compared, which bounds the work.
const comparedBytes = 48

// nearest returns the eligible name that the fewest edits make of name, with
// case ignored, or nil if there is none.
func nearest(name []byte, names *lp.Names, eligible []bool) []byte {
	reduce := func(text []byte) []byte { return bytes.ToLower(text[:min(len(text), comparedBytes)]) }
	name = reduce(name)
	var best []byte
	least := math.MaxInt
	for i, ok := range eligible {
		if !ok {
			continue
		}
		if d := editDistance(name, reduce(names.Given(i)), least); d < least {
			best, least = names.Given(i), d
		}
	}
	return best
}

// editDistance returns Levenshtein's distance, or limit if it is at least that.
func editDistance(a, b []byte, limit int) int {
	row := make([]int, 0, 4*comparedBytes)
	for j := range len(b) + 1 {
		row = append(row, j)
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		least := row[0]
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
			least = min(least, row[j+1])
		}
		if least >= limit {
			return limit
		}
	}
	return row[len(b)]
}

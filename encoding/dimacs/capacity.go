package dimacs

import (
	"bytes"
	"math"
	"slices"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
)

// GLPK refuses a capacity of -1 and LEMON one of "inf". Write therefore puts a number
// that no optimal flow needs to reach, and declares it in this comment for Read.
const noCapacityComment = "c no capacity = "

// declaredNoCapacity returns the number in that comment, if the line is one.
func declaredNoCapacity(line []byte) (float64, bool) {
	rest, found := bytes.CutPrefix(line, []byte(noCapacityComment))
	if !found {
		return 0, false
	}
	value, ok := textio.ParseFloat(bytes.TrimSpace(rest))
	return value, ok && value >= math.MaxInt32
}

// ampleCapacity returns a number above every capacity of p, and above the flows of
// some optimum if there is one. It is +Inf if p needs none, or there is none.
//
// Such an optimum is made of paths that carry the supplies and the lower bounds, and
// of flow that pays for itself, which goes as far as the capacities allow.
func ampleCapacity(p *lp.Problem) float64 {
	if !slices.Contains(p.Upper, math.Inf(1)) {
		return math.Inf(1)
	}
	size := func(x float64) float64 {
		if math.IsInf(x, 0) {
			return 0
		}
		return math.Abs(x)
	}
	var forced, largest, total float64
	flowMayPay := p.Maximize
	for _, supply := range p.RowLower {
		forced += max(supply, 0)
	}
	for j, upper := range p.Upper {
		forced += 2 * size(p.Lower[j])
		largest = max(largest, size(upper))
		total += size(upper)
		flowMayPay = flowMayPay || p.Cost[j] < 0 || math.IsInf(p.Lower[j], -1)
	}
	most := max(forced, largest)
	if flowMayPay {
		most = forced + total
	}
	if most < math.MaxInt32 {
		return math.MaxInt32 // which a reader of 32-bit integers still takes
	}
	return math.Ceil(2 * most)
}

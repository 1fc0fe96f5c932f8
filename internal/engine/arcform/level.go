package arcform

import (
	"math"
	"math/rand/v2"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/prepare/shape"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Tuning values.
const (
	// A node's level is the binary logarithm of its row's scale. Levelling is tried
	// from levelFrom columns, if gains typically miss 1 by a factor of two.
	levelFrom = 6000
	// The levels are fitted to about arcsPerLevel arcs for each node.
	arcsPerLevel, levelSweeps = 12, 16
	// It is kept if it leaves no more than this share of the gains' squared logarithms.
	levelledShare = 0.02
	// A sweep that leaves more than this share of them is the last.
	stalledShare = 0.9
)

// slope is an arc's ends, and the binary logarithm of its gain.
type slope struct {
	from, to int32
	rise     float32
}

// levelGains returns powers of two for the rows that bring the gains near 1, where those
// mostly come from the nodes' units, and otherwise nil. The engines compare flows and
// prices across nodes, and are many times slower if units differ.
func levelGains(p *lp.Problem, s *shape.Shape) []float64 {
	level := mem.Make[float32](p.Rows())
	if p.Cols() < levelFrom || meanSquare(slopesOf(p, s, 1+p.Cols()/1024), level) < 1 {
		return nil
	}
	slopes := slopesOf(p, s, 1+p.Cols()/(arcsPerLevel*p.Rows()))
	before := meanSquare(slopes, level)
	degree := mem.Make[float32](p.Rows())
	pull := mem.Make[float32](p.Rows())
	for _, arc := range slopes {
		degree[arc.from]++
		degree[arc.to]++
	}
	// Damped Jacobi sweeps fit the levels by least squares. They leave a slope that
	// compounds along a path, whose levels would be too far apart for one tolerance.
	last := math.Inf(1)
	for range levelSweeps {
		squares := 0.0
		for _, arc := range slopes {
			left := arc.left(level)
			pull[arc.from] += left
			pull[arc.to] -= left
			squares += float64(left * left)
		}
		if squares > stalledShare*last {
			break
		}
		last = squares
		for i, arcs := range degree {
			level[i] += 0.7 * pull[i] / max(arcs, 1)
			pull[i] = 0
		}
	}
	if meanSquare(slopes, level) > levelledShare*before {
		return nil
	}
	scales := mem.Make[float64](p.Rows())
	for i, exponent := range level {
		if math.Abs(float64(exponent)) > 64 {
			return nil
		}
		scales[i] = math.Ldexp(1, int(math.Round(float64(exponent))))
	}
	return scales
}

// left returns the rise once the rows are scaled by two to the power of their levels.
func (arc slope) left(level []float32) float32 { return arc.rise + level[arc.to] - level[arc.from] }

func meanSquare(slopes []slope, level []float32) float64 {
	total := 0.0
	for _, arc := range slopes {
		left := float64(arc.left(level))
		total += left * left
	}
	return total / float64(max(len(slopes), 1))
}

// slopesOf returns the two-ended arcs among a random column of every stride.
func slopesOf(p *lp.Problem, s *shape.Shape, stride int) []slope {
	slopes := make([]slope, 0, p.Cols()/stride+1)
	random := rand.New(rand.NewPCG(1, 1))
	for from := 0; from+stride <= p.Cols(); from += stride {
		var ends [2]int32
		if j := from + random.IntN(stride); !s.SideCol[j] && p.NodeEntries(s.SideRow, j, ends[:]) == 2 {
			rise := max(-99, min(99, math.Log2(math.Abs(p.Value[ends[1]]/p.Value[ends[0]]))))
			slopes = append(slopes, slope{p.Index[ends[0]], p.Index[ends[1]], float32(rise)})
		}
	}
	return slopes
}

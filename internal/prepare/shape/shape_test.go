package shape

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
)

type entry struct {
	row   int
	value float64
}

// sketch is a matrix under construction.
type sketch struct {
	*rand.Rand
	lower   []float64 // 0 for an equality, −∞ for an inequality
	columns [][]entry
}

func newSketch(seed uint64) *sketch { return &sketch{Rand: rand.New(rand.NewPCG(seed, 0))} }

func (s *sketch) addRows(n int, lower float64) (first int) {
	s.lower = append(s.lower, slices.Repeat([]float64{lower}, n)...)
	return len(s.lower) - n
}

// addNetwork adds n nodes and a ring, plus random arcs up to degree a node.
func (s *sketch) addNetwork(n, degree int, gains bool) {
	first := s.addRows(n, 0)
	for k := range n * degree {
		hop := 1
		gain := 1.0
		if k >= n {
			hop += s.IntN(n - 1)
		}
		if gains {
			gain = 0.8 + 0.3*s.Float64()
		}
		s.columns = append(s.columns, []entry{{first + k%n, 1}, {first + (k+hop)%n, -gain}})
	}
}

func (s *sketch) addSideRows(n int, density float64) {
	for range n {
		row := s.addRows(1, math.Inf(-1))
		for _, j := range s.Perm(len(s.columns))[:int(density*float64(len(s.columns)))] {
			s.columns[j] = append(s.columns[j], entry{row, float64(1 + s.IntN(100))})
		}
	}
}

func (s *sketch) addSideColumns(n, nodes, width int) {
	for range n {
		var column []entry
		for _, i := range s.Perm(nodes)[:width] {
			column = append(column, entry{i, float64((1 + s.IntN(9)) * (1 - 2*s.IntN(2)))})
		}
		s.columns = append(s.columns, column)
	}
}

// problem returns the matrix with its rows, columns and entries shuffled.
func (s *sketch) problem() *lp.Problem {
	n := len(s.lower)
	p := &lp.Problem{RowLower: make([]float64, n), RowUpper: make([]float64, n), Cost: make([]float64, len(s.columns))}
	place := s.Perm(n)
	for i, to := range place {
		p.RowLower[to] = s.lower[i]
	}
	p.Start = []int32{0}
	for _, j := range s.Perm(len(s.columns)) {
		for _, k := range s.Perm(len(s.columns[j])) {
			e := s.columns[j][k]
			p.Index = append(p.Index, int32(place[e.row]))
			p.Value = append(p.Value, e.value)
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}

// findValid calls Find, and holds the result to its contract.
func findValid(t *testing.T, p *lp.Problem) *Shape {
	t.Helper()
	s := Find(p, nil)
	require.Equal(t, s, Find(p, func() bool { return false }))
	require.Equal(t, []int{p.Rows(), p.Cols()}, []int{len(s.SideRow), len(s.SideCol)})
	require.Equal(t, []int{countTrue(s.SideRow), countTrue(s.SideCol)}, []int{s.SideRows, s.SideCols})
	require.True(t, s.Pure || s.RowScale == nil)
	for _, x := range s.RowScale {
		require.True(t, math.Abs(x) >= 1e-12 && math.Abs(x) <= 1e12)
	}
	for j := range p.Cols() {
		var scaled []float64
		rows, values := p.Column(j)
		for k, i := range rows {
			a := values[k]
			if !s.SideRow[i] {
				if s.RowScale != nil {
					a *= s.RowScale[i]
				}
				scaled = append(scaled, a)
			}
		}
		require.Equal(t, len(scaled) > 2, s.SideCol[j])
		if s.Pure && len(scaled) == 2 {
			require.InEpsilon(t, -scaled[0], scaled[1], 1e-14)
		}
	}
	return s
}

func TestFindsPlantedSplit(t *testing.T) {
	for name, c := range map[string]struct {
		rows, columns, width int
		density              float64
		gains, searches      bool
	}{
		"network":       {},
		"gains":         {gains: true},
		"dense row":     {rows: 1, density: 1},
		"dense rows":    {rows: 10, density: 0.5},
		"dense columns": {columns: 10, width: 100},
		"both":          {rows: 10, density: 0.1, columns: 10, width: 100, gains: true},
		"short rows":    {rows: 60, density: 0.002, searches: true},
		"short columns": {columns: 5, width: 4, searches: true},
	} {
		t.Run(name, func(t *testing.T) {
			const nodes = 512
			g := newSketch(1)
			g.addNetwork(nodes, 8, c.gains)
			g.addSideRows(c.rows, c.density)
			g.addSideColumns(c.columns, nodes, c.width)
			p := g.problem()
			s := findValid(t, p)
			assert.Equal(t, []int{c.rows, c.columns}, []int{s.SideRows, s.SideCols})
			assert.Equal(t, !c.gains, s.Pure)
			assert.Nil(t, s.RowScale)
			if !c.searches {
				assert.LessOrEqual(t, countPolls(p), 6*((p.Cols()+blockSize-1)/blockSize), "more than six passes")
			}
		})
	}
}

func countPolls(p *lp.Problem) int {
	polls := 0
	Find(p, func() bool { polls++; return false })
	return polls
}

func TestFindsCapacitiesShorterThanNodes(t *testing.T) {
	const nodes, degree = 100, 4
	for _, commodities := range []int{3, 5, 30} {
		for _, every := range []int{1, 10} {
			g := newSketch(0)
			for range commodities {
				g.Rand = newSketch(2).Rand // the same graph each time
				g.addNetwork(nodes, degree, false)
			}
			for link := 0; link < nodes*degree; link += every {
				row := g.addRows(1, math.Inf(-1))
				for j := link; j < len(g.columns); j += nodes * degree {
					g.columns[j] = append(g.columns[j], entry{row, 1})
				}
			}
			p := g.problem()
			s := findValid(t, p)
			assert.True(t, s.Pure && s.SideCols == 0)
			for i, side := range s.SideRow {
				require.Equal(t, p.RowLower[i] < 0, side, "%d commodities, every %d", commodities, every)
			}
		}
	}
}

func TestHoldsBackOnlyTheRowThatBringsGains(t *testing.T) {
	g := newSketch(3)
	g.addNetwork(50, 4, false)
	g.addSideRows(10, 0.02)
	// Both rows could be nodes, but the second would close a cycle of gain 2.
	harmless := g.addRows(2, math.Inf(-1))
	for i := range 20 {
		g.columns = append(g.columns,
			[]entry{{i, 1}, {harmless, 3}, {50, float64(1 + i)}},
			[]entry{{i, 1}, {harmless + 1, float64(1 + i%2)}, {51, float64(1 + i)}})
	}
	s := findValid(t, g.problem())
	assert.True(t, s.Pure)
	assert.Equal(t, []int{11, 0}, []int{s.SideRows, s.SideCols})
}

func TestKeepsDeclaredSideRows(t *testing.T) {
	g := newSketch(4)
	g.addNetwork(20, 3, false)
	g.addSideRows(1, 1)
	p := g.problem()
	p.SideRow = make([]bool, p.Rows())
	assert.Equal(t, p.Cols(), findValid(t, p).SideCols)
	p.SideRow[3] = true
	assert.Equal(t, p.SideRow, findValid(t, p).SideRow)
}

func TestPurityOfScaledNetwork(t *testing.T) {
	for _, degree := range []int{1, 2, 8} {
		testPurityOfScaledNetwork(t, degree)
	}
}

func testPurityOfScaledNetwork(t *testing.T, degree int) {
	g := newSketch(5)
	g.addNetwork(5000, degree, false)
	draw := func() float64 { return math.Exp(2*g.NormFloat64()) * float64(1-2*g.IntN(2)) }
	rowScale := make([]float64, len(g.lower))
	for i := range rowScale {
		rowScale[i] = draw()
	}
	for _, column := range g.columns {
		scale := draw()
		for k := range column {
			column[k].value *= scale * rowScale[column[k].row]
		}
	}
	assert.True(t, findValid(t, g.problem()).Pure, "degree %d", degree)
	g.columns[7][0].value *= 1 + 1e-12
	assert.False(t, findValid(t, g.problem()).Pure, "degree %d", degree)
}

func TestPurityOfPathsAndCycles(t *testing.T) {
	for name, c := range map[string]struct {
		gains        []float64
		closed, pure bool
	}{
		"cycle of gain 1":      {[]float64{2, 5, 0.1}, true, true},
		"cycle of gain 2":      {[]float64{2, 1, 1}, true, false},
		"even same-sign cycle": {[]float64{-1, -1, -1, -1}, true, true},
		"odd same-sign cycle":  {[]float64{-1, -1, -1}, true, false},
		"path within range":    {slices.Repeat([]float64{10}, 22), false, true},
		"path out of range":    {slices.Repeat([]float64{10}, 26), false, false},
		"path that overflows":  {slices.Repeat([]float64{1e200}, 9), false, false},
	} {
		g := newSketch(6)
		n := len(c.gains)
		if !c.closed {
			n++
		}
		g.addRows(n, 0)
		for i, gain := range c.gains {
			g.columns = append(g.columns, []entry{{i, 1}, {(i + 1) % n, -gain}}, []entry{{i, 7}})
		}
		assert.Equal(t, c.pure, findValid(t, g.problem()).Pure, name)
	}
}

func randomMatrix(g *sketch, rows, columns int) *lp.Problem {
	g.lower = nil
	g.columns = nil
	for range rows {
		g.addRows(1, []float64{0, math.Inf(-1)}[g.IntN(2)])
	}
	for range columns {
		g.addSideColumns(1, rows, g.IntN(min(rows, 5)+1))
	}
	return g.problem()
}

func TestAnyMatrixGetsValidSplit(t *testing.T) {
	g := newSketch(7)
	for range 1000 {
		findValid(t, randomMatrix(g, g.IntN(12), g.IntN(20)))
	}
}

func TestStopsAtAnyPoll(t *testing.T) {
	p := randomMatrix(newSketch(8), 200, 5000)
	for stopAt := range countPolls(p) {
		polls := 0
		require.Nil(t, Find(p, func() bool { polls++; return polls > stopAt }))
		require.Equal(t, stopAt+1, polls)
	}
}

func TestExtendKeepsTheSideRowsAndPlacesNewOnes(t *testing.T) {
	s := newSketch(1)
	s.addNetwork(200, 4, false)
	s.addSideRows(3, 0.3)
	p := s.problem()
	old := Find(p, nil)
	// A search would never hold this node back, so it shows that none was made.
	old.SideRow[slices.Index(old.SideRow, false)] = true

	grown := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}, Cost: p.Cost}
	budget, depot := int32(p.Rows()), int32(p.Rows()+1)
	grown.RowLower, grown.RowUpper = make([]float64, depot+1), make([]float64, depot+1)
	for j := range p.Cols() {
		index, value := p.Column(j)
		grown.Index = append(append(grown.Index, index...), budget)
		grown.Value = append(append(grown.Value, value...), 2)
		grown.Start = append(grown.Start, int32(len(grown.Index)))
	}
	extended := Extend(grown, old, nil)
	require.Equal(t, append(old.SideRow, true, false), extended.SideRow)
	require.Zero(t, extended.SideCols)
}

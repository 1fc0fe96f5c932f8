package lu

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/sideflow/sideflow/internal/lp"
)

// matrix is a test matrix under construction, as a list of columns.
type matrix struct {
	rows    int
	columns []map[int]float64
}

func newMatrix(rows, columns int) *matrix {
	m := &matrix{rows, make([]map[int]float64, columns)}
	for j := range m.columns {
		m.columns[j] = map[int]float64{}
	}
	return m
}

func (m *matrix) add(i, j int, v float64) {
	m.columns[j][i] += v
	if m.columns[j][i] == 0 {
		delete(m.columns[j], i)
	}
}

func (m *matrix) packed() *lp.Matrix {
	a := &lp.Matrix{Start: []int32{0}}
	for _, column := range m.columns {
		from := len(a.Index)
		for i := range column {
			a.Index = append(a.Index, int32(i))
		}
		slices.Sort(a.Index[from:])
		for _, i := range a.Index[from:] {
			a.Value = append(a.Value, column[int(i)])
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	return a
}

func (m *matrix) dense() *mat.Dense {
	d := mat.NewDense(m.rows, len(m.columns), nil)
	for j, column := range m.columns {
		for i, v := range column {
			d.Set(i, j, v)
		}
	}
	return d
}

func (m *matrix) shuffled(rng *rand.Rand) *matrix {
	s := newMatrix(m.rows, len(m.columns))
	row := rng.Perm(m.rows)
	place := rng.Perm(len(m.columns))
	for j, column := range m.columns {
		for i, v := range column {
			s.add(row[i], place[j], v)
		}
	}
	return s
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func sign(rng *rand.Rand) float64 { return float64(2*rng.IntN(2) - 1) }

// coefficient returns a number of either sign and of size 0.5 to 1.5.
func coefficient(rng *rand.Rand) float64 { return sign(rng) * (0.5 + rng.Float64()) }

func scatteredMatrix(rng *rand.Rand, rows, columns, perColumn int, draw func(*rand.Rand) float64) *matrix {
	m := newMatrix(rows, columns)
	for j := range columns {
		for range perColumn {
			m.add(rng.IntN(rows), j, draw(rng))
		}
	}
	return m
}

func randomMatrix(rng *rand.Rand, n int) *matrix {
	m := scatteredMatrix(rng, n, n, 3, coefficient)
	for j := range n {
		m.add(j, j, 2*coefficient(rng))
	}
	return m
}

func denseMatrix(rng *rand.Rand, n int) *matrix {
	m := newMatrix(n, n)
	for k := range n * n {
		m.add(k/n, k%n, rng.NormFloat64())
	}
	return m
}

func triangularMatrix(rng *rand.Rand, n int) *matrix {
	m := newMatrix(n, n)
	for j := range n {
		m.add(j, j, 4*coefficient(rng))
		for range min(3, n-j-1) {
			m.add(j+1+rng.IntN(n-j-1), j, coefficient(rng))
		}
	}
	return m
}

func arrowMatrix(rng *rand.Rand, n int) *matrix {
	m := newMatrix(n, n)
	for j := range n {
		m.add(j, j, 2*coefficient(rng))
		if j > 0 {
			m.add(0, j, coefficient(rng))
			m.add(j, 0, coefficient(rng))
		}
	}
	return m
}

// networkMatrix is a basis of a network with gains, made of a cycle and trees,
// bordered by a few side rows and columns.
func networkMatrix(rng *rand.Rand, n int) *matrix {
	m := newMatrix(n, n)
	side := min(n/10, 5)
	nodes := n - side
	cycle := nodes/4 + 1
	for j := range nodes {
		m.add(j, j, 1)
		if j < cycle {
			m.add((j+1)%cycle, j, -0.5-0.4*rng.Float64())
		} else {
			m.add(rng.IntN(j), j, -0.5-rng.Float64())
		}
	}
	for k := nodes; k < n; k++ {
		m.add(k, k, 1)
		for range n / 3 {
			m.add(k, rng.IntN(n), coefficient(rng))
			m.add(rng.IntN(n), k, coefficient(rng))
		}
	}
	return m
}

// gridMatrix is the Laplacian of a square grid of at most n points.
func gridMatrix(_ *rand.Rand, n int) *matrix {
	side := int(math.Sqrt(float64(n)))
	m := newMatrix(side*side, side*side)
	for j := range side * side {
		m.add(j, j, 4)
		if j%side > 0 {
			m.add(j, j-1, -1)
			m.add(j-1, j, -1)
		}
		if j >= side {
			m.add(j, j-side, -1)
			m.add(j-side, j, -1)
		}
	}
	return m
}

func badlyScaledMatrix(rng *rand.Rand, n int) *matrix {
	m := randomMatrix(rng, n)
	scale := make([]float64, 2*n)
	for k := range scale {
		scale[k] = math.Pow(10, 6*rng.Float64()-3)
	}
	for j, column := range m.columns {
		for i := range column {
			column[i] *= scale[i] * scale[n+j]
		}
	}
	return m
}

var families = []struct {
	name  string
	build func(rng *rand.Rand, n int) *matrix
	large int // an order that is still quick
}{
	{"random", randomMatrix, 2000},
	{"dense", denseMatrix, 300},
	{"triangular", triangularMatrix, 20_000},
	{"arrow", arrowMatrix, 20_000},
	{"network", networkMatrix, 20_000},
	{"grid", gridMatrix, 10_000},
	{"badly-scaled", badlyScaledMatrix, 1000},
}

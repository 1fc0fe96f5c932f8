package ldl

import (
	"github.com/sideflow/sideflow/internal/linalg/kernel"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// packedWork is the least size of a panel for which a solve packs its rows together.
const packedWork = 48

// Solve replaces x by the solution of the system that has it for right-hand side.
func (f *Factor) Solve(x []float64) {
	parts, top := f.parts(), f.top()
	parallel.Each(f.threads, len(parts), func(k int) {
		w := &parts[k]
		copy(w.own[w.First:w.End], x[w.First:])
		clear(w.own[top.First:])
		w.forwardAll(w.own)
		copy(x[w.First:w.End], w.own[w.First:])
	})
	for k := range parts {
		kernel.Axpy(1, parts[k].own[top.First:], x[top.First:])
	}
	top.forwardAll(x)
	top.backwardAll(x)
	parallel.Each(f.threads, len(parts), func(k int) { parts[k].backwardAll(x) })
}

func (w *worker) forwardAll(x []float64) {
	for k := w.firstSupernode; k < w.endSupernode; k++ {
		w.forward(&w.supernodes[k], x)
	}
}

func (w *worker) backwardAll(x []float64) {
	for k := w.endSupernode - 1; k >= w.firstSupernode; k-- {
		w.backward(&w.supernodes[k], x)
	}
}

func (s *supernode) packs() bool { return s.width > 1 && s.width*s.height >= packedWork }

// pack copies a supernode's rows of x to the work space.
func (w *worker) pack(rows []int32, x []float64) []float64 {
	packed := w.products[:len(rows)]
	for r, row := range rows {
		packed[r] = x[row]
	}
	return packed
}

// forward solves with a supernode's columns of L and of D.
func (w *worker) forward(s *supernode, x []float64) {
	rows, panel := w.rowsOf(s), w.Values[s.panelAt:]
	if s.packs() {
		packed := w.pack(rows, x)
		for c := range int(s.width) {
			kernel.Axpy(-packed[c], panel[c*len(rows):][c+1:len(rows)], packed[c+1:])
			packed[c] *= w.inverse[rows[c]]
		}
		for r, row := range rows {
			x[row] = packed[r]
		}
		return
	}
	for c := range int(s.width) {
		column, own := panel[c*len(rows):][:len(rows)], x[rows[c]]
		x[rows[c]] = own * w.inverse[rows[c]]
		for r := c + 1; r < len(rows); r++ {
			x[rows[r]] -= float64(own * column[r])
		}
	}
}

// backward solves with a supernode's rows of Lᵀ.
func (w *worker) backward(s *supernode, x []float64) {
	rows, panel := w.rowsOf(s), w.Values[s.panelAt:]
	if s.packs() {
		packed := w.pack(rows, x)
		for c := int(s.width) - 1; c >= 0; c-- {
			packed[c] -= kernel.Dot(panel[c*len(rows):][c+1:len(rows)], packed[c+1:])
		}
		copy(x[s.first:], packed[:s.width])
		return
	}
	for c := int(s.width) - 1; c >= 0; c-- {
		column, own := panel[c*len(rows):][:len(rows)], x[rows[c]]
		for r := len(rows) - 1; r > c; r-- {
			own -= float64(column[r] * x[rows[r]])
		}
		x[rows[c]] = own
	}
}

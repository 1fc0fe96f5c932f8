package ldl

import "github.com/sideflow/sideflow/internal/linalg/kernel"

// packedWork is the least size of a panel for which a solve packs its rows together.
const packedWork = 48

// Solve replaces x by the solution of the system that has it for right-hand side.
func (f *Factor) Solve(x []float64) {
	for k := range f.supernodes {
		f.forward(&f.supernodes[k], x)
	}
	for k := len(f.supernodes) - 1; k >= 0; k-- {
		f.backward(&f.supernodes[k], x)
	}
}

func (s *supernode) packs() bool { return s.width > 1 && s.width*s.height >= packedWork }

// pack copies a supernode's rows of x to the work space.
func (f *Factor) pack(rows []int32, x []float64) []float64 {
	packed := f.products[:len(rows)]
	for r, row := range rows {
		packed[r] = x[row]
	}
	return packed
}

// forward solves with a supernode's columns of L and of D.
func (f *Factor) forward(s *supernode, x []float64) {
	rows, panel := f.rowsOf(s), f.Values[s.panelAt:]
	if s.packs() {
		packed := f.pack(rows, x)
		for c := range int(s.width) {
			kernel.Axpy(-packed[c], panel[c*len(rows):][c+1:len(rows)], packed[c+1:])
			packed[c] *= f.inverse[rows[c]]
		}
		for r, row := range rows {
			x[row] = packed[r]
		}
		return
	}
	for c := range int(s.width) {
		column, own := panel[c*len(rows):][:len(rows)], x[rows[c]]
		x[rows[c]] = own * f.inverse[rows[c]]
		for r := c + 1; r < len(rows); r++ {
			x[rows[r]] -= float64(own * column[r])
		}
	}
}

// backward solves with a supernode's rows of Lᵀ.
func (f *Factor) backward(s *supernode, x []float64) {
	rows, panel := f.rowsOf(s), f.Values[s.panelAt:]
	if s.packs() {
		packed := f.pack(rows, x)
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

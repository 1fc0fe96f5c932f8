package partition

// Stored returns the number of coefficients kept for r.
func (b *Basis) Stored() int {
	if t, ok := b.r.(*sparseTable); ok {
		return t.factors.Nonzeros() + len(t.u.byTerm) + len(t.v.byTerm)
	}
	return len(b.dense.rows) * b.dense.columns
}

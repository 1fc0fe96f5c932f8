package simplex

// maxReturns is how often the method may come back to a basis. Perturbations and changes
// of method excuse a few returns.
const maxReturns = 8

// circuit counts how often each basis has been rebuilt, by its fingerprint.
type circuit map[uint64]int

// countReturn records the basis, and returns how often it has been rebuilt before. If the
// method keeps coming back, rounding error is choosing its pivots.
func (e *engine) countReturn() int {
	if e.circuit == nil {
		e.circuit = circuit{}
	}
	fingerprint := uint64(0)
	for _, j := range e.member {
		mixed := uint64(j+1) * 0x9e3779b97f4a7c15
		fingerprint += mixed * (mixed>>32 | 1)
	}
	e.circuit[fingerprint]++
	return e.circuit[fingerprint] - 1
}

package sparse

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// RowLists holds by row a changing subset of a matrix's entries, so that a
// product with a sparse vector costs only the rows that it names.
type RowLists struct {
	Lists [][]RowEntry
	// where[k] is the place in its row's list of the matrix's entry k, if listed.
	where  []int32
	matrix *lp.Matrix
	packed []float64 // scratch
}

// RowEntry is a listed entry. Owner is whatever the caller knows its column by.
type RowEntry struct {
	Owner, entry int32
	Value        float64
}

// NewRowLists returns empty lists for a matrix with the given number of rows.
func NewRowLists(a *lp.Matrix, rows int) RowLists {
	return RowLists{Lists: mem.Make[[]RowEntry](rows), where: mem.Make[int32](len(a.Index)), matrix: a}
}

// Reserve makes room, in one allocation, for every entry of the matrix.
func (r *RowLists) Reserve() {
	count := mem.Make[int32](len(r.Lists))
	for _, i := range r.matrix.Index {
		count[i]++
	}
	slab := mem.Make[RowEntry](len(r.matrix.Index))
	for i, n := range count {
		r.Lists[i] = slab[:0:n]
		slab = slab[n:]
	}
}

// Reset empties the lists.
func (r *RowLists) Reset() {
	for i, list := range r.Lists {
		r.Lists[i] = list[:0]
	}
}

// Add lists the matrix's entries from first up to end.
func (r *RowLists) Add(first, end, owner int32) {
	a := r.matrix
	for k := first; k < end; k++ {
		list := &r.Lists[a.Index[k]]
		r.where[k] = int32(len(*list))
		*list = append(*list, RowEntry{owner, k, a.Value[k]})
	}
}

// Remove undoes Add.
func (r *RowLists) Remove(first, end int32) {
	for k := first; k < end; k++ {
		list := &r.Lists[r.matrix.Index[k]]
		last := (*list)[len(*list)-1]
		(*list)[r.where[k]] = last
		r.where[last.entry] = r.where[k]
		*list = (*list)[:len(*list)-1]
	}
}

// Multiply sets out, which must be zero, to the product of x with the listed entries, by their
// owners, of which there are so many.
func (r *RowLists) Multiply(x, out *Vector, owners int) {
	terms := 0
	for _, i := range x.Index {
		terms += len(r.Lists[i])
	}
	if terms < owners/2 {
		r.multiplySparse(x, out, terms)
		return
	}
	total := Vector{Value: out.Value[:owners], Index: out.Index}
	for _, i := range x.Index {
		weight := x.Value[i]
		for _, entry := range r.Lists[i] {
			total.Value[entry.Owner] += weight * entry.Value
		}
	}
	total.Reindex()
	out.Index = total.Index
}

// multiplySparse has no branch on the numbers, which could not be predicted. It also leaves
// out the sums that cancel, as those of most arcs within a subtree do.
func (r *RowLists) multiplySparse(x, out *Vector, terms int) {
	if len(r.packed) < terms {
		r.packed = make([]float64, 2*terms)
	}
	sums, touched, packed := out.Value, out.Index[:terms], r.packed[:terms]
	next := touched
	for _, i := range x.Index {
		weight, list := x.Value[i], r.Lists[i]
		owners := next[:len(list)]
		for k, entry := range list {
			sums[entry.Owner] += weight * entry.Value
			owners[k] = entry.Owner
		}
		next = next[len(list):]
	}
	count := 0
	for _, owner := range touched {
		sum := sums[owner]
		sums[owner] = 0 // so that it counts only once
		touched[count], packed[count] = owner, sum
		if math.Float64bits(sum)<<1 != 0 {
			count++
		}
	}
	out.Index = touched[:count]
	for k, owner := range out.Index {
		sums[owner] = packed[k]
	}
}

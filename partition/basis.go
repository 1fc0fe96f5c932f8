// Package partition keeps a simplex basis in which most vectors have an easy
// solver and a few do not, by the device of Yakovleva (1968).
//
// A [Structure] says which vectors are easy. The basis S splits into I, held in
// the structure, and K, the rest. Stand-ins J, as many as K has members,
// complete I to an easy basis. Besides that, only the table r is stored:
// r[μ][ν] is the coefficient of ν ∈ K when μ ∈ J is expanded in S. A system in S
// then costs two easy systems, and a primal simplex step at most five.
//
// Vectors may have more coordinates than the structure's order. The extra ones
// are side rows: their unit vectors always stay in the easy basis, as members
// of I while the row is slack and as stand-ins while it is tight. So the size
// of r follows what is tight or basic, not what the model holds.
package partition

import (
	"errors"
	"fmt"

	"github.com/sideflow/sideflow/internal/linalg/lu"
	"github.com/sideflow/sideflow/internal/linalg/sparse"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// Vector is a work vector: dense values, and the list of the places that are not
// zero. It has the fields
//
//	Value []float64
//	Index []int32
//
// where Index names every nonzero of Value exactly once, in any order, and no
// zero. Its methods, on *Vector, keep that so, and panic on an entry out of range:
//
//   - Add(i int32, x float64) adds x to entry i. A sum of zero is stored as
//     1e-300, so that the entry stays both listed and nonzero.
//   - Put(i int32, x float64) sets entry i, which must be zero, to x, which must not be.
//   - Clear() makes the vector zero, in time proportional to its nonzeros.
//   - Reindex() rebuilds Index after Value was written directly.
type Vector = sparse.Vector

// NewVector returns a zero vector of length n. It panics if n is negative.
func NewVector(n int) *Vector { return sparse.NewVector(n) }

// Column is a sparse vector, as two fields of equal length:
//
//	Index []int32   // the coordinates
//	Value []float64 // the component at each
type Column = sparse.Column

// Structure is a basis of easy vectors, each at a position from 0 to Order−1.
// Every unit vector must be easy. The work vectors that it is given may be
// longer than its order. Package partitiontest checks an implementation.
type Structure interface {
	// Order returns the number of coordinates, and of positions.
	Order() int
	// Accepts reports whether c is an easy vector.
	Accepts(c Column) bool
	// Reset builds the basis anew from as many candidates as can safely be in it
	// together, and completes it with unit vectors. It returns, for each position,
	// the index of its candidate, or ^i for the unit vector of coordinate i.
	Reset(candidates []Column) []int32
	// Solve writes to z, by position, the multiples of the basis vectors that sum
	// to rhs. z is zero on entry, and rhs is left zero.
	Solve(rhs, z *Vector)
	// SolveTransposed writes to y the vector whose product with the basis vector
	// at position k is rhs[k]. y is zero on entry, and rhs is left zero.
	SolveTransposed(rhs, y *Vector)
	// Exchange replaces the vector at position by c. If the result would be
	// singular it returns an error and changes nothing.
	Exchange(position int, c Column) error
}

// ErrSingular reports an exchange whose pivot is zero.
var ErrSingular = errors.New("partition: singular basis")

const none = -1

// Basis is a basis drawn from a fixed family of vectors. With c columns given
// to [New], vector j < c is column j and vector c+i is the unit vector of
// coordinate i. It is not safe for concurrent use.
//
// A method that returns an error checks its arguments. The others are a simplex
// method's inner loop: like a slice, they panic on an index out of range. Their
// work vectors must be distinct, as long as the basis has rows, and zero beyond.
type Basis struct {
	easy        Structure
	order, rows int32

	// vectors holds the columns and then the unit vectors. Vector j's entries
	// from firstSide[j] on lie in side rows.
	vectors   lp.Matrix
	firstSide []int32
	firstUnit int32

	// member is the vector at each position of S.
	member []int32
	// The easy basis has a place for each position of the structure and then
	// one for each side row's unit vector. occupant is the vector at each place.
	occupant []int32
	// role maps a place to its position in S, or to ^μ for the stand-in of row μ
	// of r. home maps a position to its place, or to ^ν for column ν of r.
	role, home []int32
	// standIns maps a row of r to its place, and outsiders a column of r to its
	// position. Dropped rows and columns of a sparse r leave none behind.
	standIns, outsiders []int32
	size                int // |J| = |K|

	// easyRows lists by side row the entries of the structure's vectors, owned by
	// their places. outsideRows lists all entries of K, owned by their positions.
	easyRows, outsideRows sparse.RowLists

	r       table
	dense   denseTable
	sparse  sparseTable
	factors lu.Factors

	step step
	// Scratch, all zero between calls: by coordinate, by place, and by row or
	// column of r.
	byRow, byPlace, inner *Vector
	overJ, overK          *Vector
	given                 *Vector // the right-hand side of a solve that makes its own
	sides                 []sideEntry
	build                 rebuilder
}

// New returns the basis of unit vectors, with coordinate i's at position i.
// Vectors have the given number of rows, of which the first s.Order() belong to
// the structure and the rest are side rows. The columns are copied.
func New(s Structure, rows int, columns []Column) (*Basis, error) {
	if s == nil {
		return nil, errors.New("partition: the structure is nil")
	}
	if rows > lp.MaxSize {
		return nil, errors.New("partition: too many rows")
	}
	if rows < s.Order() {
		return nil, fmt.Errorf("partition: %d rows are fewer than the structure's %d", rows, s.Order())
	}
	b := &Basis{
		easy: s, order: int32(s.Order()), rows: int32(rows), firstUnit: int32(len(columns)),
		member: mem.Make[int32](rows), occupant: mem.Make[int32](rows),
		role: mem.Make[int32](rows), home: mem.Make[int32](rows),
		byRow: NewVector(rows), byPlace: NewVector(rows), inner: NewVector(rows), given: NewVector(rows),
	}
	if err := b.copyVectors(columns); err != nil {
		return nil, err
	}
	slots := rows + maxUpdates + 2
	b.overJ, b.overK = NewVector(slots), NewVector(slots)
	b.step = step{easy: NewVector(rows), columnK: NewVector(slots), rowJ: NewVector(slots)}
	b.easyRows = sparse.NewRowLists(&b.vectors, rows)
	b.outsideRows = sparse.NewRowLists(&b.vectors, rows)
	for i := range b.member {
		b.member[i] = b.firstUnit + int32(i)
	}
	b.rebuild(nil)
	return b, nil
}

func (b *Basis) copyVectors(columns []Column) error {
	total := int(b.rows)
	for _, c := range columns {
		total += len(c.Index)
	}
	if max(total, len(columns)+int(b.rows)) > lp.MaxSize {
		return errors.New("partition: too many entries")
	}
	a := &b.vectors
	a.Start = make([]int32, 1, len(columns)+int(b.rows)+1)
	a.Index, a.Value = make([]int32, 0, total), make([]float64, 0, total)
	b.firstSide = make([]int32, 0, cap(a.Start))
	add := func(c Column) {
		for _, side := range [2]bool{false, true} {
			if side {
				b.firstSide = append(b.firstSide, int32(len(a.Index)))
			}
			for k, i := range c.Index {
				if (i >= b.order) == side && c.Value[k] != 0 {
					a.Index = append(a.Index, i)
					a.Value = append(a.Value, c.Value[k])
				}
			}
		}
		a.Start = append(a.Start, int32(len(a.Index)))
	}
	lastSeen := mem.Make[int32](b.rows)
	for j, c := range columns {
		if len(c.Index) != len(c.Value) {
			return fmt.Errorf("partition: column %d has %d indices and %d values", j, len(c.Index), len(c.Value))
		}
		for k, i := range c.Index {
			if i < 0 || i >= b.rows || lastSeen[i] > int32(j) || !lp.Finite(c.Value[k]) {
				return fmt.Errorf("partition: column %d: row %d is unknown or repeated, or its value is not finite", j, i)
			}
			lastSeen[i] = int32(j) + 1
		}
		add(c)
	}
	unit := Column{Index: []int32{0}, Value: []float64{1}}
	for unit.Index[0] = 0; unit.Index[0] < b.rows; unit.Index[0]++ {
		add(unit)
	}
	return nil
}

// Members returns the vector at each position. The slice follows the basis as
// it changes, and must not be written to.
func (b *Basis) Members() []int32 { return b.member }

// Outside returns |K|, the number of basic vectors outside the easy basis.
func (b *Basis) Outside() int { return b.size }

// Stale reports that it is time for [Basis.Rebuild]: the updates have piled up.
func (b *Basis) Stale() bool { return b.r.stale() }

// easyPart returns the entries of vector j that the structure sees.
func (b *Basis) easyPart(j int32) Column {
	from, to := b.vectors.Start[j], b.firstSide[j]
	return Column{Index: b.vectors.Index[from:to], Value: b.vectors.Value[from:to]}
}

// scatter adds a multiple of vector j to v.
func (b *Basis) scatter(j int32, multiple float64, v *Vector) {
	index, value := b.vectors.Column(int(j))
	for k, i := range index {
		v.Add(i, multiple*value[k])
	}
}

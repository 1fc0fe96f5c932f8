package multipliers

import (
	"math"

	"github.com/sideflow/sideflow/internal/engine/arcform"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/internal/sys/parallel"
)

// variable is a column with up to two entries in the style of an arc.
type variable struct {
	arc, tail, head int32
	// Its other entries are those from first up to end.
	first, end int32
	inside     bool // between its bounds when last seen
	// scale is the size of its tail's entry in the model, or 0 for a slack.
	scale                          float32
	cost, gain, flow, lower, upper float64
	reduced                        float64 // its reduced cost, from admit to the end of the round
}

type entry struct {
	row   int32
	value float64
}

func (r *estimator) addSideEntries(j int32, scale float64) {
	if r.SideOf == nil {
		return
	}
	index, value := r.Problem.Column(int(j))
	r.entries = mem.Grow(r.entries, len(index))
	for k, i := range index {
		if side := r.SideOf[i]; side != arcform.None {
			r.entries = append(r.entries, entry{r.firstSideRow() + side, value[k] / scale})
		}
	}
}

// variableOf returns a resting arc as a variable, and appends its other entries.
func (r *estimator) variableOf(arc int32) variable {
	v := variable{
		arc: arc, tail: r.Tail[arc], head: r.Head[arc], first: int32(len(r.entries)),
		cost: r.Cost[arc], gain: r.GainOf(arc), scale: 1,
		flow: r.RestingFlow(arc), lower: r.LowerOf(arc), upper: r.Upper[arc],
	}
	if r.Gain != nil && r.RowScale == nil {
		v.scale = float32(r.ScaleOf(arc))
	}
	if r.SideOf != nil {
		if j := r.Column(arc); j >= 0 {
			v.cost = r.Problem.Cost[j] / r.ScaleOf(arc)
			r.addSideEntries(j, r.ScaleOf(arc))
		}
	}
	v.end = int32(len(r.entries))
	return v
}

// withdraw takes v's flow from the residuals.
func (r *estimator) withdraw(v *variable) {
	r.residual[v.tail] -= v.flow
	r.residual[v.head] += v.flow * v.gain
	for _, e := range r.entries[v.first:v.end] {
		r.residual[e.row] -= v.flow * e.value
	}
}

// rowLoad counts a row's live entries and their squares.
type rowLoad struct{ count, squares float64 }

// weigh adds v's entries to their rows' loads, or with the sign −1 takes them away.
func (r *estimator) weigh(v *variable, sign float64) {
	if v.scale == 0 {
		return
	}
	weight := sign * float64(v.scale) * float64(v.scale)
	add := func(row int32, value float64) {
		r.load[row].count += sign
		r.load[row].squares += weight * value * value
	}
	add(v.tail, 1)
	add(v.head, v.gain)
	for _, e := range r.entries[v.first:v.end] {
		add(e.row, e.value)
	}
}

func (r *estimator) reprice(list []variable) {
	parallel.Split(r.watch.Threads, len(list), func(first, end int) {
		for k := first; k < end; k++ {
			v := &list[k]
			v.reduced = v.cost - r.dual[v.tail] + v.gain*r.dual[v.head]
			for _, e := range r.entries[v.first:v.end] {
				v.reduced -= e.value * r.dual[e.row]
			}
		}
	})
}

// retire puts to rest the live arcs that are pressed against a bound, by more than
// their ends' duals are still moving.
func (r *estimator) retire() {
	r.reprice(r.live)
	for k := len(r.live) - 1; k >= r.permanent; k-- {
		v := &r.live[k]
		if math.Abs(v.reduced) <= 2*r.margin {
			continue
		}
		sign, bound := int8(1), v.lower
		if v.reduced < 0 {
			sign, bound = -1, v.upper
		}
		if v.flow == bound && math.Abs(v.reduced) > 2*(r.margin+float64(r.lastMove[v.tail]+r.lastMove[v.head])) {
			r.Sign[v.arc] = sign
			r.unused += int(v.end - v.first)
			r.weigh(v, -1)
			*v = r.live[len(r.live)-1]
			r.live = r.live[:len(r.live)-1]
		}
	}
	if 2*r.unused > len(r.entries) {
		r.compactEntries()
	}
}

func (r *estimator) compactEntries() {
	old := r.entries
	r.entries = make([]entry, 0, len(old))
	r.unused = 0
	for k := range r.live {
		v := &r.live[k]
		first := int32(len(r.entries))
		r.entries = append(r.entries, old[v.first:v.end]...)
		v.first, v.end = first, int32(len(r.entries))
	}
}

// admit brings to life each node's best resting arc, if that is within the margin.
func (r *estimator) admit() {
	copy(r.Price, r.dual[r.firstSideRow():])
	r.ApplyPrices()
	r.admitted = r.BestAtEachNode(r.watch, r.dual, 0, r.margin, r.admitted)
	first := len(r.live)
	r.live = mem.Grow(r.live, len(r.admitted))
	for _, arc := range r.admitted {
		r.live = append(r.live, r.variableOf(arc))
		r.Sign[arc] = 0
	}
	for k := first; k < len(r.live); k++ {
		r.weigh(&r.live[k], 1)
	}
	r.reprice(r.live[first:])
	for k := first; k < len(r.live); k++ {
		place := r.permanent + r.random.IntN(k+1-r.permanent)
		r.live[k], r.live[place] = r.live[place], r.live[k]
	}
}

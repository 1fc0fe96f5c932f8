// Package lptest serves tests: it makes random problems, rewrites them without
// changing their answers, and solves small ones exactly.
package lptest

import (
	"math"
	"math/big"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
)

// Exact solves p by the simplex method in rational arithmetic, which suits up to
// a few dozen rows. The objective is the float nearest the optimum, or NaN if
// there is none. Only a feasible problem is called unbounded.
func Exact(p *lp.Problem) (status network.Status, objective float64) {
	if crossed(p.Lower, p.Upper) || crossed(p.RowLower, p.RowUpper) {
		return network.Infeasible, math.NaN()
	}
	t, artificial := newTableau(p)
	t.minimize(t.infeasibility)
	if artificial.value.Sign() > 0 {
		return network.Infeasible, math.NaN()
	}
	artificial.upper = new(big.Rat)
	if !t.minimize(t.cost) {
		return network.Unbounded, math.NaN()
	}
	value := &t.cost.basic.value
	if p.Maximize {
		value.Neg(value)
	}
	objective, _ = value.Add(value, rational(p.Offset)).Float64()
	return network.Optimal, objective
}

func crossed(lower, upper []float64) bool {
	for i := range lower {
		if lower[i] > upper[i] {
			return true
		}
	}
	return false
}

// rational returns x exactly, or nil if it is infinite.
func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// variable is a column, a row's activity or an objective. Its value is always
// within its bounds, of which an infinite one is nil.
type variable struct {
	id           int // the fixed order that Bland's rule needs
	lower, upper *big.Rat
	value        big.Rat
}

// room returns how far v is from its bound in the direction of sign, or nil if
// it has none there.
func (v *variable) room(sign int) *big.Rat {
	switch {
	case sign > 0 && v.upper != nil:
		return new(big.Rat).Sub(v.upper, &v.value)
	case sign < 0 && v.lower != nil:
		return new(big.Rat).Sub(&v.value, v.lower)
	}
	return nil
}

// equation reads basic = Σ rate[k]·nonbasic[k].
type equation struct {
	basic *variable
	rate  []big.Rat
}

type tableau struct {
	nonbasic  []*variable
	equations []*equation
	// The two objectives are among the equations. They are free, so they never
	// leave the basis.
	infeasibility, cost *equation
}

// newTableau starts each column at a bound, or at 0 if it is free. One artificial
// column, at 1, makes up what the rows then miss; p is feasible if and only if
// that column can fall to 0.
func newTableau(p *lp.Problem) (t *tableau, artificial *variable) {
	t = new(tableau)
	n := p.Cols()
	newVariable := func(lower, upper float64) *variable {
		return &variable{id: len(t.nonbasic) + len(t.equations), lower: rational(lower), upper: rational(upper)}
	}
	addEquation := func(lower, upper float64) *equation {
		e := &equation{newVariable(lower, upper), make([]big.Rat, n+1)}
		t.equations = append(t.equations, e)
		return e
	}
	for i := range p.Rows() {
		addEquation(p.RowLower[i], p.RowUpper[i])
	}
	t.infeasibility = addEquation(math.Inf(-1), math.Inf(1))
	t.cost = addEquation(math.Inf(-1), math.Inf(1))

	for j := range n {
		rows, values := p.Column(j)
		for k, i := range rows {
			t.equations[i].rate[j].SetFloat64(values[k])
		}
		t.cost.rate[j].SetFloat64(p.Cost[j])
		if p.Maximize {
			t.cost.rate[j].Neg(&t.cost.rate[j])
		}
		v := newVariable(p.Lower[j], p.Upper[j])
		t.nonbasic = append(t.nonbasic, v)
		if v.lower != nil {
			t.move(j, v.lower)
		} else if v.upper != nil {
			t.move(j, v.upper)
		}
	}

	artificial = newVariable(0, 1)
	t.nonbasic = append(t.nonbasic, artificial)
	t.infeasibility.rate[n].SetInt64(1)
	for _, e := range t.equations {
		if v := e.basic; v.lower != nil && v.value.Cmp(v.lower) < 0 {
			e.rate[n].Sub(v.lower, &v.value)
		} else if v.upper != nil && v.value.Cmp(v.upper) > 0 {
			e.rate[n].Sub(v.upper, &v.value)
		}
	}
	t.move(n, artificial.upper)
	return t, artificial
}

// minimize pivots until the objective is least, and reports whether it has a
// least value.
func (t *tableau) minimize(objective *equation) bool {
	for {
		k, sign := t.entering(objective)
		if k < 0 {
			return true
		}
		e, step := t.leaving(k, sign)
		if step == nil {
			return false
		}
		if sign < 0 {
			step.Neg(step)
		}
		t.move(k, step)
		if e != nil {
			t.pivot(e, k)
		}
	}
}

// entering returns the place of the first nonbasic variable that can lower the
// objective, and which way it goes; or −1.
func (t *tableau) entering(objective *equation) (place, sign int) {
	place = -1
	for k, v := range t.nonbasic {
		s := -objective.rate[k].Sign()
		if s == 0 || place >= 0 && t.nonbasic[place].id < v.id {
			continue
		}
		if room := v.room(s); room == nil || room.Sign() > 0 {
			place = k
			sign = s
		}
	}
	return place, sign
}

// leaving returns how far nonbasic variable k can go, or nil if without limit,
// and the equation of the first variable that stops it, or nil for its own bound.
func (t *tableau) leaving(k, sign int) (blocker *equation, step *big.Rat) {
	step = t.nonbasic[k].room(sign)
	for _, e := range t.equations {
		limit := e.basic.room(sign * e.rate[k].Sign())
		if limit == nil {
			continue
		}
		limit.Abs(limit.Quo(limit, &e.rate[k]))
		if step == nil || limit.Cmp(step) < 0 || limit.Cmp(step) == 0 && blocker != nil && e.basic.id < blocker.basic.id {
			blocker = e
			step = limit
		}
	}
	return blocker, step
}

// move adds step to nonbasic variable k; the basic variables follow.
func (t *tableau) move(k int, step *big.Rat) {
	t.nonbasic[k].value.Add(&t.nonbasic[k].value, step)
	for _, e := range t.equations {
		addProduct(&e.basic.value, &e.rate[k], step)
	}
}

// pivot solves e for nonbasic variable k, and substitutes it into the others.
func (t *tableau) pivot(e *equation, k int) {
	e.basic, t.nonbasic[k] = t.nonbasic[k], e.basic
	divisor := new(big.Rat).Neg(&e.rate[k])
	e.rate[k].SetInt64(-1)
	for l := range e.rate {
		e.rate[l].Quo(&e.rate[l], divisor)
	}
	for _, other := range t.equations {
		if other == e {
			continue
		}
		factor := new(big.Rat).Set(&other.rate[k])
		other.rate[k].SetInt64(0)
		for l := range other.rate {
			addProduct(&other.rate[l], factor, &e.rate[l])
		}
	}
}

func addProduct(sum, a, b *big.Rat) {
	if a.Sign() != 0 && b.Sign() != 0 {
		sum.Add(sum, new(big.Rat).Mul(a, b))
	}
}

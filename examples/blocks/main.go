// Blocks plans three workshops that are independent but for a few links, by a
// short primal simplex written on [partition.Basis] with a block-diagonal
// structure. It shows how to build an algorithm of your own on the partition;
// just to solve a model, use package solver.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/sideflow/sideflow/blocks"
	"github.com/sideflow/sideflow/partition"
)

// problem asks for the most profitable amounts of the products, none negative,
// within the resources.
type problem struct {
	blockSizes []int     // the first resources, block by block; the rest are linking rows
	available  []float64 // of each resource, none negative
	products   []product
}

type product struct {
	name   string
	profit float64
	needs  partition.Column
}

func needs(resources []int32, amounts ...float64) partition.Column {
	return partition.Column{Index: resources, Value: amounts}
}

// Each workshop has its own hours of sawing and of finishing.
const (
	northSaw = iota
	northFinish
	eastSaw
	eastFinish
	southSaw
	southFinish
	timber // shared by all: a linking row
	lorry  // and another
)

var workshops = problem{
	blockSizes: []int{2, 2, 2},
	available: []float64{
		northSaw: 100, northFinish: 80, eastSaw: 90, eastFinish: 120, southSaw: 60, southFinish: 70,
		timber: 300, lorry: 150,
	},
	products: []product{
		{"chairs", 30, needs([]int32{northSaw, northFinish, timber, lorry}, 1, 2, 2, 1)},
		{"tables", 70, needs([]int32{northSaw, northFinish, timber, lorry}, 4, 2, 6, 3)},
		{"shelves", 25, needs([]int32{eastSaw, eastFinish, timber, lorry}, 2, 1, 3, 1)},
		{"desks", 80, needs([]int32{eastSaw, eastFinish, timber, lorry}, 3, 5, 5, 2)},
		{"stools", 18, needs([]int32{southSaw, southFinish, timber}, 1, 1, 1)},
		{"benches", 40, needs([]int32{southSaw, southFinish, timber, lorry}, 3, 1, 4, 2)},
		// A kitchen needs all three workshops: a linking column.
		{"kitchens", 190, needs([]int32{northSaw, eastFinish, southFinish, timber, lorry}, 5, 4, 3, 12, 4)},
	},
}

const tolerance = 1e-9

// simplex is the state of the method. The basis numbers its vectors as the
// products and then the resources' slacks.
type simplex struct {
	problem
	basis *partition.Basis
}

// solve returns the amount of each product.
func solve(p problem) ([]float64, error) {
	easy, err := blocks.New(p.blockSizes)
	if err != nil {
		return nil, err
	}
	columns := make([]partition.Column, len(p.products))
	for j, product := range p.products {
		columns[j] = product.needs
	}
	// The first basis is all slacks: making nothing is feasible.
	basis, err := partition.New(easy, len(p.available), columns)
	if err != nil {
		return nil, err
	}
	s := simplex{p, basis}
	for {
		levels := s.levels()
		entering, found := s.chooseEntering(s.prices())
		if !found {
			return s.amounts(levels), nil
		}
		rates := partition.NewVector(len(p.available))
		basis.Enter(entering, rates)
		leaving, found := s.chooseLeaving(levels, rates.Value)
		if !found {
			return nil, errors.New("the profit has no limit")
		}
		// A long run would also call Rebuild whenever the basis is Stale.
		if err := basis.Exchange(leaving, rates); err != nil {
			return nil, err
		}
	}
}

// levels returns the values of the basic vectors, by position.
func (s simplex) levels() []float64 {
	rhs := partition.NewVector(len(s.available))
	levels := partition.NewVector(len(s.available))
	copy(rhs.Value, s.available)
	rhs.Reindex()
	s.basis.Solve(rhs, levels)
	return levels.Value
}

// prices returns the resources' prices, at which every basic vector breaks even.
func (s simplex) prices() []float64 {
	profits := partition.NewVector(len(s.available))
	prices := partition.NewVector(len(s.available))
	for position, j := range s.basis.Members() {
		if int(j) < len(s.products) {
			profits.Add(int32(position), s.products[j].profit)
		}
	}
	s.basis.SolveTransposed(profits, prices)
	return prices.Value
}

// chooseEntering returns the first vector that pays at these prices. Taking the
// first, here and among ties to leave, is Bland's rule against cycling.
func (s simplex) chooseEntering(prices []float64) (vector int, found bool) {
	for j, product := range s.products {
		margin := product.profit
		for k, i := range product.needs.Index {
			margin -= prices[i] * product.needs.Value[k]
		}
		if margin > tolerance {
			return j, true
		}
	}
	for i, price := range prices {
		if price < -tolerance {
			return len(s.products) + i, true
		}
	}
	return 0, false
}

// chooseLeaving returns the position whose level reaches zero first.
func (s simplex) chooseLeaving(levels, rates []float64) (position int, found bool) {
	members := s.basis.Members()
	shortest := math.Inf(1)
	for k, rate := range rates {
		if rate <= tolerance {
			continue
		}
		step := levels[k] / rate
		if step < shortest-tolerance || step <= shortest+tolerance && members[k] < members[position] {
			position = k
			shortest = step
			found = true
		}
	}
	return position, found
}

func (s simplex) amounts(levels []float64) []float64 {
	amounts := make([]float64, len(s.products))
	for position, j := range s.basis.Members() {
		if int(j) < len(amounts) {
			amounts[j] = levels[position]
		}
	}
	return amounts
}

func main() {
	amounts, err := solve(workshops)
	if err != nil {
		log.Fatal(err)
	}
	profit := 0.0
	for j, product := range workshops.products {
		fmt.Printf("%-9s %7.2f\n", product.name, amounts[j])
		profit += product.profit * amounts[j]
	}
	fmt.Printf("%-9s %7.2f\n", "profit", profit)
}

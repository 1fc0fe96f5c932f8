package plan

import (
	"math"
	"strings"

	"github.com/sideflow/sideflow/internal/lp/arcs"
)

// Flow is a column of the model, and what it carries.
type Flow struct {
	arcs.Arc
	// Name is empty for an arc that goes by its ends. From and To are empty for an
	// end that the column lacks.
	Name, From, To string
	// Piece tells apart the parallel arcs of a CALVIN table, but for the first.
	Piece string
	// Amount is the column's value, and Cost is Amount times UnitCost.
	Amount, Sent, Arrived, UnitCost, Cost float64
	Minimum, Capacity                     float64
	Full                                  bool
}

// Flow returns column j.
func (p *Plan) Flow(j int) Flow {
	a, _ := arcs.Of(p.Problem, p.Side, j)
	f := Flow{Arc: a, Name: string(p.ColNames.Given(j)), UnitCost: p.Cost[j], Minimum: p.Lower[j], Capacity: p.Upper[j]}
	if a.Tail != arcs.None {
		f.From = p.RowName(int(a.Tail))
	}
	if a.Head != arcs.None {
		f.To = p.RowName(int(a.Head))
	}
	if f.From == "" || f.To == "" {
		f.Name = p.ColName(j)
	} else if piece, ok := strings.CutPrefix(f.Name, f.From+"_"+f.To+"_"); ok {
		f.Name = ""
		f.Piece = strings.TrimLeft(piece, "0")
	}
	if p.Values != nil {
		f.Amount = p.Values[j]
		f.Sent = f.Amount * a.Takes
		f.Arrived = f.Amount * a.Delivers
		f.Cost = f.Amount*f.UnitCost + 0
		f.Full = f.Amount > 0 && f.Capacity-f.Amount <= tolerance*f.Amount
	}
	return f
}

// Label names the flow by its own name, or else by its ends.
func (f Flow) Label() string {
	if f.Name != "" {
		return f.Name
	}
	if f.Piece != "" {
		return f.From + " → " + f.To + ", piece " + f.Piece
	}
	return f.From + " → " + f.To
}

// Changes reports whether what is sent or arrives differs from the amount.
func (f Flow) Changes() bool {
	return (f.From != "" && f.Takes != 1) || (f.To != "" && f.Delivers != 1)
}

// carried is the size of column j's flow. A switch has none.
func (p *Plan) carried(j int) float64 {
	if p.IsSwitch(j) {
		return 0
	}
	return math.Abs(p.Amount(j))
}

// Flows returns the flows in use, or the largest limit of them, and counts them all.
func (p *Plan) Flows(limit int) (flows []Flow, all int) {
	chosen, all := Choose(len(p.Values), limit, p.carried)
	for _, j := range chosen {
		flows = append(flows, p.Flow(j))
	}
	return flows, all
}

// The kinds of row.
const (
	Supply  = "supply"
	Demand  = "demand"
	Transit = "transit"
	Open    = "open" // a node that may both give and take
	Limit   = "limit"
)

// Row is a node or a side row, and what passes it.
type Row struct {
	Name, Kind string
	// Lower and Upper limit Total, which for a demand counts what stays there, and
	// for other nodes what starts there.
	Lower, Upper, Total float64
	Sent, Received      float64
	// Kept is the supply that goes unused, or what is left of a limit. Lacked is the
	// demand that goes unmet. Missed is how far Total is outside its limits.
	Kept, Lacked, Missed float64
	Price                float64
}

// Row returns row i.
func (p *Plan) Row(i int) Row {
	r := Row{Name: p.RowName(i), Kind: p.Kind(i), Lower: p.RowLower[i], Upper: p.RowUpper[i]}
	if p.Values != nil {
		r.Total = p.totals[i]
		r.Sent = p.sent[i]
		r.Received = p.received[i]
		r.Missed = p.misses[i]
	}
	if p.Prices != nil {
		r.Price = p.Prices[i]
	}
	if r.Kind == Demand {
		r.Lower, r.Upper = 0-r.Upper, 0-r.Lower
		r.Total = 0 - r.Total
	}
	wanted := r.Upper
	if math.IsInf(wanted, 1) {
		wanted = r.Lower
	}
	gap := wanted - r.Total
	switch {
	case p.Values == nil || gap <= tolerance*math.Abs(wanted):
	case r.Kind == Demand:
		r.Lacked = gap
	case r.Kind == Supply, r.Kind == Limit && !math.IsInf(r.Upper, 1):
		r.Kept = gap
	}
	return r
}

// HasPrice reports whether row i has a price.
func (p *Plan) HasPrice(i int) bool { return p.Prices != nil && !math.IsNaN(p.Prices[i]) }

// Kind returns row i's kind.
func (p *Plan) Kind(i int) string {
	lower, upper := p.RowLower[i], p.RowUpper[i]
	switch {
	case p.Side[i]:
		return Limit
	case lower == 0 && upper == 0:
		return Transit
	case upper <= 0:
		return Demand
	case lower >= 0 || (math.IsInf(lower, -1) && !math.IsInf(upper, 1)):
		return Supply
	}
	return Open
}

// Nodes returns the nodes, or limit of them, and counts them all. It prefers those
// that are missed, and then the busiest.
func (p *Plan) Nodes(limit int) (nodes []Row, all int) { return p.rows(false, limit) }

// Limits is Nodes for the side rows, and prefers the dearest to the busiest.
func (p *Plan) Limits(limit int) (limits []Row, all int) { return p.rows(true, limit) }

func (p *Plan) rows(side bool, limit int) (rows []Row, all int) {
	chosen, all := Choose(p.Rows(), limit, func(i int) float64 {
		switch {
		case p.Side[i] != side || p.IsLink(i):
			return 0
		case p.Values == nil:
			return 1
		case p.misses[i] > 0:
			return math.MaxFloat64
		case side && p.HasPrice(i):
			return 1 + math.Abs(p.Prices[i])
		}
		return 1 + max(p.sent[i], p.received[i])
	})
	for _, i := range chosen {
		rows = append(rows, p.Row(i))
	}
	return rows, all
}

// Bottleneck is a limit that holds the objective back.
type Bottleneck struct {
	// Name is that of an arc or a row, and Kind is "capacity", "minimum", Supply or Limit.
	Name, Kind string
	// Amount is the limit. Worth is how much the objective improves by each unit that
	// it is eased, for as long as nothing else binds.
	Amount, Worth float64
}

// Bottlenecks returns the dearest bottlenecks, at most limit, and counts them all.
func (p *Plan) Bottlenecks(limit int) (found []Bottleneck, all int) {
	if p.Prices == nil {
		return nil, 0
	}
	chosen, all := Largest(p.Cols()+p.Rows(), limit, func(n int) float64 { return math.Abs(p.worth(n)) })
	for _, n := range chosen {
		b := Bottleneck{Kind: "capacity", Worth: math.Abs(p.worth(n))}
		if n < p.Cols() {
			b.Name = p.Flow(n).Label()
			b.Amount = p.Values[n]
		} else {
			row := p.Row(n - p.Cols())
			b.Name = row.Name
			b.Kind = row.Kind
			b.Amount = row.Total
		}
		if p.worth(n) < 0 {
			b.Kind = "minimum"
		}
		found = append(found, b)
	}
	return found, all
}

// worth returns what one more of the limit on column n is worth or, counting on
// from the columns, on a row. It is 0 for what is no bottleneck: a demand, an
// exact supply, a fixed, forbidden or whole flow, and a flow's floor of 0.
func (p *Plan) worth(n int) float64 {
	if i := n - p.Cols(); i >= 0 {
		binds := p.Side[i] || (p.Kind(i) == Supply && p.RowLower[i] != p.RowUpper[i] && p.totals[i] != 0)
		if binds && p.HasPrice(i) && !p.IsLink(i) {
			return p.Prices[i]
		}
		return 0
	}
	x := p.Values[n]
	worth := p.gain(p.reducedCosts[n])
	bound := p.Lower[n]
	if worth > 0 {
		bound = p.Upper[n]
	}
	if x == 0 || p.IsWhole(n) || p.IsSwitch(n) || p.Lower[n] == p.Upper[n] || math.Abs(x-bound) > tolerance*math.Abs(x) {
		return 0
	}
	return worth
}

package table_test

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/internal/lp"
)

// meaning lists a model's rows and columns, whatever their order.
func meaning(p *lp.Problem) (lines []string) {
	for i := range p.Rows() {
		lines = append(lines, fmt.Sprint(p.RowName(i), " ", p.RowLower[i], p.RowUpper[i]))
	}
	for j := range p.Cols() {
		entries := map[string]float64{}
		rows, values := p.Column(j)
		for k, i := range rows {
			entries[p.RowName(int(i))] = values[k]
		}
		lines = append(lines, fmt.Sprint(entries, p.Cost[j], p.Lower[j], p.Upper[j]))
	}
	slices.Sort(lines)
	return lines
}

// lines puts line ends in place of slashes with a space on each side.
func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") + "\n" }

const (
	lanes = "Ely,York,2,80,0.93 / Ely,Bath,3,,1 / Rye,York,4,60,0.98"
	sites = "node,supply,demand,sense / Ely,100,,<= / Rye,50,,<= / York,,70, / Bath,,30,"
)

var freight = tables{arcs: lines("from,to,cost,capacity,gain / " + lanes), nodes: lines(sites)}

func TestArcsInAPlannersWords(t *testing.T) {
	want := meaning(freight.mustRead(t))
	for _, arcs := range []string{
		"Ship from,Ship to,Freight rate ($/t),Max tonnes,Yield factor / " + lanes,
		"Origin city,Destination city,Cost per pallet,Weekly capacity,Conversion / " + lanes,
		"Factory,Customer,$/unit,Lane capacity (units),Efficiency / " + lanes,
		"SourceNode,TargetNode,ShippingCost,MaxQty,Multiplier / " + lanes,
		"from_warehouse,to_store,transport_cost_usd,max_volume,gain / " + lanes,
		"Supplier name,Distribution centre,Haulage charge,Upper limit on flow,Yield / " + lanes,
		"Von,Nach,Kosten (€/t),Kapazität,Wirkungsgrad / " + lanes,
		"Origin,Store,Tariff,Maximum load,Gain / " + lanes,
		"Origin DC,Dest. DC,USD per ton,Cap.,Gain / " + lanes,
		"Market,Plant,Rate,Max,Loss % / York,Ely,2,80,7 / Bath,Ely,3,,0 / York,Rye,4,60,2",
		"From,To,Cost,Max,Shrinkage / Ely,York,2,80,7% / Ely,Bath,3,, / Rye,York,4,60,0.02",
		"From,To,Cost,Max,Efficiency (per cent) / Ely,York,2,80,93 / Ely,Bath,3,,100% / Rye,York,4,60,98",
		"From,To,Cost,Max,Efficiency (%) / " + lanes,
		"From,To,Cost,Max,Efficiency / ,,$/t,t,% / Ely,York,2,80,93 / Ely,Bath,3,,100 / Rye,York,4,60,98",
		"From,To,Cost,Capacity,,Gain / (city),(city),EUR,Max,Min, / Ely,York,2,80,,0.93 / Ely,Bath,3,,,1 / Rye,York,4,60,0,0.98",
		"Plants, markets and lanes /  / Plant,Market,Cost,Max,Gain / " + lanes + " / TOTAL,,9,140, /  / Rates as of May",
		"From,To,Cost,Max,Gain / " + lanes + " / ,,9,140,",
		"From,To,Cost,Max,Gain / Ely,York,2,80,0.93 / ,Bath,3,,1 / Ely total,,5,80, / Rye,York,4,60,0.98 / ,Grand total,9,140,",
		"From,To,Cost centre,Total cost,Freight,Max speed,Max units,Rate type,Gain / Ely,York,11,1,2,9,80,a,0.93 / Ely,Bath,12,1,3,9,,a,1 / Rye,York,13,1,4,9,60,b,0.98",
		"From,To,Handling cost,Cost,Capacity,Truck capacity,Gain,Loss / Ely,York,1,2,80,9,0.93,0.5 / Ely,Bath,1,3,,9,1, / Rye,York,1,4,60,9,0.98,",
		"Origin city,Origin state,Destination city,Rate per km,Rate,Max,Gain,Whole,Fixed cost / Ely,E,York,1,2,80,0.93,no,0 / Ely,E,Bath,1,3,,1,, / Rye,S,York,1,4,60,0.98,N,",
	} {
		p, _, err := tables{arcs: lines(arcs), nodes: freight.nodes}.read(0)
		if assert.NoError(t, err, arcs) {
			assert.Equal(t, want, meaning(p), arcs)
		}
	}
}

func TestNodesInAPlannersWords(t *testing.T) {
	want := meaning(freight.mustRead(t))
	for _, nodes := range []string{
		"Site,Available (t),Required (t) / ,-,- / Ely,100, / Rye,50, / York,,70 / Bath,,30",
		"Facility name,Production capacity,Weekly demand / Ely,100,0 / Rye,50,0 / York,,70 / Bath,,30",
		"Location,Max supply,Orders / ,t,t / Ely,100,0 / Rye,50,0 / York,0,70 / Bath,0,30 / Total,150,100",
		"Name,Type,Quantity,Sense / Ely,Plant,100,up to / Rye,supply,50,at most / York,Customer,70, / Bath,DEMAND,30,=",
		"Name,Supply or demand,Tonnes,Sense / Ely,Supply,100,<= / Rye,Supply,50,<= / York,Demand,70, / Bath,Demand,30,",
		"City,Stock on hand,Forecast,Type / Ely,100,,a / Rye,50,,a / York,,70,b / Bath,,30,b / ,150,100,",
	} {
		p, _, err := tables{arcs: freight.arcs, nodes: lines(nodes)}.read(0)
		if assert.NoError(t, err, nodes) {
			assert.Equal(t, want, meaning(p), nodes)
		}
	}
}

func TestMatrix(t *testing.T) {
	want := meaning(tables{arcs: lines("from,to,cost / Ely,York,2 / Ely,Bath,3 / Rye,York,4"), nodes: freight.nodes}.mustRead(t))
	for _, in := range []tables{
		{arcs: ",York,Bath,Supply / Ely,2,3,100 / Rye,4,,50 / Demand,70,30,"},
		{arcs: "Freight, 2024 /  / ,From \\ To,York,Bath,Capacity (t) / ,Ely,$2.00,$3.00,100 / ,Rye,$4.00,-,50 / ,Required,70,30,150 /  / ,Ely,1,1"},
		{arcs: "Plant;York;Bath;Total supply / Ely;2,0;3;100 / Rye;4;n/a;50 / Total demand;70;30"},
		{arcs: ",,To,, / ,,York,Bath,Available / From,Ely,2,3,100 / ,Rye,4,x,50 / ,Demand,70,30,"},
		{arcs: "Market,Ely,Rye,Demand / York,2,4,70 / Bath,3,–,30 / Supply,100,50,"},
		{arcs: "Plant,Supply,York,Bath / ,t,$/t,- / Demand,,70,30 / Ely,100,2,3 / Rye,50,4,"},
		{arcs: ",York,Bath / Ely,2,3 / Rye,4,", nodes: freight.nodes},
		{arcs: "Rates,Ely,Rye / York,2,4 / Bath,3,", nodes: freight.nodes},
	} {
		in.arcs = lines(in.arcs)
		p, _, err := in.read(0)
		if assert.NoError(t, err, in.arcs) {
			assert.Equal(t, want, meaning(p), in.arcs)
		}
	}
	both := tables{arcs: lines(",A,Supply / A,2,5 / Demand,4")}.mustRead(t)
	assert.Equal(t, "min 2 a1; A: 1 a1 in [0,5]; A (demand): -1 a1 in [-4,-4]", formattest.Describe(both))
	list := tables{arcs: lines("from,to,cost,capacity / 1,2,3,4 / Demand,7,1,5")}.mustRead(t)
	assert.Equal(t, []float64{3, 1}, list.Cost, "a node called Demand makes no matrix")
}

func TestNodeCapacityBudgetAndForbiddenArc(t *testing.T) {
	in := tables{
		arcs:   lines("from,to,cost / A,B,2 / B,Total,3 / A,Total,inf"),
		nodes:  lines("node,capacity,demand / A,9, / B,6, / Total,,5"),
		limits: lines("name,limit / Freight budget,40"),
	}
	p := in.mustRead(t)
	assert.Equal(t, "min 2 a1 3 a2 0 a3; A: 1 a1 1 a3 in [0,9]; B: -1 a1 1 a2 in [0,0]; Total: -1 a2 -1 a3 in [-5,-5]; "+
		"Freight budget: 2 a1 3 a2 in [-Inf,40]; B capacity: 1 a2 in [-Inf,6]; a3 in [0,0]", formattest.Describe(p))
	out, _ := write(t, p, false)
	formattest.RequireSame(t, p, out.mustRead(t))
}

func TestPlannersSlipsAreRefused(t *testing.T) {
	const arc = "from,to / A,B"
	for want, in := range map[string]tables{
		`"Freight cost" and "Shipping cost" could both be "cost"`:  {arcs: "from,to,Freight cost,Shipping cost / A,B,1,2"},
		`"to" is none of the headings "Origin", "Whither", "Cost"`: {arcs: "Origin,Whither,Cost / A,B,1"},
		`"from" is none of the headings`:                           {arcs: "Plant,Depot,Store,Cost / A,B,C,1"},
		`cell C2 (Loss): a loss of "2"`:                            {arcs: "from,to,Loss / A,B,2"},
		"C2 (Setup cost): a fixed cost cannot":                     {arcs: "from,to,Setup cost / A,B,-5"},
		`"maybe" is not yes or no`:                                 {arcs: "from,to,Whole / A,B,maybe"},
		`whether "Quantity" is a supply or a demand`:               {arcs: arc, nodes: "node,Quantity / A,5"},
		`"Depot" does not say whether`:                             {arcs: arc, nodes: "node,type,Quantity / A,Depot,5"},
		`no column "Carbon budget"`:                                {arcs: arc, limits: "name,limit / Carbon budget,5"},
		`cell C2 (Supply): the supply of "A" is missing`:           {arcs: ",B,Supply / A,1, / Demand,1"},
		"cell B4 (to): the name is missing":                        {arcs: "from,to,cost / A,B,1 / A,C,2 / ,,7"},
	} {
		in.arcs = lines(in.arcs)
		in.nodes = strings.TrimSpace(lines(in.nodes))
		in.limits = strings.TrimSpace(lines(in.limits))
		_, _, err := in.read(0)
		assert.ErrorContains(t, err, want)
	}
}

func TestPlannersSlipsGetWarnings(t *testing.T) {
	for want, in := range map[string]tables{
		`"Yorke" is a dead end, with no arc out of it and no demand; is it "York"?`: {arcs: freight.arcs + "Ely,Yorke,1,,", nodes: freight.nodes},
		"the cost in cell C3 is empty":                                              {arcs: "from,to,cost / A,B,1 / A,C,"},
		"C3 is in € and an earlier one":                                             {arcs: "from,to,cost / A,B,$1 / A,C,1 €"},
		"no node has a supply":                                                      {arcs: "from,to,cost / A,B,1"},
		`--column "cost=Miles"`:                                                     {arcs: "from,to,Miles / A,B,1"},
		`"Toll", whose numbers go unused`:                                           {arcs: "from,to,cost,Toll / A,B,1,2"},
		"multiplies the flow by 95":                                                 {arcs: "from,to,Efficiency / A,B,95"},
		"read as they stand":                                                        {arcs: "from,to,Capacity ('000 t) / A,B,95"},
		"whatever its length":                                                       {arcs: "from,to,Cost ($/km) / A,B,95"},
		"take the origin above":                                                     {arcs: "from,to / A,B / ,C"},
		"cell B2 is negative":                                                       {arcs: "from,to / A,B", nodes: "node,demand\nB,-1"},
		"limits nothing":                                                            {arcs: "from,to / A,B", nodes: "node,capacity\nB,1"},
	} {
		in.arcs = lines(in.arcs)
		_, warnings, err := in.read(0)
		require.NoError(t, err)
		assert.Contains(t, warnings, want)
	}
	_, warnings, _ := freight.read(0)
	assert.Empty(t, warnings)
}

func TestChosenColumns(t *testing.T) {
	read := func(columns map[string]string) (*lp.Problem, map[string]string, error) {
		used := map[string]string{}
		m, err := table.Read(strings.NewReader(lines("Whence,Whither,Cost,Q4 (net),Max / A,B,1,2,3")),
			table.Options{Columns: columns, Used: func(_, role, heading string) { used[role] = heading }})
		if err != nil {
			return nil, nil, err
		}
		return formattest.Open(m), used, nil
	}
	columns := map[string]string{"from": "whence", "To": "Whither", "cost": "Q4", "capacity": ""}
	p, used, err := read(columns)
	require.NoError(t, err)
	assert.Equal(t, []float64{2, inf}, []float64{p.Cost[0], p.Upper[0]})
	assert.Equal(t, map[string]string{"from": "Whence", "to": "Whither", "cost": "Q4 (net)"}, used)
	for role, want := range map[string]string{"gain": `is none of the headings "Whence"`, "colour": "the roles are from, to", "supply": "no table here"} {
		wrong := maps.Clone(columns)
		wrong[role] = "Hue"
		_, _, err = read(wrong)
		assert.ErrorContains(t, err, want)
	}
}

func TestSheetsAreKnownByTheirHeadings(t *testing.T) {
	read := func(texts ...string) (*lp.Problem, error) {
		var sheets []io.Reader
		for _, text := range texts {
			sheets = append(sheets, strings.NewReader(lines(text)))
		}
		m, err := table.ReadSheets(sheets, table.Options{})
		if err != nil {
			return nil, err
		}
		return formattest.Open(m), nil
	}
	const (
		header    = "From,To,Cost,Max,Gain / "
		plants    = "Plant,City,Capacity / Ely,Leeds,100 / Rye,Hull,50"
		customers = "Customer,Demand / York,70 / Bath,30"
	)
	limited := freight
	limited.limits = "name,limit\nBudget,500"
	p, err := read("Read me", "Name,Value / Author,7", customers, "From,To,Miles / Ely,York,9", "Name,Value / Budget,500",
		header+"Ely,York,2,80,0.93 / Ely,Bath,3,,1", plants, header+"Rye,York,4,60,0.98")
	require.NoError(t, err)
	assert.Equal(t, meaning(limited.mustRead(t)), meaning(p))

	p, err = read(plants, customers, ",York,Bath / Ely,2.125,3 / Rye,\"4,5\",")
	require.NoError(t, err)
	assert.Equal(t, []float64{2.125, 3, 4.5}, p.Cost, "a stored number keeps its point beside a text with a comma")

	_, err = read(header+lanes, header+lanes)
	assert.ErrorContains(t, err, "is also in")
	_, err = read(plants, "Whence,Whither,Cost / A,B,1")
	assert.ErrorContains(t, err, `"Whence"`)
}

func TestCALVINComesBackAsItWas(t *testing.T) {
	for _, amplitude := range []string{"1", "0.985", "0.9997", "0.123456789", "1.07"} {
		text := lines("i,j,k,cost,amplitude,lower_bound,upper_bound / SOURCE,A,0,0,1,10,10 / A,SINK,0,-2," + amplitude + ",0,100")
		out, _ := write(t, tables{arcs: text}.mustRead(t), false)
		assert.Equal(t, text, out.arcs)
	}
}

func FuzzReadSheets(f *testing.F) {
	f.Add(lines("Plant,Market,Rate,Loss % / ,,$,% / A,B,1,2 / ,C,1, / Total,,2,"), lines("Site,Type,Qty / A,plant,4 / B,store,1"))
	f.Add(lines(",B,C,Supply / A,1,-,4 / Demand,1,0"), lines("Name,Limit / Budget,3"))
	f.Add(lines(",B,C / A,1,2"), lines("Node,Capacity,Demand,Fixed cost / A,3,,1 / B,,1,"))
	f.Fuzz(func(t *testing.T, first, second string) {
		m, err := table.ReadSheets([]io.Reader{strings.NewReader(first), strings.NewReader(second)}, table.Options{})
		if err == nil {
			p := formattest.Open(m)
			out, _ := write(t, p, false)
			formattest.RequireSame(t, p, out.mustRead(t))
		}
	})
}

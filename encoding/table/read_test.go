package table_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/internal/lp"
)

// tables is a model's text. An empty companion is absent.
type tables struct{ arcs, nodes, limits string }

func (in tables) read(decimal rune) (p *lp.Problem, warnings string, err error) {
	opts := table.Options{Decimal: decimal, Warn: func(w string) { warnings += w + "\n" }}
	if in.nodes != "" {
		opts.Nodes = strings.NewReader(in.nodes)
	}
	if in.limits != "" {
		opts.Limits = strings.NewReader(in.limits)
	}
	m, err := table.Read(strings.NewReader(in.arcs), opts)
	if err != nil {
		return nil, warnings, err
	}
	return formattest.Open(m), warnings, nil
}

func (in tables) mustRead(t *testing.T) *lp.Problem {
	t.Helper()
	p, _, err := in.read(0)
	require.NoError(t, err)
	return p
}

var plan = tables{
	arcs:   "from,to,cost,capacity,gain,fuel\nZürich,Port,1200.5,,0.07,2\nPort,Old Town,-3,1500,,\n",
	nodes:  "node,supply,sense\nZürich,100,<=\nOld Town,-5,\n",
	limits: "name,sense,limit\nfuel,<=,190\n",
}

var calvin = tables{arcs: "i,j,k,cost,amplitude,lower_bound,upper_bound\nSOURCE,A,0,0,1.000,3,3\nA,SINK,0,-2,0.8,0,9\nA,SINK,1,5,1,0,1e12\n"}

func TestRead(t *testing.T) {
	p, warnings, err := plan.read(0)
	require.NoError(t, err)
	assert.Empty(t, warnings)
	assert.Equal(t, "min 1200.5 a1 -3 a2; Zürich: 1 a1 in [-Inf,100]; Old Town: -1 a2 in [-5,-5]; "+
		"Port: -0.07 a1 1 a2 in [0,0]; fuel: 2 a1 in [-Inf,190]; a2 in [0,1500]", formattest.Describe(p))
	assert.Equal(t, []bool{false, false, false, true}, p.SideRow)
}

func TestReadCALVINCountsWhatArrives(t *testing.T) {
	p := calvin.mustRead(t)
	assert.Equal(t, []float64{1, -1, 1.25, -1, 1, -1}, p.Value)
	assert.Equal(t, []float64{0, -2, 5}, p.Cost)
	assert.Equal(t, []float64{3, 9, 1e12}, p.Upper)
	assert.Equal(t, []float64{inf, 0, inf}, p.RowUpper)
	assert.Equal(t, []float64{-inf, 0, -inf}, p.RowLower)
	assert.Equal(t, "A_SINK_1", p.ColName(2))
}

func TestSpreadsheetForms(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(text)
			require.NoError(t, err)
			return encoded
		}
	}
	forms := map[string]func(string) string{
		"UTF-8 mark":         encode(unicode.UTF8BOM),
		"UTF-16LE":           encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE unmarked":  encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":       encode(charmap.Windows1252),
		"decomposed accent":  replace("ü", "u\u0308"),
		"stray byte":         replace("\nZürich", "\n\xa0Zürich"),
		"long":               replace("\nPort", strings.Repeat("\n", 1<<20)+"Port"),
		"CRLF":               replace("\n", "\r\n"),
		"CR":                 replace("\n", "\r"),
		"no last line end":   strings.TrimSpace,
		"semicolons":         replace(",", ";"),
		"tabs":               replace(",", "\t"),
		"decimal commas":     replace(",", ";", ".", ","),
		"German thousands":   replace(",", ";", "1200.5", "1.200,50 €", "1500", "1.500", ".", ","),
		"French thousands":   replace(",", ";", "1200.5", "1\u202f200,5", "1500", "1\u00a0500", ".", ","),
		"Swiss thousands":    replace("1200.5", "CHF 1'200.50"),
		"US thousands":       replace("1200.5", `"$1,200.50"`, "1500", `"1,500"`, "-3", "($3.00)"),
		"percentage":         replace("0.07", "7%"),
		"spaces":             replace(",", " , ", "Old Town", "Old\u00a0 Town\u00a0"),
		"quotation marks":    replace("Port", ` "Port" `, "cost", `"cost"`, "1500", `="1500"`),
		"headings":           replace("from", "Origin", "to,", "TO NODE,", "cost", "\"Unit Cost\n($/t)\"", "capacity", "upper_bound", "supply", " Supply", ",fuel", ",Fuel [l]"),
		"senses":             replace("<=", "≤", "-5,", "-5,'="),
		"unlimited":          replace(".5,,", ".5,Unlimited,"),
		"title":              func(text string) string { return "sep=,\n\"Plan, final\",,\nA 5\" pipe\n,,\n" + text },
		"empty rows":         replace("\n", "\n,,,,,,\n\n \n# remark\n"),
		"empty columns":      replace("\n", ",,,\n"),
		"first column empty": func(text string) string { return "," + strings.ReplaceAll(text, "\n", "\n,") },
		"short rows":         replace(",,\n", "\n", ",\n", "\n"),
	}
	want := plan.mustRead(t)
	for name, form := range forms {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, want, tables{form(plan.arcs), plan.nodes, plan.limits}.mustRead(t))
			assert.Equal(t, want, tables{plan.arcs, form(plan.nodes), form(plan.limits)}.mustRead(t))
		})
	}
	reordered := "fuel,gain,to,capacity,from,cost\n2,0.07,Port,,Zürich,1200.5\n,,Old Town,1500,Port,-3\n"
	assert.Equal(t, want, tables{reordered, plan.nodes, plan.limits}.mustRead(t))
}

func TestNumbers(t *testing.T) {
	cost := func(cell string) tables { return tables{arcs: "from;to;cost\nA;B;" + cell} }
	for cell, want := range map[string]float64{
		"1,5": 1.5, "0,125": 0.125, "1234,567": 1234.567, "1.234.567": 1234567, "1,234,567": 1234567, "12,34,567": 1234567,
		".5": 0.5, "5.": 5, "1,5E+03": 1500, "1e-3": 0.001, "−4": -4, "4-": -4, "-$4": -4, "$-4": -4, "$ (4.50)": -4.5, "+4": 4,
		"12,5 %": 0.125, "150%": 1.5, "'7": 7, "$ -": 0, "-": 0, "4 kr": 4, "R$ 4,20": 4.2, "007": 7,
	} {
		assert.Equal(t, []float64{want}, cost(cell).mustRead(t).Cost, cell)
	}
	for _, cell := range []string{"1,2,3", "1 2", "12 kg", "5k", "50¢", "--4", "(4", "#N/A", "NaN", "1/2", "1-2", "0x10", "01.02.2024", "1e", "%", "4%%"} {
		_, _, err := cost(cell).read(0)
		assert.ErrorContains(t, err, "line 2: cell C2 (cost): ", cell)
		assert.ErrorContains(t, err, "is not a number", cell)
	}
}

func TestAmbiguousNumbers(t *testing.T) {
	for _, arcs := range []string{
		"from,to,cost\nA,B,\"1,200\"", "from;to;cost\nA;B;1,200", "from;to;cost\nA;B;1.200", "from\tto\tcost\nA\tB\t1.200",
		"from;to;cost\nA;B;1,200\nA;B;0.5\nA;B;0,5",
	} {
		_, _, err := tables{arcs: arcs}.read(0)
		assert.ErrorContains(t, err, "cell C2 (cost)", arcs)
		assert.ErrorContains(t, err, "ambiguous", arcs)
	}
	in := tables{arcs: "from;to;cost\nA;B;1,200"}
	for mark, want := range map[rune]float64{'.': 1200, ',': 1.2} {
		p, _, err := in.read(mark)
		require.NoError(t, err)
		assert.Equal(t, want, p.Cost[0])
	}
	in.nodes = "node;supply\nA;0,5"
	assert.Equal(t, 1.2, in.mustRead(t).Cost[0], "a companion saved the same way tells")
	assert.Equal(t, 1.2, tables{arcs: "from,to,cost\nA,B,1.200"}.mustRead(t).Cost[0])
}

func TestSenseAppliesToAmountAsWritten(t *testing.T) {
	for nodes, want := range map[string][2]float64{
		"node,demand,sense\nB,5,>=":          {-inf, -5},
		"node,supply,sense\nB,-5,>=":         {-5, inf},
		"node,supply,demand,sense\nB,,5,<=":  {-5, 0},
		"node,supply,demand,sense\nB,0,5,<=": {-5, 0},
		"node,supply,demand,sense\nB,5,0,<=": {0, 5},
		"node,supply,sense\nB,5,<=":          {-inf, 5},
		"node,max demand\nB,5":               {-5, 0},
		"node,supply,demand\nB,unlimited,":   {0, inf},
		"node,supply,demand\nB,2,5":          {-3, -3},
		"node,supply,sense\nB,inf,<=":        {-inf, inf},
	} {
		p := tables{arcs: "from,to\nA,B", nodes: nodes}.mustRead(t)
		assert.Equal(t, want, [2]float64{p.RowLower[0], p.RowUpper[0]}, nodes)
	}
}

func TestReadRefuses(t *testing.T) {
	const arc = "from,to,fuel\nA,B,1\n"
	for want, in := range map[string]tables{
		"arc table: the file is empty":              {},
		"line 1: no header":                         {arcs: "A,B,3"},
		"binary data":                               {arcs: "from,to\n\x00"},
		"line 3: the file looks cut off":            {arcs: "from,to,cost,capacity\nA,B,1,2\nB,C,1"},
		"no arcs follow":                            {arcs: "from,to\n"},
		"line 3: cell B3 (to): the name is missing": {arcs: arc + "C,,1"},
		"line 2: a quotation mark":                  {arcs: "from,to\n\"A,B\nC,D"},
		`cell D2: "200" is beyond`:                  {arcs: "from,to,cost\nA,B,1,200"},
		"line 3: the row has more cells":            {arcs: "from,to,cost,capacity\nA,B,1,\nA,B,1,200,"},
		`could both be "capacity"`:                  {arcs: "from,to,max,upper\nA,B,1,2"},
		"could be zero or nothing":                  {arcs: "from,to,capacity\nA,B,-"},
		`"none" is not finite`:                      {arcs: "from,to,cost\nA,B,none"},
		`an earlier arc is also called "x"`:         {arcs: "from,to,name\nA,B,x\nB,C,x"},
		"longer than the limit":                     {arcs: "from,to\nA," + strings.Repeat("B", 5000)},
		"an amplitude must be positive":             {arcs: calvin.arcs + "A,B,0,0,0,0,1"},
		"node table: line 3: cell A3 (node): the node \"A\" is already on line 2": {arcs: arc, nodes: "node,supply\nA,1\nA,2"},
		`"about" is not =`:               {arcs: arc, nodes: "node,supply,sense\nA,1,about"},
		"the sense could apply":          {arcs: arc, nodes: "node,supply,demand,sense\nA,1,2,<="},
		"an infinite amount":             {arcs: arc, nodes: "node,supply\nA,inf"},
		`arc table has no column "time"`: {arcs: arc, limits: "name,sense,limit\ntime,<=,1"},
		"the limit is missing":           {arcs: arc, limits: "name,sense,limit\nfuel,<=,"},
		"an earlier limit":               {arcs: arc, limits: "name,sense,limit\nfuel,<=,1\nfuel,>=,0"},
		"a node is also called":          {arcs: arc + "fuel,A,", limits: "name,sense,limit\nfuel,<=,1"},
	} {
		_, _, err := in.read(0)
		assert.ErrorContains(t, err, want)
	}
}

func TestReadWarns(t *testing.T) {
	for want, in := range map[string]tables{
		`line 1: ignoring the column "colour"`: {arcs: "from,to,colour\nA,B,red"},
		`"weight" is taken as "cost"`:          {arcs: "source,target,weight\nA,B,1"},
		"ignoring cell A2":                     {arcs: ",from,to\n0,A,B"},
		`"7" and "7.0" look alike`:             {arcs: "from,to\n1,7\n7.0,2"},
		"\"Port\" and \"port\" look alike":     {arcs: "from,to\nA,Port\nport,B"},
		"cut off":                              {arcs: "from,to,cost,capacity\nA,B,1,2\nB,C,1\n"},
		`"B" and "B." look alike`:              {arcs: "from,to\nA,B\nB.,C"},
		`"B" and "Ｂ" look alike`:               {arcs: "from,to\nA,B\nＢ,C"},
		"no nodes follow":                      {arcs: "from,to\nA,B", nodes: "node,supply\n"},
		`line 2: no arc touches the node "Bostn"; the nearest name is "Boston"`: {arcs: "from,to\nAustin,Boston", nodes: "node,supply\nBostn,1"},
	} {
		_, warnings, err := in.read(0)
		require.NoError(t, err)
		assert.Contains(t, warnings, want)
	}
}

func TestLimitTakesItsColumn(t *testing.T) {
	p := tables{arcs: "from,to,weight\nA,B,7", limits: "name,sense,limit\nweight,<=,1"}.mustRead(t)
	assert.Equal(t, []float64{0}, p.Cost)
	p = tables{arcs: "from,to,cost\nA,B,7", limits: "name,sense,limit\ncost,<=,1"}.mustRead(t)
	assert.Equal(t, []float64{7}, p.Cost, "a budget limits the cost, which stays the cost")
	assert.Equal(t, []float64{1, -1, 7}, p.Value)
}

func TestDefaultNamesDoNotClash(t *testing.T) {
	p := tables{arcs: "from,to,name\nA,B,\nB,C,a1"}.mustRead(t)
	assert.Equal(t, "a_1", p.ColName(0))
}

package table_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/internal/formattest"
	"github.com/sideflow/sideflow/encoding/table"
	"github.com/sideflow/sideflow/internal/lp"
)

var inf = math.Inf(1)

func write(t *testing.T, p *lp.Problem, tabs bool) (out tables, warnings string) {
	t.Helper()
	var arcs, nodes, limits strings.Builder
	opts := table.WriteOptions{Nodes: &nodes, Limits: &limits, Tabs: tabs, Warn: func(w string) { warnings += w }}
	require.NoError(t, table.Write(&arcs, formattest.Seal(p), opts))
	return tables{arcs.String(), nodes.String(), limits.String()}, warnings
}

func TestWrite(t *testing.T) {
	out, warnings := write(t, plan.mustRead(t), false)
	assert.Empty(t, warnings)
	assert.Equal(t, tables{
		arcs:   "from,to,cost,gain,lower,capacity,name,fuel\nZürich,Port,1200.5,0.07,0,,a1,2\nPort,Old Town,-3,1,0,1500,a2,\n",
		nodes:  "node,sense,supply\nZürich,<=,100\nOld Town,=,-5\nPort,=,0\n",
		limits: "name,sense,limit\nfuel,<=,190\n",
	}, out)
}

func TestWriteCALVIN(t *testing.T) {
	var out strings.Builder
	require.NoError(t, table.Write(&out, formattest.Seal(calvin.mustRead(t)), table.WriteOptions{}))
	assert.Equal(t, strings.NewReplacer("1.000", "1", "1e12", "1000000000000").Replace(calvin.arcs), out.String())
}

func TestWriteKeepsFormulasAsText(t *testing.T) {
	p := tables{arcs: "from,to,name\n=1+1,@cmd,''-x"}.mustRead(t)
	out, _ := write(t, p, false)
	assert.Contains(t, out.arcs, "\n'=1+1,'@cmd,0,1,0,,''-x\n")
	assert.Equal(t, p, out.mustRead(t))
}

func TestWriteTabsIsNotAmbiguous(t *testing.T) {
	out, _ := write(t, tables{arcs: "from,to,cost\nA,B,1.125"}.mustRead(t), true)
	assert.Equal(t, []float64{1.125}, out.mustRead(t).Cost)
}

func TestWriteReplacesNames(t *testing.T) {
	p := plan.mustRead(t)
	p.RowNames = lp.Names{}
	for _, name := range []string{"a b", " a\nb", "\xfc", "Cost"} {
		p.RowNames.Append([]byte(name))
	}
	out, warnings := write(t, p, false)
	assert.Contains(t, warnings, "replaced 3 of the row names")
	formattest.RequireSame(t, p, out.mustRead(t))
}

func TestWriteRefuses(t *testing.T) {
	for want, spoil := range map[string]func(*lp.Problem){
		"maximises":           func(p *lp.Problem) { p.Maximize = true },
		"has a constant":      func(p *lp.Problem) { p.Offset = 1 },
		"limit on both sides": func(p *lp.Problem) { p.RowLower[3] = 1 },
		"more than two nodes": func(p *lp.Problem) { p.SideRow[3] = false },
		"its own value":       func(p *lp.Problem) { p.Value[0] = 3 },
		"no limit table":      func(*lp.Problem) {},
	} {
		p := plan.mustRead(t)
		spoil(p)
		var out strings.Builder
		assert.ErrorContains(t, table.Write(&out, formattest.Seal(p), table.WriteOptions{Nodes: io.Discard}), want)
		assert.Empty(t, out.String())
	}
}

// FuzzRead checks that whatever is read can be written, and reads back the same.
func FuzzRead(f *testing.F) {
	f.Add(plan.arcs, plan.nodes, plan.limits, false)
	f.Add(calvin.arcs+"A,A,0,1,0.9,0,1\n", "", "", true)
	f.Add("Title\nName;From;To;Cost (€);Gain\n\"x;\"\"y\";A;A;(1.200,5 €);7%\n;A;B;1 000;0", "node\tdemand\nB\t1,5e3", "", true)
	f.Add(depots.arcs, depots.nodes, "", false)
	f.Add("from,to,lower,gain,fixed cost,whole\nA,B,-3,2,1,x\nB,A,,,2,", "node,supply,capacity,fixed cost\nA,4,9,1\nB,-5,,2", "", true)
	f.Fuzz(func(t *testing.T, arcs, nodes, limits string, tabs bool) {
		p, _, err := tables{arcs, nodes, limits}.read(0)
		if err != nil {
			require.ErrorAs(t, err, new(*table.Error))
			return
		}
		out, _ := write(t, p, tabs)
		formattest.RequireSame(t, p, out.mustRead(t))
	})
}

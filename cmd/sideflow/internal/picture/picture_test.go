package picture

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

func draw(t *testing.T, b *network.Builder, limit int) (dot, cut string) {
	m, err := b.Build()
	require.NoError(t, err)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NotNil(t, s, err)
	text, cut := DOT(m, s, limit)
	return string(text), cut
}

// shown returns the pieces of text that Graphviz puts in the picture.
func shown(t *testing.T, dot string) []string {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	cmd.Stdin, cmd.Stderr = strings.NewReader(dot), &complaints
	svg, err := cmd.Output()
	require.NoError(t, err, complaints.String())
	require.NotContains(t, complaints.String(), "label")

	var pieces []string
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return pieces
		}
		require.NoError(t, err)
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var piece string
			require.NoError(t, decoder.DecodeElement(&piece, &start))
			pieces = append(pieces, piece)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	names := map[string]string{
		"two\nlines": `two\nlines`, "nul\x00\uffff": `nul\x00\uffff`, "bad\xff": "bad\ufffd",
		strings.Repeat("é", 20_000): strings.Repeat("é", 39) + "…",
	}
	for _, name := range []string{`say "hi"`, `ends\`, `\N\G\l`, "<b>bold</b>", "&lt;&", "]", "x]]>", "a -> b; }", "%s%d", "node", " "} {
		names[name] = name
	}
	var b network.Builder
	for name := range names {
		node := b.AddNode(name, network.Supply(0))
		b.AddArc(node, node, 1, network.Named(name))
	}
	times := map[string]int{}
	dot, _ := draw(t, &b, 60)
	for _, piece := range shown(t, dot) {
		times[piece]++
	}
	for _, want := range names {
		assert.GreaterOrEqual(t, times[want], 2, "%q, as a node and as an arc", want)
	}
}

func TestMarks(t *testing.T) {
	var b network.Builder
	lake, town, farm := b.AddNode("lake", network.Supply(0)), b.AddNode("town", network.Demand(7)), b.AddNode("farm", network.Demand(1))
	b.AddColumn(1, []network.Entry{{Row: lake, Coefficient: -1}})
	canal := b.AddArc(lake, town, 1, network.Gain(0.5), network.Capacity(8))
	b.AddArc(lake, town, 9, network.Capacity(30))
	b.AddArc(town, lake, 1)
	b.AddColumn(0, []network.Entry{{Row: lake, Coefficient: 4}, {Row: town, Coefficient: -1}, {Row: farm, Coefficient: -1}}, network.Named("works"))
	b.AddSideRow("power", network.AtMost(99), network.Term{Column: canal, Coefficient: 2})

	dot, cut := draw(t, &b, 60)
	assert.Empty(t, cut)
	assert.Contains(t, dot, "outside0 -> n0 [penwidth=8.00", "the largest flow, 14")
	assert.Contains(t, dot, "n0 -> n1 [penwidth=5.00", "8 of 14")
	assert.Contains(t, dot, "n0 -> column4 [penwidth=3.00", "4 of 14")
	assert.Contains(t, dot, "column4 -> n2")
	assert.Regexp(t, `n1 -> n0 .*dashed`, dot)
	assert.Contains(t, dot, "side row power, total 16, limit ≤ 99")
	assert.Subset(t, shown(t, dot), []string{"8 full", "× 0.5", "2 of 30", "demand 7", "price 10", "@ 9", "works", "optimal, objective 40"})
}

func TestLargeNetworkIsCut(t *testing.T) {
	var b network.Builder
	source := b.AddNode("source", network.AtLeast(0))
	for i := range 100 {
		b.AddArc(source, b.AddNode(fmt.Sprint("shop", i*37%100), network.Demand(float64(i*37%100))), 1)
	}
	dot, cut := draw(t, &b, 3)
	assert.Equal(t, "showing the largest 3 of 99 flows, and 4 of 101 nodes", cut)
	assert.Subset(t, shown(t, dot), []string{cut, "shop97", "shop98", "shop99"})
}

func TestOmittedFlowsAreMarked(t *testing.T) {
	var b network.Builder
	depot := b.AddNode("depot", network.Supply(0))
	b.AddArc(b.AddNode("plant", network.AtLeast(0)), depot, 1, network.Capacity(500))
	for range 100 {
		b.AddArc(depot, b.AddNode("", network.Demand(2)), 1)
	}
	dot, _ := draw(t, &b, 1)
	assert.Subset(t, shown(t, dot), []string{"200 of 500", "not drawn: 200 out"})
	dot, _ = draw(t, &b, 60)
	assert.Contains(t, dot, "layout=neato", "sixty nodes in a layer would make a strip")
	assert.Subset(t, shown(t, dot), []string{"200 of 500", "not drawn: 82 out"})
}

func TestWithoutFlow(t *testing.T) {
	var b network.Builder
	dot, _ := draw(t, &b, 1)
	assert.Contains(t, shown(t, dot), "optimal, objective 0")

	b.AddArc(b.AddNode("a", network.Supply(5)), b.AddNode("b", network.Demand(5)), 1, network.Capacity(4))
	dot, _ = draw(t, &b, 1)
	assert.Subset(t, shown(t, dot), []string{"infeasible", "≤ 4", "supply 5"})

	var crowded network.Builder
	crowded.AddArc(crowded.AddNode("c", network.Supply(0)), crowded.AddNode("d", network.Supply(0)), 1)
	crowded.AddArc(crowded.AddNode("a", network.AtLeast(0)), crowded.AddNode("b", network.Demand(5)), 1, network.Capacity(4))
	dot, cut := draw(t, &crowded, 1)
	assert.Contains(t, cut, "conflict")
	assert.Contains(t, shown(t, dot), "demand 5")
}

// Graphviz's pack attribute would save room here, but it loses the arcs' labels.
func TestSeparatePiecesKeepTheirLabels(t *testing.T) {
	var b network.Builder
	for _, amount := range []float64{3, 4} {
		b.AddArc(b.AddNode("", network.Supply(amount)), b.AddNode("", network.Demand(amount)), 1, network.Capacity(9))
	}
	dot, _ := draw(t, &b, 60)
	assert.Subset(t, shown(t, dot), []string{"3 of 9", "4 of 9"})
}

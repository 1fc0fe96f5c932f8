package webpage

import (
	"bytes"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/plan"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// star returns the plan in which a mill serves each name, the nth with 9 + n units.
func star(t *testing.T, supply float64, names ...string) *plan.Plan {
	var b network.Builder
	mill := b.AddNode("mill", network.Between(0, supply))
	for n, name := range names {
		b.AddArc(mill, b.AddNode(name, network.Demand(float64(9+n))), 2)
	}
	m, err := b.Build()
	require.NoError(t, err)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NotNil(t, s, err)
	return plan.New(m, s)
}

func render(t *testing.T, p *plan.Plan) string {
	var out bytes.Buffer
	require.NoError(t, Write(&out, p))
	return out.String()
}

// inBrowser returns what the script, run on the page, gives to say.
func inBrowser(t *testing.T, page, script string) []string {
	chromium, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("this needs Chromium, and a few seconds")
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "plan.html")
	page += "<script>const said = []; const say = text => said.push(text);" + script +
		`document.documentElement.textContent = "BEGIN" + said.join("|") + "END";</script>`
	require.NoError(t, os.WriteFile(path, []byte(page), 0o600))
	flags := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --dump-dom`)
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // without which it does not start as root
	}
	out, err := exec.CommandContext(t.Context(), chromium, append(flags, "--user-data-dir="+filepath.Join(folder, "profile"), "file://"+path)...).Output()
	require.NoError(t, err)
	found := regexp.MustCompile(`<html[^>]*>BEGIN(.*)END`).FindSubmatch(out)
	require.NotNil(t, found, "the script did not finish")
	return strings.Split(html.UnescapeString(string(found[1])), "|")
}

func TestPageSortsSearchesAndKeepsNamesAsText(t *testing.T) {
	const markup = `</td><b id="x">&amp;</b>`
	said := inBrowser(t, render(t, star(t, 99, "007", markup, "3-4")), `
		const table = document.getElementById("flows");
		const markets = () => Array.from(table.tBodies[0].rows).filter(row => row.offsetHeight).map(row => row.cells[1].textContent).join(" ");
		say(document.querySelector("h1").textContent);
		say(markets());
		table.querySelectorAll("th button")[2].click();
		say(markets());
		const input = document.querySelector("[data-table=flows]");
		input.value = "MILL 3-";
		input.dispatchEvent(new Event("input"));
		say(markets());
		say(document.querySelectorAll("#x, [src], [href]").length);
		say(document.querySelectorAll("svg .arc").length);`)
	assert.Equal(t, []string{"Total cost 60", "007 " + markup + " 3-4", "3-4 " + markup + " 007", "3-4", "0", "3"}, said)
}

func TestLargePageShowsTheLargest(t *testing.T) {
	var names []string
	for n := range 3 * mostFlows {
		names = append(names, fmt.Sprint("shop", n))
	}
	page := render(t, star(t, 1e9, names...))
	assert.Contains(t, page, "the 2000 largest of 6000")
	assert.Contains(t, page, ">shop5999<")
	assert.NotContains(t, page, ">shop3999<")
	assert.Equal(t, mostDrawn, strings.Count(page, `<path class="arc`))
}

func TestInfeasiblePageShowsTheConflict(t *testing.T) {
	p := star(t, 5, "town")
	p.Cause = "too little"
	p.Conflict.Rows = []int{0, 1}
	page := render(t, p)
	for _, want := range []string{"too little", "<td>mill</td><td>supply</td><td>at most 5</td>", `class="demand tight"`} {
		assert.Contains(t, page, want)
	}
	assert.NotContains(t, page, "Total cost")
}

func TestSharesOfTheCostHoldTheFixedCosts(t *testing.T) {
	var b network.Builder
	mill := b.AddNode("mill", network.Between(0, 9))
	depot := b.AddNode("depot", network.Supply(0))
	b.AddArc(mill, depot, 1, network.FixedCost(7))
	b.AddArc(depot, b.AddNode("shop", network.Demand(5)), 2)
	b.SetNodeFixedCost(depot, 30)
	m, err := b.Build()
	require.NoError(t, err)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	costs := func(bars []share) map[string]float64 {
		byName := map[string]float64{}
		for _, bar := range bars {
			byName[bar.Name] = bar.Cost
		}
		return byName
	}
	byOrigin, byArc := costShares(plan.New(m, s))
	assert.Equal(t, map[string]float64{"mill": 12, "depot": 40}, costs(byOrigin))
	assert.Equal(t, map[string]float64{"mill → depot": 5, "depot → shop": 10, "Opening mill → depot": 7, "Opening depot": 30}, costs(byArc))
}

func TestPictureOfCyclesHasRoomForEachNode(t *testing.T) {
	var b network.Builder
	var nodes []network.Row
	for range 4 {
		nodes = append(nodes, b.AddNode("", network.Supply(0)))
	}
	for _, from := range nodes {
		for _, to := range nodes {
			b.AddArc(from, to, -1, network.Capacity(1))
		}
	}
	m, err := b.Build()
	require.NoError(t, err)
	s, err := solver.Solve(t.Context(), m, solver.Options{})
	require.NoError(t, err)
	pic := draw(plan.New(m, s))
	places := map[[2]float64]bool{}
	for _, b := range pic.Boxes {
		places[[2]float64{b.X, b.Y}] = true
		assert.True(t, b.X >= 0 && b.Y >= 0 && int(b.X)+boxWidth <= pic.Width && int(b.Y)+boxHeight <= pic.Height)
	}
	assert.Len(t, places, 4)
	assert.Len(t, pic.Arrows, 12)
}

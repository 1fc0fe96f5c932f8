package report

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/sideflow/sideflow/bench/internal/runner"
)

const curveHeight = 310

// curve is one solver's runs along a sweep.
type curve struct {
	points  plotter.XYs
	stopped []bool
}

// add skips a run that has no figure to show.
func (c *curve) add(x, y float64, run runner.Run) {
	if y > 0 && run.Timed() {
		c.points = append(c.points, plotter.XY{X: x, Y: y})
		c.stopped = append(c.stopped, !run.Answered())
	}
}

// drawOn reports whether there was anything to draw.
func (c *curve) drawOn(p *plot.Plot, name string, shade color.Color) bool {
	if len(c.points) == 0 {
		return false
	}
	line := &plotter.Line{XYs: c.points, LineStyle: draw.LineStyle{Color: shade, Width: 1.5}}
	p.Add(line, &plotter.Scatter{
		XYs: c.points, GlyphStyle: marker(shade, false),
		GlyphStyleFunc: func(i int) draw.GlyphStyle { return marker(shade, c.stopped[i]) },
	})
	p.Legend.Add(name, line)
	return true
}

// ringNote explains the rings, if the results have any.
func ringNote(results []Result) string {
	for _, r := range results {
		if rival, _ := r.Rival(); rival.Status == runner.Stopped || r.Ours.Status == runner.Stopped {
			return " (ring: stopped at the limit)"
		}
	}
	return ""
}

// SidesPlot draws time against the number of side constraints, with a panel for each group.
func SidesPlot(results []Result) Figure {
	figure := Figure{height: curveHeight}
	for _, group := range byGroup(results) {
		p := newPanel("Seconds to solve, with "+group[0].Group, "number of "+group[0].Group+ringNote(group))
		var ours, theirs curve
		var counts plot.ConstantTicks
		// Counts grow about threefold, so even spacing is a logarithmic axis with room for zero.
		for i, r := range group {
			rival, _ := r.Rival()
			ours.add(float64(i), r.Ours.Seconds, r.Ours)
			theirs.add(float64(i), rival.Seconds, rival)
			counts = append(counts, plot.Tick{Value: float64(i), Label: fmt.Sprint(r.X)})
		}
		theirs.drawOn(p, "Clp", hue(peerHue))
		if ours.drawOn(p, "sideflow", hue(0)) {
			p.X.Tick.Marker = counts
			figure.panels = append(figure.panels, p)
		}
	}
	if figure.Empty() {
		return figure
	}
	first := figure.panels[0]
	last := figure.panels[len(figure.panels)-1]
	low, high := min(first.Y.Min, last.Y.Min), max(first.Y.Max, last.Y.Max)
	for _, p := range figure.panels {
		p.Y.Min, p.Y.Max = low, high
		makeLogarithmic(&p.Y, 1.6, 3)
	}
	return figure
}

// GrowthPlot draws time and peak memory against size, with a curve for each group.
func GrowthPlot(results []Result) Figure {
	figure := Figure{height: curveHeight}
	for _, panel := range []struct {
		title   string
		measure func(runner.Run) float64
	}{
		{"Seconds to solve", func(run runner.Run) float64 { return run.Seconds }},
		{"Peak memory in megabytes", megabytes},
	} {
		p := newPanel(panel.title, "scale"+ringNote(results))
		drawn := false
		for g, group := range byGroup(results) {
			var ours, theirs curve
			for _, r := range group {
				rival, _ := r.Rival()
				ours.add(r.X, panel.measure(r.Ours), r.Ours)
				theirs.add(r.X, panel.measure(rival), rival)
			}
			theirs.drawOn(p, group[0].Group+", LEMON", hue(peerHue))
			drawn = ours.drawOn(p, group[0].Group, hue(g)) || drawn
		}
		if drawn {
			makeLogarithmic(&p.X, 1.2, 1.2)
			makeLogarithmic(&p.Y, 1.6, 5)
			figure.panels = append(figure.panels, p)
		}
	}
	return figure
}

package report

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// RatioPlot draws each model's ratio as a bar from 1, on a logarithmic axis.
func RatioPlot(title, axisLabel string, results []Result) Figure {
	if !slices.ContainsFunc(results, func(r Result) bool { return r.Ratio().known() }) {
		return Figure{}
	}
	p := newPanel(title, axisLabel)
	var names plot.ConstantTicks
	notes := &plotter.Labels{Offset: vg.Point{X: 8, Y: 1.5}}
	noteStyle := p.Legend.TextStyle
	noteStyle.YAlign = text.YCenter
	for g, group := range byGroup(results) {
		for _, r := range group {
			y := -float64(len(names))
			ratio := r.Ratio()
			names = append(names, plot.Tick{Value: y, Label: r.Name})
			note := "no ratio"
			if ratio.known() {
				rival, _ := r.Rival()
				note = ratio.String() + "  " + rival.Solver
				end := plotter.XY{X: ratio.Value, Y: y}
				p.Add(&plotter.Line{XYs: plotter.XYs{{X: 1, Y: y}, end}, LineStyle: draw.LineStyle{Color: hue(g), Width: 2}},
					&plotter.Scatter{XYs: plotter.XYs{end}, GlyphStyle: marker(hue(g), ratio.relation() != "")})
			}
			notes.XYs = append(notes.XYs, plotter.XY{X: max(1, ratio.Value), Y: y})
			notes.Labels = append(notes.Labels, note)
			notes.TextStyle = append(notes.TextStyle, noteStyle)
		}
	}
	parity := plotter.XYs{{X: 1, Y: 0.6}, {X: 1, Y: 0.4 - float64(len(names))}}
	p.Add(notes, &plotter.Line{XYs: parity, LineStyle: draw.LineStyle{Color: color.Gray{Y: 90}, Width: 1}})
	p.Y.Tick.Marker = names
	p.Y.Tick.Length = 0
	p.Y.Width = 0
	makeLogarithmic(&p.X, 1.15, 1.3)
	return Figure{[]*plot.Plot{p}, vg.Length(100 + 18*len(names))}
}

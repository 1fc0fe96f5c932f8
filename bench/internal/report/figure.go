package report

import (
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	_ "gonum.org/v1/plot/vg/vgimg" // registers PNG
	_ "gonum.org/v1/plot/vg/vgsvg" // registers SVG
)

// Figure is a row of plots.
type Figure struct {
	panels []*plot.Plot
	height vg.Length
}

// Empty reports whether the results held nothing to plot.
func (f Figure) Empty() bool { return len(f.panels) == 0 }

// Write draws the figure as "svg" or "png".
func (f Figure) Write(w io.Writer, format string) error {
	const width, margin = 640, 10
	canvas, err := draw.NewFormattedCanvas(width, f.height, format)
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	// An opaque page stays readable on a dark background.
	page.SetColor(color.White)
	page.Fill(page.Path())
	tiles := draw.Tiles{
		Rows: 1, Cols: len(f.panels), PadX: 2 * margin,
		PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin,
	}
	for i, panel := range f.panels {
		panel.Draw(tiles.At(page, i, 0))
	}
	_, err = canvas.WriteTo(w)
	return err
}

// hue picks from Okabe and Ito's colours, which the colour-blind can tell apart.
func hue(i int) color.Color {
	palette := []color.RGBA{{0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {213, 94, 0, 255}}
	return palette[i%len(palette)]
}

const peerHue = 3

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// newPanel has no vertical label, because on a logarithmic axis gonum/plot
// shrinks the panel to make room for one. The title gives the unit.
func newPanel(title, xLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text = title
	p.X.Label.Text = xLabel
	p.Title.TextStyle.Font = sans(13)
	p.Title.Padding = 8
	p.Legend.TextStyle.Font = sans(10)
	p.Legend.Top = true
	p.Legend.Left = true
	p.Legend.XOffs = 4
	p.Legend.Padding = 2
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font = sans(11)
		axis.Tick.Label.Font = sans(10)
		axis.Label.Padding = 5
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color = color.Gray{Y: 225}
	grid.Horizontal.Color = color.Gray{Y: 225}
	p.Add(grid)
	return p
}

// makeLogarithmic widens an axis's range by two factors, and marks it at round numbers.
func makeLogarithmic(axis *plot.Axis, below, above float64) {
	axis.Scale = plot.LogScale{}
	axis.Min /= below
	axis.Max *= above
	multiples := []float64{1, 2, 5}
	if axis.Max/axis.Min > 500 {
		multiples = multiples[:1]
	}
	var ticks plot.ConstantTicks
	for power := int(math.Floor(math.Log10(axis.Min))); math.Pow10(power) <= axis.Max; power++ {
		for _, multiple := range multiples {
			if v := multiple * math.Pow10(power); v >= axis.Min && v <= axis.Max {
				ticks = append(ticks, plot.Tick{Value: v, Label: strconv.FormatFloat(v, 'f', max(0, -power), 64)})
			}
		}
	}
	axis.Tick.Marker = ticks
}

// marker is a dot, or a ring where the value is only a bound.
func marker(shade color.Color, bound bool) draw.GlyphStyle {
	if bound {
		return draw.GlyphStyle{Color: shade, Radius: 4.5, Shape: draw.RingGlyph{}}
	}
	return draw.GlyphStyle{Color: shade, Radius: 3.5, Shape: draw.CircleGlyph{}}
}

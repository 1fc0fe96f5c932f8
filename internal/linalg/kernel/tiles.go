package kernel

// A tile is the block of a matrix product that stays in registers.
const (
	TileRows    = 8
	TileColumns = 4
)

// MultiplyTiles multiplies a matrix of so many rows, whose columns start stride apart in a,
// by the one whose rows are b. It writes the product to out by column, and returns the
// stride of those: rows, rounded up to whole tiles. a must have room for that many too.
func MultiplyTiles(a []float64, stride, rows int, b [][TileColumns]float64, out []float64) int {
	rows = (rows + TileRows - 1) &^ (TileRows - 1)
	multiplyTiles(a[:(len(b)-1)*stride+rows], stride, rows, b, out[:TileColumns*rows])
	return rows
}

func multiplyTilesGo(a []float64, stride, rows int, b [][TileColumns]float64, out []float64) {
	for r := range rows {
		var first, second, third, fourth float64
		for k := range b {
			x, weights := a[k*stride+r], &b[k]
			first += float64(x * weights[0])
			second += float64(x * weights[1])
			third += float64(x * weights[2])
			fourth += float64(x * weights[3])
		}
		out[r], out[rows+r], out[2*rows+r], out[3*rows+r] = first, second, third, fourth
	}
}

package kernel

// The float64 conversions round each product, which stops the compiler from
// fusing it with the addition that follows.

func pricePureGo(tail, head []int32, cost []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	head, cost, sign = head[:len(tail)], cost[:len(tail)], sign[:len(tail)]
	count := 0
	for i, from := range tail {
		reduced := (cost[i] - potential[from]) + potential[head[i]]
		found[count] = base + int32(i) // stored regardless, so that no branch is needed
		if float64(sign[i])*reduced < threshold {
			count++
		}
	}
	return count
}

func priceGainGo(tail, head []int32, cost, gain []float64, sign []int8, potential []float64, threshold float64, found []int32, base int32) int {
	head, cost, gain, sign = head[:len(tail)], cost[:len(tail)], gain[:len(tail)], sign[:len(tail)]
	count := 0
	for i, from := range tail {
		reduced := (cost[i] - potential[from]) + float64(gain[i]*potential[head[i]])
		found[count] = base + int32(i)
		if float64(sign[i])*reduced < threshold {
			count++
		}
	}
	return count
}

func axpyGo(a float64, x, y []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += float64(a * v)
	}
}

// dotGo sums in the assembly's order: four vectors of four partial sums, then
// single vectors, then single entries.
func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	var lane [16]float64
	i := 0
	for ; i+16 <= len(x); i += 16 {
		xs, ys := x[i:i+16], y[i:i+16]
		for k := range lane {
			lane[k] += float64(xs[k] * ys[k])
		}
	}
	for k := range 4 {
		lane[k] = (lane[k] + lane[k+4]) + (lane[k+8] + lane[k+12])
	}
	for ; i+4 <= len(x); i += 4 {
		for k := range 4 {
			lane[k] += float64(x[i+k] * y[i+k])
		}
	}
	sum := (lane[0] + lane[2]) + (lane[1] + lane[3])
	for ; i < len(x); i++ {
		sum += float64(x[i] * y[i])
	}
	return sum
}

package engine

// Every threshold by which a route is chosen.
const (
	// Below smallNetwork columns, pivots cost less than an estimate of the optimum. The same
	// holds below smallGeneral rows for a problem that is not mostly a network.
	smallNetwork, smallGeneral = 6000, 200

	// A factor is likely to be sparse if most rows have at most localDegree neighbours.
	localDegree = 7
	// The barrier is the first choice up to cheapFactor flops a factor, for each entry and
	// row, and the second up to dearFactor.
	cheapFactor, dearFactor = 600, 50_000
	// On a pure network the first grows beyond largeMap rows.
	largeMap = 30_000
	// Side rows alone on a pure network seldom need it, so there the first is commodityFactor.
	commodityFactor = 25
	// As the second, it is ordered once the simplex method has done orderingWork for each entry
	// and row, and run once that has done the work of so many iterations: about all that it
	// takes, or fewer where there is little network for the simplex method to gain by.
	orderingWork, networkPatience, generalPatience = 300, 25, 8
	// It ends with a variable in doubt for every so many rows. Each costs pivots, which are
	// far cheaper in a network than in the partition.
	rowsPerNetworkDoubt, rowsPerSideDoubt = 30, 1000
	// With side columns one pivot can cost a whole iteration, and a variable may look settled
	// while they still move. So there it also closes the gap to this share.
	sideColumnGap = 1e-8

	// Under chainColumns columns a row, a network is little more than chains and trees. Under
	// thinArcs arcs a node it has long paths and small cuts, which suit the primal. Over
	// veryDense, the dual's cuts are too dear to try.
	chainColumns, thinArcs, veryDense = 2.2, 4, 64

	// The network simplex may visit so many nodes and arcs before an estimate is made. All but
	// the first two count for each node and arc, up to countedArcs arcs a node: more make each
	// visit dearer.
	densePerNode, densePerArc = 2000, 15 // the primal on a dense network
	thinPatience              = 40       // the primal on a thin one
	localPatience             = 3        // the dual, where the barrier may follow
	largePatience             = 8        // the dual, where multipliers follow
	smallPatience             = 40       // the same under manyNodes nodes, where they gain less
	countedArcs, manyNodes    = 8, 12_500

	// A re-solve may do resumeShare of the work of a fresh solve, and half as much after each that
	// has given up, down to leastResumeShare.
	resumeShare, leastResumeShare = 1, 0.125
	// That work is what the engines counted and passesWork for each entry and row. If there has been
	// no fresh solve, it is taken to be usualWork for each.
	passesWork, usualWork = 100, 1000
)

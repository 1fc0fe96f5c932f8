package engine

// Every threshold by which a route is chosen.
const (
	// Below smallNetwork arcs, pivots cost less than an estimate of the optimum.
	smallNetwork = 6000
	// Where some costs are more than evenCosts times the typical one, an estimate is
	// slow to settle.
	evenCosts = 256
	// A pure network with fewer arcs for each node than thinDegree has long paths and
	// small cuts, which suits the primal until it has more nodes than thinLimit.
	thinDegree, thinLimit = 4, 50_000
	// With more arcs for each node than veryDense, the dual's cuts are too dear to try.
	veryDense = 64
	// dualPatience is how much work the dual may do on a pure network, for each node
	// and arc, before its cuts are taken to be large and an estimate is made instead.
	dualPatience = 8
	// smallPatience is the same where an estimate is unlikely to pay.
	smallPatience = 40

	// A re-solve may take resumePivots in the partition, one more for every rowsPerPivot
	// rows, and pivotsPerSide for each side in play: about twice a fresh solve's time.
	resumePivots, rowsPerPivot, pivotsPerSide = 500, 100, 5
)

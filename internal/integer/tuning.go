package integer

// Tolerances.
const (
	engineTolerance = 1e-8
	// A value within nearlyWhole of a whole number is not branched on, unless its plan fails.
	nearlyWhole = 1e-6
	// A reduced cost under leastReducedCost of the smallest cost fixes nothing.
	leastReducedCost = 1e-7
)

// A search restarts, on a smaller model, once these shares of its whole columns are fixed:
// during the root, at its end, and within so many branches.
const (
	earlyRestartShare = 0.5
	restartShare      = 0.2
	lateRestartShare  = 0.5
	restartBranches   = 2000
)

// Cuts.
const (
	// A round takes cuts of at least leastDepth, at no greater cosine to each other than
	// maxCosine. It may take leastCuts with leastEntries, and more for a larger model.
	leastDepth   = 1e-3
	maxCosine    = 0.7
	leastCuts    = 50
	leastEntries = 2000
	// An idle cut stays for so many reviews: in the relaxation at the root and in the tree,
	// and in the pool.
	rootPatience = 2
	treePatience = 4
	poolPatience = 30
	maxPool      = 5000
	// The root ends after maxRounds, or nestedRounds in a search for a plan, or once
	// stalledRounds in a row add less than leastGain of what all have added.
	maxRounds     = 100
	nestedRounds  = 20
	stalledRounds = 3
	leastGain     = 0.003
	// In the tree the separator may read workPerPivot entries for each pivot.
	workPerPivot = 500
)

// Looking for plans.
const (
	// It takes leastPlanShare of the tree's pivots, and planShare more while it succeeds.
	leastPlanShare = 0.03
	planShare      = 0.3
	// A dive may take divePivots, and more for each row.
	divePivots = 1000
	// A neighbourhood fixes at least leastFixing of the whole columns. What it leaves free grows
	// or shrinks by fixingStep.
	leastFixing = 0.3
	fixingStep  = 1.5
	// Reduced costs order what it fixes, each raised at random by up to jitter of itself.
	jitter = 0.5
	// A new plan is polished up to maxPolishes times in a row, while that improves it.
	maxPolishes = 4
	// The first core has coreColumns for each row, and must be under one in coreShare of all.
	coreColumns = 2
	coreShare   = 4
	// The search of a core or a neighbourhood has these limits, with more pivots for more rows.
	maxNesting         = 1
	nestedBranches     = 200
	nestedPivots       = 3000
	nestedPivotsPerRow = 5
)

// Branching.
const (
	// A column is probed, by probeLength pivots on each side, until it has had reliableTrials.
	// Going back costs about restorePivots. The choice ends after lookahead that are no better.
	probeLength    = 60
	reliableTrials = 4.0
	restorePivots  = 5
	lookahead      = 6
	// Probes may take freeProbePivots, and half as many as the branches have.
	freeProbePivots = 5000
	// A branch is expected to gain guessShare of what its history says. A plunge goes on while
	// that is within plungeShare of the way from the best branch to the cutoff.
	guessShare  = 0.5
	plungeShare = 0.4
	// The upper side comes first from this fraction on.
	upFrom = 0.3
)

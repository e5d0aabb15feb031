package face

const (
	// cancelled is the size, relative to its largest term, at which a sum in a constraint is zero.
	cancelled = 1e-12
	// cancelledCost is the same for the objective, where nothing structural hangs on a zero.
	cancelledCost = 4e-15
	// pivotThreshold is the least size of a pivot relative to the largest candidate in its row.
	pivotThreshold = 0.05
	// pivotsPerNode bounds the simplex method that looks for nodes forced to zero.
	pivotsPerNode = 20
	// probingWork is the work of one Find after which it probes no more; a cell costs cellWork.
	probingWork, cellWork = 300_000_000, 2

	// objectiveWeight and ridge weigh the objective and the caller's units against the constraints,
	// which have weight 1, in the choice of scales.
	objectiveWeight, ridge = 1e-3, 1e-9
	// boundPasses bounds the rounds in which bounds spread through the rows.
	boundPasses = 8

	// MaxOrder is the largest cone for which a dense Schur matrix is built.
	MaxOrder = 70
	// maxNodes and maxUnreduced bound the nodes, and the nodes less the linear rows, of a clique that
	// is worth reducing.
	maxNodes, maxUnreduced = 1500, 600
	// maxElements bounds the numbers stored in one matrix of constraints.
	maxElements = 2e7
	// maxWork bounds the operations that the sign constraints add to each Schur matrix.
	maxWork = 2e10
)

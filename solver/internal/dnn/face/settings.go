package face

import "cliquelab/solver/internal/linalg"

const (
	// none stands for no row, column or node.
	none = linalg.None
	// pivotsPerNode bounds the simplex method that looks for nodes forced to zero.
	pivotsPerNode = 20
	// probingWork is the work of one Find after which it probes no more; a cell costs cellWork.
	probingWork, cellWork = 300_000_000, 2

	// objectiveWeight keeps the objective, which has far more terms than a row, from outvoting the rows
	// in the choice of scales.
	objectiveWeight = linalg.ObjectiveWeight / 16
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

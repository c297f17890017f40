package model

// The numbers that steer this package, and what each trades.
const (
	// An order of directLoads loads or more sends most of them directly. Such orders share
	// keptLoadsInAll loads for the search, within these bounds for each, and up to
	// mostKeptVehicles vehicles. More loads can be combined in more ways, slowly.
	directLoads      = 3
	keptLoadsInAll   = 100
	fewestKeptLoads  = 2
	mostKeptLoads    = 12
	mostKeptVehicles = 32
	// maxNeighbours is how many each order keeps, itself included. More lets a ruin find
	// other routes beyond a long one.
	maxNeighbours = 48
	// Under time windows, neighbours are further apart by the least lateness between them, and
	// by waitWeight of the least wait. More finds routes that fit in time, and misses near ones.
	waitWeight = 0.05
)

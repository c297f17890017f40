package search

var (
	meanRemoved, maxString                = float64(10), float64(10)
	withdrawRate, spareRate, spareMore    = float64(0.5), float64(0.5), float64(0.9)
	byRateRate                            = float64(0.5)
	wRandom, wBig, wFar, wNear            = float64(4), float64(4), float64(2), float64(1)
	neighbours, allRate, anyRate          = float64(9), float64(0.3), float64(0.01)
	blinkEvery, flowDepth                 = float64(100), float64(3)
	opening, breedFrom, gentleT           = float64(30), float64(4000), float64(0.1)
	cold, hot, warm, foundCold, childCold = float64(0.01), float64(1), float64(0.03), float64(0.015), float64(0.015)
	sweeps, sweepMost, regionSize         = float64(100), float64(40), float64(400)
	hotMost, hotBase                      = float64(1), float64(0.3)
	popBase, popExp, foundingShare        = float64(16), float64(0.5), float64(0.3)
	childIterations                       = float64(4000)
)

// Package faults holds the fault and load runs, which start real servers, workers
// and NATS nodes on loopback and then kill, freeze and crowd them. They need Linux
// and the build tag "faults":
//
//	make faults        the full runs, which also hold each figure to its target
//	make faults-quick  a few rounds of each, which judge only what is right or wrong
package faults

package server

import (
	"cmp"
	"errors"
	"runtime"
	"time"

	"github.com/splitroute/splitroute/internal/jobs"
)

// JobConfig says where jobs are kept and how many run. With neither DataDir nor
// NATS they are kept in memory, and end with the server.
type JobConfig struct {
	// DataDir is a folder to keep jobs in, for this server alone. Default: none.
	DataDir string
	// NATS is a cluster to keep jobs in, shared with other servers and workers.
	// Default: none.
	NATS *NATSConfig
	// MaxStoreBytes is the size of the stored jobs above which new ones are
	// refused. It does not apply in memory. Default: as long as there is space.
	MaxStoreBytes int64

	// Cores is how many threads the searches here take in all. A negative number
	// leaves all jobs to other processes. Default: the machine's cores.
	Cores int
	// MaxQueued is how many jobs may wait. Default: 1000.
	MaxQueued int
	// Retention is how long a job is kept after its end. Default: a day.
	Retention time.Duration
	// MaxEnded is how many ended jobs one caller keeps; older ones expire early.
	// Default: 10,000, or 100 in memory.
	MaxEnded int

	// WorkerOnly makes a process that runs jobs and takes no calls but for health
	// and metrics. Default: false.
	WorkerOnly bool
}

// NATSConfig says how to reach NATS servers with JetStream, version 2.11 or later.
type NATSConfig struct {
	// URL names one or more servers, separated by commas. It may hold a user and
	// password, or a token. Required.
	URL string
	// CredentialsFile holds a user's JWT and seed. Default: none.
	CredentialsFile string
	// CAFile holds the authorities that sign the servers' certificates. Default:
	// the system's.
	CAFile string
	// CertFile and KeyFile hold a certificate to present. Default: none.
	CertFile, KeyFile string
	// Replicas is how many servers keep a copy, if the streams have to be created.
	// Default: 3 in a cluster, and 1 on a server that stands alone.
	Replicas int
}

func (c *JobConfig) fillDefaults() error {
	switch {
	case c.DataDir != "" && c.NATS != nil:
		return errors.New("jobs are kept in a data folder or in NATS, not in both")
	case c.NATS != nil && c.NATS.URL == "":
		return errors.New("the URL of NATS is empty")
	case c.NATS == nil && (c.WorkerOnly || c.Cores < 0):
		return errors.New("without NATS, one process must both take and run the jobs")
	case c.MaxStoreBytes < 0 || c.MaxQueued < 0 || c.Retention < 0 || c.MaxEnded < 0:
		return errors.New("a limit on jobs is negative")
	case c.DataDir == "" && c.NATS == nil:
		c.MaxEnded = cmp.Or(c.MaxEnded, 100)
	case !c.WorkerOnly: // a worker leaves this limit to the servers
		c.MaxEnded = cmp.Or(c.MaxEnded, jobs.DefaultMaxEnded)
	}
	c.Cores = max(0, cmp.Or(c.Cores, runtime.GOMAXPROCS(0)))
	return nil
}

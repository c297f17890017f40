package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/pflag"

	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/server"
)

// storeFlags say where a server or worker finds its jobs, and how many it takes.
type storeFlags struct {
	jobs server.JobConfig
	nats server.NATSConfig
}

// addWorker adds the flags that every process on a store has.
func (f *storeFlags) addWorker(flags *pflag.FlagSet) {
	flags.IntVar(&f.jobs.Cores, "cores", runtime.GOMAXPROCS(0), "the `number` of threads that searches here take in all")
	flags.StringVar(&f.nats.URL, "nats", "", "share jobs through the NATS servers at these `URLs`, separated by commas")
	flags.StringVar(&f.nats.CredentialsFile, "nats-creds", "", "the `file` with a NATS user's credentials")
	flags.StringVar(&f.nats.CAFile, "nats-ca", "", "connect to NATS with TLS, and trust the authorities in this PEM `file`")
	flags.StringVar(&f.nats.CertFile, "nats-cert", "", "show NATS the client certificate in this PEM `file`")
	flags.StringVar(&f.nats.KeyFile, "nats-key", "", "the PEM `file` with the key of --nats-cert")
	flags.IntVar(&f.nats.Replicas, "nats-replicas", 0, "the `number` of copies in NATS, set at first use (default 3 in a cluster, else 1)")
}

func (f *storeFlags) addServer(flags *pflag.FlagSet) {
	flags.StringVar(&f.jobs.DataDir, "data", "", "keep jobs in this `folder` (default $XDG_STATE_HOME/splitroute)")
	f.addWorker(flags)
	flags.IntVar(&f.jobs.MaxQueued, "max-queued", jobs.DefaultMaxQueued, "the most jobs that may wait")
	flags.DurationVar(&f.jobs.Retention, "retention", jobs.DefaultRetention, "how long a job is kept after its end")
	flags.IntVar(&f.jobs.MaxEnded, "max-ended", jobs.DefaultMaxEnded, "the most ended jobs that one caller keeps")
	flags.Int64Var(&f.jobs.MaxStoreBytes, "max-store-bytes", 0, "refuse new jobs once the stored ones take this much (default no limit)")
}

func (f *storeFlags) config() (_ server.JobConfig, err error) {
	c := f.jobs
	if f.nats.URL != "" {
		c.NATS = &f.nats
	}
	switch {
	case c.NATS == nil && c.WorkerOnly:
		err = badInputf("a worker needs --nats, to share jobs with a server")
	case c.NATS == nil && f.nats != (server.NATSConfig{}):
		err = badInputf("the --nats-… flags need --nats")
	case c.NATS != nil && c.DataDir != "":
		err = badInputf("jobs are kept in --data or in --nats, not in both")
	case (f.nats.CertFile == "") != (f.nats.KeyFile == ""):
		err = badInputf("--nats-cert and --nats-key go together")
	case f.nats.Replicas < 0 || f.nats.Replicas > 5:
		err = badInputf("--nats-replicas is from 1 to 5")
	case c.Cores < 0 || c.Cores == 0 && (c.NATS == nil || c.WorkerOnly):
		err = badInputf("--cores must be above 0, except that a server with --nats may leave all jobs to workers")
	case !c.WorkerOnly && (c.MaxQueued <= 0 || c.Retention <= 0 || c.MaxEnded <= 0):
		err = badInputf("--max-queued, --retention and --max-ended must be above 0")
	case c.MaxStoreBytes < 0:
		err = badInputf("--max-store-bytes must not be negative")
	case c.NATS == nil && c.DataDir == "":
		c.DataDir, err = defaultDataDir()
	}
	c.Cores = cmp.Or(c.Cores, -1)
	return c, err
}

// defaultDataDir follows the XDG Base Directory Specification, which has a relative
// path ignored.
func defaultDataDir() (string, error) {
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", fmt.Errorf("there is no folder for the jobs, so give --data: %w", err)
		}
		state = filepath.Join(home, ".local", "state")
	}
	return filepath.Join(state, "splitroute"), nil
}

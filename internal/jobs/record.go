package jobs

import (
	"cmp"
	"strings"
	"time"

	spb "google.golang.org/genproto/googleapis/rpc/status"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/wire"
)

const (
	queued    = pb.JobState_JOB_STATE_QUEUED
	running   = pb.JobState_JOB_STATE_RUNNING
	done      = pb.JobState_JOB_STATE_DONE
	cancelled = pb.JobState_JOB_STATE_CANCELLED
	failed    = pb.JobState_JOB_STATE_FAILED
)

// record is a job as it is stored. One that is in the table is never changed.
type record struct {
	Format int `json:"format"`

	// What was asked.
	ID        string        `json:"id"`
	Caller    string        `json:"caller,omitzero"`
	RequestID string        `json:"requestId,omitzero"`
	Digest    []byte        `json:"digest,omitzero"` // of the request, if it has an id
	Name      string        `json:"name,omitzero"`
	Customers int32         `json:"customers,omitzero"`
	Engine    pb.Engine     `json:"engine"`
	Threads   int           `json:"threads"`
	Seed      uint64        `json:"seed,omitzero"`
	TimeLimit time.Duration `json:"timeLimit"`
	Deadline  time.Time     `json:"deadline,omitzero"`
	Retention time.Duration `json:"retention"`
	Trace     string        `json:"trace,omitzero"` // the W3C traceparent of the call
	// Profile is the road profile that a worker must have, until the job has its matrices.
	Profile string `json:"profile,omitzero"`

	// Where it stands.
	State   pb.JobState `json:"state"`
	Created time.Time   `json:"created"`
	Started time.Time   `json:"started,omitzero"`
	Ended   time.Time   `json:"ended,omitzero"`
	// Stop is why the job has ended or, before that, why it has been told to.
	Stop  pb.StopReason `json:"stop,omitzero"`
	Error []byte        `json:"error,omitzero"` // a google.rpc.Status

	// Who is working on it.
	Lease    string `json:"lease,omitzero"` // a random mark of the present attempt
	Renewals uint64 `json:"renewals,omitzero"`
	Attempts int32  `json:"attempts,omitzero"`
	Strikes  int    `json:"strikes,omitzero"` // attempts whose worker vanished
	Fetch    fetch  `json:"fetch,omitzero"`
	// Attendance is not 0 for a job that must end when nobody watches it, and rises
	// for as long as somebody does.
	Attendance uint64 `json:"attendance,omitzero"`

	// What it has found.
	Elapsed    time.Duration `json:"elapsed,omitzero"`
	Iterations int64         `json:"iterations,omitzero"`
	Cost       *float64      `json:"cost,omitzero"`
	Routes     int32         `json:"routes,omitzero"`
	// Unsaved says that the search ended with more than a full store could take.
	Unsaved bool `json:"unsaved,omitzero"`

	Request store.Blob `json:"request"`        // a SolveRequest
	Split   store.Blob `json:"split,omitzero"` // a SplitReport
	Plan    store.Blob `json:"plan,omitzero"`  // a GetJobResponse with a result and history

	// Events counts what watchers must be told. The others hold the count at which
	// the state, the split report and the cost last changed.
	Events  uint64 `json:"events,omitzero"`
	StateAt uint64 `json:"stateAt,omitzero"`
	SplitAt uint64 `json:"splitAt,omitzero"`
	CostAt  uint64 `json:"costAt,omitzero"`
}

func (r *record) hasEnded() bool { return r.State != queued && r.State != running }

// precedes reports whether r cannot have come after another record of its job.
func (r *record) precedes(other *record) bool {
	return r.Events < other.Events || r.Renewals < other.Renewals
}

func (r *record) nextEvent() uint64 {
	r.Events++
	return r.Events
}

func (r *record) enter(state pb.JobState) {
	r.State, r.StateAt, r.Lease, r.Fetch = state, r.nextEvent(), "", fetch{}
}

func (r *record) end(reason pb.StopReason) {
	switch reason {
	case pb.StopReason_STOP_REASON_CANCELLED:
		r.enter(cancelled)
	case pb.StopReason_STOP_REASON_FAILED:
		r.enter(failed)
	default:
		r.enter(done)
	}
	r.Stop, r.Ended = reason, time.Now().UTC()
	r.nextEvent() // the result
}

// fail ends the job with an error.
func (r *record) fail(err error) {
	r.Error, _ = proto.Marshal(wire.FitTrailers(status.Convert(err)).Proto()) // which has made its text valid
	r.end(pb.StopReason_STOP_REASON_FAILED)
}

// release takes the job from its worker, to wait for another unless it has been
// told to stop.
func (r *record) release() {
	if r.Stop != pb.StopReason_STOP_REASON_UNSPECIFIED {
		r.end(r.Stop)
	} else {
		r.enter(queued)
	}
}

// unclaim releases a job that its worker could not begin, which is no attempt.
func (r *record) unclaim() {
	if r.Attempts--; r.Attempts == 0 {
		r.Started = time.Time{}
	}
	r.release()
}

// status is what the job's stream ends with.
func (r *record) status() *status.Status {
	var cause spb.Status
	if err := proto.Unmarshal(r.Error, &cause); err != nil {
		return status.Convert(errLostData)
	}
	return status.FromProto(&cause)
}

func (r *record) expiry() time.Time { return r.Ended.Add(r.Retention) }

func byCreation(a, b *record) int {
	return cmp.Or(a.Created.Compare(b.Created), cmp.Compare(a.ID, b.ID))
}

func byEnd(a, b *record) int { return cmp.Or(a.Ended.Compare(b.Ended), cmp.Compare(a.ID, b.ID)) }

func (r *record) progress() *pb.Progress {
	progress := &pb.Progress{Elapsed: durationpb.New(r.Elapsed), Iterations: r.Iterations, Fetch: r.Fetch.message()}
	if r.Cost != nil {
		progress.BestCost = new(*r.Cost)
	}
	return progress
}

func (r *record) job() *pb.Job {
	job := &pb.Job{
		Id:            r.ID,
		Name:          r.Name,
		State:         r.State,
		CustomerCount: r.Customers,
		Engine:        r.Engine,
		Threads:       int32(r.Threads),
		TimeLimit:     durationpb.New(r.TimeLimit),
		Progress:      r.progress(),
		RouteCount:    r.Routes,
		CreateTime:    timestamppb.New(r.Created),
		Attempts:      r.Attempts,
		RequestId:     r.RequestID,
		Seed:          r.Seed,
	}
	if !r.Started.IsZero() {
		job.StartTime = timestamppb.New(r.Started)
	}
	if r.hasEnded() {
		job.EndTime, job.ExpireTime, job.StopReason = timestamppb.New(r.Ended), timestamppb.New(r.expiry()), r.Stop
	}
	if r.State == failed {
		cause := r.status()
		job.Error = &pb.JobError{Code: int32(cause.Code()), Message: cause.Message()}
	}
	return job
}

// clip cuts text to at most so many bytes, between characters.
func clip(text string, bytes int) string {
	return strings.ToValidUTF8(text[:min(len(text), bytes)], "")
}

// Package jobs queues solves, runs them, and keeps their plans.
//
// All that is known of a job is one small record in a [store.Store], which points
// to blobs for its request, split report and best plan. Every process holds a
// copy of all records, and changes one only by compare-and-swap. The rest follows:
//
//   - The queue is the records that say so. A worker claims one by writing its
//     lease into it, and only one such write can succeed.
//   - A worker writes to its record more than once a second. Any process
//     that sees it silent for too long takes the lease away, and from then on the
//     worker's writes fail. No two clocks are compared for this.
//   - A worker hands back a job whose request has fields that it does not know, so
//     processes of several releases can share a store.
//   - A watcher is told only what is in the record, so it never learns of a plan
//     or a sequence number that a crash could take back.
//
// Errors that leave the package are gRPC status errors.
package jobs

package jobs

import (
	"slices"
	"sync"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/jobs/store"
)

// table is this process's copy of all records, indexed.
type table struct {
	// runnable is signalled when a worker may find something new to do.
	runnable signal

	mu       sync.Mutex
	entries  map[string]*entry // by key
	active   map[*entry]bool   // those that have not ended
	accounts map[string]*account
	waiting  int // queued jobs, and those being created
	// unreadable is set for good by a record that cannot be decoded.
	unreadable error
}

// entry is a record with what only this process knows of it.
type entry struct {
	*record
	revision  uint64
	renewed   time.Time     // when its worker was last heard from
	attended  time.Time     // when its attendance last rose
	changed   chan struct{} // closed at the next change; nil if nobody waits
	feed      *feed         // nil unless it is watched here
	attempt   *attempt      // nil unless it is worked on here
	isLeft    bool          // its request is of a later release
	makingWay bool          // it is being removed for a new job
}

// account is one caller's part of the table.
type account struct {
	all, queued []*record // by creation
	ended       []*record // by end
	creating    int       // jobs admitted and not yet stored
	threads     int       // taken by its running jobs, on any worker
	served      uint64    // the revision at which one of its jobs last started
}

func newTable() *table {
	return &table{
		runnable: newSignal(),
		entries:  map[string]*entry{},
		active:   map[*entry]bool{},
		accounts: map[string]*account{},
	}
}

// apply takes in a change from the store.
func (t *table) apply(change store.Entry) {
	var next *record
	var err error
	if len(change.Value) > 0 {
		next, err = decodeRecord(change.Value)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if err != nil {
		t.unreadable = status.Error(codes.FailedPrecondition, err.Error())
		return
	}
	e := t.entries[change.Key]
	if e != nil && (next == nil || next.ID != e.ID || next.precedes(e.record)) {
		t.unindex(e)
		t.closeIfEmpty(e.Caller)
		delete(t.entries, change.Key)
		e.void()
		e = nil
	}
	if next == nil {
		return
	}

	now := time.Now()
	if e == nil {
		e = &entry{record: &record{}, renewed: now, attended: now}
		t.entries[change.Key] = e
	} else {
		t.unindex(e)
	}
	if next.Renewals != e.Renewals {
		e.renewed = now
	}
	if next.Attendance != e.Attendance {
		e.attended = now
	}
	if owner := t.account(next.Caller); next.Attempts != e.Attempts {
		owner.served = max(owner.served, change.Revision)
	}
	if next.State != e.State {
		t.runnable.raise()
	}
	e.record, e.revision = next, change.Revision
	t.index(e)
	e.announce(next)
}

// void tells all who care that the entry has left the table. Its job may be back at
// once, as it was at the time of a backup.
func (e *entry) void() {
	if e.attempt != nil {
		e.attempt.isVoid.Store(true)
	}
	if e.feed != nil {
		e.feed.isVoid.Store(true)
	}
	e.announce(nil)
}

// announce tells all who care that the record is now r, or is gone if r is nil.
func (e *entry) announce(r *record) {
	if e.changed != nil {
		close(e.changed)
		e.changed = nil
	}
	if e.attempt != nil {
		e.attempt.heed(r)
	}
	if e.feed != nil && (r == nil || r.hasEnded()) {
		e.feed.hurry()
	}
}

func (t *table) index(e *entry) {
	a := t.accounts[e.Caller]
	a.all = insert(a.all, e.record, byCreation)
	switch e.State {
	case queued:
		a.queued = insert(a.queued, e.record, byCreation)
		t.waiting++
		t.active[e] = true
	case running:
		a.threads += e.Threads
		t.active[e] = true
	default:
		a.ended = insert(a.ended, e.record, byEnd)
	}
}

func (t *table) unindex(e *entry) {
	a := t.accounts[e.Caller]
	a.all = remove(a.all, e.record, byCreation)
	delete(t.active, e)
	switch e.State {
	case queued:
		a.queued = remove(a.queued, e.record, byCreation)
		t.waiting--
		t.runnable.raise() // it may have been holding up smaller jobs
	case running:
		a.threads -= e.Threads
	default:
		a.ended = remove(a.ended, e.record, byEnd)
	}
}

func (t *table) account(caller string) *account {
	if t.accounts[caller] == nil {
		t.accounts[caller] = &account{}
	}
	return t.accounts[caller]
}

func (t *table) closeIfEmpty(caller string) {
	if a := t.accounts[caller]; len(a.all) == 0 && a.creating == 0 {
		delete(t.accounts, caller)
	}
}

// entry returns nil if there is no such job. The caller holds mu.
func (t *table) entry(id string) *entry {
	if e := t.entries[keyOf(id)]; e != nil && e.ID == id {
		return e
	}
	return nil
}

// get returns a job's record and revision, or nil.
func (t *table) get(id string) (*record, uint64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if e := t.entry(id); e != nil {
		return e.record, e.revision
	}
	return nil, 0
}

// byKey returns the job that shares its key with id, or nil.
func (t *table) byKey(id string) *record {
	t.mu.Lock()
	defer t.mu.Unlock()
	if e := t.entries[keyOf(id)]; e != nil {
		return e.record
	}
	return nil
}

// observe returns a job's record, or nil, and a channel that its next change closes.
func (t *table) observe(id string) (*record, <-chan struct{}) {
	t.mu.Lock()
	defer t.mu.Unlock()
	e := t.entry(id)
	if e == nil {
		return nil, nil
	}
	if e.changed == nil {
		e.changed = make(chan struct{})
	}
	return e.record, e.changed
}

// selectActive returns the jobs that have not ended and pass a test.
func (t *table) selectActive(test func(*entry) bool) []*record {
	t.mu.Lock()
	defer t.mu.Unlock()
	var found []*record
	for e := range t.active {
		if test(e) {
			found = append(found, e.record)
		}
	}
	return found
}

// hasStarted reports whether any job has left the queue, and so will make room in time.
func (t *table) hasStarted() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, a := range t.accounts {
		if len(a.all) > len(a.queued) {
			return true
		}
	}
	return false
}

// err is not nil if the table lacks a record that it could not read.
func (t *table) err() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.unreadable
}

func insert(sorted []*record, r *record, order func(a, b *record) int) []*record {
	i, _ := slices.BinarySearchFunc(sorted, r, order)
	return slices.Insert(sorted, i, r)
}

func remove(sorted []*record, r *record, order func(a, b *record) int) []*record {
	i, _ := slices.BinarySearchFunc(sorted, r, order)
	return slices.Delete(sorted, i, i+1)
}

// Package store keeps what the job queue shares and must not lose: small records
// that change by compare-and-swap and that every process follows, and blobs of
// any size that never change.
//
// [Embed] and [Connect] keep them in NATS JetStream; [Memory] keeps them for the
// life of the process.
package store

import (
	"context"
	"errors"
)

// Store holds records and blobs. Keys, groups and services are names of letters
// and digits that the program itself has chosen.
//
// A method that takes a context rides out a passing outage until the context
// ends. A write that fails may still have happened.
type Store interface {
	// Follow calls apply with every record, returns, and goes on calling it with
	// each change, in order and one at a time, until the store is closed. A
	// follower that is behind skips to the newest value of a key. Call it once,
	// before any other method that concerns records.
	//
	// After a crash, a record that was deleted over an hour before may reappear. If
	// the store is emptied or restored, apply gets each record that differs, whose
	// value and revision may be older than before.
	Follow(ctx context.Context, apply func(Entry)) error
	// Sync returns once the follower has seen every change made before the call.
	Sync(ctx context.Context) error
	// Epoch rises whenever the store may have been emptied or restored, at the latest
	// in the next Sync. It also rises for lesser causes.
	Epoch() uint64
	// Read returns a record without asking the follower. It is empty if there is none.
	Read(ctx context.Context, key string) ([]byte, error)
	// Swap replaces the value that key has had since the given revision, or
	// returns [ErrConflict]. Revision 0 stands for an absent key, and an empty
	// value deletes the key, even in a full store. On success the follower has seen
	// the change.
	Swap(ctx context.Context, key string, revision uint64, value []byte) error

	// WriteBlob stores data, which the caller must not change afterwards.
	WriteBlob(ctx context.Context, group string, data []byte) (Blob, error)
	// ReadBlob returns the data of a blob, or [ErrNotFound].
	ReadBlob(ctx context.Context, group string, blob Blob) ([]byte, error)
	// DropBlob removes a blob if it is there.
	DropBlob(ctx context.Context, group string, blob Blob) error
	// Groups lists the groups that have blobs.
	Groups(ctx context.Context) ([]string, error)
	// DropGroup removes all blobs of a group.
	DropGroup(ctx context.Context, group string) error

	// Offer tells other processes that this one has a service, until the store is
	// closed.
	Offer(service string, description []byte) error
	// Find returns the description of one offer of a service, or [ErrNotFound].
	Find(ctx context.Context, service string) ([]byte, error)

	// Room returns [ErrFull] unless size more bytes leave space for the work in
	// hand to finish.
	Room(ctx context.Context, size int64) error
	// RoomToWork returns [ErrFull] unless there is space for the plans of a job that
	// starts now.
	RoomToWork(ctx context.Context) error
	// Health returns an error unless records can be read, and there is room to work.
	Health(ctx context.Context) error
	// Exclusive reports whether no other process can be using the store.
	Exclusive() bool
	Close()
}

// Entry is one value of a record.
type Entry struct {
	Key string
	// Revision rises with every change to any record.
	Revision uint64
	// Value is empty if the record was deleted.
	Value []byte
}

// Blob locates stored data: the numbers of its chunks, in order. Two blobs of a
// group, joined, are a blob of their joined data.
type Blob []uint64

// Errors of a [Store].
var (
	ErrConflict = errors.New("the record has changed")
	ErrNotFound = errors.New("not in the store")
	ErrFull     = errors.New("the job store is full")
)

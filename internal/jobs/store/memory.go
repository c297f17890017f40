package store

import (
	"context"
	"maps"
	"slices"
	"sync"
)

// Memory is a [Store] that touches no file, which JetStream cannot promise: it
// needs a writable folder even for streams that it keeps in memory.
//
// It accepts any number of followers, so that several queues can share one.
type Memory struct {
	mu        sync.Mutex
	revision  uint64
	records   map[string]Entry
	followers []func(Entry)
	lastBlob  uint64
	groups    map[string]map[uint64][]byte
	offers    map[string][]byte
}

// NewMemory returns an empty store.
func NewMemory() *Memory {
	return &Memory{
		records: map[string]Entry{},
		groups:  map[string]map[uint64][]byte{},
		offers:  map[string][]byte{},
	}
}

// Follow implements [Store].
func (m *Memory) Follow(_ context.Context, apply func(Entry)) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, entry := range m.records {
		apply(entry)
	}
	m.followers = append(m.followers, apply)
	return nil
}

// Read implements [Store].
func (m *Memory) Read(_ context.Context, key string) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.records[key].Value, nil
}

// Swap implements [Store].
func (m *Memory) Swap(_ context.Context, key string, revision uint64, value []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.records[key].Revision != revision {
		return ErrConflict
	}
	m.revision++
	entry := Entry{Key: key, Revision: m.revision, Value: value}
	m.records[key] = entry
	if len(value) == 0 {
		delete(m.records, key)
	}
	for _, apply := range m.followers {
		apply(entry)
	}
	return nil
}

// WriteBlob implements [Store].
func (m *Memory) WriteBlob(_ context.Context, group string, data []byte) (Blob, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.groups[group] == nil {
		m.groups[group] = map[uint64][]byte{}
	}
	m.lastBlob++
	m.groups[group][m.lastBlob] = data
	return Blob{m.lastBlob}, nil
}

// ReadBlob implements [Store].
func (m *Memory) ReadBlob(_ context.Context, group string, blob Blob) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	chunks := make([][]byte, len(blob))
	for i, number := range blob {
		var ok bool
		if chunks[i], ok = m.groups[group][number]; !ok {
			return nil, ErrNotFound
		}
	}
	if len(chunks) == 1 {
		return chunks[0], nil // which spares a copy
	}
	return slices.Concat(chunks...), nil
}

// DropBlob implements [Store].
func (m *Memory) DropBlob(_ context.Context, group string, blob Blob) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, chunk := range blob {
		delete(m.groups[group], chunk)
	}
	if len(m.groups[group]) == 0 {
		delete(m.groups, group)
	}
	return nil
}

// Groups implements [Store].
func (m *Memory) Groups(context.Context) ([]string, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Collect(maps.Keys(m.groups)), nil
}

// DropGroup implements [Store].
func (m *Memory) DropGroup(_ context.Context, group string) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	delete(m.groups, group)
	return nil
}

// Offer implements [Store].
func (m *Memory) Offer(service string, description []byte) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.offers[service] = description
	return nil
}

// Find implements [Store].
func (m *Memory) Find(_ context.Context, service string) ([]byte, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	description, ok := m.offers[service]
	if !ok {
		return nil, ErrNotFound
	}
	return description, nil
}

// Sync implements [Store]. Followers are never behind.
func (*Memory) Sync(context.Context) error { return nil }

// Room implements [Store].
func (*Memory) Room(context.Context, int64) error { return nil }

// RoomToWork implements [Store].
func (*Memory) RoomToWork(context.Context) error { return nil }

// Epoch implements [Store].
func (*Memory) Epoch() uint64 { return 0 }

// Health implements [Store].
func (*Memory) Health(context.Context) error { return nil }

// Exclusive implements [Store].
func (*Memory) Exclusive() bool { return true }

// Close implements [Store].
func (*Memory) Close() {}

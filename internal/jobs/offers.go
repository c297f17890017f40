package jobs

import (
	"context"
	"encoding/hex"
	"errors"
	"strconv"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

// offer lets servers know which engines and road profiles a worker has.
func (q *Queue) offer() error {
	if q.config.Cores == 0 || q.store.Exclusive() {
		return nil
	}
	for _, name := range q.config.Roads.Names() {
		if err := q.store.Offer(roadService(name), []byte(name)); err != nil {
			return err
		}
	}
	for number := range pb.Engine_name {
		engine := q.config.Engine(pb.Engine(number))
		if !engine.GetAvailable() {
			continue
		}
		description, err := proto.Marshal(engine)
		if err != nil {
			return err
		}
		if err := q.store.Offer(service(engine.GetEngine()), description); err != nil {
			return err
		}
	}
	return nil
}

// FindEngine describes an engine as some worker has it, or returns nil if none has.
func (q *Queue) FindEngine(ctx context.Context, engine pb.Engine) (*pb.EngineInfo, error) {
	bounded, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	description, err := q.store.Find(bounded, service(engine))
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	info := &pb.EngineInfo{}
	if err == nil {
		err = proto.Unmarshal(description, info)
	}
	if err != nil {
		return nil, public(ctx, err)
	}
	return info, nil
}

// HasRoads reports whether some worker has a road profile.
func (q *Queue) HasRoads(ctx context.Context, profile string) (bool, error) {
	bounded, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	_, err := q.store.Find(bounded, roadService(profile))
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, public(ctx, err)
}

func roadService(profile string) string { return "roads" + hex.EncodeToString([]byte(profile)) }

func service(engine pb.Engine) string { return "engine" + strconv.Itoa(int(engine)) }

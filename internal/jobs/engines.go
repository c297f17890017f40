package jobs

import (
	"context"
	"errors"
	"strconv"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs/store"
)

// offerEngines lets servers that lack an engine know that a worker has it.
func (q *Queue) offerEngines() error {
	if q.config.Cores == 0 || q.store.Exclusive() {
		return nil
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

func service(engine pb.Engine) string { return "engine" + strconv.Itoa(int(engine)) }

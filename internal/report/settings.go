package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/dynamicpb"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// Settings words all that the outcome of a solve depends on besides its instance:
// each option, such as "time limit 10s", and the versions at work.
func Settings(options *pb.SolveOptions, server *pb.GetServerInfoResponse, parallel int) []string {
	options = proto.CloneOf(options)
	options.Engine = cmp.Or(options.GetEngine(), server.GetDefaultEngine())
	options.Threads = cmp.Or(options.GetThreads(), 1)
	phrases := settings("", options.ProtoReflect())
	if parallel > 1 {
		phrases = append(phrases, fmt.Sprintf("%d solves at a time", parallel))
	}
	for _, engine := range server.GetEngines() {
		if engine.GetEngine() == pb.Engine_ENGINE_LKH && options.GetEngine() == pb.Engine_ENGINE_LKH {
			phrases = append(phrases, "LKH-3 "+engine.GetVersion())
		}
	}
	return append(phrases, "splitroute "+server.GetVersion())
}

func settings(prefix string, message protoreflect.Message) []string {
	var phrases []string
	fields := message.Descriptor().Fields()
	for i := range fields.Len() {
		field := fields.Get(i)
		if !message.Has(field) {
			continue
		}
		name := prefix + strings.ReplaceAll(string(field.Name()), "_", " ") + " "
		value := message.Get(field)
		switch field.Kind() {
		case protoreflect.MessageKind:
			if duration, ok := value.Message().Interface().(*durationpb.Duration); ok {
				phrases = append(phrases, name+duration.AsDuration().String())
			} else {
				phrases = slices.Concat(phrases, settings(name, value.Message()))
			}
		case protoreflect.EnumKind:
			phrases = append(phrases, name+wire.Words(dynamicpb.NewEnumType(field.Enum()).New(value.Enum())))
		default:
			phrases = append(phrases, name+fmt.Sprint(value))
		}
	}
	return phrases
}

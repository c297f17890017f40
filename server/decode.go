package server

import (
	"bytes"
	"context"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/splitroute/splitroute/internal/wire"
)

// A request of many small values can take gigabytes once it is decoded, though its
// bytes are within the limit. So they are counted first, and weigh on the budget.
const (
	objectWeight = 64
	numberWeight = 8
)

var errTooManyObjects = status.Error(codes.InvalidArgument,
	"the request holds far more customers, routes or values than the server's limits allow; GetServerInfo reports them")

func (s *Server) decodeProto(ctx context.Context, data []byte, request proto.Message) error {
	descriptor, limit := request.ProtoReflect().Descriptor(), wire.MaxObjects(s.config.Limits)
	objects := countObjects(data, descriptor, limit)
	if objects > limit {
		return errTooManyObjects
	}
	if err := callOf(ctx).share.add(ctx, int64(objectWeight*objects)); err != nil {
		return err
	}
	if err := proto.Unmarshal(data, request); err != nil {
		return status.Errorf(codes.InvalidArgument, "the message is not a %s: %v", descriptor.Name(), err)
	}
	return nil
}

func (s *Server) decodeJSON(ctx context.Context, body []byte, request proto.Message) error {
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	if len(bytes.TrimSpace(body)) == 0 {
		return nil
	}
	// Counting within strings too errs on the safe side.
	const fieldsPerObject = 10
	objects, values := bytes.Count(body, []byte("{")), bytes.Count(body, []byte(","))
	limit, locations := wire.MaxObjects(s.config.Limits), int(s.config.Limits.GetMaxMatrixLocations())
	if objects > limit || values > fieldsPerObject*limit+2*locations*locations {
		return errTooManyObjects
	}
	if err := callOf(ctx).share.add(ctx, int64(objectWeight*objects+max(0, numberWeight*values-len(body)))); err != nil {
		return err
	}
	descriptor := request.ProtoReflect().Descriptor()
	if err := wire.RefuseNulls(body, descriptor); err != nil {
		return err
	}
	if err := protojson.Unmarshal(body, request); err != nil {
		return status.Errorf(codes.InvalidArgument, "the body is not the JSON of a %s: %.300s", descriptor.Name(), strings.ToValidUTF8(err.Error(), "?"))
	}
	return nil
}

// countObjects counts the messages and listed strings in an encoded message, until
// there are more than limit. Where the encoding is broken it stops, as decoding will.
func countObjects(data []byte, descriptor protoreflect.MessageDescriptor, limit int) (count int) {
	for len(data) > 0 && count <= limit {
		number, kind, tagSize := protowire.ConsumeTag(data)
		if tagSize < 0 {
			break
		}
		data = data[tagSize:]
		size := protowire.ConsumeFieldValue(number, kind, data)
		if size < 0 {
			break
		}
		switch field := descriptor.Fields().ByNumber(number); {
		case field == nil || kind != protowire.BytesType:
		case field.Message() != nil:
			nested, _ := protowire.ConsumeBytes(data)
			count += 1 + countObjects(nested, field.Message(), limit-count)
		case field.IsList() && field.Kind() == protoreflect.StringKind:
			count++
		}
		data = data[size:]
	}
	return count
}

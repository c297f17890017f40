package server

import (
	"bytes"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

var errTooManyObjects = status.Error(codes.InvalidArgument,
	"the request holds far more customers, routes or values than the server's limits allow; GetServerInfo reports them")

// boundedCodec declines to decode a request of so many small objects that it
// would take gigabytes, though its bytes are within the message limit.
type boundedCodec struct {
	encoding.CodecV2
	maxObjects int
}

func newBoundedCodec(maxObjects int) *boundedCodec {
	return &boundedCodec{encoding.GetCodecV2(protocodec.Name), maxObjects}
}

// encodedUpdate stands for a SolveResponse or a WatchJobResponse with this update.
// gRPC would encode a plan anew for each watcher, into a buffer of a megabyte or
// more that a stalled watcher holds on to.
type encodedUpdate []byte

func (c *boundedCodec) Marshal(response any) (mem.BufferSlice, error) {
	update, ok := response.(encodedUpdate)
	if !ok {
		return c.CodecV2.Marshal(response)
	}
	const updateField = 1
	header := protowire.AppendVarint(protowire.AppendTag(nil, updateField, protowire.BytesType), uint64(len(update)))
	return mem.BufferSlice{mem.SliceBuffer(header), mem.SliceBuffer(update)}, nil
}

// declined marks a request that was left empty, for the validator to refuse. An
// error from a codec would reach the caller as INTERNAL.
var declined = protowire.AppendVarint(protowire.AppendTag(nil, protowire.MaxValidNumber, protowire.VarintType), 1)

func (c *boundedCodec) Unmarshal(data mem.BufferSlice, request any) error {
	const leastBytesPerObject = 2
	message, ok := request.(proto.Message)
	if !ok || data.Len() <= leastBytesPerObject*c.maxObjects {
		return c.CodecV2.Unmarshal(data, request)
	}
	whole := data.MaterializeToBuffer(mem.DefaultBufferPool())
	defer whole.Free()
	if countObjects(whole.ReadOnlyData(), message.ProtoReflect().Descriptor(), c.maxObjects) > c.maxObjects {
		message.ProtoReflect().SetUnknown(declined)
		return nil
	}
	return proto.Unmarshal(whole.ReadOnlyData(), message)
}

func wasDeclined(request any) bool {
	message, ok := request.(proto.Message)
	return ok && bytes.Equal(message.ProtoReflect().GetUnknown(), declined)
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

package server

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// maxHealthBytes bounds the requests that need no credentials.
const maxHealthBytes = 4 << 10

// intake registers gRPC services so that [Server.receive] reads their requests, after
// the interceptors. gRPC would read a whole request before anything could weigh it.
type intake struct{ server *Server }

func (in intake) GetServiceInfo() map[string]grpc.ServiceInfo { return in.server.grpc.GetServiceInfo() }

func (in intake) RegisterService(generated *grpc.ServiceDesc, implementation any) {
	service := *generated
	service.Methods, service.Streams = slices.Clone(service.Methods), slices.Clone(service.Streams)
	for i, method := range service.Methods {
		service.Methods[i].Handler = in.unary(method.Handler)
	}
	for i, stream := range service.Streams {
		service.Streams[i].Handler = in.stream(stream)
	}
	in.server.grpc.RegisterService(&service, implementation)
}

func (in intake) unary(generated grpc.MethodHandler) grpc.MethodHandler {
	return func(service any, ctx context.Context, decode func(any) error, intercept grpc.UnaryServerInterceptor) (any, error) {
		defer callOf(ctx).share.release()
		notYet := func(any) error { return nil }
		return generated(service, ctx, notYet, func(ctx context.Context, request any, info *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (any, error) {
			return intercept(ctx, request, info, func(ctx context.Context, request any) (any, error) {
				if err := in.server.receive(ctx, request.(proto.Message), true, decode); err != nil {
					return nil, err
				}
				return handle(ctx, request)
			})
		})
	}
}

func (in intake) stream(generated grpc.StreamDesc) grpc.StreamHandler {
	return func(service any, stream grpc.ServerStream) error {
		defer callOf(stream.Context()).share.release()
		return generated.Handler(service, intakeStream{stream, in.server, !generated.ClientStreams})
	}
}

type intakeStream struct {
	grpc.ServerStream
	server     *Server
	oneRequest bool
}

func (s intakeStream) RecvMsg(request any) error {
	return s.server.receive(s.Context(), request.(proto.Message), s.oneRequest, s.ServerStream.RecvMsg)
}

// SendMsg takes a stream that answers to be done with its request.
func (s intakeStream) SendMsg(response any) error {
	callOf(s.Context()).share.release()
	return s.ServerStream.SendMsg(response)
}

// rawStream is a stream beneath gRPC's decoding. gRPC does not promise these methods.
type rawStream interface {
	ReadMessageHeader(header []byte) error
	Read(n int) (mem.BufferSlice, error)
	RecvCompress() string
}

// receive reads a request within the budget. Should a later gRPC have no [rawStream],
// it leaves that to decode, and the tests of the budget fail.
func (s *Server) receive(ctx context.Context, request proto.Message, isLast bool, decode func(any) error) error {
	if c := callOf(ctx); c.handed != nil {
		move(request, c.handed)
		return nil
	}
	stream, ok := grpc.ServerTransportStreamFromContext(ctx).(rawStream)
	if !ok {
		return decode(request)
	}
	limit := s.config.Limits.GetMaxMessageBytes()
	if method, _ := grpc.Method(ctx); isHealth(method) {
		limit = maxHealthBytes
	}
	data, err := readMessage(ctx, stream, limit)
	if errors.Is(err, io.EOF) && !isLast {
		return err
	}
	if err == nil && isLast {
		err = awaitEnd(stream)
	}
	if err != nil {
		return readFailure(err)
	}
	return s.decodeProto(ctx, data, request)
}

// move leaves from empty, so that it keeps nothing in memory.
func move(to, from proto.Message) {
	from.ProtoReflect().Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		to.ProtoReflect().Set(field, value)
		return true
	})
	proto.Reset(from)
}

// messageHeader says whether a message is compressed, and then how long it is.
type messageHeader [5]byte

func readMessage(ctx context.Context, stream rawStream, limit int64) ([]byte, error) {
	var header messageHeader
	if err := stream.ReadMessageHeader(header[:]); err != nil {
		return nil, err
	}
	isCompressed, length := header[0] != 0, int64(binary.BigEndian.Uint32(header[1:]))
	if length > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	if err := callOf(ctx).share.add(ctx, length); err != nil {
		return nil, err
	}
	data := make([]byte, length)
	for chunk := range slices.Chunk(data, chunkBytes) {
		if err := readChunk(ctx, stream, chunk); err != nil {
			return nil, err
		}
	}
	if isCompressed {
		return decompress(ctx, data, stream.RecvCompress(), limit)
	}
	return data, nil
}

func readChunk(ctx context.Context, stream rawStream, chunk []byte) error {
	stalled := time.AfterFunc(chunkTime, callOf(ctx).interrupt)
	buffers, err := stream.Read(len(chunk))
	defer buffers.Free()
	if !stalled.Stop() {
		return os.ErrDeadlineExceeded
	} else if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	buffers.CopyTo(chunk)
	return err
}

func awaitEnd(stream rawStream) error {
	var header messageHeader
	err := stream.ReadMessageHeader(header[:])
	if errors.Is(err, io.EOF) {
		return nil
	} else if err == nil {
		return errors.New("the call has more than one")
	}
	return err
}

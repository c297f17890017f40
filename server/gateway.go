package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

const apiPrefix = "/v1/"

// gateway turns POST /v1/Method into a gRPC call to this same server, so that it
// passes the same interceptors. Its routes come from the service descriptors.
type gateway struct {
	conn    *grpc.ClientConn
	limits  *pb.Limits
	methods map[string]protoreflect.MethodDescriptor
	// mux holds the settings of grpc-gateway's runtime.
	mux  *runtime.ServeMux
	json runtime.Marshaler
}

func (s *Server) newGateway() *gateway {
	g := &gateway{conn: s.gateway, limits: s.config.Limits, methods: map[string]protoreflect.MethodDescriptor{}, json: &runtime.JSONPb{}}
	g.mux = runtime.NewServeMux(
		runtime.WithIncomingHeaderMatcher(func(header string) (string, bool) {
			return header, header == "Traceparent" || header == "Tracestate" || header == "Baggage"
		}),
		runtime.WithMetadata(func(ctx context.Context, _ *http.Request) metadata.MD {
			return metadata.Pairs(callerMetadata, caller(ctx))
		}),
	)
	protoregistry.GlobalFiles.RangeFilesByPackage(pb.File_splitroute_v1_solver_proto.Package(), func(file protoreflect.FileDescriptor) bool {
		for i := range file.Services().Len() {
			methods := file.Services().Get(i).Methods()
			for j := range methods.Len() {
				g.methods[apiPrefix+string(methods.Get(j).Name())] = methods.Get(j)
			}
		}
		return true
	})
	return g
}

func (g *gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	method := g.methods[r.URL.Path]
	switch {
	case method == nil:
		writeError(w, http.StatusNotFound, status.Errorf(codes.NotFound, "there is no method at %.100q", r.URL.Path))
	case r.Method != http.MethodPost:
		w.Header().Set("Allow", http.MethodPost)
		writeError(w, http.StatusMethodNotAllowed, status.Error(codes.Unimplemented, "methods are called with POST"))
	default:
		w.Header().Set("Cache-Control", "no-store")
		if err := g.call(w, r, method); err != nil {
			runtime.HTTPError(r.Context(), g.mux, g.json, w, r, err)
		}
	}
}

// call returns an error only if it has written nothing.
func (g *gateway) call(w http.ResponseWriter, r *http.Request, method protoreflect.MethodDescriptor) error {
	request := newMessage(method.Input())
	if err := g.decode(w, r, request); err != nil {
		return err
	}
	name := fmt.Sprintf("/%s/%s", method.Parent().FullName(), method.Name())
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	ctx, err := runtime.AnnotateContext(ctx, g.mux, r, name)
	if err != nil {
		return err
	}
	ctx = runtime.NewServerMetadataContext(ctx, runtime.ServerMetadata{})
	if !method.IsStreamingServer() {
		response := newMessage(method.Output())
		if err := g.conn.Invoke(ctx, name, request, response); err != nil {
			return err
		}
		runtime.ForwardResponseMessage(ctx, g.mux, g.json, w, r, response)
		return nil
	}
	stream, err := g.conn.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, name)
	if err != nil {
		return err
	}
	// This closes the sending side too. Why a stream ended early comes from RecvMsg.
	if err := stream.SendMsg(request); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	receive := func() (proto.Message, error) {
		response := newMessage(method.Output())
		return response, stream.RecvMsg(response)
	}
	// A refusal comes before any message, and is answered as that of any other call.
	first, err := receive()
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	runtime.ForwardResponseStream(ctx, g.mux, g.json, w, r, func() (proto.Message, error) {
		if response := first; response != nil {
			first = nil
			return response, err
		}
		return receive()
	})
	return nil
}

func newMessage(descriptor protoreflect.MessageDescriptor) proto.Message {
	kind, _ := protoregistry.GlobalTypes.FindMessageByName(descriptor.FullName()) // It is generated code.
	return kind.New().Interface()
}

func (g *gateway) decode(w http.ResponseWriter, r *http.Request, request proto.Message) error {
	body, err := g.readBody(w, r)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		refusal := status.Errorf(codes.ResourceExhausted, "the request is larger than the limit of %d bytes", g.limits.GetMaxMessageBytes())
		return &runtime.HTTPStatusError{HTTPStatus: http.StatusRequestEntityTooLarge, Err: refusal}
	} else if err != nil {
		return status.Errorf(codes.InvalidArgument, "cannot read the request: %v", err)
	}
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	if len(bytes.TrimSpace(body)) == 0 {
		return nil
	}
	// As in boundedCodec. Counting within strings too errs on the safe side.
	const fieldsPerObject = 10
	objects, locations := wire.MaxObjects(g.limits), int(g.limits.GetMaxMatrixLocations())
	if bytes.Count(body, []byte("{")) > objects || bytes.Count(body, []byte(",")) > fieldsPerObject*objects+2*locations*locations {
		return errTooManyObjects
	}
	if err := protojson.Unmarshal(body, request); err != nil {
		return status.Errorf(codes.InvalidArgument, "the body is not the JSON of a %s: %.300s",
			request.ProtoReflect().Descriptor().Name(), strings.ToValidUTF8(err.Error(), "?"))
	}
	return nil
}

func (g *gateway) readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	limit := g.limits.GetMaxMessageBytes()
	if r.ContentLength > limit {
		return nil, &http.MaxBytesError{Limit: limit}
	}
	switch encoding := r.Header.Get("Content-Encoding"); encoding {
	case "", "identity":
		return io.ReadAll(r.Body)
	case "gzip":
		plain, err := gzip.NewReader(r.Body)
		if err != nil {
			return nil, err
		}
		return io.ReadAll(http.MaxBytesReader(w, plain, limit))
	default:
		return nil, fmt.Errorf("its encoding is %.40q, and only gzip is supported", encoding)
	}
}

package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/known/emptypb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

const apiPrefix = "/v1/"

// gateway turns POST /v1/Method into a gRPC call to this same server, so that it
// passes the same interceptors. Its routes come from the service descriptors.
type gateway struct {
	server  *Server
	methods map[string]protoreflect.MethodDescriptor
	// mux holds the settings of grpc-gateway's runtime.
	mux  *runtime.ServeMux
	json runtime.Marshaler
}

func (s *Server) newGateway() *gateway {
	g := &gateway{server: s, methods: map[string]protoreflect.MethodDescriptor{}, json: &runtime.JSONPb{}}
	g.mux = runtime.NewServeMux(
		runtime.WithIncomingHeaderMatcher(func(header string) (string, bool) {
			return header, header == "Traceparent" || header == "Tracestate" || header == "Baggage"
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
		writeStatus(w, status.Errorf(codes.NotFound, "there is no method at %.100q", r.URL.Path))
	case r.Method != http.MethodPost:
		w.Header().Set("Allow", http.MethodPost)
		writeError(w, http.StatusMethodNotAllowed, status.Error(codes.Unimplemented, "methods are called with POST"))
	default:
		w.Header().Set("Cache-Control", "no-store")
		request := newMessage(method.Input())
		err := g.read(r, request)
		if err == nil {
			err = g.call(w, r, method, request)
		}
		if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
			writeError(w, http.StatusRequestEntityTooLarge, errTooLarge(tooLarge.Limit))
		} else if err != nil {
			writeStatus(w, err)
		}
	}
}

// call returns an error only if it has written nothing.
func (g *gateway) call(w http.ResponseWriter, r *http.Request, method protoreflect.MethodDescriptor, request proto.Message) error {
	name := fmt.Sprintf("/%s/%s", method.Parent().FullName(), method.Name())
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	ctx, err := runtime.AnnotateContext(ctx, g.mux, r, name)
	if err != nil {
		return err
	}
	ctx, forget := g.server.handOver(ctx, request)
	defer forget()
	ctx = runtime.NewServerMetadataContext(ctx, runtime.ServerMetadata{})
	if !method.IsStreamingServer() {
		response := newMessage(method.Output())
		if err := g.server.gateway.Invoke(ctx, name, &emptypb.Empty{}, response); err != nil {
			return err
		}
		runtime.ForwardResponseMessage(ctx, g.mux, g.json, w, r, response)
		return nil
	}
	stream, err := g.server.gateway.NewStream(ctx, &grpc.StreamDesc{ServerStreams: true}, name)
	if err != nil {
		return err
	}
	// This closes the sending side too. Why a stream ended early comes from RecvMsg.
	if err := stream.SendMsg(&emptypb.Empty{}); err != nil && !errors.Is(err, io.EOF) {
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
	w.Header().Set("X-Accel-Buffering", "no") // or nginx would hold the updates back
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

func (g *gateway) read(r *http.Request, request proto.Message) error {
	ctx, limit := r.Context(), g.server.config.Limits.GetMaxMessageBytes()
	encoding := r.Header.Get("Content-Encoding")
	if r.ContentLength > limit {
		return &http.MaxBytesError{Limit: limit}
	}
	body, err := readAll(r.Body, r.ContentLength)
	if err == nil && encoding != "" && encoding != "identity" {
		body, err = decompress(ctx, body, encoding, limit)
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return err
	} else if err != nil {
		return readFailure(err)
	}
	return g.server.decodeJSON(ctx, body, request)
}

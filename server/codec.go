package server

import (
	"google.golang.org/grpc/encoding"
	protocodec "google.golang.org/grpc/encoding/proto"
	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/encoding/protowire"
)

// updateCodec is gRPC's own codec, which also sends an [encodedUpdate].
type updateCodec struct{ encoding.CodecV2 }

func newUpdateCodec() updateCodec { return updateCodec{encoding.GetCodecV2(protocodec.Name)} }

// encodedUpdate stands for a SolveResponse or a WatchJobResponse with this update.
// gRPC would encode a plan anew for each watcher, into a buffer of a megabyte or
// more that a stalled watcher holds on to.
type encodedUpdate []byte

func (c updateCodec) Marshal(response any) (mem.BufferSlice, error) {
	update, ok := response.(encodedUpdate)
	if !ok {
		return c.CodecV2.Marshal(response)
	}
	const updateField = 1
	header := protowire.AppendVarint(protowire.AppendTag(nil, updateField, protowire.BytesType), uint64(len(update)))
	return mem.BufferSlice{mem.SliceBuffer(header), mem.SliceBuffer(update)}, nil
}

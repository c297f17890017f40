export { Code, ConnectError } from "@connectrpc/connect";
export { create, fromJson, fromJsonString, toJson, toJsonString } from "@bufbuild/protobuf";
export { durationFromMs, durationMs } from "@bufbuild/protobuf/wkt";

export * from "./client.js";
export * from "./errors.js";
export * from "./gen/splitroute/v1/instance_pb.js";
export * from "./gen/splitroute/v1/job_pb.js";
export * from "./gen/splitroute/v1/options_pb.js";
export * from "./gen/splitroute/v1/solution_pb.js";
export * from "./gen/splitroute/v1/solver_pb.js";
export * from "./gen/splitroute/v1/split_pb.js";
export * from "./gen/splitroute/v1/update_pb.js";

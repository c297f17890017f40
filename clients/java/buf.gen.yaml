# Java stubs. With protoc and protoc-gen-grpc-java on the PATH (both are on Maven
# Central), run this from the project's root:
#
#   buf generate --template clients/java/buf.gen.yaml --output YOUR_PROJECT
#
# The stubs need protobuf-java, grpc-protobuf, grpc-stub and a transport such as
# grpc-netty-shaded. Raise maxInboundMessageSize on the channel for large plans.
version: v2
plugins:
  - protoc_builtin: java
    out: src/main/java
  - local: protoc-gen-grpc-java
    out: src/main/java

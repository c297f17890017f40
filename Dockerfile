FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /out/splitroute ./cmd/splitroute && mkdir /out/data

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/splitroute /splitroute
COPY --from=build --chown=65532:65532 /out/data /data
USER 65532:65532
# On this address the server starts only with TLS and authentication, or --insecure.
ENV SPLITROUTE_LISTEN=0.0.0.0:7447 SPLITROUTE_DATA=/data
VOLUME /data
EXPOSE 7447
ENTRYPOINT ["/splitroute"]
CMD ["serve"]

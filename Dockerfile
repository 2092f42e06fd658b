ARG GO_IMAGE=golang:1.26.8-alpine
ARG RUNTIME_IMAGE=alpine:3.22.1

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=devel
RUN CGO_ENABLED=0 go build -trimpath -o /out/ \
    -ldflags "-s -w -X github.com/colorfleet/colorfleet/internal/machine.release=${VERSION}" ./cmd/...

FROM ${RUNTIME_IMAGE}
COPY --from=build /out/ /usr/local/bin/
RUN mkdir /cache && chown 65532:65532 /cache
USER 65532:65532
ENV COLORFLEET_CACHE_DIR=/cache
CMD ["worker"]

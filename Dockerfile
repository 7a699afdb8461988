# The OpenCV build of Cairn, for the platform that builds it: amd64 or arm64.
# Both bases must be Debian 12, whose OpenCV is the 4.6 that the packages name.
ARG GO_IMAGE=golang:1.26-bookworm
ARG BASE_IMAGE=debian:bookworm-slim

FROM $GO_IMAGE AS build
RUN apt-get update \
 && apt-get install -y --no-install-recommends g++ libopencv-dev pkg-config \
 && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
ARG COMMIT
RUN go build -trimpath -o /cairn \
      -tags gocv_specific_modules,gocv_features2d,gocv_calib3d,gocv_videoio \
      -ldflags "-s -w -X $(go list -m)/server.release=$VERSION -X $(go list -m)/server.commit=$COMMIT" .

FROM $BASE_IMAGE
# The certificates are for a bridge at wss://, and the plugins for cameras behind GStreamer.
RUN apt-get update \
 && apt-get install -y --no-install-recommends ca-certificates curl gstreamer1.0-plugins-good \
      libopencv-calib3d406 libopencv-features2d406 libopencv-imgcodecs406 libopencv-videoio406 \
 && rm -rf /var/lib/apt/lists/* \
 && groupadd --gid 10001 cairn \
 && useradd --uid 10001 --gid cairn --groups video --home-dir /data --shell /usr/sbin/nologin cairn \
 && install -d -o cairn -g cairn -m 0700 /data
COPY --from=build /cairn /usr/local/bin/cairn
COPY LICENSE NOTICES.txt /usr/share/doc/cairn/

USER 10001
ENV CAIRN_DATA=/data CAIRN_LISTEN=:8080
VOLUME /data
WORKDIR /data
EXPOSE 8080
# The certificate is for the name that browsers use, so it cannot be verified from here.
HEALTHCHECK --interval=10s --timeout=3s --start-period=20s CMD host=${CAIRN_LISTEN%:*}; \
  curl --fail --silent --show-error --insecure --noproxy '*' \
    "http${CAIRN_TLS_CERT:+s}://${host:-127.0.0.1}:${CAIRN_LISTEN##*:}/healthz"
ENTRYPOINT ["cairn"]
CMD ["serve"]
